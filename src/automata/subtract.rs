//! Taking a union of many automata from one, with the union determinised only as far as it matters.

use rustc_hash::FxHashMap;

use super::{Calculus, Fsa, Label, Outcome, SliceInterner, State};

/// Beyond this many arcs, a member is taken to matter.
const DEEPEST: usize = 300;

/// A deterministic member of the union, with the label that it reads for each label of the minuend.
pub struct Subtrahend {
    pub dfa: Fsa,
    pub groups: Vec<Label>,
}

/// How many of the strings that can still follow in the minuend a member accepts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Share {
    None,
    Some,
    All,
}

struct Subtraction<'a> {
    minuend: &'a Fsa,
    terms: &'a [Subtrahend],
    /// Otherwise the search for a share would not end.
    is_acyclic: bool,
    /// For each term and each of its states, whether it accepts every string from there.
    takes_all: Vec<Vec<bool>>,
    /// For each term, by a state of the minuend and one of its own.
    shares: Vec<FxHashMap<(State, State), Share>>,
    share_count: usize,
}

impl Calculus {
    /// `minuend` − ⋃ `terms`, where `minuend` is deterministic and trim. A subset leaves out the
    /// members that can accept nothing of what follows, and is given up once one accepts it all.
    pub fn subtract_union(&self, minuend: &Fsa, terms: &[Subtrahend]) -> Outcome {
        self.intersections.add(1);
        self.determinisations.add(1);
        let takes_all =
            terms.iter().map(|term| term.dfa.states().map(|state| term.takes_all(state)).collect()).collect();
        let mut subtraction = Subtraction {
            minuend,
            terms,
            is_acyclic: minuend.leaves_first().is_some(),
            takes_all,
            shares: vec![FxHashMap::default(); terms.len()],
            share_count: 0,
        };
        // A subset has pairs of a term and its state.
        let mut subsets = SliceInterner::default();
        let start = subsets.intern(&Vec::from_iter((0..terms.len() as u32).map(|term| (term, State::START))));
        self.minimal(&self.explore((State::START, start), |&(state, subset), moves| {
            let members = subsets[subset].to_vec();
            for arc in minuend.arcs(state) {
                let mut next = Vec::new();
                let is_lost = members.iter().any(|&(term, own)| {
                    let Some(own) = terms[term as usize].step(own, arc.label) else { return false };
                    let share = subtraction.share(term as usize, arc.target, own, 0);
                    if share == Share::Some {
                        next.push((term, own));
                    }
                    share == Share::All
                });
                if !is_lost {
                    moves.push((arc.label, (arc.target, subsets.intern(&next))));
                }
            }
            self.check(0, 2 * subsets.volume() + subtraction.share_count)?;
            let is_taken_away = members.iter().any(|&(term, own)| terms[term as usize].dfa.is_final(own));
            Ok(minuend.is_final(state) && !is_taken_away)
        })?)
    }
}

impl Subtrahend {
    fn takes_all(&self, state: State) -> bool {
        self.dfa.is_final(state)
            && Label::FIRST
                .until(Label::at(self.groups.len()))
                .all(|label| self.step(state, label) == Some(state))
    }
    fn step(&self, state: State, label: Label) -> Option<State> {
        self.dfa.step(state, self.groups[label])
    }
}

impl Subtraction<'_> {
    fn share(&mut self, term: usize, state: State, own: State, depth: usize) -> Share {
        let Self { minuend, terms, .. } = *self;
        if !self.is_acyclic || depth > DEEPEST {
            return if self.takes_all[term][own] { Share::All } else { Share::Some };
        } else if let Some(&known) = self.shares[term].get(&(state, own)) {
            return known;
        }
        let ending = minuend
            .is_final(state)
            .then(|| if terms[term].dfa.is_final(own) { Share::All } else { Share::None });
        let onward = minuend.arcs(state).iter().map(|arc| {
            terms[term]
                .step(own, arc.label)
                .map_or(Share::None, |own| self.share(term, arc.target, own, depth + 1))
        });
        let mut shares = ending.into_iter().chain(onward);
        let first = shares.next().unwrap_or(Share::None);
        let share =
            if first != Share::Some && shares.all(|other| other == first) { first } else { Share::Some };
        self.shares[term].insert((state, own), share);
        self.share_count += 1;
        share
    }
}
