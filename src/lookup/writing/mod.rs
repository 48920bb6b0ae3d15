//! The tapes of a result as text, in either script.

pub mod columns;
pub mod glyphs;
pub mod spell;
pub mod tape_texts;
pub mod writers;

use super::{Frozen, SymbolWord};
use crate::grammar::{NOTHING, Script, Symbol};

impl Frozen {
    /// In NFC, with `+` between morphemes.
    pub fn text(&self, word: &SymbolWord, tape: usize, script: Script) -> String {
        self.written(&word.tapes[tape], tape, script)
    }

    /// Native text that the lexicon or the grammar gives as text. It stays as it is if it has no romanisation.
    pub fn in_script(&self, text: &str, script: Script) -> String {
        let vocabulary = self.vocabulary();
        let tape = vocabulary.form_tape();
        match (vocabulary.read(text, tape), vocabulary.transliteration(script)) {
            (Ok(symbols), _) if script != Script::Native => self.written(&symbols, tape, script),
            (_, Some(table)) => table.write(text),
            _ => text.to_owned(),
        }
    }

    pub fn written(&self, symbols: &[Symbol], tape: usize, script: Script) -> String {
        let vocabulary = self.vocabulary();
        let is_in_names = vocabulary.tapes[tape].is_transliterated;
        let write = |morpheme: &[Symbol]| match script {
            Script::Native => vocabulary.write_on(morpheme, tape),
            Script::Declared(_) if is_in_names => vocabulary.write_on(morpheme, tape),
            _ if is_in_names || tape == self.main_tape() => vocabulary.write(morpheme, script),
            _ => {
                vocabulary.write(self.rewritten_for(script, morpheme).as_deref().unwrap_or(morpheme), script)
            }
        };
        if symbols.contains(&NOTHING) {
            symbols.split(|&symbol| symbol == NOTHING).map(write).collect::<Vec<_>>().join("+")
        } else {
            write(symbols)
        }
    }
}
