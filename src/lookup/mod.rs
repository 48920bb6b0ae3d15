//! Analysis and generation in a compiled machine. Nothing here needs the compiler.
//!
//! One machine serves both directions. Each arc reads the marks of the letter before it and then one letter, so
//! an unpointed word is followed as directly as a pointed one. Its *output* says what that stretch adds to the
//! tapes and the features. In outline, *katab* is the path
//!
//! ```text
//!     reads      k           a t                a b                end of the word
//!     form       k           a t                a b
//!     root       k           t                  b
//!     pattern    c1          v c2               v c3
//!     features                                                     tense=perfect …
//! ```
//!
//! | step | for `ktb`, typed without points | module |
//! | --- | --- | --- |
//! | find the paths | those of *katab*, *kutib*, *kutub*, … | [`analysis`] for a word, [`generation`] for a query |
//! | find the entries | *kutub* is a plural of the lexeme *kitāb* | [`entries`] |
//! | order and rank | equal results become one | [`results`] |
//! | write | the outputs of a path become text | [`writing`] |
//!
//! A [`Frozen`] never changes, and threads share it. All that a search remembers is in its [`Results`].

mod ahead;
mod analysis;
mod containers;
mod decoded;
mod entries;
pub mod file;
mod generation;
mod machine;
mod results;
mod writing;

pub use ahead::{Ahead, PreparedQuery};
pub use analysis::path_finder::PathFinder;
pub use analysis::running_text::WordFinder;
pub use analysis::{Matching, repeated_marks, spelling};
pub use containers::fingerprint_map::FingerprintMap;
pub use containers::room::make_room;
pub use entries::{EntryId, EntryUse};
pub use file::contexts::Contexts;
pub use file::emitted::Emitted;
pub use file::envelope::is_compiled;
pub use file::memory::Memory;
pub use generation::demands::Demands;
pub use machine::{Frozen, Stored};
pub use results::Results;
pub use results::word::SymbolWord;
pub use writing::columns::{Answer, Column, Extras};
pub use writing::writers::flattened;
