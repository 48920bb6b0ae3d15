//! Reading a lexicon from TOML files and tables.

pub mod assembly;
pub mod features_toml;
pub mod lexeme_table;
pub mod lexeme_toml;
pub mod lexicon_table;
pub mod lexicon_toml;
pub mod toml_rows;
