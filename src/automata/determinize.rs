//! The subset construction, whole or on demand.

use std::borrow::Cow;

use super::{Arc, Calculus, EPSILON, Fsa, IdSliceInterner, Label, Outcome, State};

/// The ε-closed sets of states of one automaton, which are the states of another.
pub(super) struct Subsets<'a> {
    nfa: &'a Fsa,
    sets: IdSliceInterner<State, State>,
    /// The closure of each single state, once known. Most sets of a lexicon are such.
    closures: Vec<Option<State>>,
    /// A state is in the set being closed when its stamp is the current generation.
    stamps: Vec<u64>,
    generation: u64,
    members: Vec<State>,
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a Fsa) -> Self {
        let mut subsets = Self {
            nfa,
            sets: IdSliceInterner::default(),
            closures: vec![None; nfa.state_count()],
            stamps: vec![0; nfa.state_count()],
            generation: 0,
            members: Vec::new(),
        };
        subsets.close(&[Arc { label: EPSILON, target: State::START }]);
        subsets
    }

    pub fn is_final(&self, set: State) -> bool {
        self.sets[set].iter().any(|&state| self.nfa.is_final(state))
    }

    pub fn volume(&self) -> usize {
        self.sets.volume()
    }

    pub fn step(&mut self, set: State, label: Label) -> State {
        let moves = |&state: &State| self.nfa.arcs_between(state, label, label);
        let arcs: Vec<Arc> = self.sets[set].iter().flat_map(moves).copied().collect();
        self.close(&arcs)
    }

    /// The closure of the targets of `arcs`.
    fn close(&mut self, arcs: &[Arc]) -> State {
        if let [only] = arcs
            && let Some(known) = self.closures[only.target]
        {
            return known;
        }
        self.generation += 1;
        self.members.clear();
        let nfa = self.nfa;
        let mut next = 0;
        arcs.iter().for_each(|arc| self.add(arc.target));
        while let Some(&state) = self.members.get(next) {
            let silent = nfa.arcs(state).iter().take_while(|arc| arc.label == EPSILON);
            silent.for_each(|arc| self.add(arc.target));
            next += 1;
        }
        // States that only lead on by ε would make equal sets look different.
        self.members.retain(|&state| {
            nfa.is_final(state) || nfa.arcs(state).last().is_some_and(|arc| arc.label != EPSILON)
        });
        self.members.sort_unstable();
        let set = self.sets.intern(&self.members);
        if let [only] = arcs {
            self.closures[only.target] = Some(set);
        }
        set
    }

    fn add(&mut self, state: State) {
        if std::mem::replace(&mut self.stamps[state], self.generation) != self.generation {
            self.members.push(state);
        }
    }
}

impl Calculus {
    /// Exponential at worst. Free, and not counted, when `nfa` is deterministic already.
    pub fn determinize<'a>(&self, nfa: &'a Fsa) -> Outcome<Cow<'a, Fsa>> {
        if nfa.is_deterministic() {
            return Ok(Cow::Borrowed(nfa));
        }
        self.determinisations.add(1);
        let mut subsets = Subsets::new(nfa);
        let mut dfa = Fsa::without_states();
        let mut moves = Vec::new();
        let mut arcs = Vec::new();
        while dfa.state_count() < subsets.sets.count() {
            let set = State::at(dfa.state_count());
            moves.clear();
            for &state in &subsets.sets[set] {
                moves.extend(nfa.arcs(state).iter().skip_while(|arc| arc.label == EPSILON));
            }
            // The stable sort merges the members' sorted runs.
            moves.sort();
            let mut previous: (&[Arc], State) = (&[], State::START);
            for group in moves.chunk_by(|a: &Arc, b| a.label == b.label) {
                // Neighbouring labels mostly go the same way.
                if !group.iter().map(|arc| arc.target).eq(previous.0.iter().map(|arc| arc.target)) {
                    previous = (group, subsets.close(group));
                }
                arcs.push(Arc { label: group[0].label, target: previous.1 });
            }
            dfa.push_state(subsets.is_final(set), &mut arcs);
            self.check(subsets.sets.count(), dfa.arc_count() + subsets.volume())?;
        }
        Ok(Cow::Owned(dfa))
    }
}
