//! The library, as another program uses it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use wazn::table::{Format, Input, TableWriter};
use wazn::{ErrorKind, Limit, Machine, Options, Remedy, Word};

use crate::support::{Folder, shipped, toy};

fn forms(words: &[Word]) -> Vec<&str> {
    words.iter().map(Word::form).collect()
}

#[test]
fn a_searcher_that_is_kept_answers_as_a_new_machine_does() {
    let words = ["كتب", "والكتب", "xyz", "", "يقولون", "مدرستهم", "كَتَبَ", "وبكتبهم", "في", "كتب"];
    for best in [None, Some(1), Some(3)] {
        let mut searcher = shipped("arabic").with_best(best).searcher();
        searcher.generate(&[("root", "كتب"), ("", "X")]).unwrap();
        let together: Vec<_> = searcher.analyze_many(&words).map(Result::unwrap).collect();
        assert_eq!(together.iter().filter(|analyses| analyses.is_empty()).count(), 2);
        for (word, analyses) in words.iter().zip(together) {
            assert_eq!(analyses, shipped("arabic").with_best(best).analyze(word).unwrap(), "{word}");
        }
    }
}

#[test]
fn clones_have_their_own_settings_on_their_own_threads() {
    let native = shipped("arabic").with_exact_points(true).with_best(Some(1));
    let latin = native.clone().with_script(native.script("latin").unwrap());
    std::thread::scope(|scope| {
        for (machine, expected) in [(&native, "كَتَبَ"), (&latin, "kataba")] {
            scope.spawn(move || {
                for _ in 0..100 {
                    assert_eq!(forms(&machine.analyze("كَتَبَ").unwrap()), [expected]);
                }
            });
        }
    });
}

#[test]
fn an_error_has_its_limit_as_data_and_names_no_flag() {
    let mut options = Options::default();
    options.limits.states = 2;
    let error = options.open("kiraz1997").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(error.diagnostics()[0].remedy(), Some(Remedy::Raise(Limit::States(2))));
    assert!(!error.to_string().contains("--"), "{error}");
}

#[test]
fn a_flag_ends_compiling() {
    let mut options = Options::default();
    options.interrupt = Some(Arc::new(AtomicBool::new(true)));
    assert_eq!(options.open("syriac").unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn a_guesser_past_a_limit_is_compiled_only_once() {
    static STAGES: AtomicUsize = AtomicUsize::new(0);
    let lexicon = format!("[sublexicon.lexical]\nentries = ['a']\nunlisted = ['{}']", "b ".repeat(400));
    let folder =
        Folder::with(&[("long.wazn", "symbols a b\nlexicon \"long.toml\""), ("long.toml", &lexicon)]);
    let mut options = Options::default();
    options.limits.states = 200;
    options.progress = Some(|_| {
        STAGES.fetch_add(1, Ordering::Relaxed);
    });
    let machine = options.workbench(folder.path("long.wazn")).unwrap().compile().unwrap();
    let stages_of_compiling = STAGES.load(Ordering::Relaxed);
    machine.to_bytes().unwrap();
    assert_eq!(STAGES.load(Ordering::Relaxed), stages_of_compiling);
    assert_eq!(machine.with_guessing(true).analyze("b").unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_bytes_of_a_machine_are_enough_to_explain_and_check() {
    let bytes = {
        let folder = toy("rewrite idle: y -> w\n");
        Machine::open(folder.path("toy.wazn")).unwrap().to_bytes().unwrap().into_owned()
    };
    let machine = Options::default().open_bytes(&bytes).unwrap();
    let explanation = machine.explain(&[], Some("kitib")).unwrap();
    let rules: Vec<&str> = explanation.derivations[0].partitions.iter().map(|one| &*one.rule).collect();
    assert_eq!(rules, ["radical", "vowel", "radical", "vowel", "radical"]);
    assert!(machine.explain(&[], Some("qiwil")).unwrap().reason.is_some());
    let warnings = machine.workbench().unwrap().check().unwrap();
    assert!(warnings.iter().any(|warning| warning.message().contains("idle")), "{warnings:?}");
}

#[test]
fn a_word_alone_is_explained_in_just_the_readings_that_analysis_gives() {
    let arabic = shipped("arabic");
    let explained = arabic.explain(&[], Some("يَقُولُونَ")).unwrap().derivations;
    assert_eq!(Vec::from_iter(explained.iter().map(|derivation| &derivation.form)), ["يَقُولُونَ"]);
}

#[test]
fn a_table_of_queries_becomes_json() {
    let mut json = Vec::new();
    let mut writer = TableWriter::new(&mut json, |notice| panic!("{notice}"));
    writer.format = Format::Json;
    let queries = Input::stream("queries", &b"root,vocalism\nktb,ae\nktb,aa\n"[..]);
    writer.generate_batch(&shipped("kiraz1997"), queries, &[]).unwrap();
    let rows: serde_json::Value = serde_json::from_slice(&json).unwrap();
    assert_eq!([&rows[0]["form"], &rows[1]["form"]], ["katteb", "ktab"]);
}
