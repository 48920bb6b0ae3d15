//! Holding the tapes of a word against a query, a symbol at a time.

use super::MOST_MORPHEME_TERMS;
use crate::grammar::{MOST_TAPES, Query, Symbol};

/// The present morpheme is not the one that a term asks for.
const MISMATCH: u16 = u16::MAX - 1;
/// An earlier one was.
const FOUND: u16 = u16::MAX;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Progress {
    /// How much of each of the query's tapes has been matched.
    tapes: [u16; MOST_TAPES],
    /// The same for each morpheme term, or else one of the two constants.
    morphemes: [u16; MOST_MORPHEME_TERMS],
}

impl Progress {
    /// Just what `query` wants on `tape` has been read.
    #[inline]
    pub fn after_all_of(query: &Query, tape: usize) -> Option<Self> {
        let mut progress = Self::default();
        progress.tapes[tape] = u16::try_from(query.tapes[tape].as_ref()?.len()).ok()?;
        Some(progress)
    }

    /// `None` if no word of the query goes on so.
    #[inline]
    pub fn read(&mut self, query: &Query, tape: usize, symbol: Symbol) -> Option<()> {
        if let Some(wanted) = query.tapes.get(tape)? {
            if wanted.get(self.matched_on(tape)) != Some(&symbol) {
                return None;
            }
            self.tapes[tape] = self.tapes[tape].checked_add(1)?;
        }
        for (term, matched) in query.morphemes.iter().zip(&mut self.morphemes) {
            if term.tape == tape && *matched < MISMATCH {
                *matched = if term.form.get(usize::from(*matched)) == Some(&symbol) {
                    *matched + 1
                } else {
                    MISMATCH
                };
            }
        }
        Some(())
    }

    #[inline]
    pub fn end_morpheme(&mut self, query: &Query, tape: usize, sublexicon: usize) {
        for (term, matched) in query.morphemes.iter().zip(&mut self.morphemes) {
            if term.tape == tape && *matched != FOUND {
                let is_wanted = term.sublexicon == sublexicon && usize::from(*matched) == term.form.len();
                *matched = if is_wanted { FOUND } else { 0 };
            }
        }
    }

    /// Whether the word may end here.
    pub fn is_complete(&self, query: &Query) -> bool {
        (0..query.tapes.len()).all(|tape| self.rest_of(query, tape).is_empty())
            && self.has_all_morphemes(query)
    }

    pub fn has_all_morphemes(&self, query: &Query) -> bool {
        self.morphemes.iter().take(query.morphemes.len()).all(|&matched| matched == FOUND)
    }

    /// What the query still wants on `tape`.
    #[inline]
    pub fn rest_of<'a>(&self, query: &'a Query, tape: usize) -> &'a [Symbol] {
        query.tapes[tape].as_ref().map_or(&[], |wanted| &wanted[self.matched_on(tape)..])
    }

    pub fn symbols_matched(&self) -> usize {
        self.tapes.iter().copied().map(usize::from).sum()
    }

    fn matched_on(&self, tape: usize) -> usize {
        self.tapes[tape].into()
    }
}
