//! No mistake compiles silently, and each is shown where it is.

use crate::support::{Folder, TOY, toy, wazn};

#[test]
fn a_slip_shows_the_line_a_caret_and_the_nearest_name() {
    for (statement, message, column) in [
        ("rule r: X:C:X => _ where X in Radicl", "the nearest is `Radical`", 31),
        ("rule r: k:C:kk => _", "unknown symbol or class `kk`", 13),
        ("rule r: k:C:k => <rot: k> _", "unknown tape `rot`; the nearest is `root`", 19),
        ("rule r: k:C:k => _ if vioce=active", "unknown feature `vioce`; the nearest is `voice`", 23),
        ("rule r: k:C:k => _ if voice=activ", "the nearest is `active`", 29),
        ("rule r: k:k => _", "width 2, but there are 3 tapes, surface:pattern:root", 9),
        ("rewrite r optinal: a -> i", "the nearest is `optional`", 11),
        ("rewrit r: a -> i", "the nearest is `rewrite`", 1),
        ("rewrite r: a -> (i / _", "expected `)`", 20),
        ("lexicon \"absent.toml\"", "cannot read", 9),
    ] {
        let caret = format!("\n  | {}^", " ".repeat(column - 1));
        toy(statement)
            .run("generate toy.wazn")
            .says(2, &[message, &format!("toy.wazn:7:{column}\n7 | {statement}{caret}")]);
    }
}

#[test]
fn all_mistakes_of_all_files_come_in_one_run() {
    let folder = toy("rule a: z:C:k => _\nrule b: => _\nrule c: k:C:k => _ if voice=x");
    folder.write("toy.toml", TOY[1].1.replace("'ktb'", "'ktz', { form = 'ktb', voic = 'active' }"));
    folder
        .run("check toy.wazn")
        .says(2, &["toy.wazn:7", "toy.wazn:8", "toy.wazn:9", "toy.toml:6:12", "the nearest is `voice`"]);
}

#[test]
fn a_bad_row_of_a_lexicon_has_its_line_number() {
    let folder = toy("");
    folder.write(
        "roots.csv",
        "root,voice\nktb,active\n\nkzb,active\nktb,midle\n,active\nktb,active,extra\n\"ktb,active\n",
    );
    let lines = [4, 5, 6, 7, 8].map(|line| format!("roots.csv:{line}:"));
    folder.run("generate toy.wazn --lexicon roots.csv").says(2, &lines.each_ref().map(String::as_str));
}

#[test]
fn a_bad_query_is_bad_input() {
    wazn("generate kiraz1997 rot=ktb").says(2, &["the nearest is `root`"]);
    wazn("generate kiraz1997 voice=activ").says(2, &["the nearest is `active`"]);
    wazn("generate kiraz1997 root=ktz").says(2, &["unknown symbol `z`"]);
    wazn("generate arabik").says(2, &["the nearest is `arabic`"]);
}

#[test]
fn a_batch_goes_on_after_a_bad_row() {
    let folder = Folder::with(&[
        ("q.tsv", "root\tvoice\tid\nktb\tmiddle\t1\nxyz\t\t2\nktb\t\t3\n"),
        ("slip.tsv", "root\tvioce\nktb\tactive\n"),
    ]);
    let run = folder.run("generate kiraz1997 vocalism=ae --batch q.tsv");
    run.says(2, &["error: q.tsv, line 2", "warning: q.tsv, line 3"]);
    assert_eq!((run.column("id"), run.column("form")), (vec!["1", "2", "3"], vec!["", "", "katteb"]));
    folder.run("generate kiraz1997 --batch slip.tsv").says(2, &["the nearest is `voice`"]);
}

#[test]
fn only_what_is_near_is_suggested() {
    let run = wazn("generate arabic root=שלם");
    assert!(!run.says(2, &["unknown symbol `ש` (U+05E9)"]).err.contains("nearest"));
    wazn("generate arabic voice=middle").says(2, &["`middle`; known are active, passive"]);
    wazn("generate arabic tense=subj").says(2, &["the nearest is `subjunctive`"]);
    assert!(!wazn("generate arabic xylophone").says(2, &["unknown value"]).err.contains("nearest"));
}

#[test]
fn one_mistake_gives_one_error() {
    let many = |row: &dyn Fn(u32) -> String| format!("root,voice\n{}", (0..300).map(row).collect::<String>());
    let foreign = many(&|number| format!("{},active\n", char::from_u32(0x5D0 + number % 22).unwrap()));
    for (file, text, place) in [
        ("toy.wazn", TOY[0].1.replace("symbols k", "symbols , k"), "toy.wazn:2"),
        ("toy.wazn", TOY[0].1.replace("class", "clas"), "toy.wazn:3"),
        ("toy.wazn", TOY[0].1.replace("i C\n", "i\n"), "toy.wazn:5"),
        ("toy.wazn", TOY[0].1.to_owned() + "example root=zt -> 0\nexample root=kz -> 0", "toy.wazn:8:9"),
        ("toy.toml", TOY[1].1.replace("[features]", "[features"), "toy.toml:1"),
        (
            "t.csv",
            many(&|number| format!("{}z,active\n", "k".repeat(number as usize))),
            "and 295 more places",
        ),
        ("t.csv", many(&|_| "ktb,activ\n".into()), "t.csv:3:5"),
        ("t.csv", foreign, "the like at t.csv:3:1"),
    ] {
        let folder = toy("");
        folder.write("t.csv", "root,voice\nbkt,active\n");
        folder.write(file, &text);
        let run = folder.run("generate toy.wazn --lexicon t.csv");
        assert_eq!(run.says(2, &[place]).err.matches("error").count(), 1, "{}", run.err);
    }
}

#[test]
fn a_file_name_among_the_words_draws_a_hint() {
    let folder = toy("");
    folder.write("story", "katab, qawal.");
    folder.write("more", "kitib");
    folder.run("analyze toy.wazn --text story").says(0, &["--file story"]);
    assert_eq!(
        folder.run("analyze toy.wazn --text --file story --file more").column("form"),
        ["katab", "qawal", "kitib"]
    );
    folder.run("analyze toy.wazn --file absent").says(2, &["cannot read absent"]);
}
