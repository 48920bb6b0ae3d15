//! The results that the papers print.

use crate::support::{compiled, forms, shipped, wazn};

#[test]
fn kiraz_figures_give_two_words_and_their_triples() {
    for strategy in ["fast", "ekp", "ekp-stepwise", "kk", "ekp-literal", "kk-literal"] {
        assert_eq!(
            wazn(&format!("generate kiraz1997 root=ktb --strategy {strategy}")).column("form"),
            ["ktab", "katteb"]
        );
    }
    assert_eq!(wazn("generate kiraz1997 root=ktb pattern=c1vc2vc3 vocalism=ae").column("form"), ["katteb"]);
    let analyses = wazn("analyze kiraz1997 katteb ktab kateb kattab");
    assert_eq!(analyses.column("pattern"), ["c1vc2vc3", "c1vc2vc3", "", ""]);
    assert_eq!(analyses.column("root"), ["ktb", "ktb", "", ""]);
    assert_eq!(analyses.column("vocalism"), ["ae", "aa", "", ""]);
}

#[test]
fn ekp_rules_iterate_and_insert() {
    let machine = shipped("ekp1996");
    assert_eq!([forms(&machine, "VBBB"), forms(&machine, "cd")], ["Vbbb", "cbd"]);
    assert!(machine.analyze("cd").unwrap().is_empty());
}

#[test]
fn ekp_conditions_2i_and_2ii_let_through_what_the_paper_says() {
    let grammar = |coercion: &str, rules: &str| {
        compiled(&format!(
            "symbols k a g u v e\nset coercion = {coercion}\nrule same: X:X => _ where X in (k g u)\n{rules}"
        ))
    };
    let insert_a = "rule insert: 0:a <=> k:k _ k:k";
    assert_eq!(["2", "2i", "2ii"].map(|one| forms(&grammar(one, insert_a), "kk")), ["kak", "kak kk", "kak"]);
    let u_to_v = "rule change: u:v <=> g:g _\nrule insert: 0:e => g:g _ u:u";
    assert_eq!(["2", "2ii"].map(|one| forms(&grammar(one, u_to_v), "gu")), ["gv", "geu gv"]);
}

#[test]
fn kaplan_and_kay_have_three_results_for_three_directions() {
    let rule = |modes: &str| {
        forms(&compiled(&format!("symbols a b\nrewrite r {modes}: a -> b / a b _ b a")), "abababababa")
    };
    assert_eq!(
        ["left-to-right", "right-to-left", "simultaneous"].map(rule),
        ["abbbabbbaba", "ababbbabbba", "abbbbbbbbba"]
    );
    assert!(["abbbabababa", "ababbbababa", "abababababa"].iter().all(|form| rule("optional").contains(form)));
}

#[test]
fn ordered_rules_run_backwards() {
    assert_eq!(wazn("analyze nasal-assimilation intractable").values("lexical"), "iNtractable intractable");
    assert_eq!(wazn("analyze nasal-assimilation impractical").values("lexical"), "iNpractical impractical");
    wazn("analyze nasal-assimilation iNtractable").says(1, &["no result"]);
}

#[test]
fn a_rule_that_feeds_itself_is_a_filter_and_draws_a_warning() {
    let machine = compiled("symbols a b\nrewrite r: 0 -> b / b _");
    assert_eq!([forms(&machine, "aa"), forms(&machine, "ab")], ["aa", ""]);
    assert!(machine.notices()[0].is_warning() && machine.notices()[0].message().contains("feeds itself"));
    let once = compiled("symbols a b\nrewrite r once: 0 -> b / b _");
    assert_eq!((forms(&once, "ab"), once.notices()), ("abb".into(), &[][..]));
}

#[test]
fn shipped_grammars_pass_their_examples_and_are_clean() {
    for name in wazn::shipped_grammars() {
        wazn(&format!("test {name}")).says(0, &["missing: 0, surplus: 0"]);
        wazn(&format!("check {name} --deny-warnings")).says(0, &["warnings: 0"]);
    }
}

#[test]
fn all_strategies_and_constructions_agree_on_the_shipped_grammars() {
    for name in wazn::shipped_grammars() {
        let run = wazn(&format!("compare {name} --max-seconds 400"));
        run.says(0, &["the machines are equivalent"]);
        assert_eq!(run.values("status"), "ok");
        let sizes: Vec<_> = run.column("states").into_iter().zip(run.column("arcs")).collect();
        let (strategies, constructions) =
            sizes.split_at(if run.column("strategy")[0] == "fast" { 4 } else { 0 });
        assert!(strategies.windows(2).chain(constructions.windows(2)).all(|two| two[0] == two[1]), "{run:?}");
    }
}
