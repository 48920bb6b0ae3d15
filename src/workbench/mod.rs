//! Tools for those who write grammars: seeing what one does, why, and what is wrong with it.

mod association;
mod barren;
mod check;
mod clash;
mod conflicts;
mod derive;
mod difference;
mod examples;
mod expected;
mod explain;
mod faults;
mod html;
mod idle;
mod naming;
mod paradigm;
mod pattern_names;
mod suggestions;
mod svg;
mod unfired;
mod why_not;

pub use check::{Census, check};
pub use derive::Study;
#[cfg(test)]
pub use derive::derivation;
pub use examples::{Expectation, Outcome as TestOutcome, examples_of};
pub use expected::Expected;
pub use explain::Explanation;
pub use html::html;
pub use paradigm::{Conjugation, Grid, conjugate};
pub use svg::svg;
pub use why_not::Reason;
