//! The forms of a word, in the tables that the grammar declares.

use std::fmt;

use super::Machine;
use crate::error::{Diagnostic, Result};
use crate::grammar::Query;
use crate::lookup::{Answer, Matching, Results, SymbolWord};
use crate::text::abridged;
use crate::workbench::{Paradigm, html, lay_out_paradigms};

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

    fn paradigms_of_query(&self, query: &Query) -> Result<Paradigms> {
        let mut found = Results::default();
        let answer = self.find(&mut found, |frozen, found| frozen.generate(query, found))?;
        if found.count() == 0 {
            return Ok(Paradigms::none_because(self.reason_for_query(query)));
        }
        self.laid_out(&found.words(answer.frozen), answer, &found)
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
        self.laid_out(&words, answer, &found)
    }

    fn laid_out(&self, words: &[SymbolWord], answer: Answer, found: &Results) -> Result<Paradigms> {
        let entries =
            lay_out_paradigms(self.workbench()?.declarations()?, answer, words, self.settings.script);
        let warning = found.is_capped().then(|| Diagnostic::capped("this query", found.count()));
        Ok(Paradigms { entries, reason: None, warning })
    }
}
