//! `explain`, `check`, `test`, `paradigm` and `export --to dot`.

use crate::support::{Folder, TOY, toy, wazn};

#[test]
fn why_not_names_what_is_in_the_way() {
    wazn("explain kiraz1997 root=ktb vocalism=aa katab")
        .says(1, &["the rule `R7`", "requires 0:v:0:a in place of a:v:0:a"]);
    wazn("explain kiraz1997 kateb")
        .says(1, &["no rule licenses the partition t:c2:t:0", "`R6`", "needs cat=verb measure=p'al"]);
    wazn("explain kiraz1997 root=ktb vocalism=ae --expect katteba")
        .says(1, &["the nearest form is katteb", "it has nothing where `a` is expected", "no one rule"]);
    wazn("explain kiraz1997 vocalism=ae ktab").says(1, &["it is generated with vocalism=aa"]);
    toy("rewrite glide: w -> y")
        .run("explain toy.wazn qawal")
        .says(1, &["the rewrite rule `glide` (toy.wazn:7)", "turns qawal into qayal"]);
}

#[test]
fn a_query_without_result_gives_its_reason_in_a_line() {
    for (more, query, reason) in [
        (
            "",
            "root=qwl passive",
            "no entries agree with root=qwl and voice=passive: root qwl (toy.toml:6) has voice=active",
        ),
        (
            "",
            "root=qwl pattern=CiCiC",
            "pattern CiCiC (toy.toml:4) has voice=passive; root qwl (toy.toml:6) has voice=active",
        ),
        ("", "root=btk", "no entry has root=btk"),
        (
            "rule ban: w:C:w /<= _",
            "root=qwl",
            "the rule `ban` (toy.wazn:7) blocks it: it prohibits w:C:w here",
        ),
        (
            "rewrite loop: 0 -> w / w _",
            "root=qwl",
            "`loop` (toy.wazn:7) blocks it: it has no output for qawal",
        ),
    ] {
        let run = toy(more).run(&format!("generate toy.wazn {query}"));
        assert!(run.code == 1 && run.err.lines().last().unwrap().contains(reason), "{run:?}");
        assert_eq!(run.column("form"), [""]);
    }
}

#[test]
fn check_finds_each_kind_of_fault() {
    for (more, warning) in [
        (
            "rule to-y: y:C:w <=> a:a:0 _ a:a:0\nrule drop: 0:C:w <=> <surface: a> _",
            "`to-y` and `drop` conflict: both are obligatory in pattern=CaCaC root=qwl",
        ),
        ("rule idle: y:C:w <=> i:i:0 _", "`idle` can never apply"),
        ("rule idle: k:C:k /<= a:a:0 _", "`idle` can never apply"),
        ("rewrite first: w -> y\nrewrite bled: w -> l", "`bled` can never apply"),
        ("rule ban: w:C:w /<= _", "the root entry `qwl` yields no word: the rule `ban`"),
        ("rule more: a:0:0 => _", "infinitely many forms"),
    ] {
        toy(more).run("check toy.wazn").says(0, &[warning]);
        toy(more).run("check toy.wazn --deny-warnings").says(1, &[]);
    }
    Folder::with(&[("g.wazn", "symbols a b\nrewrite r: b -> 0")])
        .run("check g.wazn")
        .says(0, &["infinitely many analyses: lexical `b`"]);
    let apart = "rule to-y: y:C:w <=> _ if active\nrule drop: 0:C:w <= _ if passive";
    assert!(!toy(apart).run("check toy.wazn").err.contains("conflict"));
}

#[test]
fn test_shows_missing_and_surplus_forms() {
    let folder = toy("example root=ktb -> katab kutub\nexample root=qwl passive -> 0");
    folder
        .run("test toy.wazn")
        .says(1, &["toy.wazn:7: root=ktb\n  missing: kutub\n  surplus: kitib", "1 of 2 queries pass"]);
    folder.write("attested.csv", "root,form\nktb,katab\nqwl,qawal\n");
    folder.run("test toy.wazn attested.csv").says(1, &["attested.csv:2", "surplus: kitib"]);
    folder.run("test toy.wazn attested.csv --allow-surplus").says(0, &["2 of 2"]);
    toy("").run("test toy.wazn").says(2, &["nothing to test", "no `example`"]);
    folder.write("bad.csv", "voice,form\nmiddle,katab\n");
    folder.run("test toy.wazn bad.csv").says(2, &["bad.csv, line 2", "no row of the table is a sound query"]);
}

#[test]
fn a_paradigm_follows_its_layout_and_loses_no_form() {
    let run = toy("paradigm \"Doing\" if active\n  columns voice").run("paradigm toy.wazn root=ktb");
    assert_eq!(run.out, "ktb\n\nDoing\n  active\n  katab\n\nOther forms\n  passive  kitib\n");
    let page = wazn("paradigm arabic root=قول measure=I --html -");
    page.says(0, &["<html dir=\"rtl\">", "<td>قُلْتُ</td>", "<td>قَائِل</td>"]);
    assert!(!page.out.contains("http") && !page.out.contains("Other forms"));
}

#[test]
fn a_users_text_stays_text_in_pages_and_drawings() {
    let folder =
        toy("symbols \"<b>\"=\"\\\"&<i>\"\nrewrite mark: k -> \"<b>\"\nparadigm \"<script>\"\n  rows voice");
    folder.write("toy.toml", TOY[1].1.replace("passive", "<u>"));
    for line in ["paradigm toy.wazn root=ktb --html -", "explain toy.wazn root=ktb --svg -"] {
        let run = folder.run(line);
        run.says(0, &["&quot;&amp;&lt;i&gt;", "&lt;u&gt;"]);
        assert!(["<script>", "<i>", "<b>", "<u>"].iter().all(|tag| !run.out.contains(tag)), "{}", run.out);
    }
    folder.run("export toy.wazn --to dot").says(0, &["k:\\\""]);
}

#[test]
fn one_rule_can_be_drawn_where_the_machine_is_too_large() {
    wazn("export kiraz1997 --to dot --rule R5")
        .says(0, &["digraph", "t:c2:t:0 t:0:0:0", "+ [cat=verb measure=pa\\\"el]"]);
    wazn("export german-devoicing --to dot --rule devoicing").says(0, &["d:t"]);
    wazn("export syriac --to dot").says(2, &["--rule"]);
    wazn("export kiraz1997 --to dot --rule R9").says(2, &["unknown rule"]);
}
