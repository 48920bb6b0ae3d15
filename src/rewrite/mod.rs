//! Ordered rewrite rules as transducers, by three constructions that give the same one.
//!
//! A derivation divides the input into symbols that are copied and *applications* of a part. Each
//! construction keeps the alignment of a part's centre, so their minimal machines over pairs are
//! equal. Right-to-left rules are compiled as the mirror image of left-to-right ones.

mod batch;
mod boundaries;
mod cascade;
mod gerdemann;
mod kaplan_kay;
mod lazy;
mod mohri_sproat;
mod optimality;
mod transducer;
mod variants;

pub use batch::Caveat;
pub use boundaries::{passing, tidying};
pub use cascade::{Stage, StagePlan, plan};
pub use lazy::{Cascade, END, Run};
pub use transducer::{Alphabet, compile};
pub use variants::{Holds, Variants, divided};

/// How rewrite rules are compiled. The result is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Mohri and Sproat (1996): a composition of marker transducers.
    #[default]
    MohriSproat,
    /// Kaplan and Kay (1994): brackets that are introduced freely and then filtered.
    KaplanKay,
    /// Gerdemann (2009): an intersection of constraints on a flat string.
    Gerdemann,
}

impl Construction {
    /// Every construction, the default first.
    pub const ALL: &[Self] = &[Self::MohriSproat, Self::KaplanKay, Self::Gerdemann];

    /// Its name, such as `kaplan-kay`.
    pub fn name(self) -> &'static str {
        match self {
            Self::MohriSproat => "mohri-sproat",
            Self::KaplanKay => "kaplan-kay",
            Self::Gerdemann => "gerdemann",
        }
    }
}

#[cfg(test)]
mod tests;
