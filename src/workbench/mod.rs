//! Tools for those who write grammars: seeing what one does, why, and what is wrong with it.

mod alignment;
mod association;
mod barren;
mod check;
mod clash;
mod conflicts;
mod derivation;
mod derive;
mod difference;
mod examples;
mod expected;
mod explain;
mod faults;
mod html;
mod idle;
mod morphs;
mod naming;
mod paradigm;
mod paradigm_text;
mod pattern_names;
mod reason;
mod rule_source;
mod suggestions;
mod svg;
mod unfired;
mod why_not;

pub use check::{Census, check};
pub use derivation::{Derivation, Partition, Rewriting};
pub use derive::Study;
#[cfg(test)]
pub use derive::partitioned_word;
pub use examples::{Expectation, TestOutcome, examples_of};
pub use expected::Expected;
pub use html::html;
pub use morphs::{Morph, MorphKind};
pub use paradigm::{Grid, GridRow, Paradigm, is_in_tables, lay_out_paradigms};
pub use reason::Reason;
pub use rule_source::RuleSource;
pub use svg::svg;
