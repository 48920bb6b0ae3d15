//! Strategy `fast`: no rule becomes an automaton of its own. A state of all rules together is worked out when the
//! lexicon first leads to it, and then remembered.
//!
//! That state has two halves. The [left contexts](left_contexts) say which rules may apply at the next piece. The
//! [obligations] say what the rules that have applied still ask of the rest of the word. With the rule
//! `d:t <=> V _ V` (surface first) and the entry `ata`:
//!
//! ```text
//!     piece   left context V   open obligations afterwards
//!     a:a     holds now        none
//!     d:t     no longer holds  "V must follow"
//!     a:a     holds now        none: it is met
//! ```
//!
//! The other way on from `a:a` is `t:t`. It leaves "V must not follow", which the last `a:a` breaks, so that path
//! is dropped. At the start of a word `d:t` is refused at once, since its left context does not hold.

mod left_contexts;
mod obligations;
mod side_table;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::left_contexts::{LeftContexts, LeftState};
use self::obligations::{ObligationSet, Obligations};
use self::side_table::{BOUNDARY, SideTable};
use super::Constraints;
use crate::automata::{Label, Outcome};
use crate::grammar::Pieces;
use crate::lexicon::{Boundary, Place, Walker};

pub fn compile(constraints: &Constraints, walker: &mut Walker) -> Outcome {
    let calculus = walker.calculus;
    let mut engine = Engine::new(constraints, walker.pieces);
    // A place is met with several states of the rules, so its moves are kept: those of all places end to end.
    let mut all_moves = Vec::new();
    let mut moves_of_place: Vec<Option<Range<usize>>> = Vec::new();
    calculus.minimal(&calculus.explore((Place::START, Engine::START), |&(place, state), moves| {
        moves_of_place.resize(moves_of_place.len().max(place.index() + 1), None);
        let start = all_moves.len();
        if moves_of_place[place].is_none() {
            walker.moves(place, |_, _| Some(()), &mut all_moves)?;
        }
        let own = moves_of_place[place].get_or_insert(start..all_moves.len()).clone();
        for &(label, (next, ())) in &all_moves[own] {
            if let Some(state) = engine.step(state, label, walker.boundary(label))
                && let Some(state) = engine.narrowed(state, next, walker)
            {
                moves.push((label, (next, state)));
            }
        }
        calculus.check(0, engine.volume() + all_moves.len())?;
        Ok(place == Place::END && engine.accepts(state))
    })?)
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct RuleState {
    left: LeftState,
    open: ObligationSet,
}

/// What a piece does to the left contexts, and the obligations that begin with it.
#[derive(Clone, Copy)]
struct LeftStep {
    target: LeftState,
    begun: ObligationSet,
}

/// All rules together, as a deterministic automaton whose states are made on demand.
pub struct Engine<'a> {
    left_contexts: LeftContexts<'a>,
    obligations: Obligations<'a>,
    /// `None` where the left contexts alone rule a piece out.
    left_steps: FxHashMap<(LeftState, Label), Option<LeftStep>>,
}

impl<'a> Engine<'a> {
    pub const START: RuleState = RuleState { left: LeftState::START, open: ObligationSet::BEFORE_THE_WORD };

    pub fn new(constraints: &'a Constraints, pieces: &Pieces) -> Self {
        let rights = SideTable::new(&constraints.sides.rights, &constraints.sides, pieces);
        Self {
            left_contexts: LeftContexts::new(constraints, pieces),
            obligations: Obligations::new(constraints, rights),
            left_steps: FxHashMap::default(),
        }
    }

    /// The memory in use, in the units of [`Calculus::check`](crate::automata::Calculus::check).
    pub fn volume(&self) -> usize {
        self.left_contexts.volume() + 2 * self.left_steps.len() + self.obligations.volume()
    }

    /// `None` once a rule is broken for good.
    #[inline]
    pub fn step(&mut self, state: RuleState, label: Label, boundary: Option<&Boundary>) -> Option<RuleState> {
        let Self { left_contexts, obligations, left_steps } = self;
        let column = if boundary.is_some() { BOUNDARY } else { label };
        let LeftStep { target, begun } = (*left_steps.entry((state.left, column)).or_insert_with(|| {
            let holds = |side| left_contexts.holds(state.left, side);
            let begun = obligations.begun(column, &left_contexts.starting, holds)?;
            Some(LeftStep { target: left_contexts.step(state.left, column), begun })
        }))?;
        Some(RuleState { left: target, open: obligations.step(state.open, begun, label, boundary)? })
    }

    /// Whether the word may end here.
    pub fn accepts(&self, state: RuleState) -> bool {
        self.obligations.are_met(state.open)
    }

    /// `state` without what the lexicon has decided at `place` already. This changes no result, but
    /// finds dead ends early, and makes states equal that differ only in what no longer matters.
    pub fn narrowed(&mut self, state: RuleState, place: Place, walker: &mut Walker) -> Option<RuleState> {
        let Some(known) = walker.known_at(place) else { return Some(state) };
        let open = self.obligations.narrowed(state.open, known, &walker.known[known])?;
        Some(RuleState { left: self.left_contexts.narrowed(state.left, known, walker), open })
    }
}
