//! The results of one query or word, in buffers that are used again for the next.
//!
//! Results differ endlessly in their main tape and their form. All else, the *skeleton*, repeats: a
//! language has few patterns, affixes and sets of values. A skeleton is decoded once and kept.

use std::ops::Range;

use super::analyze::Branch;
use super::file::Section;
use super::notes::Verdicts;
use super::spelling::Typed;
use super::{Frozen, Word};
use crate::automata::SliceInterner;
use crate::grammar::{NOTHING, Symbol, Value};

/// Past this many, or this many records in their keys, the skeletons are forgotten.
const MOST_SKELETONS: usize = 20_000;
const MOST_RECORDS: usize = 400_000;

#[derive(Default)]
pub struct Skeleton {
    /// With the main tape and the form empty.
    pub word: Word,
    /// For whoever prints results: text that depends on the skeleton alone, and where its parts end.
    pub printed: Vec<u8>,
    pub ends: Vec<usize>,
    pub(super) verdicts: Verdicts,
    /// The first values, which mostly decide the order of results.
    pub(super) rank: u128,
}

#[derive(Clone)]
struct Hit {
    skeleton: usize,
    /// In [`Found::own`].
    own: [Range<usize>; 2],
}

#[derive(Default)]
pub struct Found {
    hits: Vec<Hit>,
    /// The symbols of the main tape and of the form, for all hits, and the numbers of those tapes.
    own: [Vec<Symbol>; 2],
    own_tapes: [usize; 2],
    /// For each skeleton, the machine that it is from and the shared records that make it.
    keys: SliceInterner,
    key: Vec<u32>,
    skeletons: Vec<Skeleton>,
    /// There are more results than the limit allows.
    pub is_capped: bool,
    pub(super) typed: Typed,
    pub(super) path: Vec<u32>,
    pub(super) branches: Vec<Branch>,
}

/// Drops the morpheme boundaries from `start` on that do not stand between two symbols.
fn tidy(tape: &mut Vec<Symbol>, start: usize) {
    let mut end = start;
    for at in start..tape.len() {
        tape[end] = tape[at];
        end += usize::from(tape[at] != NOTHING || end > start && tape[end - 1] != NOTHING);
    }
    tape.truncate(end - usize::from(end > start && tape[end - 1] == NOTHING));
}

impl Found {
    #[inline]
    pub fn count(&self) -> usize {
        self.hits.len()
    }

    pub fn words(&self) -> Vec<Word> {
        let whole = |hit: &Hit| {
            let mut word = self.skeletons[hit.skeleton].word.clone();
            (0..2).for_each(|at| word.tapes[self.own_tapes[at]] = self.own[at][hit.own[at].clone()].to_vec());
            word
        };
        self.hits.iter().map(whole).collect()
    }

    /// The skeleton, the main tape and the form of result number `at`.
    #[inline]
    pub fn parts(&mut self, at: usize) -> (&mut Skeleton, [&[Symbol]; 2]) {
        let Hit { skeleton, own: [main, form] } = self.hits[at].clone();
        (&mut self.skeletons[skeleton], [&self.own[0][main], &self.own[1][form]])
    }

    /// Whether result number `at` has the form of the one before it.
    #[inline]
    pub fn repeats_form(&self, at: usize) -> bool {
        let form = |at: usize| &self.own[1][self.hits[at].own[1].clone()];
        at > 0 && form(at).iter().eq(form(at - 1))
    }

    pub fn retain(&mut self, keep: impl Fn(&Word) -> bool) {
        let mut words = self.words().into_iter();
        self.hits.retain(|_| words.next().is_some_and(|word| keep(&word)));
    }

    #[inline]
    pub fn clear(&mut self) {
        self.hits.clear();
        self.own.iter_mut().for_each(Vec::clear);
        self.is_capped = false;
        if self.skeletons.len() > MOST_SKELETONS || self.keys.volume() > MOST_RECORDS {
            (self.keys, self.skeletons) = Default::default();
        }
    }

    /// Adds the word that the outputs on `self.path` make.
    pub(super) fn add_path(&mut self, machine: &Frozen) {
        let (outputs, starts) = (machine.words(Section::Outputs), [self.own[0].len(), self.own[1].len()]);
        self.own_tapes = machine.own_tapes;
        self.key.clear();
        self.key.push(machine.serial);
        let [main, form] = &mut self.own;
        for &output in &self.path {
            let (shared, [on_main, on_form]) = outputs.output(output);
            self.key.push(shared);
            self.key.truncate(self.key.len() - usize::from(shared == 0));
            on_main.iter().for_each(|symbol| main.push(symbol));
            on_form.iter().for_each(|symbol| form.push(symbol));
        }
        if main[starts[0]..].contains(&NOTHING) {
            tidy(main, starts[0]);
        }
        let skeleton = self.keys.intern(&self.key) as usize;
        if skeleton == self.skeletons.len() {
            self.skeletons.push(Skeleton::of(&self.key[1..], machine));
        }
        self.hits.push(Hit { skeleton, own: [starts[0]..self.own[0].len(), starts[1]..self.own[1].len()] });
    }

    /// Orders the words by their features and then their size, drops repeats, and keeps at most `limit`.
    pub(super) fn settle(&mut self, limit: usize) {
        if self.hits.len() <= limit.min(1) {
            return;
        }
        let Self { hits, own, skeletons, .. } = self;
        let rest = |hit: &Hit| {
            let (Word { values, tapes }, own) =
                (&skeletons[hit.skeleton].word, [0, 1].map(|at| &own[at][hit.own[at].clone()]));
            (values, tapes.iter().map(Vec::len).sum::<usize>() + own[0].len() + own[1].len(), own, tapes)
        };
        let order = |a: &Hit, b: &Hit| {
            skeletons[a.skeleton].rank.cmp(&skeletons[b.skeleton].rank).then_with(|| rest(a).cmp(&rest(b)))
        };
        hits.sort_unstable_by(order);
        hits.dedup_by(|a, b| order(a, b).is_eq());
        self.is_capped |= self.hits.len() > limit;
        self.hits.truncate(limit);
    }
}

impl Skeleton {
    fn of(records: &[u32], machine: &Frozen) -> Self {
        let vocabulary = machine.vocabulary();
        let mut word = Word {
            values: vec![0; vocabulary.features.count()],
            tapes: vec![Vec::new(); vocabulary.tapes.len()],
        };
        for (values, symbols) in records.iter().map(|&record| machine.words(Section::Outputs).shared(record))
        {
            for (feature, value) in values.halves() {
                word.values.get_mut(feature).into_iter().for_each(|slot| *slot = value as Value & 127);
            }
            symbols.halves().for_each(|(tape, symbol)| {
                word.tapes.get_mut(tape).into_iter().for_each(|tape| tape.push(symbol))
            });
        }
        word.tapes.iter_mut().for_each(|tape| tidy(tape, 0));
        let rank = u128::from_be_bytes(std::array::from_fn(|at| word.values.get(at).copied().unwrap_or(0)));
        Self { word, rank, ..Self::default() }
    }
}
