//! Intersection, difference and what follows from them. Every result is minimal.

use rustc_hash::FxHashMap;

use super::determinize::Subsets;
use super::{Calculus, Fsa, Label, Outcome, State};

impl Calculus {
    pub fn intersect(&self, a: &Fsa, b: &Fsa) -> Outcome {
        self.intersect_grouped(a, b, |label| label)
    }

    /// Intersection, where `b` reads for each label of `a` only the group that it is in.
    pub fn intersect_grouped(&self, a: &Fsa, b: &Fsa, group: impl Fn(Label) -> Label) -> Outcome {
        self.intersections.add(1);
        let a = self.determinize(a)?;
        let b = self.determinize(b)?;
        self.minimal(&self.explore((State::START, State::START), |&(p, q), moves| {
            for arc in a.arcs(p) {
                moves.extend(b.step(q, group(arc.label)).map(|next| (arc.label, (arc.target, next))));
            }
            Ok(a.is_final(p) && b.is_final(q))
        })?)
    }

    /// The strings of `first` that are in each of `others`.
    pub fn intersect_all(&self, first: Fsa, others: impl IntoIterator<Item = Outcome>) -> Outcome {
        others.into_iter().try_fold(first, |so_far, next| self.intersect(&so_far, &next?))
    }

    /// The union of `parts`, not determinised. It is given up as soon as they pass the limits together.
    pub fn union(&self, parts: impl IntoIterator<Item = Outcome>) -> Outcome {
        let mut all = Vec::new();
        let mut states = 0;
        let mut arcs = 0;
        for part in parts {
            let part = part?;
            states += part.state_count();
            arcs += part.arc_count();
            self.check(states, arcs)?;
            all.push(part);
        }
        Ok(if all.len() == 1 { all.remove(0) } else { Fsa::union(all) })
    }

    pub fn difference(&self, a: &Fsa, b: &Fsa) -> Outcome {
        self.difference_grouped(a, b, |label| label)
    }

    /// `a` ∩ ¬`b`, where `b` reads groups as in [`Calculus::intersect_grouped`].
    pub fn difference_grouped(&self, a: &Fsa, b: &Fsa, group: impl Fn(Label) -> Label) -> Outcome {
        self.intersections.add(1);
        let a = self.determinize(a)?;
        // `b` is determinised only as far as the strings of `a` lead.
        let mut subsets = (!b.is_deterministic()).then(|| Subsets::new(b));
        let mut steps = FxHashMap::default();
        self.determinisations.add(usize::from(subsets.is_some()));
        self.minimal(&self.explore((State::START, Some(State::START)), |&(p, q), moves| {
            for arc in a.arcs(p) {
                let label = group(arc.label);
                let next = q.and_then(|q| match &mut subsets {
                    Some(subsets) => Some(*steps.entry((q, label)).or_insert_with(|| subsets.step(q, label))),
                    None => b.step(q, label),
                });
                moves.push((arc.label, (arc.target, next)));
            }
            self.check(0, subsets.as_ref().map_or(0, Subsets::volume) + steps.len())?;
            Ok(a.is_final(p)
                && !q.is_some_and(|q| {
                    subsets.as_ref().map_or_else(|| b.is_final(q), |subsets| subsets.is_final(q))
                }))
        })?)
    }

    /// The strings over `alphabet` that are not in `fsa`.
    pub fn complement(&self, fsa: &Fsa, alphabet: &[Label]) -> Outcome {
        let dfa = self.determinize(fsa)?;
        self.minimal(&self.explore(Some(State::START), |&state, moves| {
            let next = |label| state.and_then(|state| dfa.step(state, label));
            moves.extend(alphabet.iter().map(|&label| (label, next(label))));
            Ok(!state.is_some_and(|state| dfa.is_final(state)))
        })?)
    }

    /// Kaplan and Kay's If-P-then-S: each prefix in `prefix` is followed by a suffix in `suffix`.
    pub fn if_p_then_s(&self, prefix: &Fsa, suffix: &Fsa, alphabet: &[Label]) -> Outcome {
        self.complement(&Fsa::concat([prefix, &self.complement(suffix, alphabet)?]), alphabet)
    }

    /// Kaplan and Kay's If-S-then-P: each suffix in `suffix` follows a prefix in `prefix`.
    pub fn if_s_then_p(&self, prefix: &Fsa, suffix: &Fsa, alphabet: &[Label]) -> Outcome {
        self.complement(&Fsa::concat([&self.complement(prefix, alphabet)?, suffix]), alphabet)
    }

    /// A string of just one of the two languages, or `None` when they are equivalent.
    pub fn distinguish(&self, a: &Fsa, b: &Fsa) -> Outcome<Option<Vec<Label>>> {
        match self.difference(a, b)?.shortest_string() {
            None => Ok(self.difference(b, a)?.shortest_string()),
            found => Ok(found),
        }
    }
}
