//! The frozen machine: its file, analysis, generation and export.
//!
//! One machine serves both directions. Each arc reads the marks of the letter before it and then
//! one letter, so an unpointed word is followed as directly as a pointed one. Its output says what
//! that stretch adds to the tapes and features.

mod ahead;
mod analyze;
mod assemble;
mod att;
mod att_side;
mod beginnings;
mod bits;
mod clusters;
mod cutting;
mod decoded;
mod demands;
mod dot;
mod endings;
mod entries;
mod entry_table;
mod extent;
mod file;
mod filter;
mod fingerprint_map;
mod fingerprints;
mod found;
mod freeze;
mod generate;
mod glyphs;
mod guides;
mod identify;
mod layout;
mod lemmas;
mod machine;
mod memory;
mod nearest;
mod numbers;
mod own_lemmas;
mod paths;
mod reader;
mod remembered_lemmas;
mod repeated_marks;
mod romanise;
mod room;
mod root_index;
mod running_text;
mod search;
mod sections;
mod spell;
mod spelling;
mod stepped;
mod stored_sources;
mod tape_texts;
mod template_machines;
mod trails;
mod typed;
mod values;
mod word;
mod write;
mod writers;

pub use ahead::{Ahead, PreparedQuery};
pub use analyze::Matching;
pub use att::att;
pub use demands::Demands;
pub use dot::dot;
pub use entries::{EntryId, EntryUse};
pub use file::is_compiled;
pub use fingerprint_map::FingerprintMap;
pub use found::Found;
pub use machine::{Frozen, Stored};
pub use memory::Memory;
pub use paths::Path;
pub use room::make_room;
pub use running_text::WordFinder;
pub use template_machines::{Entries, TemplateMachines};
pub use trails::Trails;
pub use word::Word;
