//! How much input and work is allowed before a refusal.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// Bounds that turn runaway input into an error of kind [`Limit`](crate::ErrorKind::Limit).
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Limits {
    /// The size of a grammar, lexicon, unpacked workbook or compiled file, in MiB.
    pub file_size: usize,
    /// How deeply brackets and definitions nest in a rule.
    pub nesting: usize,
    /// How many cases the variables, classes and definitions of one rule expand to.
    pub expansion: usize,
    /// The states of any machine on the way. Arcs are limited to twelve times as many.
    pub states: usize,
    /// The results of one query or word; past it they are cut short and marked so.
    pub results: usize,
    /// How long compiling may take. Without it, a literal strategy has a minute for the rules alone.
    pub time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_size: 256,
            nesting: 50,
            expansion: 20_000,
            states: 5_000_000,
            results: 10_000,
            time: None,
        }
    }
}

/// The field of [`Limits`] that was passed, with the value that it had.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::file_size`]
    FileSize(usize),
    /// [`Limits::nesting`]
    Nesting(usize),
    /// [`Limits::expansion`]
    Expansion(usize),
    /// [`Limits::states`]
    States(usize),
    /// [`Limits::results`]
    Results(usize),
    /// [`Limits::time`]
    Time(Duration),
}
