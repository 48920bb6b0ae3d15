//! Syriac nouns, closed classes, derivation and points. The expected forms are model-written, as the
//! standard grammars have them.

use unicode_normalization::char::is_combining_mark;
use wazn::{Machine, Script, Word};

use crate::support::{Folder, nfc, shipped, wazn};

/// Whether `word` has each `name=value` of `terms`. A lemma is given by its letters.
fn has(word: &Word, terms: &str) -> bool {
    let mut terms = terms.split(' ').map(|term| term.split_once('=').unwrap());
    terms.all(|(name, value)| word.get(name).unwrap_or("-").replace(is_combining_mark, "") == value)
}

#[track_caller]
fn assert_read(machine: &Machine, rows: &[(&str, &str)]) {
    for (typed, terms) in rows {
        let words = machine.analyze(typed).unwrap();
        assert!(words.iter().any(|word| has(word, terms)), "{typed} {terms}: {words:?}");
    }
}

/// The different forms of a query, sorted, with spaces between them.
fn forms(machine: &Machine, query: &str) -> String {
    let terms: Vec<(&str, &str)> = query.split(' ').map(|term| term.split_once('=').unwrap()).collect();
    let words = machine.generate(&terms).unwrap();
    Vec::from_iter(words.iter().map(Word::form).collect::<std::collections::BTreeSet<_>>()).join(" ")
}

#[test]
fn stems_change_with_state_and_suffix() {
    let latin = shipped("syriac").with_script(Script::Latin);
    for (query, expected) in [
        ("lemma=ܡܰܠܟܳܐ", "malkay malke malkā malkīn mlek"),
        ("lemma=ܙܰܒܢܳܐ number=sg state=absolute", "zban"),
        ("lemma=ܩܽܘܕܫܳܐ number=sg state=construct", "qduš"),
        ("lemma=ܥܳܠܡܳܐ number=sg possessor=3ms|3mp", "ʿālamhūn ʿālmeh"),
        ("lemma=ܡܰܠܟܳܐ number=pl possessor=1s|3ms|3fs", "malkaw malkay malkēh"),
        ("lemma=ܛܳܒܳܐ pos=adjective gender=f", "ṭābat ṭābtā ṭābā ṭābān ṭābāt ṭābātā"),
        ("lemma=ܐܰܒܳܐ number=sg possessor=1s|2ms|3mp", "ʾabūhūn ʾabūk ʾāb"),
        ("lemma=ܐܰܒܳܐ possessor=1p number=pl", "ʾabāhayn ʾabāhātan"),
        ("lemma=ܒܪܳܐ pos=noun possessor=1s|3ms", "ber bnaw bnay breh"),
        ("lemma=ܒܰܪܬܳܐ state=emphatic", "bartā bnātā"),
        ("lemma=ܒܰܝܬܳܐ number=sg", "bay baytā bēt"),
        ("lemma=ܐܰܢ̱ܬܬܳܐ state=emphatic", "nešše ʾattā"),
        ("lemma=ܚܰܝ̈ܶܐ pos=noun", "ḥayyay ḥayye ḥayyīn"),
        ("lemma=ܩܰܕܺܝܫܳܐ derivation=abstract number=sg state=emphatic", "qaddīšūtā"),
        ("root=ܟܬܒ measure=peal derivation=agent|action gender=m number=sg state=emphatic", "ktābā kātūbā"),
        ("root=ܕܡܟ derivation=qattil gender=m number=sg", "dammīk"),
        ("root=ܟܬܒ measure=peal voice=active gender=m enclitic=1p|2mp", "kātbīnan kātbītūn"),
        ("root=ܬܪܓܡ measure=ethpaal tense=imperfect person=3 gender=m number=pl", "nettargmūn"),
        ("root=ܪܗܒ measure=saphel tense=perfect person=3 gender=m number=sg", "sarheb"),
    ] {
        assert_eq!(forms(&latin, query), expected, "{query}");
    }
}

#[test]
fn closed_classes_and_derived_words_are_read_with_their_clitics() {
    assert_read(
        &shipped("syriac"),
        &[
            ("ܘܠܺܝ", "lemma=ܠ possessor=1s conjunction=w"),
            ("ܕ݁ܰܒ݂ܗܽܘܢ", "lemma=ܒ possessor=3mp relative=d"),
            ("ܥܠܰܘܗ̱ܝ", "lemma=ܥܠ possessor=3ms"),
            ("ܕ݁ܺܐܝܬ݂ܶܝܗ", "lemma=ܐܝܬ possessor=3fs"),
            ("ܘܠܰܝܬ݁", "lemma=ܠܝܬ"),
            ("ܘܰܕ݂ܠܳܐ", "lemma=ܠܐ relative=d"),
            ("ܒ݁ܗܳܕ݂ܶܐ", "lemma=ܗܢܐ gender=f preposition=b"),
            ("ܠܬ݂ܰܪܬ݁ܰܝܗܶܝܢ", "lemma=ܬܪܝܢ possessor=3fp"),
            ("ܕ݁ܰܠܐ̱ܢܳܫ", "lemma=ܐܢܫܐ state=absolute"),
            ("ܠܰܐܒ݂ܪܳܗܳܡ", "pos=name preposition=l"),
            ("ܕ݁ܰܗܒ݂ܳܢܳܐ", "lemma=ܕܗܒܢܐ derivation=quality"),
            ("ܛܽܘܪܳܝܬ݁ܳܐ", "lemma=ܛܘܪܝܐ derivation=nisba"),
            ("ܚܰܟ݁ܺܝܡܳܐܺܝܬ݂", "pos=adverb derivation=adverb"),
            ("ܡܩܰܕ݁ܫܳܢܽܘܬ݂ܶܗ", "lemma=ܡܩܕܫܢܘܬܐ measure=pael possessor=3ms"),
            ("ܒ݁ܳܥܶܝܢܰܢ", "root=ܒܥܐ enclitic=1p"),
        ],
    );
}

#[test]
fn a_verb_keeps_its_sounds_after_a_proclitic_and_before_an_object() {
    let machine = shipped("syriac");
    for (query, expected) in [
        ("root=ܢܦܩ measure=peal tense=perfect person=3 gender=m number=sg conjunction=w", "ܘܰܢܦ݂ܰܩ"),
        ("root=ܝܬܒ measure=peal tense=perfect person=3 gender=m number=sg conjunction=w", "ܘܺܝܬ݂ܶܒ݂"),
        ("root=ܚܙܐ measure=peal tense=perfect person=3 gender=m number=pl object=3ms", "ܚܙܰܐܘܽܗ̱ܝ"),
        ("root=ܐܣܐ measure=pael tense=imperfect person=1 number=sg", "ܐܰܣܶܐ"),
        ("root=ܦܩܕ measure=pael tense=imperfect person=1 number=sg", "ܐܶܦ݁ܰܩܶܕ݂"),
    ] {
        assert!(forms(&machine, query).split(' ').any(|form| form == nfc(expected)), "{query}");
    }
    assert!(machine.analyze("ܘܰܢܦ݁ܰܩ").unwrap().iter().all(|word| !has(word, "measure=peal tense=perfect")));
}

#[test]
fn seyame_is_written_once_and_read_on_any_letter() {
    let machine = shipped("syriac");
    assert_eq!(forms(&machine, "lemma=ܓܰܒܪܳܐ state=emphatic"), nfc("ܓ݁ܰܒ݂ܪ̈ܶܐ ܓ݁ܰܒ݂ܪܳܐ"));
    assert_eq!(forms(&machine, "lemma=ܛܳܒܳܐ pos=adjective number=pl state=absolute"), nfc("ܛܳܒ݂̈ܳܢ ܛܳܒ݂ܺܝܢ"));
    let plurals = machine.generate(&[("pos", "noun"), ("number", "pl"), ("state", "emphatic")]).unwrap();
    assert!(plurals.len() > 800);
    for form in plurals.iter().map(Word::form) {
        let (before, after) = form.split_once('\u{308}').unwrap_or_else(|| panic!("{form}"));
        let is_on_resh = before.trim_end_matches(is_combining_mark).ends_with('ܪ');
        assert!(!after.contains(['\u{308}', 'ܪ']) && is_on_resh == form.contains('ܪ'), "{form}");
    }
    let numbers = |typed: &str| wazn(&format!("analyze syriac {typed}")).values("number");
    assert_eq!(["ܡܠܟܐ", "ܡ̈ܠܟܐ", "ܡܠܟ̈ܐ", "ܡܠܟܐ̈", "ܓܒܖ̈ܐ"].map(numbers), ["pl sg", "pl", "pl", "pl", "pl"]);
    assert_eq!(machine.analyze_exact("ܓ݁ܰܒ݂ܪܶܐ").unwrap().len(), 1);
}

#[test]
fn eastern_points_are_written_and_read_back() {
    let western = shipped("syriac");
    let eastern = shipped("syriac").with_script(western.script("eastern").unwrap());
    for (query, expected) in [
        ("root=ܗܘܐ measure=peal tense=imperfect person=3 gender=m number=pl", "ܢܸܗܘܘܿܢ"),
        ("root=ܝܕܥ measure=aphel tense=perfect person=3 gender=m number=sg", "ܐܵܘܕ݁ܲܥ"),
        ("root=ܐܬܐ measure=peal tense=imperfect person=3 gender=m number=sg", "ܢܹܐܬ݂ܹܐ"),
        ("root=ܩܘܡ measure=peal tense=imperfect person=3 gender=m number=pl", "ܢܩܘܼܡܘܼܢ"),
        ("lemma=ܪܺܝܫܳܐ number=sg possessor=3ms|3mp", "ܪܹܝܫܗܘܿܢ ܪܹܝܫܹܗ"),
    ] {
        assert_eq!(forms(&eastern, query), nfc(expected), "{query}");
    }
    for root in ["ܟܬܒ", "ܩܘܡ", "ܓܠܐ", "ܐܙܠ", "ܝܬܒ", "ܐܡܪ", "ܡܠܟ"] {
        let query = [("root", root), ("conjunction", "w|-")];
        for (written, standard) in
            eastern.generate(&query).unwrap().iter().zip(&western.generate(&query).unwrap())
        {
            assert!(
                !written.form().contains(['\u{730}', '\u{733}', '\u{736}', '\u{73A}', '\u{73D}']),
                "{written:?}"
            );
            assert!(western.analyze(written.form()).unwrap().contains(standard), "{written:?}");
        }
    }
    // The East's own vowels must match, and its āw is no licence for a Western ā.
    for wrong in ["ܢܸܟܬܘܼܒ", "ܢܩܘܿܡ", "ܚܙܳܘ"] {
        assert!(western.analyze(wrong).unwrap().is_empty(), "{wrong}");
    }
}

#[test]
fn the_signs_of_editions_change_no_word() {
    let machine = shipped("syriac");
    for (typed, plain) in [
        ("ܐܡܪܬ݀", "ܐܡܪܬ"),
        ("ܐܡܪ᷺", "ܐܡܪ"),
        ("ܡܼܢ", "ܡܢ"),
        ("ܐܠܑܗܐ", "ܐܠܗܐ"),
        ("ܡ[ܠܟ]ܐ", "ܡܠܟܐ"),
        ("ܟ݂ܬ݂ܰܒ݂", "ܟ݁ܬ݂ܰܒ݂"),
        ("ܘܐܸܡܲܪ", "ܘܶܐܡܰܪ"),
    ] {
        let expected = machine.analyze(plain).unwrap();
        let found = machine.analyze(typed).unwrap();
        assert!(!expected.is_empty() && expected.iter().all(|word| found.contains(word)), "{typed}");
    }
    let run = Folder::with(&[]).pipe("analyze syriac --text --best 1", "[ܘܐܡܪ] ܡܠ[ܟܐ]܂ (ܠܗ)");
    assert_eq!(run.says(0, &["3 of 3"]).column("word"), ["ܘܐܡܪ", "ܡܠ[ܟܐ]", "ܠܗ"]);
}

#[test]
fn a_table_of_words_and_a_guess_extend_the_lexicon() {
    let table = "lemma,pos,root,plural,absolute\nܣܶܠܩܳܐ,noun,ܣܠܩ,,\nܦܰܝܠܳܐ,noun,,ܦܰܝܠܳܢܶܐ,ܦܺܝܠ\n";
    let folder =
        Folder::with(&[("words.csv", table), ("queries.csv", "lemma,state\nܣܠܩܐ,absolute\nܦܝܠܐ,absolute\n")]);
    let run = folder.run("generate syriac --lexicon words.csv --batch queries.csv --script latin");
    assert_eq!(run.values("form"), "paylānīn pīl selqīn sleq");
    let run = wazn("analyze syriac --guess --best 1 ܘܣܢܚܪܝܒܘܣ");
    assert_eq!([run.column("pos"), run.column("conjunction")], [["name"], ["w"]]);
}
