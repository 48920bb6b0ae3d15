//! Agreement between morphemes, applied to a finished machine.
//!
//! Whatever a prefix asks of the suffix must be remembered across the stem, which takes a copy of
//! all stems for each such demand. So the rules are compiled with each morpheme by itself, and the
//! copies are made last, of a machine that is already minimal.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Walker;
use super::agreement::Cube;
use crate::automata::{Fsa, Outcome};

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
        let open = self.agreement.open();
        let hulls = self.hulls(&unchecked);
        let mut known = FxHashMap::default();
        calculus.minimal(&calculus.explore((0, None, open), |&(state, slot, choice), moves| {
            let hull = self.agreement.hull(choice);
            for arc in unchecked.arcs(state) {
                let Some(boundary) = self.boundary(arc.label) else {
                    let can_agree = self.agreement.meet(hull, hulls[arc.target as usize]).is_some();
                    moves.extend(can_agree.then_some((arc.label, (arc.target, slot, choice))));
                    continue;
                };
                let next = boundary.next;
                let closings = match known.entry((slot, arc.label, choice)) {
                    Entry::Occupied(closings) => closings.into_mut(),
                    Entry::Vacant(vacancy) => {
                        let mut boundary = boundary.clone();
                        let both = self.agreement.unify(choice, boundary.unchecked.take().unwrap_or(open));
                        vacancy.insert(self.close(slot, boundary, both, false)?)
                    }
                };
                moves.extend(closings.iter().map(|&(label, left)| (label, (arc.target, next, left))));
            }
            Ok(unchecked.is_final(state))
        })?)
    }

    /// For each state, a cube that holds the features with which its morpheme can end.
    fn hulls(&mut self, unchecked: &Fsa) -> Vec<Cube> {
        let (mut hulls, mut joins) = (vec![0; unchecked.state_count()], FxHashMap::default());
        for state in unchecked.leaves_first().unwrap_or_default() {
            let own = |label| {
                self.boundary(label)
                    .and_then(|boundary| boundary.unchecked)
                    .map(|choice| self.agreement.hull(choice))
            };
            let mut cubes: Vec<Cube> = unchecked
                .arcs(state)
                .iter()
                .map(|arc| own(arc.label).unwrap_or(hulls[arc.target as usize]))
                .collect();
            cubes.sort_unstable();
            cubes.dedup();
            hulls[state as usize] =
                *joins.entry(cubes).or_insert_with_key(|cubes| self.agreement.join(cubes.iter().copied()));
        }
        hulls
    }
}
