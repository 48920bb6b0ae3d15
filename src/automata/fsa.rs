//! The automaton and its builder.
//!
//! All arcs lie in one array, grouped by source state and sorted by label, so that products are
//! merges and a step is a binary search. State 0 is the start.

use super::by_state::ByState;
use super::{EPSILON, Label, State};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arc {
    pub label: Label,
    pub target: State,
}

/// A finite automaton, deterministic or not. Minimal ones are equal just when their languages are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fsa {
    /// The arcs of state `s` are `arcs[offsets[s]..offsets[s + 1]]`.
    offsets: Vec<u32>,
    arcs: Vec<Arc>,
    finals: Vec<bool>,
    /// No arc is ε, and no state has a label twice.
    deterministic: bool,
}

impl Fsa {
    /// An automaton to be filled by [`Fsa::push_state`], at least once.
    pub fn without_states() -> Self {
        Self { offsets: vec![0], arcs: Vec::new(), finals: Vec::new(), deterministic: true }
    }

    /// Appends the next state, and leaves `arcs` empty for reuse.
    pub fn push_state(&mut self, is_final: bool, arcs: &mut Vec<Arc>) {
        arcs.sort_unstable();
        arcs.dedup();
        self.deterministic &= arcs.first().is_none_or(|arc| arc.label != EPSILON)
            && arcs.windows(2).all(|two| two[0].label != two[1].label);
        self.arcs.append(arcs);
        self.offsets.push(self.arcs.len() as u32);
        self.finals.push(is_final);
    }

    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + ExactSizeIterator + Clone + use<> {
        (0..self.finals.len()).map(State::at)
    }

    pub fn is_final(&self, state: State) -> bool {
        self.finals[state]
    }

    pub fn is_deterministic(&self) -> bool {
        self.deterministic
    }

    pub fn arcs(&self, state: State) -> &[Arc] {
        &self.arcs[self.offsets[state] as usize..self.offsets[state.index() + 1] as usize]
    }

    /// Every arc with its source.
    pub fn all_arcs(&self) -> impl DoubleEndedIterator<Item = (State, Arc)> + Clone + '_ {
        self.states().flat_map(|state| self.arcs(state).iter().map(move |&arc| (state, arc)))
    }

    /// The arcs of `state` with labels from `first` to `last`, both included.
    pub fn arcs_between(&self, state: State, first: Label, last: Label) -> &[Arc] {
        let arcs = self.arcs(state);
        let rest = &arcs[arcs.partition_point(|arc| arc.label < first)..];
        &rest[..rest.iter().take_while(|arc| arc.label <= last).count()]
    }

    /// Where a deterministic automaton goes on `label`.
    pub fn step(&self, state: State, label: Label) -> Option<State> {
        let arcs = self.arcs(state);
        arcs.binary_search_by_key(&label, |arc| arc.label).ok().map(|at| arcs[at].target)
    }

    /// Where a deterministic automaton goes on a string.
    pub fn run(&self, state: State, labels: &[Label]) -> Option<State> {
        labels.iter().try_fold(state, |state, &label| self.step(state, label))
    }

    /// The same arcs with other final states.
    pub fn with_finals(&self, is_final: impl Fn(State) -> bool) -> Self {
        Self { finals: self.states().map(is_final).collect(), ..self.clone() }
    }
}

/// An automaton under construction, whose arcs may come in any order.
#[derive(Default)]
pub struct Builder {
    arcs: Vec<(State, Arc)>,
    finals: Vec<bool>,
}

impl Builder {
    /// A builder with `count` states, none final.
    pub fn with_states(count: usize) -> Self {
        Self { arcs: Vec::new(), finals: vec![false; count] }
    }

    pub fn add_state(&mut self) -> State {
        self.finals.push(false);
        State::at(self.finals.len() - 1)
    }

    pub fn set_final(&mut self, state: State, is_final: bool) {
        self.finals[state] = is_final;
    }

    pub fn add_arc(&mut self, source: State, label: Label, target: State) {
        self.arcs.push((source, Arc { label, target }));
    }

    /// Joins two states by a chain that reads `labels`.
    pub fn add_path(&mut self, mut source: State, labels: &[Label], target: State) {
        let (&last, others) = labels.split_last().unwrap_or((&EPSILON, &[]));
        for &label in others {
            let next = self.add_state();
            self.add_arc(source, label, next);
            source = next;
        }
        self.add_arc(source, last, target);
    }

    /// Joins two states by a copy of `language`.
    pub fn add_language(&mut self, source: State, language: &Fsa, target: State) {
        let base = self.finals.len() as u32;
        self.finals.resize(self.finals.len() + language.state_count(), false);
        self.add_arc(source, EPSILON, State(base));
        for (state, arc) in language.all_arcs() {
            self.add_arc(state.shifted(base), arc.label, arc.target.shifted(base));
        }
        for state in language.states().filter(|&state| language.is_final(state)) {
            self.add_arc(state.shifted(base), EPSILON, target);
        }
    }

    pub fn finish(self) -> Fsa {
        let by_source = ByState::new(self.finals.len(), self.arcs.iter().copied());
        let mut fsa = Fsa::without_states();
        let mut row = Vec::new();
        for (state, is_final) in self.finals.into_iter().enumerate() {
            row.extend_from_slice(by_source.of(State::at(state)));
            fsa.push_state(is_final, &mut row);
        }
        fsa
    }
}
