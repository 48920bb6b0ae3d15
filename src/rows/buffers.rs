//! What one thread needs to look words up and to print them.

use super::TextPlace;
use super::templates::RowTemplates;
use crate::lookup::{Ahead, Results};

#[derive(Default)]
pub struct RowBuffers {
    pub text: Vec<u8>,
    pub found: Results,
    pub ahead: Ahead,
    /// That of the present word in running text.
    pub place: TextPlace,
    /// For generating the lemmas that no entry holds.
    pub(super) lemmas: Results,
    /// Those of listed words, and those of guesses.
    pub(super) templates: [RowTemplates; 2],
}

impl RowBuffers {
    /// Asks for the memory of the rows that were looked ahead at.
    pub fn prefetch_templates(&self) {
        let RowTemplates { of_inflections, of_lexemes, .. } = &self.templates[0];
        for key in self.ahead.row_keys() {
            of_inflections.prefetch_place(key.fingerprints.inflection);
            of_lexemes.prefetch_place(key.lexeme);
        }
        for key in self.ahead.row_keys() {
            of_inflections.prefetch(key.fingerprints.inflection);
            of_lexemes.prefetch(key.lexeme);
        }
    }
}
