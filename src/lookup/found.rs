//! The results of one query or word, in buffers that are used again for the next.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::layout::Output;
use super::skeletons::{Key, Known, Skeleton, Skeletons};
use super::{Frozen, Trails, Word};
use crate::grammar::{Script, Symbol};

#[derive(Clone)]
struct Hit {
    skeleton: Known,
    /// In [`Found::records`].
    records: Range<usize>,
}

/// The results of some words that are still to be asked for.
#[derive(Default)]
struct Ahead {
    /// The serial number of their machine.
    machine: u32,
    hits: Vec<Hit>,
    /// For each word, its part of `hits`, if it could be followed.
    spans: Vec<Option<Range<usize>>>,
    /// How many of [`Found::records`] are theirs.
    records: usize,
}

#[derive(Default)]
pub struct Found {
    /// Hits whose skeletons are yet to be looked up. Doing that in one go overlaps the waits for memory.
    paths: Vec<(Key, Range<usize>)>,
    ahead: Ahead,
    hits: Vec<Hit>,
    /// The own records on the path of each hit, from the last to the first.
    records: Vec<u32>,
    skeletons: Skeletons,
    /// There are more results than the limit allows.
    pub is_capped: bool,
    symbols: Vec<Symbol>,
    pub(super) path: Vec<Output>,
    pub(super) trails: Trails,
}

/// One result, for printing.
pub struct Printable<'a> {
    /// Tells its skeleton from all others: an era, and a small number in it.
    pub skeleton: (usize, usize),
    /// Results with the same number here have the same main tape and form.
    pub stem: usize,
    records: &'a [u32],
}

impl Printable<'_> {
    /// Appends the main tape, or with 1 the form.
    #[inline]
    pub fn write(&self, machine: &Frozen, own_tape: usize, script: Script, text: &mut Vec<u8>) {
        machine.write(self.records, own_tape, script, text);
    }
}

impl Found {
    #[inline]
    pub fn count(&self) -> usize {
        self.hits.len()
    }

    /// `machine` is the one that found them.
    pub fn words(&self, machine: &Frozen) -> Vec<Word> {
        let whole = |hit: &Hit| {
            let mut word = self.skeletons.word(hit.skeleton).clone();
            for (own_tape, tape) in machine.own_tapes.into_iter().enumerate() {
                machine.spell(&self.records[hit.records.clone()], own_tape, &mut word.tapes[tape]);
            }
            word
        };
        self.hits.iter().map(whole).collect()
    }

    #[inline]
    pub fn printable(&self, at: usize) -> Printable<'_> {
        let Hit { skeleton, records } = self.hits[at].clone();
        Printable {
            skeleton: (self.skeletons.era, skeleton.number as usize),
            stem: records.start,
            records: &self.records[records],
        }
    }

    /// Result number `at`, with its main tape and its form empty.
    pub fn skeleton(&self, at: usize) -> &Word {
        self.skeletons.word(self.hits[at].skeleton)
    }

    /// Fills `notes` with those of result number `at`, as [`Frozen::find_notes`] does.
    pub fn notes<'a>(&mut self, at: usize, machine: &'a Frozen, notes: &mut Vec<(usize, &'a str)>) {
        let Hit { skeleton, records } = self.hits[at].clone();
        machine.spell(&self.records[records], 0, &mut self.symbols);
        let Skeleton { word, verdicts } = &mut self.skeletons.all[skeleton.number as usize];
        machine.find_notes(word, &self.symbols, verdicts, notes);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.paths.clear();
        self.hits.clear();
        self.records.truncate(self.ahead.records);
        self.is_capped = false;
        if self.ahead.hits.is_empty() {
            self.skeletons.forget_if_many();
        }
    }

    /// Clears what was found ahead too.
    pub(super) fn reset(&mut self) {
        self.ahead.hits.clear();
        self.ahead.spans.clear();
        self.ahead.records = 0;
        self.clear();
    }

    /// How many paths were added and are not settled.
    #[inline]
    pub(super) fn paths(&self) -> usize {
        self.paths.len()
    }

    /// The own records of each of those paths from number `first` on.
    pub(super) fn records_of_paths(&self, first: usize) -> impl Iterator<Item = &[u32]> {
        self.paths[first..].iter().map(|(_, records)| &self.records[records.clone()])
    }

    /// Sets the paths aside for [`Found::recall`].
    pub(super) fn keep(&mut self, spans: Vec<Option<Range<usize>>>, machine: &Frozen) {
        self.resolve(machine);
        let hits = std::mem::replace(&mut self.hits, std::mem::take(&mut self.ahead.hits));
        self.ahead = Ahead { machine: machine.serial, hits, spans, records: self.records.len() };
    }

    /// The numbers of the skeletons that were found ahead.
    pub fn skeletons_ahead(&self) -> impl Iterator<Item = usize> {
        self.ahead.hits.iter().map(|hit| hit.skeleton.number as usize)
    }

    /// Takes up the results of word number `at` of those set aside. `false` if `machine` gave none.
    #[inline]
    pub(super) fn recall(&mut self, at: usize, machine: &Frozen) -> bool {
        let span = self.ahead.spans.get(at).filter(|_| self.ahead.machine == machine.serial);
        let Some(span) = span.cloned().flatten() else { return false };
        self.clear();
        self.hits.extend_from_slice(&self.ahead.hits[span]);
        self.order(machine);
        true
    }

    /// Adds the word that a path makes with each of `lasts` after it. The path goes `backwards`.
    #[inline]
    pub(super) fn add(
        &mut self,
        machine: &Frozen,
        backwards: impl Iterator<Item = Output>,
        lasts: impl IntoIterator<Item = Output>,
    ) {
        let Self { paths, records, skeletons, .. } = self;
        let mut lasts = lasts.into_iter();
        let Some(mut last) = lasts.next() else { return };
        let (base, mut key, mut start) = (machine.key_base, Key::empty(machine), records.len());
        records.push(last.own);
        for Output { own, shared } in backwards {
            records.push(own);
            key = skeletons.extended(key, shared, select_unpredictable(shared == 0, 1, base));
        }
        loop {
            paths.push((skeletons.extended(key, last.shared, base), start..records.len()));
            let Some(next) = lasts.next() else { return };
            if std::mem::replace(&mut last, next).own != next.own {
                let end = records.len();
                records.extend_from_within(std::mem::replace(&mut start, end)..);
                records[start] = next.own;
            }
        }
    }

    fn resolve(&mut self, machine: &Frozen) {
        let Self { paths, hits, skeletons, .. } = self;
        hits.extend(
            paths.drain(..).map(|(key, records)| Hit { skeleton: skeletons.find(key, machine), records }),
        );
    }

    /// Makes results of the paths that were added.
    pub(super) fn settle(&mut self, machine: &Frozen) {
        self.resolve(machine);
        self.order(machine);
    }

    /// Orders the words by their features and then their size, drops repeats, and keeps no more than
    /// the machine's limit.
    #[inline]
    fn order(&mut self, machine: &Frozen) {
        if self.hits.len() > 1 {
            self.hits.sort_unstable_by_key(|hit| hit.skeleton.rank);
            if self.hits.windows(2).any(|two| two[0].skeleton.rank == two[1].skeleton.rank) {
                self.break_ties(machine);
            }
        }
        self.is_capped |= self.hits.len() > machine.limits.results;
        self.hits.truncate(machine.limits.results);
    }

    fn break_ties(&mut self, machine: &Frozen) {
        let Self { hits, records, skeletons, symbols, .. } = self;
        let (mut settled, mut spelt) = (Vec::with_capacity(hits.len()), Vec::new());
        for tied in hits.chunk_by(|a, b| a.skeleton.rank == b.skeleton.rank) {
            if let [only] = tied {
                settled.push(only.clone());
                continue;
            }
            let mut spell = |hit: &Hit, own_tape| {
                machine.spell(&records[hit.records.clone()], own_tape, symbols);
                spelt.extend_from_slice(symbols);
                spelt.len() - symbols.len()..spelt.len()
            };
            let mut tied: Vec<_> = tied.iter().map(|hit| (hit, [spell(hit, 0), spell(hit, 1)])).collect();
            let order = |(hit, own): &(&Hit, [Range<usize>; 2])| {
                let (Word { values, tapes }, own) =
                    (skeletons.word(hit.skeleton), own.clone().map(|at| &spelt[at]));
                (values, tapes.iter().map(Vec::len).sum::<usize>() + own[0].len() + own[1].len(), own, tapes)
            };
            tied.sort_unstable_by_key(order);
            tied.dedup_by(|a, b| order(a) == order(b));
            settled.extend(tied.into_iter().map(|(hit, _)| hit.clone()));
            spelt.clear();
        }
        *hits = settled;
    }
}
