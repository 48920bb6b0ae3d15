//! The side of a context as a dense table that reads whole pieces.

use super::sides::Sides;
use crate::automata::{Fsa, Label, State};
use crate::grammar::{MORPHEME_EDGE, Pieces};

/// The column of the boundary. Those of the pieces are their labels.
pub const BOUNDARY: Label = 0;
pub const DEAD: State = State::MAX;

pub struct Table {
    width: usize,
    targets: Vec<State>,
    finals: Vec<bool>,
    sure: Vec<bool>,
}

impl Table {
    pub fn of_all<'a>(machines: impl Iterator<Item = &'a Fsa>, sides: &Sides, pieces: &Pieces) -> Vec<Self> {
        let spelt = pieces.labels().map(|piece| sides.spell(pieces.centre(piece)));
        let columns: Vec<Vec<Label>> = [vec![MORPHEME_EDGE]].into_iter().chain(spelt).collect();
        let table = |side: &Fsa| {
            let row = |state| columns.iter().map(move |labels| side.run(state, labels).unwrap_or(DEAD));
            Self {
                width: columns.len(),
                targets: side.states().flat_map(row).collect(),
                finals: side.states().map(|state| side.is_final(state)).collect(),
                sure: side
                    .states()
                    .map(|state| side.is_final(state) && row(state).all(|next| next == state))
                    .collect(),
            }
        };
        machines.map(table).collect()
    }

    pub fn step(&self, state: State, column: Label) -> State {
        if state == DEAD { DEAD } else { self.targets[state as usize * self.width + column as usize] }
    }

    pub fn is_final(&self, state: State) -> bool {
        state != DEAD && self.finals[state as usize]
    }

    /// Whether nothing that follows can undo the match.
    pub fn is_sure(&self, state: State) -> bool {
        self.sure[state as usize]
    }
}
