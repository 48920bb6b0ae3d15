//! From a result as text back to its symbols.
//!
//! A [`Word`] holds only its row, which keeps look-up fast. The few calls that need more analyse its form again.

use super::{Machine, Word};
use crate::error::{Error, ErrorKind, Result};
use crate::lookup::{Answer, Column, Matching, Results, SymbolWord};
use crate::text::abridged;

impl Machine {
    pub(super) fn find_again(&self, word: &Word) -> Result<(SymbolWord, Answer<'_>)> {
        let is_unlisted = word.is_unlisted();
        let frozen = if is_unlisted { self.guesser()? } else { self.listed() };
        let answer = Answer { frozen, is_unlisted };
        let script = self.settings.script;
        let mut found = Results::default();
        frozen.analyze(word.form(), Matching { script, ..Matching::new(true, false) }, &mut found)?;
        let columns = Column::of_a_word(self.listed());
        let is_the_word = |candidate: &SymbolWord| {
            // The spelling is that of the word as it was typed.
            columns.iter().zip(word.columns()).all(|(&column, (_, text))| {
                column == Column::Spelling || column.text(candidate, answer, script) == text
            })
        };
        let symbols = found.words(frozen).into_iter().find(is_the_word);
        Ok((symbols.ok_or_else(|| not_of_this_machine(word))?, answer))
    }
}

pub(super) fn not_of_this_machine(word: &Word) -> Error {
    let message = format!("this result for `{}` is none that this machine finds", abridged(word.form()));
    Error::new(ErrorKind::Query, message)
}
