//! Agreement across the largest slot of a template, which is left to look-up.
//!
//! `bi=` asks for a genitive and `al=` for a definite ending. To remember such a demand in its states,
//! a machine needs a copy of all stems for each. So the different demands, the *contexts*, are numbered:
//!
//! ```text
//!     bi= {0} ─┐                       ┌─ {0, 1} -in
//!     ε   {1} ─┼─ one copy of stems ───┼─ {1}    -un
//!     al= {2} ─┘                       └─ {2}    -u
//! ```
//!
//! The boundary before the stem names one context, and the one after it those in which it may follow.
//! A path is a word if its sets have a context in common. All of Arabic then needs a fifth of the states.

use std::ops::{BitAnd, BitOr};

/// A set of contexts, a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Contexts(pub u16);

impl Contexts {
    /// One copy of the stems serves this many.
    pub const MOST: usize = u16::BITS as usize;
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u16::MAX);

    pub fn only(number: usize) -> Self {
        Self(1 << number)
    }

    pub fn numbers(self) -> impl Iterator<Item = usize> {
        (0..Self::MOST).filter(move |number| self.0 >> number & 1 == 1)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }
}

/// What holds of a path that has named none yet.
impl Default for Contexts {
    fn default() -> Self {
        Self::ALL
    }
}

impl BitAnd for Contexts {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Contexts {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
