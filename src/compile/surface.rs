//! The rewrite rules composed onto the form tape of the partition machine.

use rustc_hash::FxHashMap;

use super::analyses::Analyses;
use super::lookahead::Lookahead;
use super::{Emitted, Purpose, Rewrites};
use crate::automata::{Arc, EPSILON, Fsa, Label, Outcome, SliceInterner};
use crate::lexicon::Walker;
use crate::rewrite::{Cascade, END};

/// The cascade's size takes long to sum up, and is checked at one state in this many.
const VOLUME_INTERVAL: u32 = 64;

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
    /// A tape with few morphemes, such as that of patterns, has each said whole at its end. Words
    /// that start alike then share a path, whichever pattern they will turn out to have.
    pub fn new(partitions: &Fsa, walker: &Walker, rewrites: &Rewrites, purpose: Purpose) -> Outcome<Self> {
        let (calculus, tape) = (walker.calculus, walker.grammar.vocabulary.form_tape());
        let (mut walk, mut analyses) =
            (SurfaceWalk::new(rewrites.machines()), Analyses::new(walker, purpose));
        walk.input(walker.pieces.count() + walker.boundaries.count() as Label, walker);
        let mut lookahead = Lookahead::new(partitions, &walk.inputs, &walk.cascade);
        let (mut labels, mut known) = (SliceInterner::starting_with(&[]), FxHashMap::default());
        let fsa = calculus.explore((0, 0, 0, 0), |&(state, held, inner, rest), moves| {
            let arcs = partitions.arcs(state).iter().filter(|_| rest == 0);
            for arc in arcs.copied().chain((rest != 0).then_some(Arc { label: EPSILON, target: state })) {
                let (input, (said, held)) = match arc.label {
                    EPSILON => (rest, (0, held)),
                    label => (walk.inputs[label as usize], analyses.step(held, label)),
                };
                for run in lookahead.runs(&mut walk.cascade, inner, input, arc.target) {
                    let label = *known.entry((said, run.written)).or_insert_with(|| {
                        let written = walk.cascade.strings[run.written]
                            .iter()
                            .map(|&symbol| Emitted::Symbol { tape, symbol }.pack());
                        labels.intern(
                            &analyses.strings[said].iter().copied().chain(written).collect::<Vec<_>>(),
                        )
                    });
                    moves.push((label, (arc.target, held, run.state, run.rest)));
                }
            }
            if state.is_multiple_of(VOLUME_INTERVAL) {
                calculus.check(0, walk.cascade.volume())?;
            }
            Ok(rest == 0 && partitions.is_final(state))
        })?;
        Ok(Self { fsa: fsa.trim(), labels })
    }
}
