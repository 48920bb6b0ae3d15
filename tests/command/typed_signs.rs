//! Folds that depend on a letter or say something of the word, scripts with rules, and suppletive stems.

use crate::support::{Folder, toy};

#[test]
fn a_fold_may_hold_after_some_letters_only() {
    let folder = toy("fold x -> a after k-t\nfold x -> i");
    assert_eq!(folder.run("analyze toy.wazn kxtxb").column("form"), ["katab"]);
    // After w the general fold holds, and qawil is no word.
    folder.run("analyze toy.wazn qxwxl").says(1, &[]);
    assert_eq!(toy("fold x -> if").run("analyze toy.wazn katab").column("form"), ["katab"]);
}

#[test]
fn a_sign_with_a_condition_keeps_the_words_that_fit_it() {
    let folder = toy("points a i\nfold \"!\" -> \"\" if passive");
    let run = folder.run("analyze toy.wazn ki!tib ka!tab katab");
    assert_eq!(run.column("form"), ["kitib", "", "katab"]);
    let either = toy("fold \"!\" -> \"\" if passive ; active");
    assert_eq!(either.run("analyze toy.wazn !katab").column("form"), ["katab"]);
    toy("fold x -> \"\" after k if passive").run("check toy.wazn").says(2, &["takes no `after`"]);
    toy("fold x -> \"\" if middle").run("check toy.wazn").says(2, &["toy.wazn:7", "middle"]);
}

#[test]
fn a_script_writes_its_spelling_rules_and_they_are_always_read() {
    let folder = toy(
        "symbols o\nscript north k=K\nspelling rounding script=north: a -> o / _ b\nspelling other: t -> l",
    );
    assert_eq!(folder.run("generate toy.wazn root=ktb active --script north").column("form"), ["Katob"]);
    assert_eq!(folder.run("generate toy.wazn root=ktb active").column("form"), ["katab"]);
    assert_eq!(folder.run("analyze toy.wazn katob").column("form"), ["katab"]);
    toy("spelling r script=north: a -> i").run("check toy.wazn").says(2, &["north"]);
    toy("script north k=K\nspelling r script=north: a -> i if active")
        .run("check toy.wazn")
        .says(2, &["no features"]);
}

#[test]
fn a_suppletive_stem_takes_the_place_of_the_lemmas_in_its_own_words() {
    let lexicon = "[features]\nstate = ['free', 'bound']\nnumber = ['sg', 'pl']\n[templates]\nword = 'noun ending'\n\
        [sublexicon.ending]\ntape = 'lexical'\nentries = [{ form = '0', state = '*', number = 'sg' }, { form = 'i', state = '*', number = 'pl' }]\n\
        [lexemes.noun]\ntapes = ['lexical']\nwhole = [{ lexical = 'Stem' }]\ncited = [{ number = 'sg' }]\nstems.lemma = { number = 'sg' }\n\
        stems.short = { number = 'sg', state = 'bound', suppletive = true }\nregular = [{ if = { number = 'sg' }, number = 'pl' }]\n\
        entries = [{ lemma = 'bat', short = 'ta' }, { lemma = 'tab' }]";
    let rules = "symbols b a t i\ndefine Stem = (b | a | t)+\nlexicon \"words.toml\"";
    let folder = Folder::with(&[("g.wazn", rules), ("words.toml", lexicon)]);
    assert_eq!(folder.run("generate g.wazn bound").values("form"), "bati ta tab tabi");
    assert_eq!(folder.run("generate g.wazn free").values("form"), "bat bati tab tabi");
}
