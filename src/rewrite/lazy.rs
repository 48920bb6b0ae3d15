//! A cascade that is composed only as far as real words lead. Composed whole, thirty rules would
//! need states for countless strings that no lexicon has.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::automata::{EPSILON, Fsa, Interner, Label, SliceInterner, State, output_of};
use crate::grammar::Symbol;

/// Read after the last symbol of a word.
pub const END: Symbol = Symbol::MAX;

/// A run is cut short when it has this many open ends, or this many moves that read nothing.
const WIDEST: usize = 200;
const MOST_INSERTIONS: usize = 6;

type Moves = Rc<[(Label, State)]>;

enum Transducer<'a> {
    Identity,
    Whole(&'a Fsa),
    Composed(Box<Composition<'a>>),
}

struct Composition<'a> {
    first: Transducer<'a>,
    second: Transducer<'a>,
    /// The flag says that `second` has moved alone since the last shared symbol.
    states: Interner<(State, State, bool)>,
    moves: FxHashMap<(State, Label), Moves>,
}

impl<'a> Transducer<'a> {
    fn of(stages: &[&'a Fsa]) -> Self {
        match stages {
            [] => Self::Identity,
            [only] => Self::Whole(only),
            _ => {
                let (first, second) = stages.split_at(stages.len() / 2);
                let (states, moves) = (Interner::starting_with((0, 0, false)), FxHashMap::default());
                Self::Composed(Box::new(Composition {
                    first: Self::of(first),
                    second: Self::of(second),
                    states,
                    moves,
                }))
            }
        }
    }

    fn is_final(&self, state: State) -> bool {
        match self {
            Self::Identity => true,
            Self::Whole(fsa) => fsa.is_final(state),
            Self::Composed(both) => {
                both.first.is_final(both.states[state].0) && both.second.is_final(both.states[state].1)
            }
        }
    }

    /// What is written and where it leads, for each move that reads `input`, which may be ε.
    fn moves(&mut self, state: State, input: Label) -> Moves {
        match self {
            Self::Identity => (input != EPSILON).then_some((input, 0)).into_iter().collect(),
            Self::Whole(fsa) => {
                fsa.arcs_reading(state, input).iter().map(|arc| (output_of(arc.label), arc.target)).collect()
            }
            Self::Composed(both) => both.moves(state, input),
        }
    }

    fn volume(&self) -> usize {
        if let Self::Composed(both) = self {
            4 * both.moves.len() + both.first.volume() + both.second.volume()
        } else {
            0
        }
    }
}

impl Composition<'_> {
    fn moves(&mut self, state: State, input: Label) -> Moves {
        if let Some(known) = self.moves.get(&(state, input)) {
            return known.clone();
        }
        let ((p, q, second_has_moved), mut moves) = (self.states[state], Vec::new());
        for &(middle, p) in self.first.moves(p, input).iter() {
            if middle != EPSILON {
                moves.extend(self.second.moves(q, middle).iter().map(|&(output, q)| (output, (p, q, false))));
            } else if !second_has_moved {
                moves.push((EPSILON, (p, q, false)));
            }
        }
        if input == EPSILON {
            moves.extend(self.second.moves(q, EPSILON).iter().map(|&(output, q)| (output, (p, q, true))));
        }
        let moves: Moves = moves.into_iter().map(|(output, key)| (output, self.states.intern(key))).collect();
        self.moves.insert((state, input), moves.clone());
        moves
    }
}

/// One way through a string. Strings are numbers in [`Cascade::strings`], and 0 is the empty one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    pub written: u32,
    pub state: State,
    /// What is still to be read, if the run was cut short.
    pub rest: u32,
}

pub struct Cascade<'a> {
    transducer: Transducer<'a>,
    pub strings: SliceInterner,
    runs: FxHashMap<(State, u32), Rc<[Run]>>,
}

impl<'a> Cascade<'a> {
    pub fn new(stages: impl IntoIterator<Item = &'a Fsa>) -> Self {
        let mut strings = SliceInterner::default();
        strings.intern(&[]);
        Self {
            transducer: Transducer::of(&stages.into_iter().collect::<Vec<_>>()),
            strings,
            runs: FxHashMap::default(),
        }
    }

    /// The memory in use, in the units of [`Calculus::check`](crate::automata::Calculus::check).
    pub fn volume(&self) -> usize {
        self.transducer.volume() + 4 * self.runs.len() + self.strings.volume()
    }

    /// The ways to read `string`. Insertions come before a symbol, and [`END`] leads to state 0.
    pub fn runs(&mut self, state: State, string: u32) -> Rc<[Run]> {
        if let Some(known) = self.runs.get(&(state, string)) {
            return known.clone();
        }
        let input = self.strings[string].to_vec();
        let (mut open, mut ends) = (vec![(Vec::new(), state, 0)], Vec::new());
        for _ in 0..input.len() + MOST_INSERTIONS {
            for (written, state, at) in std::mem::take(&mut open) {
                let Some(&symbol) = input.get(at) else {
                    ends.push((written, state, at));
                    continue;
                };
                if symbol == END && self.transducer.is_final(state) {
                    ends.push((written.clone(), 0, at + 1));
                }
                for (read, at) in
                    [(EPSILON, at), (symbol, at + 1)].into_iter().filter(|(read, _)| *read != END)
                {
                    for &(output, target) in self.transducer.moves(state, read).iter() {
                        open.push((
                            written.iter().copied().chain((output != EPSILON).then_some(output)).collect(),
                            target,
                            at,
                        ));
                    }
                }
            }
            if open.len() > WIDEST {
                break;
            }
        }
        let run = |(written, state, at): (Vec<Symbol>, State, usize)| Run {
            written: self.strings.intern(&written),
            state,
            rest: self.strings.intern(&input[at..]),
        };
        let mut runs: Vec<Run> = ends.into_iter().chain(open).map(run).collect();
        runs.sort_unstable();
        runs.dedup();
        self.runs.entry((state, string)).or_insert(runs.into()).clone()
    }
}
