//! The calculus of regular languages over integer labels.
//!
//! A label stands for whatever its user interned: a symbol, a pair, an n-tuple or a whole
//! partition. Operations that cannot blow up are methods of [`Fsa`]. Those that can are methods of
//! [`Calculus`], which counts them and enforces the limits. No operation changes its arguments.

mod by_state;
mod calculus;
mod determinize;
mod edits;
mod fsa;
mod ids;
mod intern;
mod minimize;
mod overflow;
mod paths;
mod product;
mod rational;
mod relation;
mod subtract;

pub use calculus::{Calculus, Counts, Interrupt};
pub use edits::{Alignment, Edit, ONE_EDIT};
pub use fsa::{Arc, Builder, Fsa};
pub(crate) use ids::id_type;
pub use ids::{EPSILON, Id, Label, State};
pub use intern::{IdInterner, IdSliceInterner, Interner, SliceInterner};
pub use overflow::{Outcome, Overflow};
pub use paths::path_to;
pub use relation::{MAX_PAIRED_LABEL, input_of, output_of, pair};
pub use subtract::Subtrahend;

#[cfg(test)]
mod tests;
