//! Holding a grammar to the forms that it should give.

use unicode_normalization::UnicodeNormalization;

use crate::compile::Compiler;
use crate::error::Result;
use crate::grammar::{Query, Script};
use crate::lookup::{Found, Frozen};
use crate::text::{Report, is_mark};

/// A query and all its forms.
pub struct Expectation {
    pub query: Query,
    pub forms: Vec<String>,
    /// The file and line that it comes from.
    pub place: String,
}

pub struct Outcome {
    pub missing: Vec<String>,
    pub surplus: Vec<String>,
}

pub fn examples_of(compiler: &Compiler) -> Vec<Expectation> {
    let report = Report::new(&compiler.sources.files);
    let examples = compiler.grammar.examples.iter();
    examples
        .map(|one| Expectation {
            query: one.query.clone(),
            forms: one.forms.clone(),
            place: report.position(one.span),
        })
        .collect()
}

impl Expectation {
    /// An expected form may be in either script, with its marks in any order.
    pub fn test(&self, frozen: &Frozen, found: &mut Found) -> Result<Outcome> {
        frozen.generate(&self.query, found)?;
        let (vocabulary, tape) = (frozen.vocabulary(), frozen.vocabulary().form_tape());
        let key = |form: &str| {
            let mut characters: Vec<char> = vocabulary.folded(form, tape).nfd().collect();
            characters.chunk_by_mut(|&a, &b| is_mark(a) && is_mark(b)).for_each(<[char]>::sort_unstable);
            characters
        };
        let expected: Vec<Vec<char>> = self.forms.iter().map(|form| key(form)).collect();
        let (mut is_given, mut surplus) = (vec![false; expected.len()], indexmap::IndexSet::new());
        for word in &found.words(frozen) {
            let [native, latin] =
                [Script::Native, Script::Latin].map(|script| frozen.text(word, tape, script));
            let keys = [key(&native), key(&latin)];
            expected.iter().zip(&mut is_given).for_each(|(form, is_given)| *is_given |= keys.contains(form));
            surplus.extend((!keys.iter().any(|key| expected.contains(key))).then_some(native));
        }
        let missing =
            self.forms.iter().zip(is_given).filter(|(_, is_given)| !is_given).map(|(form, _)| form.clone());
        Ok(Outcome { missing: missing.collect(), surplus: surplus.into_iter().collect() })
    }
}
