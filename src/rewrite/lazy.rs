//! A cascade that is composed only as far as real words lead, for rules that are too many to compose whole.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::automata::{EPSILON, Fsa, IdInterner, Label, SliceInterner, State, output_of, path_to};
use crate::grammar::Symbol;

/// Read after the last symbol of a word.
pub const END: Symbol = Label(u32::MAX);

/// A run is cut short when it has this many open ends, or this many moves that read nothing.
const WIDEST: usize = 200;
const MOST_INSERTIONS: usize = 6;

/// What is written, and where it leads.
type Move = (Label, State);

enum LazyTransducer<'a> {
    Identity,
    Whole(&'a Fsa),
    Composed(Box<Composition<'a>>),
}

struct Composition<'a> {
    first: LazyTransducer<'a>,
    second: LazyTransducer<'a>,
    /// The flag says that `second` has moved alone since the last shared symbol.
    states: IdInterner<State, (State, State, bool)>,
    /// Where the moves of a state on an input are in `moves`.
    known: FxHashMap<(State, Label), Range<u32>>,
    moves: Vec<Move>,
}

impl<'a> LazyTransducer<'a> {
    fn of(stages: &[&'a Fsa]) -> Self {
        match stages {
            [] => Self::Identity,
            [only] => Self::Whole(only),
            _ => {
                let (first, second) = stages.split_at(stages.len() / 2);

                Self::Composed(Box::new(Composition {
                    first: Self::of(first),
                    second: Self::of(second),
                    states: IdInterner::starting_with((State::START, State::START, false)),
                    known: FxHashMap::default(),
                    moves: Vec::new(),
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

    /// Appends the moves that read `input`, which may be ε.
    fn moves(&mut self, state: State, input: Label, found: &mut Vec<Move>) {
        match self {
            Self::Identity if input == EPSILON => {}
            Self::Identity => found.push((input, State::START)),
            Self::Whole(fsa) => found
                .extend(fsa.arcs_reading(state, input).iter().map(|arc| (output_of(arc.label), arc.target))),
            Self::Composed(both) => {
                let known = both.known.get(&(state, input)).cloned();
                let Range { start, end } = known.unwrap_or_else(|| both.work_out(state, input, found));
                found.extend_from_slice(&both.moves[start as usize..end as usize]);
            }
        }
    }

    fn volume(&self) -> usize {
        if let Self::Composed(both) = self {
            3 * both.known.len() + both.moves.len() + both.first.volume() + both.second.volume()
        } else {
            0
        }
    }
}

impl Composition<'_> {
    /// `stack` is left as it was.
    fn work_out(&mut self, state: State, input: Label, stack: &mut Vec<Move>) -> Range<u32> {
        let Self { first, second, states, moves, .. } = self;
        let (p, q, second_has_moved) = states[state];
        let start = moves.len() as u32;
        let bottom = stack.len();
        first.moves(p, input, stack);
        let top = stack.len();
        for at in bottom..top {
            let (middle, p) = stack[at];
            if middle != EPSILON {
                second.moves(q, middle, stack);
            } else if !second_has_moved {
                stack.push((EPSILON, q));
            }
            moves.extend(stack.drain(top..).map(|(output, q)| (output, states.intern((p, q, false)))));
        }
        stack.truncate(bottom);
        if input == EPSILON {
            second.moves(q, EPSILON, stack);
            moves.extend(stack.drain(bottom..).map(|(output, q)| (output, states.intern((p, q, true)))));
        }
        self.known.entry((state, input)).or_insert(start..moves.len() as u32).clone()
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

/// A run under way: its last symbol in [`Cascade::written`], its state, and how much it has read.
type Open = (usize, State, usize);

pub struct Cascade<'a> {
    transducer: LazyTransducer<'a>,
    pub strings: SliceInterner<Symbol>,
    /// Where the runs of a state through a string are in `runs`.
    known: FxHashMap<(State, u32), Range<u32>>,
    runs: Vec<Run>,
    /// Buffers. `written` is a tree of symbols, each with its parent, and the root is empty.
    moves: Vec<Move>,
    open: Vec<Open>,
    written: Vec<(usize, Symbol)>,
    symbols: Vec<Symbol>,
}

impl<'a> Cascade<'a> {
    pub fn new(stages: impl IntoIterator<Item = &'a Fsa>) -> Self {
        Self {
            transducer: LazyTransducer::of(&stages.into_iter().collect::<Vec<_>>()),
            strings: SliceInterner::starting_with(&[]),
            known: FxHashMap::default(),
            runs: Vec::new(),
            moves: Vec::new(),
            open: Vec::new(),
            written: Vec::new(),
            symbols: Vec::new(),
        }
    }

    /// The memory in use, in the units of [`Calculus::check`](crate::automata::Calculus::check).
    pub fn volume(&self) -> usize {
        self.transducer.volume() + 3 * self.known.len() + 2 * self.runs.len() + self.strings.volume()
    }

    /// The numbers of the ways to read `string`. Insertions come before a symbol, and [`END`] leads
    /// to state 0.
    pub fn runs(&mut self, state: State, string: u32) -> Range<u32> {
        if let Some(known) = self.known.get(&(state, string)) {
            return known.clone();
        }
        let mut runs = self.find_runs(state, string);
        runs.sort_unstable();
        runs.dedup();
        let start = self.runs.len() as u32;
        self.runs.extend(runs);
        self.known.entry((state, string)).or_insert(start..self.runs.len() as u32).clone()
    }

    pub fn run(&self, number: u32) -> Run {
        self.runs[number as usize]
    }

    fn find_runs(&mut self, state: State, string: u32) -> Vec<Run> {
        let mut open = std::mem::take(&mut self.open);
        let mut runs = Vec::new();
        open.push((0, state, 0));
        self.written.clear();
        self.written.push((0, EPSILON));
        for _ in 0..self.strings[string].len() + MOST_INSERTIONS {
            let count = open.len();
            for number in 0..count {
                let (last, state, at) = open[number];
                let Some(&symbol) = self.strings[string].get(at) else {
                    runs.push(self.ended(open[number], string));
                    continue;
                };
                if symbol == END && self.transducer.is_final(state) {
                    runs.push(self.ended((last, State::START, at + 1), string));
                }
                for (read, at) in
                    [(EPSILON, at), (symbol, at + 1)].into_iter().filter(|(read, _)| *read != END)
                {
                    self.transducer.moves(state, read, &mut self.moves);
                    for (output, target) in self.moves.drain(..) {
                        open.push((self.written.len(), target, at));
                        self.written.push((last, output));
                    }
                }
            }
            open.drain(..count);
            if open.is_empty() || open.len() > WIDEST {
                break;
            }
        }
        runs.extend(open.drain(..).map(|unfinished| self.ended(unfinished, string)));
        self.open = open;
        runs
    }

    fn ended(&mut self, (last, state, at): Open, string: u32) -> Run {
        let Self { strings, written, symbols, .. } = self;
        path_to(last, |at| written[at], symbols);
        let written = strings.intern(symbols);
        strings[string][at..].clone_into(symbols);
        Run { written, state, rest: if symbols.is_empty() { 0 } else { strings.intern(symbols) } }
    }
}
