//! The left sides of all contexts as one automaton. A state of it is a list with a state of each side.
//!
//! With the sides `V` and `V C`, the list after `a` is [matched, after V], and after `at` it is [start, matched].
//! A side that no rule can ask about any more is set to [`DEAD`], so that lists which differ only there are one.

use rustc_hash::FxHashMap;

use super::side_table::{BOUNDARY, DEAD, SideTable};
use crate::automata::{IdSliceInterner, Label, State, id_type};
use crate::grammar::Pieces;
use crate::lexicon::{KnownId, Walker};
use crate::rules::Constraints;

id_type!(LeftState);

impl LeftState {
    pub const START: Self = Self(0);
}

pub struct LeftContexts<'a> {
    constraints: &'a Constraints,
    /// For each piece, the constraints with a centre that starts with it. Under [`BOUNDARY`] are
    /// those with the empty centre.
    pub starting: Vec<Vec<usize>>,
    table: SideTable,
    lists: IdSliceInterner<LeftState, State>,
    slots: FxHashMap<usize, SlotNeeds>,
    /// For each side, whether it can still be asked about.
    needed: FxHashMap<KnownId, Vec<bool>>,
    narrowings: FxHashMap<(LeftState, KnownId), LeftState>,
    /// The list that is being put together.
    list: Vec<State>,
}

struct SlotNeeds {
    /// The constraints that can start in the slot.
    starting: Vec<usize>,
    /// For each side, whether a later slot asks about it.
    later: Vec<bool>,
}

impl<'a> LeftContexts<'a> {
    pub fn new(constraints: &'a Constraints, pieces: &Pieces) -> Self {
        let table = SideTable::new(&constraints.sides.lefts, &constraints.sides, pieces);
        let mut starting = vec![Vec::new(); pieces.end().index()];
        for (number, constraint) in constraints.all.iter().enumerate() {
            for arc in constraint.spans.arcs(State::START) {
                starting[arc.label].push(number);
            }
            if constraint.spans.is_final(State::START) {
                starting[BOUNDARY].push(number);
            }
        }
        Self {
            constraints,
            starting,
            lists: IdSliceInterner::starting_with(&table.starts),
            table,
            slots: FxHashMap::default(),
            needed: FxHashMap::default(),
            narrowings: FxHashMap::default(),
            list: Vec::new(),
        }
    }

    pub fn volume(&self) -> usize {
        self.lists.volume() + 2 * self.narrowings.len()
    }

    pub fn holds(&self, state: LeftState, side: u32) -> bool {
        self.table.finals[self.lists[state][side as usize]]
    }

    pub fn step(&mut self, state: LeftState, column: Label) -> LeftState {
        let targets = &self.table.columns[column];
        self.list.clear();
        self.list.extend(self.lists[state].iter().map(|&of_side| targets[of_side]));
        self.lists.intern(&self.list)
    }

    /// `state` without the sides that no rule can ask about, given what is `known`.
    pub fn narrowed(&mut self, state: LeftState, known: KnownId, walker: &Walker) -> LeftState {
        if let Some(&narrower) = self.narrowings.get(&(state, known)) {
            return narrower;
        }
        if !self.needed.contains_key(&known) {
            let needed = self.needed_with(known, walker);
            self.needed.insert(known, needed);
        }
        let sides = self.lists[state].iter().zip(&self.needed[&known]);
        self.list.clear();
        self.list.extend(sides.map(|(&of_side, &is_needed)| if is_needed { of_side } else { DEAD }));
        *self.narrowings.entry((state, known)).or_insert(self.lists.intern(&self.list))
    }

    fn needed_with(&mut self, known: KnownId, walker: &Walker) -> Vec<bool> {
        let known = &walker.known[known];
        if !self.slots.contains_key(&known.slot) {
            let mut later = vec![false; self.table.starts.len()];
            for slot in walker.slots_after(known.slot) {
                self.mark_needed(&self.starting_in(slot, walker), &walker.conditions_in(slot), &mut later);
            }
            self.slots
                .insert(known.slot, SlotNeeds { starting: self.starting_in(known.slot, walker), later });
        }
        let SlotNeeds { starting, later } = &self.slots[&known.slot];
        let mut needed = later.clone();
        self.mark_needed(starting, &known.possible, &mut needed);
        needed
    }

    fn starting_in(&self, slot: usize, walker: &Walker) -> Vec<usize> {
        let columns = walker.pieces_in(slot).chain([BOUNDARY]);
        let mut all: Vec<usize> = columns.flat_map(|column| &self.starting[column]).copied().collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// Marks the left sides of those contexts of some `constraints` whose conditions are `possible`.
    fn mark_needed(&self, constraints: &[usize], possible: &[u32], needed: &mut [bool]) {
        for context in constraints.iter().flat_map(|&number| &self.constraints.all[number].contexts) {
            needed[context.left as usize] |=
                context.condition.is_none_or(|asked| self.constraints.holds(asked, possible));
        }
    }
}
