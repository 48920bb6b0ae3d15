//! Strategy `fast`: no rule becomes an automaton of its own. A state of all rules together is worked
//! out when the lexicon first leads to it, and then remembered. It has two halves, which vary
//! apart: the [`Lefts`], and the [`Duties`] that are still open.

use rustc_hash::FxHashMap;

use super::Constraints;
use super::duties::Duties;
use super::lefts::Lefts;
use super::table::{BOUNDARY, Table};
use crate::automata::{Label, Outcome};
use crate::grammar::Pieces;
use crate::lexicon::{Boundary, Place, Walker};

pub fn compile(constraints: &Constraints, walker: &mut Walker) -> Outcome {
    let (calculus, mut engine) = (walker.calculus, Engine::new(constraints, walker.pieces));
    // The moves of the places, which are met with several states of the rules, and where those of each are.
    let (mut offers, mut spans) = (Vec::new(), Vec::new());
    calculus.minimal(&calculus.explore((Walker::START, Engine::START), |&(place, state), moves| {
        spans.resize(spans.len().max(place as usize + 1), None);
        let start = offers.len();
        if spans[place as usize].is_none() {
            walker.moves(place, |_, _| Some(()), &mut offers)?;
        }
        for &(label, (next, ())) in &offers[spans[place as usize].get_or_insert(start..offers.len()).clone()]
        {
            let state = engine.step(state, label, walker.boundary(label));
            moves
                .extend(state.and_then(|state| Some((label, (next, engine.narrowed(state, next, walker)?)))));
        }
        calculus.check(0, engine.volume() + offers.len())?;
        Ok(place == Walker::END && engine.accepts(state))
    })?)
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct RuleState {
    lefts: u32,
    duties: u32,
}

pub struct Engine<'a> {
    lefts: Lefts<'a>,
    duties: Duties<'a>,
    /// For a state of the left sides and a column: where they go, and the duties that begin there.
    left_steps: FxHashMap<(u32, Label), Option<(u32, u32)>>,
}

impl<'a> Engine<'a> {
    pub const START: RuleState = RuleState { lefts: Lefts::START, duties: Duties::BEFORE_THE_WORD };

    pub fn new(constraints: &'a Constraints, pieces: &Pieces) -> Self {
        let rights = Table::new(&constraints.sides.rights, &constraints.sides, pieces);
        let (lefts, duties) = (Lefts::new(constraints, pieces), Duties::new(constraints, rights));
        Self { lefts, duties, left_steps: FxHashMap::default() }
    }

    /// The memory in use, in the units of [`Calculus::check`](crate::automata::Calculus::check).
    pub fn volume(&self) -> usize {
        self.lefts.volume() + 2 * self.left_steps.len() + self.duties.volume()
    }

    /// `None` once a rule is broken for good.
    #[inline]
    pub fn step(&mut self, state: RuleState, label: Label, boundary: Option<&Boundary>) -> Option<RuleState> {
        let (Self { lefts, duties, left_steps }, column) = (&mut *self, boundary.map_or(label, |_| BOUNDARY));
        let (lefts, begun) = (*left_steps.entry((state.lefts, column)).or_insert_with(|| {
            let begun = duties.begun(column, &lefts.starting, |side| lefts.holds(state.lefts, side))?;
            Some((lefts.step(state.lefts, column), begun))
        }))?;
        Some(RuleState { lefts, duties: self.duties.step(state.duties, begun, label, boundary)? })
    }

    /// Whether the word may end here.
    pub fn accepts(&self, state: RuleState) -> bool {
        self.duties.are_met(state.duties)
    }

    /// `state` without what the lexicon has decided at `place` already. This changes no result, but
    /// finds dead ends early, and makes states equal that differ only in what no longer matters.
    pub fn narrowed(&mut self, state: RuleState, place: Place, walker: &mut Walker) -> Option<RuleState> {
        let Some(outlook) = walker.outlook(place) else { return Some(state) };
        let duties = self.duties.narrowed(state.duties, outlook, &walker.outlooks[outlook])?;
        Some(RuleState { lefts: self.lefts.narrowed(state.lefts, outlook, walker), duties })
    }
}
