//! The lexicon as an automaton over partitions, built only as far as it is walked.
//!
//! A word is `Φ m₁ Φ m₂ … Φ`. Each morpheme `m` is a string of pieces that spells one entry on each
//! tape of its slot, and each `Φ` is a [`Boundary`]. Walking all of it gives the cross-product
//! lexicon of Kiraz (1997), equations 13-18, already intersected with Centers, equation 20.

mod agree;
mod agreement;
mod known;
mod listing;
mod piece_index;
mod places;
mod roots;
mod slots;
mod tries;
mod walk;

pub use agreement::Boundary;
pub use known::{KnownConditions, KnownId};
pub use listing::AlikeEntries;
pub use places::Place;
pub use walk::Walker;
