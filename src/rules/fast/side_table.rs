//! All left sides, or all right sides, as one dense table that reads whole pieces.

use crate::automata::{EPSILON, Fsa, Interner, Label, State};
use crate::grammar::{MORPHEME_EDGE, Pieces};
use crate::rules::sides::Sides;

/// The column of the boundary. Those of the pieces are their labels.
pub const BOUNDARY: Label = EPSILON;
/// The state of a side that can no longer match. The sides' own states follow it.
pub const DEAD: State = State(0);

pub struct SideTable {
    /// The first state of each side.
    pub starts: Vec<State>,
    /// For each column, where each state goes.
    pub columns: Vec<Vec<State>>,
    pub finals: Vec<bool>,
    /// For each state, whether nothing that follows can undo the match.
    pub sure: Vec<bool>,
}

impl SideTable {
    pub fn new(machines: &Interner<Fsa>, sides: &Sides, pieces: &Pieces) -> Self {
        let mut starts = Vec::new();
        let mut finals = vec![false];
        for side in machines.iter() {
            starts.push(State::at(finals.len()));
            finals.extend(side.states().map(|state| side.is_final(state)));
        }
        let states = (0..finals.len()).map(State::at);
        // What each tuple does, under its label.
        let mut steps = vec![vec![DEAD; finals.len()]; 1 + sides.tuples.len()];
        for (side, start) in machines.iter().zip(&starts) {
            for (source, arc) in side.all_arcs() {
                let label = if arc.label == MORPHEME_EDGE { BOUNDARY } else { arc.label };
                steps[label][source.shifted(start.0)] = arc.target.shifted(start.0);
            }
        }
        let column = |labels: Vec<Label>| -> Vec<State> {
            states
                .clone()
                .map(|state| labels.iter().fold(state, |state, &label| steps[label][state]))
                .collect()
        };
        let spelt = pieces.labels().map(|piece| sides.spell(pieces.centre(piece)));
        let columns: Vec<Vec<State>> = [vec![BOUNDARY]].into_iter().chain(spelt).map(column).collect();
        let sure = states
            .map(|state| finals[state] && columns.iter().all(|column| column[state] == state))
            .collect();
        Self { starts, columns, finals, sure }
    }
}
