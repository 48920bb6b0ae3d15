//! Agreement between morphemes, applied to a finished machine.
//!
//! Whatever a prefix asks of the suffix must be remembered across the stem, which takes a copy of
//! all stems for each such demand. So the rules are compiled with each morpheme by itself, and the
//! copies are made last, of a machine that is already minimal. The machine for look-up goes further,
//! and shares one copy among many demands: see [`crate::lookup::Contexts`].

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::agreement::{ANYTHING, CLASH, Choice, Cube};
use super::walk::Closings;
use super::{Boundary, Walker};
use crate::automata::{Fsa, Interner, Label, Outcome, State};
use crate::lookup::Contexts;

/// What the morphemes before the present one leave open.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Before {
    Known(Choice),
    /// It is one of the contexts of this number in [`Agreer::copies`].
    AnyOf(usize),
}

/// A state of the machine with agreement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct AgreedState {
    /// In the machine without.
    state: State,
    slot: Option<usize>,
    before: Before,
}

/// One copy of the stems of a slot.
struct StemCopy {
    /// A choice for each of its contexts.
    choices: Vec<Choice>,
    hull: Cube,
}

/// Where a choice stands among the contexts.
#[derive(Clone, Copy)]
struct ContextPlace {
    copy: usize,
    number: usize,
}

struct Agreer<'a, 'b> {
    walker: &'a mut Walker<'b>,
    unchecked: &'a Fsa,
    /// For each state, a cube that holds the features with which its morpheme can end.
    hulls: Vec<Cube>,
    closings: FxHashMap<(Option<usize>, Label, Before), Closings>,
    copies: Vec<StemCopy>,
    /// By the slot that is entered, and the choice.
    contexts: FxHashMap<(usize, Choice), ContextPlace>,
}

impl Walker<'_> {
    /// Runs `job` while boundaries carry their morpheme's features unchecked.
    pub fn without_agreement<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        self.agrees = false;
        let outcome = job(self);
        self.agrees = true;
        outcome
    }

    /// The same, and then checks them.
    pub fn agreeing_last(&mut self, build: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let unchecked = self.without_agreement(build)?;
        let calculus = self.calculus;
        let start =
            AgreedState { state: State::START, slot: None, before: Before::Known(self.agreement.open()) };
        let mut agreer = Agreer::new(self, &unchecked);
        if agreer.walker.shares_stems {
            agreer.share_largest_slot(start)?;
        }
        calculus.minimal(&calculus.explore(start, |&position, moves| agreer.moves(position, moves))?)
    }
}

impl<'a, 'b> Agreer<'a, 'b> {
    fn new(walker: &'a mut Walker<'b>, unchecked: &'a Fsa) -> Self {
        Self {
            hulls: hulls(walker, unchecked),
            walker,
            unchecked,
            closings: FxHashMap::default(),
            copies: Vec::new(),
            contexts: FxHashMap::default(),
        }
    }

    /// Lists the moves from `position`, and tells whether it is final.
    fn moves(&mut self, position: AgreedState, moves: &mut Vec<(Label, AgreedState)>) -> Outcome<bool> {
        let AgreedState { state, slot, before } = position;
        let (hull, onward) = match before {
            Before::Known(choice) => {
                // The first piece is still held against the one context, so that `ya-` meets no perfect.
                let onward = self.context(slot, choice).map_or(before, |context| Before::AnyOf(context.copy));
                (self.walker.agreement.hull(choice), onward)
            }
            Before::AnyOf(copy) => (self.copies[copy].hull, before),
        };
        for arc in self.unchecked.arcs(state) {
            let Some(boundary) = self.walker.boundary(arc.label) else {
                if self.walker.agreement.meet(hull, self.hulls[arc.target]).is_some() {
                    moves.push((arc.label, AgreedState { state: arc.target, slot, before: onward }));
                }
                continue;
            };
            let next = boundary.next;
            for &(mut label, left) in self.closings(slot, arc.label, before)?.iter() {
                if let Some(context) = self.context(next, left) {
                    label = self.walker.within(label, Contexts::only(context.number));
                }
                moves.push((
                    label,
                    AgreedState { state: arc.target, slot: next, before: Before::Known(left) },
                ));
            }
        }
        Ok(self.unchecked.is_final(state))
    }

    fn context(&self, slot: Option<usize>, choice: Choice) -> Option<ContextPlace> {
        self.contexts.get(&(slot?, choice)).copied()
    }

    /// What the unchecked boundary `label` becomes at the end of a morpheme of `slot`.
    fn closings(&mut self, slot: Option<usize>, label: Label, before: Before) -> Outcome<Closings> {
        if let Some(known) = self.closings.get(&(slot, label, before)) {
            return Ok(Rc::clone(known));
        }
        let closings = match before {
            Before::Known(choice) => self.closings_after(slot, label, choice)?,
            Before::AnyOf(copy) => self.closings_in_copy(slot, label, copy)?,
        };
        self.closings.insert((slot, label, before), Rc::clone(&closings));
        Ok(closings)
    }

    fn closings_after(&mut self, slot: Option<usize>, label: Label, choice: Choice) -> Outcome<Closings> {
        let mut boundary = self.walker.boundary(label).cloned().unwrap_or_default();
        let both = boundary.unchecked.take().map_or(choice, |own| self.walker.agreement.unify(choice, own));
        if both == CLASH {
            return Ok(Closings::default());
        }
        self.walker.close(slot, boundary, both, false)
    }

    fn closings_in_copy(&mut self, slot: Option<usize>, label: Label, copy: usize) -> Outcome<Closings> {
        let mut contexts_of = IndexMap::<(Label, Choice), Contexts>::new();
        for (number, choice) in self.copies[copy].choices.clone().into_iter().enumerate() {
            for &closing in self.closings(slot, label, Before::Known(choice))?.iter() {
                let contexts = contexts_of.entry(closing).or_insert(Contexts::NONE);
                *contexts = *contexts | Contexts::only(number);
            }
        }
        let closing = |((label, left), contexts)| (self.walker.within(label, contexts), left);
        Ok(contexts_of.into_iter().map(closing).collect())
    }

    /// Numbers the contexts of the slot with the most states. Choices that lead to the same words are one.
    fn share_largest_slot(&mut self, start: AgreedState) -> Outcome<()> {
        let Some((slot, states)) = self.largest_slot() else { return Ok(()) };
        let labels = states.iter().flat_map(|&state| self.unchecked.arcs(state)).map(|arc| arc.label);
        let endings: BTreeSet<Label> =
            labels.filter(|&label| self.walker.boundary(label).is_some()).collect();
        let mut behaviours = Interner::default();
        let mut distinct = Vec::new();
        let mut contexts = FxHashMap::default();
        for choice in self.choices_before(slot, start)? {
            let closings =
                endings.iter().map(|&label| self.closings(Some(slot), label, Before::Known(choice)));
            let at = behaviours.intern(closings.collect::<Outcome<Vec<_>>>()?) as usize;
            if at == distinct.len() {
                distinct.push(choice);
            }
            contexts.insert(
                (slot, choice),
                ContextPlace { copy: at / Contexts::MOST, number: at % Contexts::MOST },
            );
        }
        if distinct.len() < 2 {
            return Ok(());
        }
        self.contexts = contexts;
        let agreement = &mut self.walker.agreement;
        for choices in distinct.chunks(Contexts::MOST) {
            let hulls: Vec<Cube> = choices.iter().map(|&choice| agreement.hull(choice)).collect();
            self.copies.push(StemCopy { choices: choices.to_vec(), hull: agreement.join(hulls) });
        }
        Ok(())
    }

    /// The slot, and the states in it.
    fn largest_slot(&self) -> Option<(usize, Vec<State>)> {
        let mut slots = vec![None; self.unchecked.state_count()];
        let mut states = vec![Vec::new(); self.walker.all_slots().len()];
        // The states are numbered breadth first, so each is reached before it is left.
        for (source, arc) in self.unchecked.all_arcs() {
            let slot = self.walker.boundary(arc.label).map_or(slots[source], |boundary| boundary.next);
            if let Some(slot) = slot
                && slots[arc.target].replace(slot).is_none()
            {
                states[slot].push(arc.target);
            }
        }
        states.into_iter().enumerate().max_by_key(|(_, states)| states.len())
    }

    /// Those with which a morpheme of `slot` can begin.
    fn choices_before(&mut self, slot: usize, start: AgreedState) -> Outcome<IndexSet<Choice>> {
        let later: Vec<usize> = self.walker.slots_after(slot).collect();
        let mut choices = IndexSet::new();
        self.walker.calculus.explore(start, |&position, moves| match (position.slot, position.before) {
            (Some(own), Before::Known(choice)) if own == slot => {
                choices.insert(choice);
                Ok(false)
            }
            (Some(own), _) if later.contains(&own) => Ok(false),
            _ => self.moves(position, moves),
        })?;
        Ok(choices)
    }
}

/// For each state, a cube that holds the features with which its morpheme can end.
fn hulls(walker: &mut Walker, unchecked: &Fsa) -> Vec<Cube> {
    let mut hulls = vec![ANYTHING; unchecked.state_count()];
    let mut joins = FxHashMap::default();
    for state in unchecked.leaves_first().unwrap_or_default() {
        let own = |label| {
            let choice = walker.boundary(label).and_then(|boundary: &Boundary| boundary.unchecked);
            choice.map(|choice| walker.agreement.hull(choice))
        };
        let arcs = unchecked.arcs(state).iter();
        let mut cubes: Vec<Cube> = arcs.map(|arc| own(arc.label).unwrap_or(hulls[arc.target])).collect();
        cubes.sort_unstable();
        cubes.dedup();
        hulls[state] =
            *joins.entry(cubes).or_insert_with_key(|cubes| walker.agreement.join(cubes.iter().copied()));
    }
    hulls
}
