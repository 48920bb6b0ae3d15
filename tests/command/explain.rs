//! What `explain` and `check` say of a word that is not generated.

use crate::support::{Folder, Run, TOY, toy, wazn};

/// The lines before the derivation.
fn findings(run: &Run) -> Vec<&str> {
    run.says(1, &[]).out.lines().skip(1).take_while(|line| !line.is_empty()).map(str::trim).collect()
}

#[test]
fn the_nearest_form_comes_first_and_then_the_rules() {
    let run = wazn("explain arabic root=ktb I perfect active 3 m sg --expect كَتَبْ");
    let lines = findings(&run);
    assert!(lines[0].starts_with("the nearest form is كَتَبَ"), "{lines:?}");
    assert_eq!(lines[1], "the two differ after `k a t a b`: it has `a` where `Sukun` is expected");
    assert!(lines[2].starts_with("the rule `affix`") && lines[2].ends_with("in the suffix"), "{lines:?}");
    assert!(lines[3].contains("by deleting `a`, but its right context"), "{lines:?}");
}

#[test]
fn a_rewrite_rule_that_did_not_fire_is_named_with_the_side_that_failed() {
    for (rules, word, failure) in [
        ("rewrite r: w -> y / a _ i", "qayal", "its right context `i` fails before `a l`"),
        ("rewrite r: w -> y / # _ a", "qayal", "its left context `#` fails after `q a`"),
        ("rewrite r: w -> y / i _ i ; a _ #", "qayal", "its right context `#` fails before `a l`"),
        (
            "rewrite r: 0 -> i / t _ #",
            "qawali",
            "by inserting `i`, but its left context `t` fails after `q a w a l`",
        ),
        (
            "rewrite r: w -> y / _ i\nrewrite later: a -> i / _ l",
            "qayil",
            "its right context `i` fails before `a l`",
        ),
        ("rewrite r: w -> y / _ i\nrewrite fed: y -> l", "qalal", "by turning `w` into `y`"),
        ("rewrite r: a -> i / _ t", "qiwil", "could make part of the difference"),
    ] {
        let run = toy(rules).run(&format!("explain toy.wazn root=qwl --expect {word}"));
        let last = findings(&run).pop().unwrap();
        assert!(
            last.starts_with("the rewrite rule `r` (toy.wazn:7)") && last.contains(failure),
            "{rules}\n{}",
            run.out
        );
    }
}

#[test]
fn the_rewrite_rule_that_made_the_difference_is_named() {
    let run = toy("rewrite r: w -> y\nrewrite other: l -> b").run("explain toy.wazn root=qwl --expect qatab");
    assert_eq!(
        findings(&run)[2],
        "the rewrite rule `r` (toy.wazn:7) made that: it turns `q a w a l` into `q a y a l`"
    );
}

#[test]
fn the_nearest_form_has_no_clitic_by_chance() {
    wazn("explain arabic root=qwl I perfect active 3 m sg qawala --script latin")
        .says(1, &["nearest form is qāla,", "`hollow`"]);
    wazn("explain arabic root=ktb I perfect active 3 m sg wakatabi --script latin")
        .says(1, &["nearest form is wakataba,"]);
    wazn("explain arabic ضضضضضضضض").says(1, &["no form that it generates is near"]);
}

#[test]
fn of_a_rules_centres_the_one_whose_features_fit_is_spoken_of() {
    let rules = TOY[0].1.replace("rule vowel: V:V:0 => _ where V in (a i)", "rule plain: a:a:0 => _");
    let vowel = "rule vowel\n  a:i:0 => _ if active\n  i:i:0 => <root: b> _ if passive";
    let folder = Folder::with(&[("toy.wazn", &format!("{rules}{vowel}")), TOY[1]]);
    let run = folder.run("generate toy.wazn root=ktb passive");
    run.says(1, &["the partition i:i:0 here: `vowel` (toy.wazn:7) needs the left context `<root: b>`"]);
    assert!(!run.err.contains("voice=active"));
    folder
        .run("explain toy.wazn pattern=CiCiC katab")
        .says(1, &["needs voice=active, and for this word's features has i:i:0"]);
}

#[test]
fn a_bare_value_is_a_term_and_not_the_word() {
    let folder = toy("");
    for terms in ["passive --expect kitib", "passive kitib", "kitib passive", "passive"] {
        folder.run(&format!("explain toy.wazn {terms}")).says(0, &["kitib  voice=passive"]);
    }
    folder.run("explain toy.wazn pasive --expect kitib").says(2, &["the nearest is `passive`"]);
    folder.run("explain toy.wazn katab kitib").says(2, &["`kitib` is a second"]);
}

#[test]
fn check_says_why_an_entry_yields_no_word() {
    let suffixes = "[templates]\nword = 'pattern+root suffix?'\n[sublexicon.suffix]\ntape = 'pattern'\n";
    for (rules, lexicon, cause) in [
        ("", "[features]\nvoice = ['middle']\n[sublexicon.root]\nentries = [{ form = 'bkt', voice = 'middle' }]".into(), "`bkt` yields no word: no other entries agree with its voice=middle"),
        ("", "[sublexicon.root]\nentries = ['kab']".into(), "no rule licenses `a` on the root tape"),
        ("", "[sublexicon.root]\nentries = ['ktbl']".into(), "leave `l` on the root tape over"),
        ("", "[sublexicon.root]\nexceptions = [{ form = 'qwl', stem = [] }]".into(), "an exception for qwl blocks"),
        ("rewrite loop: 0 -> w / w _", String::new(), "`qwl` yields no word: the rewrite rule `loop`"),
        ("rule ban: i:i:0 /<= _ #", format!("{suffixes}entries = ['a', 'i']"), "suffix entry `i` yields no word: the rule `ban`"),
    ] {
        let folder = toy(rules);
        folder.write("more.toml", lexicon);
        folder.run("check toy.wazn --lexicon more.toml").says(0, &[cause]);
    }
}

#[test]
fn the_lines_of_a_metathesis_cross() {
    let folder = toy("rule swap: w:t:0 t:C:w => _");
    folder.write("more.toml", "[sublexicon.pattern]\nentries = ['CatCaC']");
    let drawing = folder.run("explain toy.wazn --lexicon more.toml qawtal --svg -").out;
    let attribute = |tag: &str, name: &str| -> i32 {
        tag.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
    };
    let symbol_at = |x: i32, y: i32| {
        let mut symbols = drawing.lines().filter(|tag| tag.starts_with("<text class=\"symbol\""));
        let tag =
            symbols.find(|tag| attribute(tag, "x") == x && (attribute(tag, "y") - y).abs() <= 20).unwrap();
        tag.split(['>', '<']).nth(2).unwrap()
    };
    let lines = |class: &str| {
        let tags = drawing.lines().filter(|tag| tag.starts_with(&format!("<line class=\"{class}\"")));
        let end = |tag, x, y| symbol_at(attribute(tag, x), attribute(tag, y));
        tags.map(|tag| [end(tag, "x1", "y1"), end(tag, "x2", "y2")].concat()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!([lines("link"), lines("shown")], ["Cq Cw Cl", "qq aa ww tt aa ll"]);
}

#[test]
fn a_rule_on_another_surface_tape_is_applied_and_shown() {
    let rules = "tapes surface tone lexical\nsurfaces tone\nsymbols a b H L\nrule r: a:H:a => _\n\
                 rule s: b:0:b => _\nrewrite dissimilation on tone: H -> L / H _\n";
    let folder = Folder::with(&[("t.wazn", rules)]);
    assert_eq!(folder.run("generate t.wazn lexical=abaa").column("tone"), ["HLH"]);
    folder.run("explain t.wazn lexical=abaa").says(0, &["dissimilation on tone  H L H"]);
}

#[test]
fn the_nearest_form_is_told_even_if_the_search_for_a_rule_is_too_large() {
    let line = "explain arabic root=قول --expect قَوَلَ --max-states 1000000";
    wazn(line).says(1, &["the nearest form is", "passes the limit on states"]);
}
