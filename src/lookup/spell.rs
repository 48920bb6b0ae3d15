//! What a path through the machine has on the tapes.

use super::decoded::Stretch;
use super::file::Section;
use super::layout::form_record;
use super::paths::Path;
use super::word::{Morphemes, USUAL_LENGTH, tidy};
use super::{Frozen, Word};
use crate::compile::Emitted;
use crate::grammar::{MOST_TAPES, NOTHING, Symbol};

impl Frozen {
    /// What some `outputs` have on all tapes but the form's.
    #[inline]
    pub(super) fn stretches_of(&self, outputs: impl Iterator<Item = u32>) -> impl Iterator<Item = &Stretch> {
        let decoded = self.decoded();
        outputs.flat_map(|output| decoded.stretches(output))
    }

    pub(super) fn has_on_main_tape(&self, outputs: &[u32], symbols: &[Symbol]) -> bool {
        let mut own =
            self.stretches_of(outputs.iter().copied()).filter(|stretch| stretch.tape == self.main_tape());
        own.try_fold(symbols, |rest, stretch| rest.strip_prefix(&*stretch.symbols))
            .is_some_and(<[Symbol]>::is_empty)
    }

    /// What a record adds to the form.
    pub(super) fn form_symbols(&self, record: u32) -> impl Iterator<Item = Symbol> {
        form_record(self.records(Section::Forms), record).filter_map(|said| match said {
            Emitted::Symbol { symbol, .. } | Emitted::Untyped(symbol) => Some(symbol),
            _ => None,
        })
    }

    /// What a record adds to the word as it is typed.
    pub(super) fn typed_symbols(&self, record: u32) -> impl Iterator<Item = Symbol> {
        let form_tape = self.form_tape();
        form_record(self.records(Section::Forms), record).filter_map(move |said| said.typed(form_tape))
    }

    /// Fills `symbols` with one tape of `path`, with [`NOTHING`] between two morphemes.
    pub(super) fn spell(&self, path: Path, tape: usize, symbols: &mut Vec<Symbol>) {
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
    pub(super) fn tapes_of(
        &self,
        path: Path,
        mut visit: impl FnMut(usize, usize, &[Symbol]),
    ) -> Vec<Vec<Symbol>> {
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
    pub(super) fn fill_tapes(&self, path: Path, word: &mut Word) {
        word.morphemes = Morphemes::with_room();
        word.tapes =
            self.tapes_of(path, |sublexicon, tape, symbols| word.morphemes.add(sublexicon, tape, symbols));
    }
}
