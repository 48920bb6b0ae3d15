//! Two-tape relations, as automata whose labels are pairs.
//!
//! The input is the high half of a label, so the arcs for one input lie side by side. The pair
//! ε:ε is ε itself.

use super::{Arc, Calculus, EPSILON, Fsa, Label, Outcome, State};

/// The greatest label that can be one side of a pair.
pub const MAX_PAIRED_LABEL: Label = Label(0xFFFF);

pub fn pair(input: Label, output: Label) -> Label {
    debug_assert!(input <= MAX_PAIRED_LABEL && output <= MAX_PAIRED_LABEL);
    Label(input.0 << 16 | output.0)
}

pub fn input_of(pair: Label) -> Label {
    Label(pair.0 >> 16)
}

pub fn output_of(pair: Label) -> Label {
    Label(pair.0 & MAX_PAIRED_LABEL.0)
}

impl Fsa {
    /// The relation that pairs each string of this language with itself.
    pub fn identity(&self) -> Self {
        self.relabel(|label| [pair(label, label)])
    }

    #[cfg(test)]
    pub fn inverse(&self) -> Self {
        self.relabel(|label| [pair(output_of(label), input_of(label))])
    }

    pub fn domain(&self) -> Self {
        self.relabel(|label| [input_of(label)])
    }

    pub fn range(&self) -> Self {
        self.relabel(|label| [output_of(label)])
    }

    /// The arcs of a relation that read `input`.
    pub fn arcs_reading(&self, state: State, input: Label) -> &[Arc] {
        self.arcs_between(state, pair(input, EPSILON), pair(input, MAX_PAIRED_LABEL))
    }
}

impl Calculus {
    /// Every string of `a` with every string of `b`, symbol against symbol from the left.
    pub fn cross(&self, a: &Fsa, b: &Fsa) -> Outcome {
        let a = self.determinize(a)?;
        let b = self.determinize(b)?;
        // A side is `None` once its string has ended.
        let has_ended = |fsa: &Fsa, state: Option<State>| state.is_none_or(|s| fsa.is_final(s));
        let moves_of = |fsa: &Fsa, state: Option<State>| -> Vec<(Label, Option<State>)> {
            let arcs = state.iter().flat_map(|&state| fsa.arcs(state));
            let padding = has_ended(fsa, state).then_some((EPSILON, None));
            arcs.map(|arc| (arc.label, Some(arc.target))).chain(padding).collect()
        };
        self.minimal(&self.explore((Some(State::START), Some(State::START)), |&(p, q), moves| {
            let outputs = moves_of(&b, q);
            for (input, p) in moves_of(&a, p) {
                moves.extend(outputs.iter().map(|&(output, q)| (pair(input, output), (p, q))));
            }
            moves.retain(|&(label, _)| label != EPSILON);
            Ok(has_ended(&a, p) && has_ended(&b, q))
        })?)
    }

    /// `a` then `b`, minimal as an automaton over pairs.
    pub fn compose(&self, a: &Fsa, b: &Fsa) -> Outcome {
        self.intersections.add(1);
        // Between shared symbols `a` moves alone before `b` does, so that no path comes twice.
        let product = self.explore((State::START, State::START, false), |&(p, q, b_has_moved), moves| {
            let mut deletes = false;
            for first in a.arcs(p) {
                if output_of(first.label) == EPSILON {
                    deletes = true;
                    if !b_has_moved {
                        moves.push((first.label, (first.target, q, false)));
                    }
                    continue;
                }
                for second in b.arcs_reading(q, output_of(first.label)) {
                    let label = pair(input_of(first.label), output_of(second.label));
                    moves.push((label, (first.target, second.target, false)));
                }
            }
            let insertions = b.arcs_reading(q, EPSILON).iter();
            moves.extend(insertions.map(|arc| (arc.label, (p, arc.target, deletes))));
            Ok(a.is_final(p) && b.is_final(q))
        })?;
        // Dead states would multiply the subsets.
        self.minimal(&if product.is_deterministic() { product } else { product.trim() })
    }

    pub fn compose_all<'a>(&self, first: &Fsa, others: impl IntoIterator<Item = &'a Fsa>) -> Outcome {
        others.into_iter().try_fold(first.clone(), |so_far, next| self.compose(&so_far, next))
    }

    /// What `relation` makes of the strings of `language`.
    pub fn image(&self, language: &Fsa, relation: &Fsa) -> Outcome {
        self.minimal(&self.compose(&language.identity(), relation)?.range())
    }
}
