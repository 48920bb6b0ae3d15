//! The frozen machine: its file, analysis, generation and export.
//!
//! One machine serves both directions. Each arc reads the marks of the letter before it and then
//! one letter, so an unpointed word is followed as directly as a pointed one. Its output says what
//! that stretch adds to the tapes and features.

mod analyze;
mod assemble;
mod att;
mod att_side;
mod dot;
mod entries;
mod entry_table;
mod file;
mod found;
mod freeze;
mod generate;
mod glyphs;
mod identify;
mod layout;
mod lemmas;
mod machine;
mod memory;
mod nearest;
mod own_lemmas;
mod repeated_marks;
mod romanise;
mod running_text;
mod search;
mod skeletons;
mod spelling;
mod stepped;
mod stored_sources;
mod trails;
mod typed;
mod word;
mod write;
mod writers;

pub use analyze::Matching;
pub use att::att;
pub use dot::dot;
pub use entries::{EntryId, EntryUse};
pub use file::is_compiled;
pub use found::Found;
pub use machine::{Frozen, Stored};
pub use memory::Memory;
pub use running_text::WordFinder;
pub use trails::Trails;
pub use word::Word;
