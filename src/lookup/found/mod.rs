//! The results of one query or word, in buffers that are used again for the next.

mod order;
mod rank;

use std::ops::Range;

use super::demands::Demands;
use super::generate::Descent;
use super::identify::Identifier;
use super::paths::Paths;
use super::values::{Combination, Combinations, Respelling};
use super::{EntryId, Frozen, Matching, Trails, Word};
use crate::grammar::{Symbol, Value};

#[derive(Clone)]
struct Hit {
    values: Combination,
    fingerprints: Fingerprints,
    /// In the outputs of [`Found::paths`].
    path: Range<usize>,
    /// In [`Found::entries`].
    entries: Range<usize>,
}

/// The combinations of values that one machine has given.
#[derive(Default)]
struct Recollection {
    /// The machine's serial number.
    machine: Option<u32>,
    combinations: Combinations,
}

#[derive(Default)]
pub struct Found {
    /// It lists those that are yet to be made hits, and has the outputs of the others too.
    pub(super) paths: Paths,
    hits: Vec<Hit>,
    entries: Vec<EntryId>,
    /// That of the machine that was asked last, and that of the one before it: guessing asks two in turn.
    memory: Recollection,
    other_memory: Recollection,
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
    pub(super) demands: Demands,
    pub(super) descent: Descent,
    pub(super) trails: Trails,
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
        self.memory.combinations.bare_word(self.hits[at].values, machine)
    }

    /// One tape of result number `at`.
    pub fn tape(&self, at: usize, tape: usize, machine: &Frozen) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        machine.spell(self.path_of(&self.hits[at]), tape, &mut symbols);
        symbols
    }

    #[inline]
    pub fn values(&self, at: usize) -> &[Value] {
        self.memory.combinations.values(self.hits[at].values)
    }

    #[inline]
    pub fn fingerprints(&self, at: usize) -> Fingerprints {
        self.hits[at].fingerprints
    }

    /// The outputs of result number `at`, for [`TapeTexts`](super::TapeTexts).
    #[inline]
    pub fn path(&self, at: usize) -> &[u32] {
        self.path_of(&self.hits[at])
    }

    #[inline]
    pub fn has_own_lemma(&self, at: usize) -> bool {
        self.hits[at].values.has_own_lemma
    }

    #[inline]
    pub fn entries(&self, at: usize) -> &[EntryId] {
        &self.entries[self.hits[at].entries.clone()]
    }

    #[inline]
    fn path_of(&self, hit: &Hit) -> &[u32] {
        &self.paths.outputs[hit.path.clone()]
    }

    #[inline]
    pub fn clear(&mut self) {
        self.paths.clear();
        self.hits.clear();
        self.entries.clear();
        self.wanted = None;
        self.is_capped = false;
    }

    /// Makes results of the paths that were added.
    pub(super) fn settle(&mut self, machine: &Frozen) {
        self.recall(machine);
        self.identify(machine);
        self.paths.all.clear();
        self.order(machine);
    }

    /// Makes `memory` that of `machine`, and keeps it bounded.
    #[inline]
    fn recall(&mut self, machine: &Frozen) {
        if self.memory.machine != Some(machine.serial) {
            std::mem::swap(&mut self.memory, &mut self.other_memory);
        }
        if self.memory.machine != Some(machine.serial)
            || self.hits.is_empty() && self.memory.combinations.is_full()
        {
            self.memory =
                Recollection { machine: Some(machine.serial), combinations: Combinations::new(machine) };
        }
    }

    /// Makes a hit of each path, for each way to choose the entries of its morphemes.
    fn identify(&mut self, machine: &Frozen) {
        let is_strict = self.matching.is_some_and(|matching| matching.is_strict);
        let combinations = &mut self.memory.combinations;
        let Paths { all, outputs, morphemes, .. } = &self.paths;
        for path in all {
            let values = combinations.of_path(path.values, &outputs[path.outputs.clone()], machine);
            if is_strict && values.respelling == Respelling::Letters {
                continue;
            }
            let morphemes = &morphemes[path.morphemes.clone()];
            self.identifier.choose(morphemes, combinations.row(values), machine, &mut self.entries);
            let fingerprints = Fingerprints { values: path.values, skeleton: path.skeleton() };
            for entries in &self.identifier.choices {
                let has_any = |wanted: &Vec<EntryId>| {
                    self.entries[entries.clone()].iter().any(|entry| wanted.contains(entry))
                };
                if self.wanted.as_ref().is_none_or(has_any) {
                    self.hits.push(Hit {
                        values,
                        fingerprints,
                        path: path.outputs.clone(),
                        entries: entries.clone(),
                    });
                }
            }
        }
    }
}
