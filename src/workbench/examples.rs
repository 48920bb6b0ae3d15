//! Holding a grammar to the forms that it should give.

use indexmap::IndexMap;
use unicode_normalization::UnicodeNormalization;

use crate::compile::Compiler;
use crate::error::Result;
use crate::grammar::{Query, Script};
use crate::lookup::{Frozen, Matching, Results};
use crate::text::{Report, is_mark};

/// A query and all its forms.
pub struct Expectation {
    pub query: Query,
    pub forms: Vec<String>,
    /// The file and line that it comes from.
    pub place: String,
    /// The forms are spellings that must be read as words of the query, and never written.
    pub is_read_only: bool,
}

pub struct TestOutcome {
    pub missing: Vec<String>,
    pub surplus: Vec<String>,
    /// The limit on results may hide further surplus forms. It hides no missing ones.
    pub is_capped: bool,
}

pub fn examples_of(compiler: &Compiler) -> Vec<Expectation> {
    let report = Report::new(&compiler.sources.files);
    let examples = compiler.grammar.examples.iter();
    examples
        .map(|one| Expectation {
            query: one.query.clone(),
            forms: one.forms.clone(),
            place: report.position(one.span),
            is_read_only: one.is_read_only,
        })
        .collect()
}

impl Expectation {
    /// An expected form may be in either script, with its marks in any order.
    pub fn test(&self, frozen: &Frozen, found: &mut Results) -> Result<TestOutcome> {
        frozen.generate(&self.query, found)?;
        let is_capped = found.is_capped();
        let generated = forms_in(found, frozen);
        let expected: Vec<Key> = self.forms.iter().map(|form| key(form, frozen)).collect();
        let mut missing = Vec::new();
        if self.is_read_only {
            for form in &self.forms {
                frozen.analyze_within(&self.query, form, Matching::new(true, false), found)?;
                if found.count() == 0 {
                    missing.push(form.clone());
                }
            }
            let written =
                generated.into_iter().filter(|(_, keys)| keys.iter().any(|key| expected.contains(key)));
            return Ok(TestOutcome { missing, surplus: written.map(|(form, _)| form).collect(), is_capped });
        }
        for (form, wanted) in self.forms.iter().zip(&expected) {
            let is_among = |forms: &KeyedForms| forms.values().any(|keys| keys.contains(wanted));
            if is_among(&generated) {
                continue;
            }
            if is_capped {
                frozen.analyze_within(&self.query, form, Matching::new(true, true), found)?;
                if is_among(&forms_in(found, frozen)) {
                    continue;
                }
            }
            missing.push(form.clone());
        }
        let unexpected =
            generated.into_iter().filter(|(_, keys)| !keys.iter().any(|key| expected.contains(key)));
        Ok(TestOutcome { missing, surplus: unexpected.map(|(form, _)| form).collect(), is_capped })
    }
}

/// A form as it is compared: folded, decomposed, and with the marks of each letter sorted.
type Key = Vec<char>;
/// Each form, with its keys in the script and in the romanisation.
type KeyedForms = IndexMap<String, Vec<Key>>;

fn key(form: &str, frozen: &Frozen) -> Key {
    let vocabulary = frozen.vocabulary();
    let mut characters: Key = vocabulary.folded(form, vocabulary.form_tape()).nfd().collect();
    characters.chunk_by_mut(|&a, &b| is_mark(a) && is_mark(b)).for_each(<[char]>::sort_unstable);
    characters
}

fn forms_in(found: &Results, frozen: &Frozen) -> KeyedForms {
    let mut forms = KeyedForms::new();
    for word in &found.words(frozen) {
        let [native, latin] = [Script::Native, Script::Latin]
            .map(|script| frozen.text(word, frozen.vocabulary().form_tape(), script));
        let keys = [key(&native, frozen), key(&latin, frozen)];
        forms.entry(native).or_default().extend(keys);
    }
    forms
}
