//! What a grammar means, worked out directly on strings. It is slow, plain, and shares no code with
//! the automata. The tests hold the compilers to it, and `explain` asks it which rule is at work.

mod matching;
mod partitions;
#[cfg(test)]
pub mod rewriting;
#[cfg(test)]
pub mod words;

pub use matching::{holds_after_surface, holds_before_surface};
pub use partitions::{Fault, Morpheme, PartitionedWord, Stretch};
