//! The tapes of a result as text, in either script.

use super::file::Section;
use super::glyphs::Glyphs;
use super::word::tidy;
use super::{Frozen, Word};
use crate::compile::Emitted;
use crate::grammar::{NOTHING, Script, Symbol};

impl Frozen {
    /// In NFC, with `+` between morphemes.
    pub fn text(&self, word: &Word, tape: usize, script: Script) -> String {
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

    pub(super) fn written(&self, symbols: &[Symbol], tape: usize, script: Script) -> String {
        let vocabulary = self.vocabulary();
        let is_in_names = vocabulary.tapes[tape].is_transliterated;
        let write = |morpheme: &[Symbol]| match script {
            Script::Native => vocabulary.write_on(morpheme, tape),
            Script::Declared(_) if is_in_names => vocabulary.write_on(morpheme, tape),
            _ if is_in_names || tape == self.own_tapes[0] => vocabulary.write(morpheme, script),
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

    /// Fills `symbols` with the main tape, or with 1 the form, of a path. Its own `records` are
    /// given from the last to the first.
    pub(super) fn spell(&self, records: &[u32], own_tape: usize, symbols: &mut Vec<Symbol>) {
        symbols.clear();
        records
            .iter()
            .rev()
            .for_each(|&record| symbols.extend(self.own_symbols(record, self.own_tapes[own_tape])));
        tidy(symbols);
    }

    /// What an own record has on `wanted`, with [`NOTHING`] after a morpheme if that tape can have several.
    #[inline]
    fn own_symbols(&self, record: u32, wanted: usize) -> impl Iterator<Item = Symbol> {
        let has_several = self.vocabulary().tapes[wanted].has_several_morphemes;
        self.words(Section::Own).record(record).filter_map(move |said| match said {
            Emitted::MorphemeEnd { tape, .. } if tape == wanted && has_several => Some(NOTHING),
            Emitted::Untyped(symbol) if wanted == self.own_tapes[1] => Some(symbol),
            _ => said.symbol_on(wanted),
        })
    }

    /// Appends the same as text.
    #[inline]
    pub(super) fn write(&self, records: &[u32], own_tape: usize, script: Script, text: &mut Vec<u8>) {
        let glyphs = &self.glyphs.get_or_init(|| self.own_tapes.map(|tape| self.glyphs_on(tape)))[own_tape];
        if script != Script::Native || !glyphs.write(records, text) {
            self.write_symbols(records, own_tape, script, text);
        }
    }

    #[inline(never)]
    fn write_symbols(&self, records: &[u32], own_tape: usize, script: Script, text: &mut Vec<u8>) {
        let mut symbols = Vec::new();
        self.spell(records, own_tape, &mut symbols);
        text.extend_from_slice(self.written(&symbols, self.own_tapes[own_tape], script).as_bytes());
    }

    /// Whether a morpheme boundary is written depends on its neighbours, so it has no glyph.
    fn glyphs_on(&self, tape: usize) -> Glyphs {
        let section = self.words(Section::Own);
        let strings =
            (0..section.record_count()).map(|record| Vec::from_iter(self.own_symbols(record, tape)));
        Glyphs::new(strings, |symbols| {
            (!symbols.contains(&NOTHING)).then(|| self.written(symbols, tape, Script::Native))
        })
    }
}
