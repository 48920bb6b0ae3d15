//! The operations that take linear time: union, concatenation, closure, reversal, insertion,
//! substitution and relabelling.

use std::borrow::Borrow;

use super::{Arc, Builder, EPSILON, Fsa, Label, State};

/// The final state of [`Fsa::between_two_states`].
const END: State = State(1);

impl Fsa {
    /// The language with no strings.
    pub fn nothing() -> Self {
        Builder::with_states(1).finish()
    }

    pub fn empty_string() -> Self {
        Self::any_string([])
    }

    pub fn string(labels: &[Label]) -> Self {
        Self::between_two_states(|builder| builder.add_path(State::START, labels, END))
    }

    /// Any one of `labels`.
    pub fn one_of(labels: impl IntoIterator<Item = Label>) -> Self {
        Self::between_two_states(|builder| {
            labels.into_iter().for_each(|label| builder.add_arc(State::START, label, END));
        })
    }

    /// Every string of `labels`.
    pub fn any_string(labels: impl IntoIterator<Item = Label>) -> Self {
        let mut fsa = Self::without_states();
        fsa.push_state(
            true,
            &mut labels.into_iter().map(|label| Arc { label, target: State::START }).collect(),
        );
        fsa
    }

    pub fn union(parts: impl IntoIterator<Item = impl Borrow<Self>>) -> Self {
        Self::between_two_states(|builder| {
            parts.into_iter().for_each(|part| builder.add_language(State::START, part.borrow(), END));
        })
    }

    pub fn concat(parts: impl IntoIterator<Item = impl Borrow<Self>>) -> Self {
        let mut builder = Builder::with_states(1);
        let mut end = State::START;
        for part in parts {
            let next = builder.add_state();
            builder.add_language(end, part.borrow(), next);
            end = next;
        }
        builder.set_final(end, true);
        builder.finish()
    }

    pub fn star(&self) -> Self {
        let mut builder = Builder::with_states(1);
        builder.set_final(State::START, true);
        builder.add_language(State::START, self, State::START);
        builder.finish()
    }

    pub fn plus(&self) -> Self {
        Self::between_two_states(|builder| {
            builder.add_language(State::START, self, END);
            builder.add_arc(END, EPSILON, State::START);
        })
    }

    pub fn optional(&self) -> Self {
        Self::union([self, &Self::empty_string()])
    }

    pub fn reverse(&self) -> Self {
        let mut builder = Builder::with_states(self.state_count() + 1);
        builder.set_final(State::START.shifted(1), true);
        for (source, arc) in self.all_arcs() {
            builder.add_arc(arc.target.shifted(1), arc.label, source.shifted(1));
        }
        for state in self.states().filter(|&state| self.is_final(state)) {
            builder.add_arc(State::START, EPSILON, state.shifted(1));
        }
        builder.finish()
    }

    /// `labels` inserted freely: Kaplan and Kay's ignoring, EKP's Intro, Kiraz's Insert.
    pub fn insert(&self, labels: &[Label]) -> Self {
        self.rebuild(|target, arcs| {
            arcs.extend(self.arcs(target));
            arcs.extend(labels.iter().map(|&label| Arc { label, target }));
        })
    }

    /// Every `placeholder` replaced by a string of `language`.
    pub fn substitute(&self, placeholder: Label, language: &Self) -> Self {
        let mut builder = self.states_only();
        for (source, arc) in self.all_arcs() {
            if arc.label == placeholder {
                builder.add_language(source, language, arc.target);
            } else {
                builder.add_arc(source, arc.label, arc.target);
            }
        }
        builder.finish()
    }

    /// Every label replaced by any one of its images. A projection maps a tuple to its element.
    pub fn relabel<I: IntoIterator<Item = Label>>(&self, mut images: impl FnMut(Label) -> I) -> Self {
        self.rebuild(|state, arcs| {
            for &Arc { label, target } in self.arcs(state) {
                if label == EPSILON {
                    arcs.push(Arc { label, target });
                } else {
                    arcs.extend(images(label).into_iter().map(|label| Arc { label, target }));
                }
            }
        })
    }

    /// What may follow a path to `state`.
    pub fn starting_at(&self, state: State) -> Self {
        let mut builder = Builder::with_states(self.state_count() + 1);
        builder.add_arc(State::START, EPSILON, state.shifted(1));
        self.states().for_each(|state| builder.set_final(state.shifted(1), self.is_final(state)));
        for (source, arc) in self.all_arcs() {
            builder.add_arc(source.shifted(1), arc.label, arc.target.shifted(1));
        }
        builder.finish()
    }

    /// A builder with these states, final as they are here, and no arcs.
    pub fn states_only(&self) -> Builder {
        let mut builder = Builder::with_states(self.state_count());
        self.states().for_each(|state| builder.set_final(state, self.is_final(state)));
        builder
    }

    /// The same states with the arcs that `fill` gives each.
    pub fn rebuild(&self, mut fill: impl FnMut(State, &mut Vec<Arc>)) -> Self {
        let mut fsa = Self::without_states();
        let mut arcs = Vec::new();
        for state in self.states() {
            fill(state, &mut arcs);
            fsa.push_state(self.is_final(state), &mut arcs);
        }
        fsa
    }

    fn between_two_states(fill: impl FnOnce(&mut Builder)) -> Self {
        let mut builder = Builder::with_states(2);
        builder.set_final(END, true);
        fill(&mut builder);
        builder.finish()
    }
}
