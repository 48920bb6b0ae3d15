//! How a word comes about, or why it does not.

use std::fmt;

use super::recall::not_of_this_machine;
use super::{Machine, Word};
use crate::error::{Diagnostic, Result};
use crate::grammar::{Field, Query, Terms};
use crate::lookup::{Answer, Frozen, Matching, Results, SymbolWord};
use crate::text::abridged;
use crate::workbench::{Derivation, Expected, Reason, Study, svg};

/// Results past this many are only counted.
const MOST_EXPLAINED: usize = 12;

/// What [`Machine::explain`] finds. Displaying it shows the reason and the derivations as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// How many results there are.
    pub results: usize,
    /// Those of the first twelve. If there is no result, the one that comes nearest, if any does.
    pub derivations: Vec<Derivation>,
    /// Why there is no result. It can have several lines.
    pub reason: Option<Diagnostic>,
}

impl Explanation {
    /// The derivations as autosegmental diagrams, one below the other.
    pub fn to_svg(&self) -> String {
        svg(&self.derivations)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let reason = self.reason.iter().map(|reason| format!("{}\n", reason.message));
        let parts: Vec<String> = reason.chain(self.derivations.iter().map(Derivation::to_string)).collect();
        f.write_str(&parts.join("\n"))
    }
}

/// Which spellings of a word count.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CountedSpellings {
    Written,
    Read,
}

impl Machine {
    /// How the words of a [query](Machine#queries) come about, or those of them that are analyses of `word`.
    /// With an empty query, `word` may be in a spelling that is only read.
    pub fn explain(&self, query: &[(&str, &str)], word: Option<&str>) -> Result<Explanation> {
        let terms = self.terms(query)?;
        match word {
            None => self.explain_query(&terms.query),
            Some(word) if terms.given.is_empty() => self.explain_word(terms, word, CountedSpellings::Read),
            Some(word) => self.explain_word(terms, word, CountedSpellings::Written),
        }
    }

    /// The same for a `form` that the grammar is expected to write, even if the query is empty.
    pub fn explain_expected(&self, query: &[(&str, &str)], form: &str) -> Result<Explanation> {
        self.explain_word(self.terms(query)?, form, CountedSpellings::Written)
    }

    /// How each of these results of this machine comes about.
    ///
    /// The first call, even without `words`, finds the stems of the lexemes and compiles the rules. That takes
    /// seconds for a whole language.
    pub fn derivations(&self, words: &[Word]) -> Result<Vec<Derivation>> {
        self.study(|compiler| {
            compiler.rules()?;
            let mut derivations = Vec::new();
            for alike in words.chunk_by(|a, b| a.is_unlisted() == b.is_unlisted()) {
                let symbols: Result<Vec<_>> = alike.iter().map(|word| Ok(self.find_again(word)?.0)).collect();
                let found = Study::new(compiler, alike[0].is_unlisted())?.explain(&symbols?)?;
                for (word, derivation) in alike.iter().zip(found) {
                    let derivation = derivation.ok_or_else(|| not_of_this_machine(word))?;
                    derivations.push(Derivation { form: word.form().into(), ..derivation });
                }
            }
            Ok(derivations)
        })
    }

    fn explain_query(&self, query: &Query) -> Result<Explanation> {
        let mut found = Results::default();
        let answer = self.find(&mut found, |frozen, found| frozen.generate(query, found))?;
        self.explain_results(&found, answer, |study| {
            let mut reason = study.why_not(answer.frozen, query)?;
            reason.cause.insert_str(0, "no result: ");
            Ok(reason)
        })
    }

    fn explain_word(&self, terms: Terms, word: &str, spellings: CountedSpellings) -> Result<Explanation> {
        let vocabulary = self.listed().vocabulary();
        let word = &*vocabulary.in_native(word.trim(), terms.script);
        // Clitics are free unless they are named.
        let mut query = terms.query;
        for field in (0..vocabulary.features.count()).map(Field::Feature) {
            if !terms.given.contains(&field) {
                query.free(field, &vocabulary.features);
            }
        }
        let matching = Matching::new(self.settings.is_exact, false);
        let mut found = Results::default();
        let answer = self.find(&mut found, |frozen, found| {
            if spellings == CountedSpellings::Read {
                return frozen.analyze(word, matching, found);
            }
            frozen.analyze_within(&query, word, matching, found)?;
            found.keep_standard_spellings();
            Ok(())
        })?;
        self.explain_results(&found, answer, |study| self.why_not_form(study, answer.frozen, &query, word))
    }

    fn explain_results(
        &self,
        found: &Results,
        answer: Answer,
        why_not: impl FnOnce(&Study) -> Result<Reason>,
    ) -> Result<Explanation> {
        let frozen = answer.frozen;
        self.study(|compiler| {
            let study = Study::new(compiler, answer.is_unlisted)?;
            if found.count() == 0 {
                let Reason { cause, remedy, attempt, .. } = why_not(&study)?;
                let reason = Some(Diagnostic::note(cause).with_remedy(remedy));
                return Ok(Explanation { results: 0, derivations: Vec::from_iter(attempt), reason });
            }
            let words: Vec<_> =
                (0..found.count().min(MOST_EXPLAINED)).map(|at| found.word(at, frozen)).collect();
            let mut derivations = Vec::new();
            for (word, derivation) in words.iter().zip(study.explain(&words)?) {
                if let Some(derivation) = derivation {
                    let form = frozen.text(word, frozen.form_tape(), self.settings.script);
                    derivations.push(Derivation { form, ..derivation });
                }
            }
            Ok(Explanation { results: found.count(), derivations, reason: None })
        })
    }

    fn why_not_form(&self, study: &Study, frozen: &Frozen, query: &Query, word: &str) -> Result<Reason> {
        let mut reason = match frozen.foreign_character(word) {
            Some(foreign) => Reason::of(format!(
                "`{}` is not in the alphabet of this grammar",
                abridged(&foreign.to_string())
            )),
            None => {
                let expected = Expected::new(word, self.matching().points, frozen)?;
                study.why_not_form(frozen, query, &expected, self.settings.script)?
            }
        };
        let clash = clash_with_analysis(word, query, frozen);
        if clash.is_some() {
            reason.remedy = None;
        } else if query.tapes[frozen.main_tape()].is_none() {
            reason.remedy = self.guessing_remedy();
        }
        let lines: String =
            reason.cause.lines().chain(clash.as_deref()).map(|line| format!("\n  {line}")).collect();
        reason.cause = format!("the grammar does not generate {}:{lines}", abridged(word));
        Ok(reason)
    }
}

/// How the nearest analysis of `word` differs from `query`, if it has any.
fn clash_with_analysis(word: &str, query: &Query, frozen: &Frozen) -> Option<String> {
    let vocabulary = frozen.vocabulary();
    let mut found = Results::default();
    frozen.analyze(word, Matching::default(), &mut found).ok()?;
    let clashing_terms = |analysis: &SymbolWord| -> Vec<String> {
        let fields = vocabulary.shown_fields().filter(|&field| !analysis.fits_in(query, field));
        fields.map(|field| vocabulary.show_term(&analysis.as_query(), field)).collect()
    };
    let analyses = found.words(frozen);
    let terms = analyses.iter().map(clashing_terms).filter(|terms| !terms.is_empty()).min_by_key(Vec::len)?;
    Some(format!("it is generated with {}, which clashes with the query", terms.join(" ")))
}
