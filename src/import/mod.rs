//! Lexica from other sources, as TOML sublexica.

mod elixir;
mod sedra;
mod sublexicon;
mod table;
mod weights;

pub use elixir::elixir;
pub use sedra::sedra;
pub use table::{table, table_for};
pub use weights::weights;

use crate::error::Diagnostic;

/// A lexicon that is ready to be written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// The text of its file.
    pub toml: String,
    /// What was taken and what was left out, and any warnings.
    pub notices: Vec<Diagnostic>,
    /// The files that were read.
    pub inputs: Vec<std::path::PathBuf>,
}
