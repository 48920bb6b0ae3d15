//! Parts of the rule language and the lexicon that the property tests do not draw.

use wazn::{Options, Script};

use crate::support::{Folder, compiled, forms, toy};

#[test]
fn a_block_takes_one_of_its_rules_even_across_others() {
    let machine = compiled(
        "symbols a b c d\nrewrite early block=x: a -> b\nrewrite middle: b -> c\nrewrite late block=x: a -> d",
    );
    assert_eq!(forms(&machine, "aa"), "cc dd");
}

#[test]
fn a_two_level_grammar_is_a_step_of_a_cascade() {
    let outer = "symbols a b c\nrewrite first: c -> a\napply \"inner.wazn\"\nrewrite last: b -> c / _ #";
    let inner = "symbols b a\nrule same: X:X => _ where X in (a b)\nrule second: a:b <=> <lexical: a> _";
    let machine = Options::default().compile(&[("outer.wazn", outer), ("inner.wazn", inner)]).unwrap();
    assert_eq!(forms(&machine, "ccc"), "abc");
}

#[test]
fn a_second_surface_tape_has_a_column() {
    let machine = compiled(
        "tapes lexical surface tone\nsurfaces tone\nsymbols a H L\nrule first: a:a:H <=> # _\nrule rest: a:a:L => . _",
    );
    assert_eq!(machine.generate(&[("lexical", "aaa")]).unwrap()[0].get("tone"), Some("HLL"));
    assert_eq!(machine.generate(&[("tone", "HL")]).unwrap()[0].form(), "aa");
}

#[test]
fn the_two_readings_of_epenthesis_differ_on_runs() {
    let accepts = |reading: &str, word: &str| {
        let rules = "rule pairs: c | d | 0:e => _\nrule insert: 0:b <= c _ d";
        !compiled(&format!("symbols b c d e\nset reading = parallel\nset epenthesis = {reading}\n{rules}"))
            .analyze(word)
            .unwrap()
            .is_empty()
    };
    // Kaplan and Kay, section 7.4.
    assert_eq!(
        ["cbd", "cd", "ced", "cbbd", "ceed"].map(|word| accepts("single", word)),
        [true, false, false, true, true]
    );
    assert_eq!(
        ["cbd", "cd", "ced", "cbbd", "ceed"].map(|word| accepts("runs", word)),
        [true, false, false, false, false]
    );
}

#[test]
fn added_lexica_merge_and_keep_their_notes() {
    let folder = toy("");
    folder.write("a.tsv", "root\tvoice\tgloss\nktb\t\twrite\nbkt\tpassive\t\"scold, \"\"rebuke\"\"\"\n");
    folder.write(
        "b.toml",
        "[sublexicon.root]\nnotes = ['gloss']\nentries = [{ form = 'ktb', gloss = 'enrol' }]",
    );
    let run = folder.run("analyze toy.wazn --lexicon a.tsv --lexicon b.toml --notes katab bikit bakat");
    assert_eq!(run.column("gloss"), ["write; enrol", "scold, \"rebuke\"", ""]);
    assert_eq!(run.err.matches("gloss").count(), 1);
}

#[test]
fn queries_take_choices_negations_and_bare_values() {
    let folder = toy("");
    let forms = |terms: &str| folder.run(&format!("generate toy.wazn root=ktb {terms}")).values("form");
    assert_eq!(
        ["voice=active|passive", "voice!=active", "active", "voice=*"].map(forms),
        ["katab kitib", "kitib", "katab", "katab kitib"]
    );
}

#[test]
fn a_machine_is_shared_between_threads() {
    let machine = crate::support::shipped("arabic").with_script(Script::Latin);
    let root_of = |word| machine.analyze_exact(word).unwrap()[0].get("root").map(String::from);
    let roots = std::thread::scope(|scope| {
        ["كَتَبَ", "دَرَسَ"].map(|word| scope.spawn(move || root_of(word))).map(|thread| thread.join().unwrap())
    });
    assert_eq!(roots, [Some("ktb".into()), Some("drs".into())]);
}

#[test]
fn json_and_tables_keep_a_users_text_as_text() {
    let folder = Folder::with(&[]);
    let run = folder.pipe("analyze kiraz1997 --format json", "katteb \"x\\\u{1b}[31m\n");
    let rows: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!((&rows[0]["measure"], &rows[1]["word"]), (&"pa\"el".into(), &"\"x\\\u{1b}[31m".into()));
    assert!(!folder.pipe("analyze kiraz1997 --format table", "\u{1b}[31m").out.contains('\u{1b}'));
    assert_eq!(folder.run("analyze kiraz1997 --format json").out, "[]\n");
}

#[test]
fn json_escapes_symbols_and_notes() {
    let folder = crate::support::toy("symbols Quote=\"\\\"\" Slash=\"\\\\\"\nrewrite r: k -> Quote Slash");
    folder.write("t.csv", "root,gloss\nktb,\"say \"\"a\\b\"\"\"\n");
    let run = folder.run("generate toy.wazn --lexicon t.csv root=ktb --notes --format json");
    let rows: serde_json::Value = serde_json::from_str(&run.says(0, &[]).out).unwrap();
    assert_eq!([&rows[1]["form"], &rows[1]["gloss"]], ["\"\\itib", "say \"a\\b\""]);
}

#[test]
fn fold_and_symbols_take_ranges() {
    let machine = compiled(
        r#"symbols a-e "\u{5D0}"-"\u{5D2}"
fold "\u{591}"-"\u{5AF}" -> ""
fold A-C x -> a-d
fold y -> a-b"#,
    );
    let analysed =
        |word| machine.analyze(word).unwrap().iter().map(|one| one.form().to_owned()).collect::<String>();
    assert_eq!(
        ["א\u{591}ב\u{5A0}ג\u{5AF}", "CAxe", "a-b", "a\u{5B0}", "f"].map(analysed),
        ["אבג", "cade", "", "", ""]
    );
    assert!(machine.notices().is_empty());

    for (statement, code, message) in [
        ("symbols z-x", 2, "runs backwards"),
        ("fold x-z -> a-b", 2, "one character for each"),
        (r#"symbols "\u{100}"-"\u{10FFFF}""#, 2, "at most 10000 symbols"),
        (r#"fold "\u{100}"-"\u{10FFFF}" -> a"#, 2, "at most 10000 characters"),
        ("fold x - z -> a", 0, "folds the hyphen itself"),
        ("class Some = a-i", 0, "only `symbols` and `fold` take ranges"),
    ] {
        toy(statement).run("generate toy.wazn").says(code, &[message, "toy.wazn:7"]);
    }
}

#[test]
fn an_added_value_does_not_disturb_the_grammars_own_bare_values() {
    let folder =
        toy("rule ban: w:C:w /<= _ if passive\nexample root=ktb active -> katab\nunimorph active -> ACT");
    folder.write("own.toml", "[features]\nstatus = ['active', 'passive']");
    folder.run("test toy.wazn --lexicon own.toml").says(0, &["1 of 1"]);
    folder.run("generate toy.wazn --lexicon own.toml active").says(2, &["voice=active or status=active"]);
}
