//! Lexica from other sources, as TOML sublexica.

mod sedra;
mod sublexicon;
mod table;

pub use sedra::sedra;
pub use table::TableImport;

pub struct Imported {
    pub toml: String,
    pub notices: Vec<crate::Diagnostic>,
    /// The files that were read.
    pub inputs: Vec<std::path::PathBuf>,
}
