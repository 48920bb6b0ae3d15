//! Entries with identity, lexemes and lemmas, in a small grammar.

use crate::support::{Folder, Run, TOY};

pub const NOUNS: [(&str, &str); 2] = [
    (
        "nouns.wazn",
        "tapes surface root pattern suffix\nsymbols k t b l m f r a i u ā C\nclass Radical = k t b l m f r\n\
         define Stem = (Radical | a | i | u | ā)+\nlexicon \"nouns.toml\"\n\
         rule radical: X:X:C:0 => _ where X in Radical\n\
         rule written: X:0:X:0 => _ where X in (Radical a i u ā)\n\
         rule suffix: X:0:0:X => _ where X in (a u)\n",
    ),
    (
        "nouns.toml",
        "[features]\nnumber = ['sg', 'pl']\ncase = ['nom', 'acc']\nclass = ['x', 'y']\n\
         [results]\nhidden = ['class']\n[templates]\nword = 'noun suffix?'\n\
         [sublexicon.suffix]\n\
         entries = [{ form = 'u', case = 'nom', class = 'x|y' }, { form = 'a', case = 'acc' }]\n\
         [lexemes.noun]\ntapes = ['root', 'pattern']\ncited = [{ case = '-' }]\n\
         stems.lemma = { number = 'sg' }\nstems.plural = { number = 'pl' }\n\
         patterns = [{ pattern = 'CiCāC' }, { pattern = 'CuCuC' }, { pattern = 'CaCC' }, { pattern = 'aCCuC' }]\n\
         whole = [{ pattern = 'Stem' }]\nnotes = ['gloss']\ncolumns = ['lemma', 'root', 'plural', 'gloss']\n\
         entries = [['kitāb', 'ktb', 'kutub', 'book'], ['kalb', 'klb', 'kilāb|aklub', 'dog']]\n",
    ),
];

/// Runs a command on [`NOUNS`] with these further lexemes.
fn with_table(rows: &str, command: &str) -> Run {
    let folder = Folder::with(&NOUNS);
    folder.write("more.csv", format!("lemma,root,plural,gloss\n{rows}"));
    folder.run(&format!("{command} --lexicon more.csv"))
}

#[test]
fn a_result_has_the_notes_of_its_own_entries() {
    let rules = "tapes surface stem affix\nsymbols k t b a\nlexicon \"twins.toml\"\n\
                 rule stem: X:X:0 => _ where X in (k t b)\nrule affix: a:0:a => _\n";
    let lexicon = "[templates]\nword = 'before? stem after?'\n[sublexicon.stem]\nentries = ['ktb']\n\
                   [sublexicon.before]\ntape = 'affix'\nnotes = ['gloss']\nentries = [{ form = 'a', gloss = 'BEFORE' }]\n\
                   [sublexicon.after]\ntape = 'affix'\nnotes = ['gloss']\nentries = [{ form = 'a', gloss = 'AFTER' }]\n";
    let folder = Folder::with(&[("twins.wazn", rules), ("twins.toml", lexicon)]);
    assert_eq!(folder.run("analyze twins.wazn --notes ktba aktb").column("gloss"), ["AFTER", "BEFORE"]);
    assert_eq!(folder.run("generate twins.wazn affix=a").values("form"), "aktb ktba");
    assert_eq!(folder.run("generate twins.wazn after=a").values("form"), "aktba ktba");
}

#[test]
fn a_lexeme_has_its_own_stems_and_no_others() {
    let folder = Folder::with(&NOUNS);
    let run = folder.run("generate nouns.wazn case=-");
    assert_eq!(run.values("form"), "aklub kalb kilāb kitāb kutub");
    assert_eq!(run.column("form").len(), 5, "a second plural must not double the singular");
    let run = folder.run("analyze nouns.wazn kilāba");
    assert_eq!(
        ["lemma", "root", "pattern", "number"].map(|name| run.values(name)),
        ["kalb", "klb", "CiCāC", "pl"]
    );
}

#[test]
fn homographs_are_two_results_with_their_own_plurals() {
    let rows = "fatr,ftr,futur,one\nfatr,ftr,aftur,other\n";
    assert_eq!(with_table(rows, "analyze nouns.wazn --notes fatru").column("gloss"), ["one", "other"]);
    assert_eq!(with_table(rows, "analyze nouns.wazn --notes afturu").column("gloss"), ["other"]);
}

#[test]
fn a_lexeme_of_two_files_is_one() {
    let run = with_table("kitāb,ktb,kutub|aktub,letter\n", "generate nouns.wazn --notes lemma=kitāb case=-");
    assert_eq!(run.column("form").len(), 3);
    assert_eq!(run.values("form"), "aktub kitāb kutub");
    run.says(0, &["book", "letter"]);
}

#[test]
fn what_no_pattern_fits_stays_whole_and_is_counted() {
    let rows = "tilifam,,,\nmaktab,ktb,,\n";
    let run = with_table(rows, "analyze nouns.wazn tilifamu maktaba");
    assert_eq!(run.column("pattern"), ["tilifam", "maktab"]);
    with_table(rows, "check nouns.wazn").says(
        0,
        &[
            "lexemes: 4, whole stems: 2, lemmas with a root that no pattern fits: 1",
            "fits `maktab`",
            "more.csv:3:",
        ],
    );
}

#[test]
fn a_stem_that_cannot_be_read_is_an_error_with_its_line() {
    let rows = "kitāb,ktb,,\nkizāb,ktb,,\nkalb,klb,kil?b,\n,klb,,\nkalb,kzb,,\n";
    with_table(rows, "check nouns.wazn").says(2, &["more.csv:5:", "more.csv:6:"]);
    with_table("kizāb,ktb,,\nkalb,klb,kil?b,\n", "check nouns.wazn")
        .says(2, &["more.csv:2:1", "more.csv:3:10"]);
}

#[test]
fn results_that_differ_in_a_hidden_feature_merge() {
    let folder = Folder::with(&NOUNS);
    let run = folder.run("analyze nouns.wazn kalbu");
    assert_eq!(run.column("form"), ["kalbu"]);
    assert!(!run.out.contains("class"));
    folder.write("nouns.toml", NOUNS[1].1.replace("hidden = ['class']", ""));
    assert_eq!(folder.run("analyze nouns.wazn kalbu").column("class"), ["x", "y"]);
}

#[test]
fn a_batch_asks_by_lemma_and_a_compiled_file_answers() {
    let folder =
        Folder::with(&[NOUNS[0], NOUNS[1], ("q.csv", "lemma,number,case\nkitāb,pl,acc\nkutub,pl,acc\n")]);
    folder.run("compile nouns.wazn -o nouns.wzn").says(0, &[]);
    assert_eq!(folder.run("generate nouns.wzn --batch q.csv").column("form"), ["kutuba", ""]);
    folder.run("generate nouns.wzn lemma=kutub").says(1, &["that is a word of lemma=kitāb"]);
}

#[test]
fn an_imported_table_of_lexemes_gives_the_same_words() {
    let folder = Folder::with(&[
        NOUNS[0],
        NOUNS[1],
        ("t.csv", "lemma,root,plural,gloss\nfatr,ftr,futur|aftur,\"a \"\"b\"\"\"\n"),
    ]);
    folder.run("import table t.csv --grammar nouns.wazn -o t.toml").says(0, &[]);
    let [table, toml] = ["t.csv", "t.toml"]
        .map(|file| folder.run(&format!("generate nouns.wazn --notes lemma=fatr --lexicon {file}")));
    assert_eq!(table.column("form").len(), 9);
    assert_eq!(table.out, toml.out);
}

#[test]
fn a_table_of_roots_keeps_its_own_lemma_as_a_note() {
    let folder = Folder::with(&[TOY[0], TOY[1], ("t.csv", "root,lemma\nbkt,weep\n")]);
    assert_eq!(folder.run("analyze toy.wazn --lexicon t.csv --notes bakat").column("lemma"), ["weep"]);
}
