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
        let column = |labels: Vec<Label>| -> Vec<State> {
            let targets = states()
                .map(|(side, start, state)| side.run(state, &labels).map_or(DEAD, |target| start + target));
            [DEAD].into_iter().chain(targets).collect()
        };
        let spelt = pieces.labels().map(|piece| sides.spell(pieces.centre(piece)));
        let columns: Vec<Vec<State>> = [vec![MORPHEME_EDGE]].into_iter().chain(spelt).map(column).collect();
        let finals: Vec<bool> =
            [false].into_iter().chain(states().map(|(side, _, state)| side.is_final(state))).collect();
        let sure = (0..finals.len())
            .map(|at| finals[at] && columns.iter().all(|column| column[at] as usize == at))
            .collect();
        Self { starts, columns, finals, sure }
    }
}
