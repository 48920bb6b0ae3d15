//! The library's face: opening a grammar, and asking it for words.

mod cache;
mod columns;
mod conllu;
mod machine;
mod options;
mod stages;
mod words;

pub use columns::{Column, Extras};
pub use conllu::ConlluWriter;
pub use machine::{Answer, Machine};
pub use options::{Opened, Options};
pub use words::{Word, Words};
