//! A grammar that includes another, and changes it.

use crate::support::{Folder, TOY};

const BASE: &str = "symbols a b c d\nclass Mutable = a\n\
                    rewrite first: Mutable -> b\nrewrite second: b -> c\n";

/// The forms of `lexical`, when these statements follow the include of [`BASE`].
fn forms(statements: &str, lexical: &str) -> String {
    let own = format!("include \"base.wazn\"\n{statements}");
    let folder = Folder::with(&[("base.wazn", BASE), ("own.wazn", &own)]);
    folder.run(&format!("generate own.wazn lexical={lexical}")).says(0, &[]).values("form")
}

#[test]
fn rules_are_added_placed_replaced_and_dropped() {
    assert_eq!(forms("", "abd"), "ccd");
    assert_eq!(forms("rewrite own: d -> a", "ad"), "ca");
    assert_eq!(forms("rewrite own before first: d -> a", "ad"), "cc");
    assert_eq!(forms("rewrite own after first: b -> d", "ac"), "dc");
    assert_eq!(forms("rewrite x after first: b -> a\nrewrite y after first: a -> d", "a"), "d");
    assert_eq!(forms("replace rewrite first: d -> b", "ad"), "ac");
    assert_eq!(forms("drop second", "a"), "b");
}

#[test]
fn a_new_member_of_a_class_reaches_the_included_rules() {
    assert_eq!(forms("symbols e\nclass Mutable += e", "ed"), "cd");
    assert_eq!(forms("replace class Mutable = d", "ad"), "ac");
}

#[test]
fn a_tape_and_its_lexicon_can_be_added() {
    let own = "include \"toy.wazn\"\ntapes surface pattern root suffix\nsymbols u\nlexicon \"more.toml\"\n\
               rule suffix: u:0:0:u => _\nparadigm \"Voices\"\n  rows voice\n";
    let more = "[templates]\nword = 'pattern+root suffix'\n[sublexicon.suffix]\nentries = ['u']\n";
    let folder = Folder::with(&[TOY[0], TOY[1], ("own.wazn", own), ("more.toml", more)]);
    assert_eq!(folder.run("generate own.wazn root=ktb").values("form"), "katabu kitibu");
    folder.run("paradigm own.wazn root=ktb").says(0, &["Voices", "kitibu"]);
}

#[test]
fn a_file_that_is_included_twice_is_read_once() {
    let folder = Folder::with(&[
        ("base.wazn", BASE),
        ("middle.wazn", "include \"base.wazn\"\n"),
        ("own.wazn", "include \"middle.wazn\"\ninclude \"./base.wazn\"\n"),
    ]);
    assert_eq!(folder.run("generate own.wazn lexical=a").values("form"), "c");
}

#[test]
fn cycles_and_clashes_are_located() {
    for (statement, message) in [
        ("include \"own.wazn\"", "own.wazn -> own.wazn"),
        ("include \"back.wazn\"", "own.wazn -> back.wazn -> own.wazn"),
        ("include \"absent.wazn\"", "cannot read"),
        ("include \"arabik\"", "the nearest is `arabic`"),
        ("rewrite first: a -> d", "base.wazn:3"),
        ("class Mutable = d", "`+=` adds members"),
        ("class Mutabel += d", "the nearest is `Mutable`"),
        ("drop secund", "the nearest is `second`"),
        ("replace rule first: a:b => _", "another kind of statement"),
        ("rewrite own before third: a -> d", "unknown earlier rule `third`"),
    ] {
        let own = format!("include \"base.wazn\"\n{statement}\n");
        let back = "\ninclude \"own.wazn\"\n";
        let folder = Folder::with(&[("base.wazn", BASE), ("own.wazn", &own), ("back.wazn", back)]);
        let place = if statement.contains("back") { "back.wazn:2:" } else { "own.wazn:2:" };
        folder.run("generate own.wazn lexical=a").says(2, &[message, place]);
    }
}

#[test]
fn a_compiled_file_holds_what_it_includes_and_the_cache_sees_it_change() {
    let folder = Folder::with(&[("base.wazn", BASE), ("own.wazn", "include \"base.wazn\"\n")]);
    folder.run("compile own.wazn -o own.wzn").says(0, &[]);
    assert_eq!(folder.run("generate own.wazn lexical=a").values("form"), "c");
    folder.write("base.wazn", BASE.replace("b -> c", "b -> d"));
    assert_eq!(folder.run("generate own.wazn lexical=a").values("form"), "d");
    std::fs::remove_file(folder.path("base.wazn")).unwrap();
    folder.run("explain own.wzn lexical=a").says(0, &["second  "]);
}

#[test]
fn exported_sources_are_the_grammar_and_never_replace_an_edit() {
    let folder = Folder::with(&[]);
    folder.run("export syriac --to sources -o mine").says(0, &["syriac.wazn"]);
    let query = "root=ܟܬܒ peal perfect";
    let own = folder.run(&format!("generate mine/syriac.wazn {query}"));
    assert_eq!(own.says(0, &["ܟ"]).out, folder.run(&format!("generate syriac {query}")).out);

    folder.run("export syriac --to sources -o mine").says(0, &[]);
    folder.write("mine/syriac.wazn", "// edited");
    folder.run("export syriac --to sources -o mine").says(2, &["syriac.wazn"]);
    assert_eq!(folder.read("mine/syriac.wazn"), "// edited");
}

#[test]
fn two_lines_inflect_a_table_of_words() {
    let folder = Folder::with(&[
        ("mine.wazn", "include \"arabic\"\nlexicon \"mine.csv\"\n"),
        ("mine.csv", "lemma,root,plural,gloss\nحَاسُوب,حسب,حَوَاسِيب,computer\nبْرُوتُوكُول,,بْرُوتُوكُولَات,protocol\n"),
    ]);
    let forms =
        |query: &str| folder.run(&format!("generate mine.wazn {query} --script latin")).values("form");
    assert_eq!(forms("lemma=حاسوب pl indefinite genitive"), "ḥawāsība");
    assert_eq!(forms("lemma=بْرُوتُوكُول pl accusative possessor=3ms"), "brūtūkūlātihi");
    assert_eq!(folder.run("analyze mine.wazn --notes بالحواسيب").values("gloss"), "computer");
}

#[test]
fn the_included_lexemes_follow_a_change_of_their_spelling() {
    let folder = Folder::with(&[
        (
            "dialect.wazn",
            "include \"arabic\"\nlexicon \"mine.csv\"\nrewrite qaf before sukun: q -> k\ndrop sukun\n",
        ),
        ("mine.csv", "lemma,root\nقِطَار,قطر\nكَمِيص,قمص\n"),
    ]);
    let run = |query: &str| folder.run(&format!("generate dialect.wazn {query} sg case=-"));
    assert_eq!(run("root=قلب noun vocalism=a pattern=c1vc2c3").column("form"), ["كَلب"]);
    assert_eq!(run("lemma=قلب noun").column("form"), ["كَلب"]);
    assert_eq!(run("root=قطر vocalism=ia noun").column("form"), ["كِطَار"]);
    assert_eq!(run("root=قمص").column("form"), ["كَمِيص"]);
}
