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
//! | for | see |
//! | --- | --- |
//! | lexica, limits and the cache | [`Options`] |
//! | many words, as values | [`Searcher`] |
//! | files and streams, as TSV, JSON or CoNLL-U | [`table`] |
//! | paradigms, derivations, and why a word is missing | [`Machine::paradigms`], [`Machine::explain`] |
//! | one result's morphs, rules and place in its paradigm | [`Machine::derivations`], [`Machine::paradigms_around`] |
//! | checking, measuring and exporting a grammar | [`Workbench`] |
//! | lexica from elsewhere | [`import`] |
//!
//! The default feature `cli` builds the command. A program that needs only the library can turn it off.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod api;
mod automata;
mod compile;
mod dictionary;
mod error;
mod export;
mod freeze;
mod grammar;
pub mod import;
mod interpreter;
mod lexicon;
mod limits;
mod lookup;
mod parallel;
mod rewrite;
mod rows;
mod rules;
mod syntax;
pub mod table;
mod text;
mod workbench;

pub use api::{Machine, Options, Searcher, Word, Words, Workbench};
pub use error::{Diagnostic, Error, ErrorKind, Remedy, Result, Severity};
pub use grammar::{Script, shipped_grammars};
pub use limits::{Limit, Limits};
pub use rewrite::Construction;
pub use rules::Strategy;
pub use text::{Encoding, OutputFile};

/// What a [`Machine`] and a [`Workbench`] tell about words and grammars.
pub mod report {
    pub use crate::api::{Explanation, Paradigms, QueryField, TestCase, TestReport};
    pub use crate::compile::{Comparison, Measurement, Operations, Phase, Size};
    pub use crate::export::Transducer;
    pub use crate::workbench::{
        Census, Derivation, Grid, GridRow, Morph, MorphKind, Paradigm, Partition, Rewriting, RuleSource,
    };
}
