//! What a path through the machine has on the tapes.

use crate::grammar::{MOST_TAPES, NOTHING, Symbol};
use crate::lookup::decoded::TapeStretch;
use crate::lookup::file::envelope::Section;
use crate::lookup::file::layout::form_record;
use crate::lookup::results::paths::Path;
use crate::lookup::results::word::{Morphemes, USUAL_LENGTH, tidy};
use crate::lookup::{Emitted, Frozen, SymbolWord};

impl Frozen {
    /// What some `outputs` have on all tapes but the form's.
    #[inline]
    pub fn stretches_of(&self, outputs: impl Iterator<Item = u32>) -> impl Iterator<Item = &TapeStretch> {
        let decoded = self.decoded();
        outputs.flat_map(|output| decoded.stretches(output))
    }

    pub fn has_on_main_tape(&self, outputs: &[u32], symbols: &[Symbol]) -> bool {
        let mut own =
            self.stretches_of(outputs.iter().copied()).filter(|stretch| stretch.tape == self.main_tape());
        own.try_fold(symbols, |rest, stretch| rest.strip_prefix(&*stretch.symbols))
            .is_some_and(<[Symbol]>::is_empty)
    }

    /// What a record adds to the form.
    pub fn form_symbols(&self, record: u32) -> impl Iterator<Item = Symbol> {
        form_record(self.records(Section::Forms), record).filter_map(|said| match said {
            Emitted::Symbol { symbol, .. } | Emitted::Untyped(symbol) => Some(symbol),
            _ => None,
        })
    }

    /// What a record adds to the word as it is typed.
    pub fn typed_symbols(&self, record: u32) -> impl Iterator<Item = Symbol> {
        let form_tape = self.form_tape();
        form_record(self.records(Section::Forms), record).filter_map(move |said| said.typed(form_tape))
    }

    /// Fills `symbols` with one tape of `path`, with [`NOTHING`] between two morphemes.
    pub fn spell(&self, path: Path, tape: usize, symbols: &mut Vec<Symbol>) {
        symbols.clear();
        if tape == self.form_tape() {
            let decoded = self.decoded();
            return path.outputs().for_each(|output| symbols.extend(decoded.form_symbols(output)));
        }
        self.stretches_of(path.outputs()).for_each(|stretch| {
            if stretch.tape == tape {
                symbols.extend(&stretch.symbols);
                if stretch.end.is_some() {
                    symbols.push(NOTHING);
                }
            }
        });
        tidy(symbols);
    }

    /// All tapes of `path`. `visit` gets each morpheme's sublexicon, tape and symbols there.
    pub fn tapes_of(&self, path: Path, mut visit: impl FnMut(usize, usize, &[Symbol])) -> Vec<Vec<Symbol>> {
        let mut tapes = Vec::new();
        tapes.resize_with(self.vocabulary().tapes.len(), || Vec::with_capacity(USUAL_LENGTH));
        let mut starts = [0; MOST_TAPES];
        self.stretches_of(path.outputs()).for_each(|stretch| {
            let symbols = &mut tapes[stretch.tape];
            symbols.extend(&stretch.symbols);
            if let Some(sublexicon) = stretch.end {
                visit(sublexicon, stretch.tape, &symbols[starts[stretch.tape]..]);
                symbols.push(NOTHING);
                starts[stretch.tape] = symbols.len();
            }
        });
        tapes.iter_mut().for_each(tidy);
        self.spell(path, self.form_tape(), &mut tapes[self.form_tape()]);
        tapes
    }

    /// Gives a `word` that has none the tapes and the morphemes of `path`.
    pub fn fill_tapes(&self, path: Path, word: &mut SymbolWord) {
        word.morphemes = Morphemes::with_room();
        word.tapes =
            self.tapes_of(path, |sublexicon, tape, symbols| word.morphemes.add(sublexicon, tape, symbols));
    }
}
