//! A finite-state compiler for Semitic root-and-pattern morphology.
//!
//! A grammar and its lexica become one [`Machine`], which generates and analyses words:
//!
//! ```
//! let machine = wazn::Machine::open("kiraz1997")?;
//!
//! let generated = machine.generate(&[("root", "ktb"), ("vocalism", "ae")])?;
//! assert_eq!(generated[0].form(), "katteb");
//!
//! let analyses = machine.analyze("ktab")?;
//! assert_eq!(analyses[0].get("root"), Some("ktb"));
//! assert_eq!(analyses[0].get("measure"), Some("p'al"));
//! # Ok::<(), wazn::Error>(())
//! ```
//!
//! [`Options`] adds lexica, sets limits and turns on the cache.

mod api;
mod automata;
mod compile;
mod dictionary;
mod error;
mod grammar;
mod import;
mod interpreter;
mod lexicon;
mod limits;
mod lookup;
mod parallel;
mod rewrite;
mod rules;
mod syntax;
mod text;
mod workbench;

pub use api::{Machine, Options, Word, Words};
pub use error::{Diagnostic, Error, ErrorKind, Result};
pub use grammar::{Script, shipped_grammars};
pub use limits::Limits;
pub use rewrite::Construction;
pub use rules::Strategy;
pub use text::Encoding;

/// What the `wazn` command and the benchmarks need. It is no part of the API, and may change in any
/// release.
#[doc(hidden)]
pub mod internal {
    pub use crate::api::{Answer, Column, ConlluWriter, Extras, Opened};
    pub use crate::compile::{Comparison, Compiler, Phase, Row, compare, measure};
    pub use crate::grammar::{Field, Grammar, IgnoredColumn, Query, Sources, Terms, Vocabulary};
    pub use crate::import::{Imported, TableImport, elixir, sedra, weights};
    pub use crate::lookup::{
        Ahead, Demands, FingerprintMap, Found, Frozen, Matching, Path, PreparedQuery, Trails, Word,
        WordFinder, att, dot, make_room, rules_alone,
    };
    pub use crate::text::{
        Header, Lines, OutputFile, Row as TableRow, abridged, clean, find_name, is_mark, is_right_to_left,
        near_miss, printable, unknown,
    };
    pub use crate::workbench::*;
}
