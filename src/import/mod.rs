//! Lexica from other sources, as TOML sublexica.

mod sedra;
mod sublexicon;
mod table;

pub use sedra::sedra;
pub use table::TableImport;
