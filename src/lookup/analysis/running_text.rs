//! Dividing running text into words.
//!
//! A word is a run of letters, marks, and any other characters that the grammar reads. Such a
//! character can be punctuation too: `'` is hamza in `qara'a` and `'akala`, and a quotation mark in
//! `'kataba'`. So at the edge of a word it is kept only if the word is no better without it.

use rustc_hash::FxHashSet;

use super::spelling;
use crate::lookup::{Frozen, Matching, Results};
use crate::text::{is_filler, is_right_to_left, is_word_character};

/// How many characters are taken off the start and the end of a word, in the order of trying.
const TRIMMINGS: [(usize, usize); 9] =
    [(0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (2, 0), (1, 2), (2, 1), (2, 2)];

/// A word loses a further sign only if that makes it more than this many times as likely.
const FAR_LIKELIER: f64 = 100.0;

pub struct WordFinder<'a> {
    machine: &'a Frozen,
    /// The characters that the grammar reads, and that are neither letters nor marks.
    signs: FxHashSet<char>,
    matching: Matching,
    found: Results,
}

impl<'a> WordFinder<'a> {
    pub fn new(machine: &'a Frozen, matching: Matching) -> Self {
        let vocabulary = machine.vocabulary();
        let declared = vocabulary.symbols.all().into_iter().map(|symbol| vocabulary.symbols.get(symbol));
        let in_symbols = declared.flat_map(|symbol| symbol.name.chars().chain(symbol.spelling.chars()));
        let folded = vocabulary.folds.iter().filter(|fold| fold.applies_on(vocabulary.form_tape()));
        let all = in_symbols.chain(folded.map(|fold| fold.typed));
        let script = vocabulary.transliteration(matching.script);
        let all = all.chain(script.into_iter().flat_map(|script| &script.characters).map(|pair| pair.1));
        let signs = all.filter(|&c| !is_word_character(c) && !c.is_whitespace()).collect();
        Self { machine, signs, matching, found: Results::default() }
    }

    pub fn words<'t>(&mut self, text: &'t str) -> Vec<&'t str> {
        let runs = text.split(|c| !is_word_character(c) && !self.signs.contains(&c));
        let runs: Vec<&str> = runs.map(|run| self.without_enclosure(run)).collect();
        let mut words = Vec::new();
        for run in runs.into_iter().filter(|run| !run.is_empty()) {
            if run.chars().all(is_word_character) {
                words.push(run);
            } else if let Some(word) = self.known_word(run) {
                words.push(word);
            } else if run.contains(is_word_character) && self.is_in_one_script(run) && !has_a_number(run) {
                words.push(run);
            } else {
                words.extend(run.split(|c| !is_word_character(c)).filter(|word| !word.is_empty()));
            }
        }
        // A tatweel or a joiner by itself is no word.
        words.retain(|word| !word.chars().all(is_filler));
        words
    }

    /// Signs that stand for nothing, such as an editor's brackets, belong to a word only if one is inside
    /// it: `[ka]taba` stays whole, and `[kataba]` is `kataba`.
    fn without_enclosure<'t>(&self, run: &'t str) -> &'t str {
        let is_void = |c: char| self.signs.contains(&c) && self.machine.vocabulary().passes_over(c);
        let inner = run.trim_matches(is_void);
        if inner.contains(is_void) { run } else { inner }
    }

    /// The part of `run` that has an analysis: `kataba` for `'kataba'`. Signs are taken off its edges only
    /// if it has none with them, or is [`FAR_LIKELIER`] without.
    fn known_word<'t>(&mut self, run: &'t str) -> Option<&'t str> {
        let is_sign = |c: char| !is_word_character(c);
        let trimmed = TRIMMINGS.into_iter().filter_map(|(start, end)| {
            let word = (0..start).try_fold(run, |word, _| word.strip_prefix(is_sign))?;
            (0..end).try_fold(word, |word, _| word.strip_suffix(is_sign))
        });
        let mut best: Option<(&str, f64)> = None;
        for word in trimmed.filter(|word| !word.is_empty()) {
            if self.machine.analyze(word, self.matching, &mut self.found).is_err() {
                continue;
            }
            let weights = (0..self.found.count()).map(|at| self.found.weight(at, self.machine));
            if let Some(weight) = weights.reduce(f64::max)
                && best.is_none_or(|(_, highest)| weight > highest * FAR_LIKELIER)
            {
                best = Some((word, weight));
            }
        }
        best.map(|(word, _)| word)
    }

    fn is_in_one_script(&self, run: &str) -> bool {
        let run = &*self.machine.vocabulary().in_native(run, self.matching.script);
        spelling::readings(run, &self.machine.header.characters, self.machine.vocabulary()).is_ok()
            || self.machine.foreign_to_romanisation(run).is_none()
    }
}

/// A digit may be a letter in a romanisation, but hardly in a script that runs from the right.
fn has_a_number(run: &str) -> bool {
    run.contains(char::is_numeric) && is_right_to_left(run)
}
