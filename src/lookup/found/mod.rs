//! The results of one query or word, in buffers that are used again for the next.

mod order;
mod rank;

use std::hint::select_unpredictable;
use std::ops::Range;

use super::identify::{Identifier, Morphemes};
use super::layout::Output;
use super::skeletons::{Key, Known, Respelling, Skeletons};
use super::{EntryId, Frozen, Matching, Trails, Word};
use crate::grammar::{Script, Symbol};

#[derive(Clone)]
struct Hit {
    skeleton: Known,
    /// In [`Found::records`].
    records: Range<usize>,
    /// In [`Found::entries`].
    entries: Range<usize>,
}

/// The results of some words that are still to be asked for.
#[derive(Default)]
struct Ahead {
    /// The serial number of their machine.
    machine: u32,
    hits: Vec<Hit>,
    /// For each word, its part of `hits`, if it could be followed.
    spans: Vec<Option<Range<usize>>>,
    /// How many of [`Found::records`] and of [`Found::entries`] are theirs.
    records: usize,
    entries: usize,
}

#[derive(Default)]
pub struct Found {
    /// Hits whose skeletons are yet to be looked up. Doing that in one go overlaps the waits for memory.
    paths: Vec<(Key, Range<usize>)>,
    ahead: Ahead,
    hits: Vec<Hit>,
    /// The own records on the path of each hit, from the last to the first.
    records: Vec<u32>,
    entries: Vec<EntryId>,
    skeletons: Skeletons,
    identifier: Identifier,
    /// Only words with one of these entries are kept.
    pub(super) wanted: Option<Vec<EntryId>>,
    /// How the words were held against the one that was typed. `None` if they were generated.
    pub(super) matching: Option<Matching>,
    /// The grammar's cutoffs apply, since that one has no marks.
    pub(super) has_cutoffs: bool,
    /// The numbers of the grammar's cues that were typed in it.
    pub(super) cues: Vec<usize>,
    /// For analysing the lemma of a query.
    pub(super) spare: Option<Box<Self>>,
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
        (0..self.count()).map(|at| self.word(at, machine)).collect()
    }

    pub fn word(&self, at: usize, machine: &Frozen) -> Word {
        let records = &self.records[self.hits[at].records.clone()];
        let mut word = Word { entries: self.entries(at).to_vec(), ..self.skeleton(at).clone() };
        for (own_tape, tape) in machine.own_tapes.into_iter().enumerate() {
            machine.spell(records, own_tape, &mut word.tapes[tape]);
        }
        let mut main = Morphemes::default();
        main.read_main_tape(records, machine);
        word.morphemes.extend(&main);
        word
    }

    /// Drops the unsettled paths that have other symbols on the main tape.
    pub(super) fn keep_paths_with(&mut self, wanted: &[Symbol], machine: &Frozen) {
        let Self { paths, records, symbols, .. } = self;
        let mut last_spelt = None;
        paths.retain(|(_, own)| {
            if last_spelt.replace(own.start) != Some(own.start) {
                machine.spell(&records[own.clone()], 0, symbols);
            }
            symbols == wanted
        });
    }

    #[inline]
    pub fn printable(&self, at: usize) -> Printable<'_> {
        let Hit { skeleton, records, .. } = self.hits[at].clone();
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

    #[inline]
    pub fn has_own_lemma(&self, at: usize) -> bool {
        self.hits[at].skeleton.has_own_lemma
    }

    #[inline]
    pub fn entries(&self, at: usize) -> &[EntryId] {
        &self.entries[self.hits[at].entries.clone()]
    }

    #[inline]
    pub fn clear(&mut self) {
        self.paths.clear();
        self.hits.clear();
        self.records.truncate(self.ahead.records);
        self.entries.truncate(self.ahead.entries);
        self.wanted = None;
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
        self.ahead.entries = 0;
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

    /// Sets the paths aside for [`Found::recall`]. `spans` has each word's.
    pub(super) fn keep(&mut self, mut spans: Vec<Option<Range<usize>>>, machine: &Frozen) {
        let skeletons = self.find_skeletons(machine);
        for span in spans.iter_mut().flatten() {
            let start = self.hits.len();
            self.identify(span.clone(), &skeletons, machine);
            *span = start..self.hits.len();
        }
        self.paths.clear();
        let hits = std::mem::replace(&mut self.hits, std::mem::take(&mut self.ahead.hits));
        self.ahead = Ahead {
            machine: machine.serial,
            hits,
            spans,
            records: self.records.len(),
            entries: self.entries.len(),
        };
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

    /// One for each path.
    fn find_skeletons(&mut self, machine: &Frozen) -> Vec<Known> {
        self.paths.iter().map(|(key, _)| self.skeletons.find(*key, machine)).collect()
    }

    /// Makes a hit of each of `paths`, for each way to choose the entries of its morphemes.
    fn identify(&mut self, paths: Range<usize>, skeletons: &[Known], machine: &Frozen) {
        let mut last = (usize::MAX, u32::MAX);
        for ((_, records), &skeleton) in self.paths[paths.clone()].iter().zip(&skeletons[paths]) {
            if skeleton.respelling == Respelling::Letters
                && self.matching.is_some_and(|matching| matching.is_strict)
            {
                continue;
            }
            // Paths that differ only in their last arc mostly have the same entries.
            let (last_stem, last_clue) = std::mem::replace(&mut last, (records.start, skeleton.clue));
            if last_stem != records.start {
                self.identifier.main.read_main_tape(&self.records[records.clone()], machine);
            }
            if last_stem != records.start || last_clue != skeleton.clue {
                self.identifier.identify(
                    &mut self.skeletons.clues,
                    skeleton.clue,
                    machine,
                    &mut self.entries,
                );
            }
            for entries in &self.identifier.choices {
                let has_any = |wanted: &Vec<EntryId>| {
                    self.entries[entries.clone()].iter().any(|entry| wanted.contains(entry))
                };
                if self.wanted.as_ref().is_none_or(has_any) {
                    self.hits.push(Hit { skeleton, records: records.clone(), entries: entries.clone() });
                }
            }
        }
    }

    /// Makes results of the paths that were added.
    pub(super) fn settle(&mut self, machine: &Frozen) {
        let skeletons = self.find_skeletons(machine);
        self.identify(0..self.paths.len(), &skeletons, machine);
        self.paths.clear();
        self.order(machine);
    }
}
