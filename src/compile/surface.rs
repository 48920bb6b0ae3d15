//! The rewrite rules composed onto the form tape of the partition machine.

use rustc_hash::FxHashMap;

use super::Rewrites;
use super::lookahead::Lookahead;
use crate::automata::{Fsa, Interner, Label, Outcome, SliceInterner, State};
use crate::grammar::{NOTHING, Symbol, Value};
use crate::lexicon::Walker;
use crate::rewrite::{Cascade, END, Run};

/// Features are numbered from here among the fields, after the tapes.
const FIRST_FEATURE: u32 = 16;
const MORPHEME_END: u32 = 0xFFFF;
const SLOT: u32 = 0xFFFE;

/// One thing that a path says of its word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emitted {
    /// [`NOTHING`] is the start of a morpheme, on a tape that can have several.
    Symbol {
        tape: usize,
        symbol: Symbol,
    },
    Value {
        feature: usize,
        value: Value,
    },
    /// These two are for `export` and `check`, and no compiled file has them.
    MorphemeEnd,
    Slot(usize),
}

impl Emitted {
    /// The field in the high half, and its value in the low one.
    pub fn pack(self) -> u32 {
        match self {
            Self::Symbol { tape, symbol } => (tape as u32) << 16 | symbol,
            Self::Value { feature, value } => (FIRST_FEATURE + feature as u32) << 16 | u32::from(value),
            Self::MorphemeEnd => MORPHEME_END << 16,
            Self::Slot(slot) => SLOT << 16 | slot as u32,
        }
    }

    pub fn unpack(packed: u32) -> Self {
        match packed >> 16 {
            MORPHEME_END => Self::MorphemeEnd,
            SLOT => Self::Slot(packed as usize & 0xFFFF),
            tape @ ..FIRST_FEATURE => Self::Symbol { tape: tape as usize, symbol: packed & 0xFFFF },
            field => Self::Value { feature: (field - FIRST_FEATURE) as usize, value: packed as Value & 127 },
        }
    }
}

/// All words with their finished forms. The machine is trim, and may be nondeterministic.
pub struct Surface {
    pub fsa: Fsa,
    /// What each label says, packed. The form's symbols come last.
    pub labels: SliceInterner,
}

/// Feeds the form tape of a walk to the cascade.
pub struct SurfaceWalk<'a> {
    pub cascade: Cascade<'a>,
    /// The string that each label of the walker has on the form tape.
    inputs: Vec<u32>,
}

impl<'a> SurfaceWalk<'a> {
    pub fn new(stages: impl IntoIterator<Item = &'a Fsa>) -> Self {
        Self { cascade: Cascade::new(stages), inputs: vec![0] }
    }

    /// The string that a piece or a boundary has for the cascade.
    pub fn input(&mut self, label: Label, walker: &Walker) -> u32 {
        for next in self.inputs.len() as Label..=label {
            self.inputs.push(self.cascade.strings.intern(match walker.boundary(next) {
                None => &walker.pieces.strings(next)[walker.grammar.vocabulary.form_tape()],
                Some(boundary) if boundary.next.is_none() => &[END],
                Some(_) => &[],
            }));
        }
        self.inputs[label as usize]
    }
}

impl Surface {
    pub fn new(partitions: &Fsa, walker: &Walker, rewrites: &Rewrites, names_slots: bool) -> Outcome<Self> {
        let (calculus, tape) = (walker.calculus, walker.grammar.vocabulary.form_tape());
        let mut walk = SurfaceWalk::new(rewrites.machines());
        // Boundaries that differ only in what the rules needed become one here.
        let mut analyses = Interner::starting_with(Vec::new());
        let count = walker.pieces.count() + walker.boundaries.count() as Label;
        let analysis_of: Vec<u32> = [0]
            .into_iter()
            .chain((1..=count).map(|label| analyses.intern(analysis(label, walker, names_slots))))
            .collect();
        let (mut labels, mut known) = (SliceInterner::default(), FxHashMap::default());
        labels.intern(&[]);
        walk.input(count, walker);
        let mut lookahead = Lookahead::new(partitions, &walk.inputs, &walk.cascade);
        let fsa = calculus.explore((0, 0, 0), |&(state, inner, rest), moves| {
            let mut follow = |analysis: u32, target: State, run: &Run, cascade: &Cascade| {
                let label = *known.entry((analysis, run.written)).or_insert_with(|| {
                    let written = cascade.strings[run.written]
                        .iter()
                        .map(|&symbol| Emitted::Symbol { tape, symbol }.pack());
                    labels.intern(&analyses[analysis].iter().copied().chain(written).collect::<Vec<_>>())
                });
                moves.push((label, (target, run.state, run.rest)));
            };
            if rest != 0 {
                for run in lookahead.runs(&mut walk.cascade, inner, rest, state) {
                    follow(0, state, run, &walk.cascade);
                }
                return Ok(false);
            }
            for arc in partitions.arcs(state) {
                let input = walk.input(arc.label, walker);
                for run in lookahead.runs(&mut walk.cascade, inner, input, arc.target) {
                    follow(analysis_of[arc.label as usize], arc.target, run, &walk.cascade);
                }
            }
            if state.is_multiple_of(64) {
                calculus.check(0, walk.cascade.volume())?;
            }
            Ok(partitions.is_final(state))
        })?;
        Ok(Self { fsa: fsa.trim(), labels })
    }
}

/// What a label of the walker says, the form aside.
fn analysis(label: Label, walker: &Walker, names_slots: bool) -> Vec<u32> {
    let Some(boundary) = walker.boundary(label) else {
        let on_tape = |tape: usize| {
            let symbols = walker.grammar.as_listed(&walker.pieces.strings(label)[tape]);
            symbols.into_iter().map(move |symbol| Emitted::Symbol { tape, symbol }.pack())
        };
        return walker.grammar.vocabulary.named_tapes().flat_map(on_tape).collect();
    };
    let values = boundary.values.iter().map(|&(feature, value)| Emitted::Value { feature, value });
    let Some(lexicon) = walker.grammar.lexicon.as_ref().filter(|_| !names_slots) else {
        let slots = [Emitted::MorphemeEnd].into_iter().chain(boundary.next.map(Emitted::Slot));
        return values.chain(slots.filter(|_| names_slots)).map(Emitted::pack).collect();
    };
    let tapes = boundary
        .next
        .iter()
        .flat_map(|&slot| walker.sublexica_of(slot))
        .map(|&at| lexicon.sublexica[at].tape);
    let starts = tapes
        .filter(|&tape| lexicon.has_several_morphemes(tape))
        .map(|tape| Emitted::Symbol { tape, symbol: NOTHING });
    values.chain(starts).map(Emitted::pack).collect()
}
