//! The one section of a compiled file that is parsed, from JSON.

use serde::{Deserialize, Serialize};

use super::layout::Gate;
use super::sources::SourceList;
use crate::grammar::Vocabulary;
use crate::lookup::spelling::{self, Letter, Marks};

#[derive(Serialize, Deserialize)]
pub struct FileHeader {
    pub vocabulary: Vocabulary,
    pub characters: spelling::Characters,
    pub gates: Vec<Gate>,
    /// For each group of letters, the groups that come next after it in some ending.
    pub groups_after_in_endings: [u32; Letter::BITS as usize],
    /// The marks that a letter can have twice.
    pub repeated_marks: Marks,
    pub states: usize,
    /// Shared ones count for each state.
    pub arcs: usize,
    /// So many of the first sets are those of outputs.
    pub output_sets: u32,
    pub main_tape: usize,
    /// The names of those that the lexica declare.
    pub notes: Vec<String>,
    pub has_plain_notes: bool,
    pub lemma_note: Option<usize>,
    /// Those with an entry in the table of entries.
    pub listed_sublexica: Vec<usize>,
    pub spellings: Vec<SpellingRule>,
    /// The words that each transducer takes up in its section.
    pub writer_sizes: Vec<usize>,
    /// Some sublexicon declares shapes for unlisted entries.
    pub can_guess: bool,
    pub sources: SourceList,
}

#[derive(Serialize, Deserialize)]
pub struct SpellingRule {
    pub name: String,
    pub changes_letters: bool,
}

impl FileHeader {
    /// Whether the parts fit each other, as they do unless the file was tampered with.
    pub fn is_consistent(&self) -> bool {
        let vocabulary = &self.vocabulary;
        vocabulary.is_consistent()
            && self.main_tape < vocabulary.tapes.len()
            && self.sources.is_consistent()
            && self.listed_sublexica.iter().all(|&number| number < vocabulary.sublexica.len())
    }
}
