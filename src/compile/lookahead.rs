//! Pruning the cascade's guesses. A rewrite rule decides on an application before it has seen the
//! right context, so most of its states are dead ends. Whether one is depends only on the forms
//! that can follow, which many states of the partition machine share.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::automata::{Fsa, Label, SliceInterner, State};
use crate::rewrite::{Cascade, Run};

/// Beyond this many pieces, a guess is taken to be alive.
const DEEPEST: usize = 100;
/// The class of a final state, and of all states of a machine with cycles.
const ANYTHING: u32 = 0;

/// A set of symbols. The first bit stands for all that have none of their own.
type Firsts = u128;

pub struct Lookahead {
    class_of: Vec<u32>,
    /// For each class, pairs of a string for the cascade and the class that follows it.
    classes: SliceInterner,
    /// For each class, the symbols that can come first.
    firsts: Vec<Firsts>,
    /// For each state of the cascade, the symbols that were tried, and those that it can read.
    readable: Vec<[Firsts; 2]>,
    alive: FxHashMap<(State, u32), bool>,
    /// Where the live runs of a state through a string before a class are in `runs`.
    known: FxHashMap<(State, u32, u32), Range<u32>>,
    runs: Vec<Run>,
}

impl Lookahead {
    /// `inputs` has the string that each label has for the cascade.
    pub fn new(partitions: &Fsa, inputs: &[u32], cascade: &Cascade) -> Self {
        let mut class_of = vec![ANYTHING; partitions.state_count()];
        let mut classes = SliceInterner::starting_with(&[]);
        let mut ways = Vec::new();
        let mut firsts = vec![1];
        for state in partitions.leaves_first().unwrap_or_default() {
            ways.clear();
            ways.extend(partitions.arcs(state).iter().map(|arc| [inputs[arc.label], class_of[arc.target]]));
            ways.sort_unstable();
            ways.dedup();
            class_of[state] = classes.intern(ways.as_flattened());
            let first = |&[input, next]: &[u32; 2]| match cascade.strings[input].first() {
                Some(&symbol) => Firsts::checked_shl(1, symbol.0).unwrap_or(1),
                None => firsts[next as usize],
            };
            if firsts.len() < classes.count() {
                firsts.push(ways.iter().map(first).fold(0, |all, one| all | one));
            }
        }
        Self {
            class_of,
            classes,
            firsts,
            readable: Vec::new(),
            alive: FxHashMap::default(),
            known: FxHashMap::default(),
            runs: Vec::new(),
        }
    }

    /// The runs from `state` through `input` after which a word can be finished from `target`.
    pub fn runs(&mut self, cascade: &mut Cascade, state: State, input: u32, target: State) -> &[Run] {
        let key = (state, input, self.class_of[target]);
        let Range { start, end } = self.known.get(&key).cloned().unwrap_or_else(|| {
            let start = self.runs.len() as u32;
            for number in cascade.runs(state, input) {
                let run = cascade.run(number);
                if self.is_alive(cascade, run, key.2, 0) {
                    self.runs.push(run);
                }
            }
            self.known.entry(key).or_insert(start..self.runs.len() as u32).clone()
        });
        &self.runs[start as usize..end as usize]
    }

    /// Most guesses fail at the very next symbol.
    fn can_go_on(&mut self, cascade: &mut Cascade, state: State, class: u32) -> bool {
        self.readable.resize(self.readable.len().max(state.index() + 1), [1, 1]);
        let [tried, readable] = &mut self.readable[state];
        let firsts = self.firsts[class as usize];
        while firsts & *readable == 0 && firsts & !*tried != 0 {
            let symbol = (firsts & !*tried).trailing_zeros();
            let string = cascade.strings.intern(&[Label(symbol)]);
            *tried |= 1 << symbol;
            *readable |= Firsts::from(!cascade.runs(state, string).is_empty()) << symbol;
        }
        firsts & *readable != 0
    }

    fn is_alive(&mut self, cascade: &mut Cascade, run: Run, class: u32, depth: usize) -> bool {
        if class == ANYTHING || run.rest != 0 || depth > DEEPEST {
            return true;
        } else if !self.can_go_on(cascade, run.state, class) {
            return false;
        } else if let Some(&known) = self.alive.get(&(run.state, class)) {
            return known;
        }
        let is_alive = (0..self.classes[class].len()).step_by(2).any(|at| {
            let input = self.classes[class][at];
            let next = self.classes[class][at + 1];
            cascade.runs(run.state, input).any(|number| {
                let run = cascade.run(number);
                self.is_alive(cascade, run, next, depth + 1)
            })
        });
        self.alive.insert((run.state, class), is_alive);
        is_alive
    }
}
