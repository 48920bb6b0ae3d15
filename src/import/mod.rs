//! Lexica from other sources, as TOML sublexica.

mod elixir;
mod sedra;
mod sublexicon;
mod table;
mod weights;

pub use elixir::elixir;
pub use sedra::sedra;
pub use table::TableImport;
pub use weights::weights;

pub struct Imported {
    pub toml: String,
    pub notices: Vec<crate::Diagnostic>,
    /// The files that were read.
    pub inputs: Vec<std::path::PathBuf>,
}
