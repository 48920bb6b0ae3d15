//! The forms of a word, in the tables that the grammar declares.

use std::fmt;

use super::{Machine, Word};
use crate::error::{Diagnostic, Result};
use crate::grammar::{ABSENT, Field, Grammar, Query};
use crate::lookup::{Answer, Matching, Results, SymbolWord};
use crate::text::abridged;
use crate::workbench::{Paradigm, html, is_in_tables, lay_out_paradigms};

/// What [`Machine::paradigms`] finds. Displaying it shows the tables as text. With `{:#}` that has the direction
/// marks that keep right-to-left cells in their columns on a terminal.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Paradigms {
    /// One for each entry.
    pub entries: Vec<Paradigm>,
    /// Why there is none.
    pub reason: Option<Diagnostic>,
    /// It is there if the limit on results has left forms out.
    pub warning: Option<Diagnostic>,
}

impl Paradigms {
    /// A web page that needs no other file.
    pub fn to_html(&self) -> String {
        html(&self.entries)
    }

    fn none_because(reason: Diagnostic) -> Self {
        Self { reason: Some(reason), ..Self::default() }
    }
}

impl fmt::Display for Paradigms {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (at, paradigm) in self.entries.iter().enumerate() {
            if at > 0 {
                writeln!(f)?;
            }
            paradigm.fmt(f)?;
        }
        Ok(())
    }
}

impl Machine {
    /// The tables of the words of a [query](Machine#queries). With a `word`, only of the entries that it can be a
    /// form of.
    pub fn paradigms(&self, query: &[(&str, &str)], word: Option<&str>) -> Result<Paradigms> {
        let query = self.terms(query)?.query;
        match word {
            None => self.paradigms_of_query(&query),
            Some(word) => self.paradigms_of_word(
                &self.listed().vocabulary().in_native(word.trim(), self.settings.script),
                &query,
            ),
        }
    }

    /// All tables of the entry of one result of this machine. The paradigm that has the result comes first, with
    /// its cell [marked](crate::report::GridRow::marked). Clitics are left off, unless a table lays them out or
    /// that cell has no form without them.
    pub fn paradigms_around(&self, word: &Word) -> Result<Paradigms> {
        let (word, answer) = self.find_again(word)?;
        let grammar = self.workbench()?.declarations()?;
        let mut host = word.clone();
        for feature in grammar.vocabulary.clitic_features() {
            if !is_in_tables(feature, grammar) {
                host.values[feature] = ABSENT;
            }
        }
        let of_host = self.paradigms_marking(&host, answer, grammar)?;
        let mut rows = of_host.entries.iter().flat_map(|entry| &entry.grids).flat_map(|grid| &grid.rows);
        if host == word || rows.any(|row| row.marked.is_some()) {
            return Ok(of_host);
        }
        self.paradigms_marking(&word, answer, grammar)
    }

    fn paradigms_marking(&self, word: &SymbolWord, answer: Answer, grammar: &Grammar) -> Result<Paradigms> {
        let features = &grammar.vocabulary.features;
        let mut query = grammar.vocabulary.default_query();
        for (feature, &value) in word.values.iter().enumerate() {
            let is_default = query.features.allows(feature, value);
            if is_in_tables(feature, grammar) || !is_default && features.is_hidden(feature) {
                query.free(Field::Feature(feature), features);
            } else if !is_default {
                query.features.fix(feature, value);
            }
        }
        let mut found = Results::default();
        answer.frozen.generate_kin(word, query, &mut found)?;
        self.laid_out(&found.words(answer.frozen), Some(word), answer, &found)
    }

    fn paradigms_of_query(&self, query: &Query) -> Result<Paradigms> {
        let mut found = Results::default();
        let answer = self.find(&mut found, |frozen, found| frozen.generate(query, found))?;
        if found.count() == 0 {
            return Ok(Paradigms::none_because(self.reason_for_query(query)));
        }
        self.laid_out(&found.words(answer.frozen), None, answer, &found)
    }

    fn paradigms_of_word(&self, word: &str, query: &Query) -> Result<Paradigms> {
        let mut found = Results::default();
        let answer =
            self.find(&mut found, |frozen, found| frozen.analyze(word, Matching::default(), found))?;
        if found.count() == 0 {
            return Ok(Paradigms::none_because(self.unknown_word(word)));
        }
        let words = answer.frozen.relatives(word, query, &mut found)?;
        if words.is_empty() {
            let terms = answer.frozen.vocabulary().show_query(query);
            let reason = Diagnostic::note(format!("no form of `{}` has {terms}", abridged(word)));
            return Ok(Paradigms::none_because(reason));
        }
        self.laid_out(&words, None, answer, &found)
    }

    fn laid_out(
        &self,
        words: &[SymbolWord],
        marked: Option<&SymbolWord>,
        answer: Answer,
        found: &Results,
    ) -> Result<Paradigms> {
        let entries =
            lay_out_paradigms(self.workbench()?.declarations()?, answer, words, marked, self.settings.script);
        let warning = found.is_capped().then(|| Diagnostic::capped("this query", found.count()));
        Ok(Paradigms { entries, reason: None, warning })
    }
}
