//! All left sides, or all right sides, as one dense table that reads whole pieces.

use super::sides::Sides;
use crate::automata::{Fsa, Interner, Label, State};
use crate::grammar::{MORPHEME_EDGE, Pieces};

/// The column of the boundary. Those of the pieces are their labels.
pub const BOUNDARY: Label = 0;
/// The state of a side that can no longer match. The sides' own states follow it.
pub const DEAD: State = 0;

pub struct Table {
    /// The first state of each side.
    pub starts: Vec<State>,
    /// For each column, where each state goes.
    pub columns: Vec<Vec<State>>,
    pub finals: Vec<bool>,
    /// For each state, whether nothing that follows can undo the match.
    pub sure: Vec<bool>,
}

impl Table {
    pub fn new(machines: &Interner<Fsa>, sides: &Sides, pieces: &Pieces) -> Self {
        let counts = machines.iter().map(|side| side.state_count() as State);
        let starts: Vec<State> =
            counts.scan(DEAD + 1, |end, count| Some(std::mem::replace(end, *end + count))).collect();
        let states = || {
            machines
                .iter()
                .zip(&starts)
                .flat_map(|(side, &start)| side.states().map(move |state| (side, start, state)))
        };
        // What each tuple does, under its label. The boundary takes the place of ε.
        let mut steps = vec![vec![DEAD; 1 + states().count()]; 1 + sides.tuples.len()];
        for (side, start, state) in states() {
            for arc in side.arcs(state) {
                let label = if arc.label == MORPHEME_EDGE { BOUNDARY } else { arc.label };
                steps[label as usize][(start + state) as usize] = start + arc.target;
            }
        }
        let column = |labels: Vec<Label>| -> Vec<State> {
            let run =
                |state| labels.iter().fold(state, |state, &label| steps[label as usize][state as usize]);
            (0..steps[0].len() as State).map(run).collect()
        };
        let spelt = pieces.labels().map(|piece| sides.spell(pieces.centre(piece)));
        let columns: Vec<Vec<State>> = [vec![BOUNDARY]].into_iter().chain(spelt).map(column).collect();
        let finals: Vec<bool> =
            [false].into_iter().chain(states().map(|(side, _, state)| side.is_final(state))).collect();
        let sure = (0..finals.len())
            .map(|at| finals[at] && columns.iter().all(|column| column[at] as usize == at))
            .collect();
        Self { starts, columns, finals, sure }
    }
}
