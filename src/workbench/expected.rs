//! A word that a user expects, and how far a form is from it.

use crate::automata::{Alignment, Fsa};
use crate::error::Result;
use crate::grammar::{Points, Symbol};
use crate::lookup::Frozen;

pub struct Expected {
    /// The forms that would do, which may have points that the word lacks.
    pub forms: Fsa,
    /// Those that have just its points.
    literal: Fsa,
}

/// The cost of the edits that lead to each of those.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    pub as_asked: usize,
    literal: usize,
}

impl Expected {
    pub fn new(word: &str, points: Points, machine: &Frozen) -> Result<Self> {
        Ok(Self {
            forms: machine.spellings_of(word, points)?,
            literal: machine.spellings_of(word, Points::Complete)?,
        })
    }

    pub(super) fn distance(&self, form: &[Symbol]) -> Distance {
        let cost =
            |forms: &Fsa| Alignment::to_language(form, forms).map_or(usize::MAX, |alignment| alignment.cost);
        Distance { as_asked: cost(&self.forms), literal: cost(&self.literal) }
    }
}

impl Distance {
    /// A cost that is less by one is the same number of edits. And a form that gains the right vowel
    /// beside the wrong one would do, since the word may lack a point, but is no nearer.
    pub fn is_nearer_than(self, other: Self) -> bool {
        self.as_asked.saturating_add(1) < other.as_asked && self.literal <= other.literal
    }
}
