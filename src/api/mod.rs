//! The library's face: opening a grammar, and asking it for words and about them.

mod cache;
mod explain;
mod fields;
mod machine;
mod options;
mod paradigms;
mod reasons;
mod recall;
mod searcher;
mod stages;
mod testing;
mod words;
mod workbench;

pub use explain::Explanation;
pub use fields::QueryField;
pub use machine::Machine;
pub use options::Options;
pub use paradigms::Paradigms;
pub use searcher::Searcher;
pub use testing::{TestCase, TestReport};
pub use words::{Word, Words};
pub use workbench::Workbench;
