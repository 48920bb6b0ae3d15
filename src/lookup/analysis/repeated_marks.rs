//! Marks that a form can have twice on one letter.
//!
//! Look-up holds the marks of a letter as a set, in which one fatha and three are the same. That is
//! fast, and forgives a key that was struck twice. It is wrong only for a form that does repeat a
//! mark, so a word that meets such a form takes the exhaustive search, which counts.

use super::spelling::{Marks, Unit};
use crate::automata::{Fsa, State};
use crate::grammar::NOTHING;
use crate::lookup::Frozen;
use crate::lookup::file::envelope::Section;

/// What a stretch of a form does with marks.
#[derive(Clone, Copy, Default)]
pub struct MarkUse {
    /// The marks before its first letter, and those after its last. Without a letter, both are all.
    leading: Marks,
    trailing: Marks,
    has_letter: bool,
    pub repeated: Marks,
}

impl MarkUse {
    pub const LETTER: Self = Self { leading: 0, trailing: 0, has_letter: true, repeated: 0 };

    pub fn of_marks(marks: Marks) -> Self {
        Self { leading: marks, trailing: marks, ..Self::default() }
    }

    /// Whether a form with this stretch can repeat one of `marks` in it or right after it.
    pub fn may_repeat(self, marks: Marks) -> bool {
        (self.repeated | self.trailing) & marks != 0
    }

    /// This stretch with `next` after it.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            leading: if self.has_letter { self.leading } else { self.leading | next.leading },
            trailing: if next.has_letter { next.trailing } else { self.trailing | next.trailing },
            has_letter: self.has_letter || next.has_letter,
            repeated: self.repeated | next.repeated | self.trailing & next.leading,
        }
    }
}

impl Frozen {
    /// Whether the form of some `outputs` repeats a mark.
    pub fn repeats_a_mark(&self, outputs: impl Iterator<Item = u32>) -> bool {
        let decoded = self.decoded();
        let stretches =
            outputs.filter_map(|output| decoded.mark_uses.get(decoded.output(output).form as usize));
        stretches.copied().fold(MarkUse::default(), MarkUse::then).repeated != 0
    }

    /// One for each record of the form.
    pub fn mark_uses_of_records(&self) -> Vec<MarkUse> {
        let symbols = &self.vocabulary().symbols;
        let of_unit = |unit| match unit {
            Unit::Letter(_) => MarkUse::LETTER,
            Unit::Mark(mark) => MarkUse::of_marks(mark),
        };
        let of_symbol = |symbol| {
            let units =
                symbols.declared(symbol).and_then(|one| self.header.characters.units(&one.spelling).ok());
            units.into_iter().flatten().map(of_unit).fold(MarkUse::default(), MarkUse::then)
        };
        let of_symbols: Vec<MarkUse> = NOTHING.until(symbols.last().next()).map(of_symbol).collect();
        let of_record = |record| {
            let form = self.typed_symbols(record);
            form.filter_map(|symbol| of_symbols.get(symbol.index()).copied())
                .fold(MarkUse::default(), MarkUse::then)
        };
        (0..self.records(Section::Forms).count()).map(of_record).collect()
    }
}

/// The marks that some word repeats. `uses` has one for each label of `words`.
pub fn repeated_marks(words: &Fsa, uses: &[MarkUse]) -> Marks {
    // For each state, the marks that the last letter before it may have.
    let mut open: Vec<Marks> = vec![0; words.state_count()];
    let mut unvisited: Vec<State> = words.states().rev().collect();
    let mut is_listed = vec![true; words.state_count()];
    let mut repeated = 0;
    while let Some(state) = unvisited.pop() {
        is_listed[state] = false;
        let before = MarkUse::of_marks(open[state]);
        for arc in words.arcs(state) {
            let both = before.then(uses[arc.label]);
            repeated |= both.repeated;
            let target = arc.target.index();
            if both.trailing & !open[target] != 0 {
                open[target] |= both.trailing;
                if !std::mem::replace(&mut is_listed[target], true) {
                    unvisited.push(arc.target);
                }
            }
        }
    }
    repeated
}
