//! The results of one query or word, in buffers that are used again for the next.

mod memory;
mod order;
mod rank;

use self::memory::Recollections;
use super::demands::Demands;
use super::extent::Extent;
use super::generate::Descent;
use super::identify::Identifier;
use super::paths::{Listed, Path, Paths};
use super::values::{Combination, Combinations, Respelling};
use super::{EntryId, Frozen, Matching, Word};
use crate::grammar::{Symbol, Value};

#[derive(Clone, Copy)]
struct Hit {
    values: Combination,
    /// In [`Found::paths`].
    path: u32,
    /// In [`Found::entries`].
    entries: Extent,
}

#[derive(Default)]
pub struct Found {
    pub(super) paths: Paths,
    /// So many of those have been made hits.
    settled: usize,
    hits: Vec<Hit>,
    entries: Vec<EntryId>,
    pub(super) memory: Recollections,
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
    weights: Vec<f64>,
    /// The highest weight that each path can have, with its number.
    bounds: Vec<(f64, usize)>,
    pub(super) demands: Demands,
    pub(super) descent: Descent,
}

/// Tell the results of one machine apart that are written differently.
#[derive(Clone, Copy)]
pub struct Fingerprints {
    /// That of the values and the spelling rules.
    pub values: u64,
    /// That of those and of all tapes but the main one and the form's.
    pub skeleton: u64,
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
        let mut word = Word { entries: self.entries(at).to_vec(), ..self.bare_word(at, machine) };
        machine.fill_tapes(self.path_of(&self.hits[at]), &mut word);
        word
    }

    /// Result number `at` with just its values and its spelling rules.
    pub fn bare_word(&self, at: usize, machine: &Frozen) -> Word {
        self.combinations().bare_word(self.hits[at].values, machine)
    }

    /// One tape of result number `at`.
    pub fn tape(&self, at: usize, tape: usize, machine: &Frozen) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        machine.spell(self.path_of(&self.hits[at]), tape, &mut symbols);
        symbols
    }

    #[inline]
    pub fn values(&self, at: usize) -> &[Value] {
        self.combinations().values(self.hits[at].values)
    }

    #[inline]
    pub fn fingerprints(&self, at: usize) -> Fingerprints {
        let path = self.summary(at);
        Fingerprints { values: path.values, skeleton: path.skeleton() }
    }

    #[inline]
    fn summary(&self, at: usize) -> &Path {
        &self.paths.all[self.hits[at].path as usize]
    }

    #[inline]
    fn combinations(&self) -> &Combinations {
        &self.memory.present.combinations
    }

    /// So many outputs of the path of result number `at` hold all of its main tape.
    #[inline]
    pub fn stem_length(&self, at: usize) -> usize {
        self.summary(at).stem_length as usize
    }

    #[inline]
    pub(super) fn listed_morphemes(&self, at: usize) -> &[Listed] {
        self.summary(at).morphemes.of(&self.paths.morphemes)
    }

    /// The outputs of result number `at`, for [`TapeTexts`](super::TapeTexts).
    #[inline]
    pub fn path(&self, at: usize) -> &[u32] {
        self.path_of(&self.hits[at])
    }

    #[inline]
    pub fn has_own_lemma(&self, at: usize) -> bool {
        self.derivation(at).is_some()
    }

    /// The number of its kind of derived word, if that has a lemma of its own.
    #[inline]
    pub(super) fn derivation(&self, at: usize) -> Option<usize> {
        self.hits[at].values.own_lemma.map(usize::from)
    }

    #[inline]
    pub fn entries(&self, at: usize) -> &[EntryId] {
        self.hits[at].entries.of(&self.entries)
    }

    #[inline]
    fn path_of(&self, hit: &Hit) -> &[u32] {
        self.paths.all[hit.path as usize].outputs.of(&self.paths.outputs)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.paths.clear();
        self.settled = 0;
        self.hits.clear();
        self.entries.clear();
        self.wanted = None;
        self.is_capped = false;
    }

    /// Makes results of the paths that were added.
    pub(super) fn settle(&mut self, machine: &Frozen) {
        let combinations = &mut self.memory.of(machine).combinations;
        if self.hits.is_empty() && combinations.is_full() {
            *combinations = Combinations::new(machine);
        }
        let new = self.settled..self.paths.all.len();
        self.settled = new.end;
        let wants_likeliest = self.matching.is_some_and(|matching| matching.wants_likeliest);
        if wants_likeliest && self.cues.is_empty() && new.start == 0 && new.end > 1 {
            self.identify_likeliest(machine);
        } else {
            new.for_each(|path| self.identify(path, machine));
        }
        self.order(machine);
    }

    /// Makes a hit of the path with this `number`, for each way to choose the entries of its morphemes.
    #[inline]
    fn identify(&mut self, number: usize, machine: &Frozen) {
        let combinations = &mut self.memory.present.combinations;
        let Paths { all, outputs, morphemes, .. } = &self.paths;
        let path = &all[number];
        let values = combinations.of_path(path.values, path.outputs.of(outputs), machine);
        if values.respelling == Respelling::Letters && self.matching.is_some_and(|matching| matching.is_strict)
        {
            return;
        }
        self.identifier.choose(path.morphemes.of(morphemes), combinations.row(values), machine, &mut self.entries);
        for &entries in &self.identifier.choices {
            let has_any =
                |wanted: &Vec<EntryId>| entries.of(&self.entries).iter().any(|entry| wanted.contains(entry));
            if self.wanted.as_ref().is_none_or(has_any) {
                self.hits.push(Hit { values, path: number as u32, entries });
            }
        }
    }
}
