//! The results of one query or word, in buffers that are used again for the next.

mod memory;
mod order;
mod rank;

pub use self::memory::{Recollection, Stamp};

use self::memory::Recollections;
use super::demands::Demands;
use super::endings::Endings;
use super::extent::Extent;
use super::fingerprints;
use super::generate::Descent;
use super::identify::Listings;
use super::paths::{Fingerprints, Listed, Path, Paths, StemPath};
use super::values::{Combination, Combinations, Respelling};
use super::{EntryId, Frozen, Matching, Word};
use crate::grammar::Value;

#[derive(Clone, Copy)]
struct Hit {
    values: Combination,
    /// The numbers of the two parts of its path.
    stem: u32,
    ending: u32,
    /// In [`Hits::entries`].
    entries: Extent,
    /// That of its values, its spelling and its entries. It is 0 until the hits are [weighed](Found::weigh).
    weight: f64,
    finding: Finding,
}

/// The results that some paths make.
#[derive(Default)]
pub struct Hits {
    all: Vec<Hit>,
    entries: Vec<EntryId>,
    /// The paths of so many stems have been made hits.
    stems: usize,
    /// They all have their weights.
    are_weighed: bool,
    is_capped: bool,
}

impl Hits {
    #[inline]
    pub fn clear(&mut self) {
        self.all.clear();
        self.entries.clear();
        self.stems = 0;
        self.are_weighed = false;
        self.is_capped = false;
    }
}

#[derive(Default)]
pub struct Found {
    /// These two are often exchanged for others.
    pub(super) paths: Box<Paths>,
    hits: Box<Hits>,
    pub(super) memory: Recollections,
    /// Only words with one of these entries are kept.
    pub(super) wanted: Option<Vec<EntryId>>,
    /// How the words were held against the one that was typed. `None` if they were generated.
    pub(super) matching: Option<Matching>,
    /// Words with the same values are left in any order, and may come twice.
    pub(super) leaves_ties: bool,
    /// The grammar's cutoffs apply, since that one has no marks.
    pub(super) has_cutoffs: bool,
    /// The numbers of the grammar's cues that were typed in it.
    pub(super) cues: Vec<usize>,
    /// For analysing the lemma of a query.
    pub(super) spare: Option<Box<Self>>,
    bounds: Vec<rank::Bound>,
    /// The ways to choose the entries of one path.
    choices: Vec<Extent>,
    pub(super) demands: Demands,
    pub(super) descent: Descent,
}

/// What it takes to write one result from texts that are known already.
#[derive(Clone, Copy)]
pub struct Finding {
    pub fingerprints: Fingerprints,
    /// The fingerprint of its main tape and its entries.
    pub lexeme: u64,
    /// Its lemma is not that of its entry.
    pub has_own_lemma: bool,
    /// Its form is the very text that was analysed. Copying that saves a twelfth of the time of `--exact`.
    pub is_as_typed: bool,
}

impl Found {
    #[inline]
    pub fn count(&self) -> usize {
        self.hits.all.len()
    }

    /// `machine` is the one that found them.
    pub fn words(&self, machine: &Frozen) -> Vec<Word> {
        (0..self.count()).map(|at| self.word(at, machine)).collect()
    }

    pub fn word(&self, at: usize, machine: &Frozen) -> Word {
        let mut word = Word { entries: self.entries(at).to_vec(), ..self.bare_word(at, machine) };
        machine.fill_tapes(self.path_of(&self.hits.all[at]), &mut word);
        word
    }

    /// Result number `at` with just its values and its spelling rules.
    pub fn bare_word(&self, at: usize, machine: &Frozen) -> Word {
        self.combinations().bare_word(self.hits.all[at].values, machine)
    }

    #[inline]
    pub fn values(&self, at: usize) -> &[Value] {
        self.combinations().values(self.hits.all[at].values)
    }

    #[inline]
    pub fn finding(&self, at: usize) -> Finding {
        self.hits.all[at].finding
    }

    #[inline]
    pub fn path(&self, at: usize) -> Path<'_> {
        self.path_of(&self.hits.all[at])
    }

    #[inline]
    fn stem_of(&self, hit: &Hit) -> &StemPath {
        &self.paths.stems[hit.stem as usize]
    }

    #[inline]
    fn combinations(&self) -> &Combinations {
        &self.memory.present.combinations
    }

    #[inline]
    fn endings(&self) -> &Endings {
        &self.memory.present.endings
    }

    #[inline]
    pub(super) fn listed_morphemes(&self, at: usize) -> &[Listed] {
        self.stem_of(&self.hits.all[at]).morphemes.of(&self.paths.morphemes)
    }

    /// The fingerprint of all that the lemma of result number `at` depends on, if it has one of its own.
    #[inline]
    pub(super) fn lemma_key(&self, at: usize) -> Option<u64> {
        let class = self.hits.all[at].values.own_lemma?;
        Some(class.with_stem(self.listed_morphemes(at), self.entries(at)))
    }

    #[inline]
    pub fn entries(&self, at: usize) -> &[EntryId] {
        self.hits.all[at].entries.of(&self.hits.entries)
    }

    #[inline]
    fn path_of(&self, hit: &Hit) -> Path<'_> {
        self.paths.path(self.stem_of(hit), self.endings().get(hit.ending), self.endings())
    }

    #[inline]
    pub fn clear(&mut self) {
        self.paths.clear();
        self.hits.clear();
        self.wanted = None;
    }

    /// Whether there are more results than the limit allows.
    #[inline]
    pub fn is_capped(&self) -> bool {
        self.hits.is_capped
    }

    pub(super) fn cap(&mut self) {
        self.hits.is_capped = true;
    }

    /// Takes these `paths` and their `hits`, and leaves its own in their place.
    #[inline]
    pub(super) fn exchange(&mut self, paths: &mut Box<Paths>, hits: &mut Box<Hits>) {
        std::mem::swap(&mut self.paths, paths);
        std::mem::swap(&mut self.hits, hits);
    }

    /// Makes results of the paths that were added.
    pub(super) fn settle(&mut self, machine: &Frozen) {
        self.memory.of(machine);
        let wants_likeliest = self.matching.is_some_and(|matching| matching.wants_likeliest);
        if wants_likeliest && self.cues.is_empty() && self.hits.stems == 0 {
            self.identify_likeliest(machine);
        } else {
            self.identify_all(machine);
        }
        self.order(machine);
    }

    /// Makes hits of the paths that were added, and leaves them as they come.
    #[inline]
    pub(super) fn identify_all(&mut self, machine: &Frozen) {
        (self.hits.stems..self.paths.stems.len()).for_each(|stem| self.identify(stem, 0.0, machine));
        self.hits.stems = self.paths.stems.len();
        self.hits.are_weighed = false;
    }

    /// Makes a hit of each path of the stem with this `number`, for each way to choose the entries of its
    /// morphemes. Endings that weigh less than `least_weight` are left out.
    #[inline]
    fn identify(&mut self, number: usize, least_weight: f64, machine: &Frozen) {
        let Self { paths, memory, hits, wanted, matching, choices, .. } = self;
        let Hits { all: hits, entries, .. } = &mut **hits;
        let is_strict = matching.is_some_and(|matching| matching.is_strict);
        let combinations = &mut memory.present.combinations;
        let endings = &memory.present.endings;
        let stem = &paths.stems[number];
        let listings = Listings::of(stem.morphemes.of(&paths.morphemes), machine);
        for (ending_number, ending) in endings.after(stem.contexts, stem.endings) {
            if ending.weight < least_weight {
                break;
            }
            let fingerprints = stem.fingerprints(ending);
            let added;
            let values = match combinations.get(fingerprints.values) {
                Some(known) => known,
                None => {
                    added = combinations.add(fingerprints.values, paths.path(stem, ending, endings), machine);
                    &added
                }
            };
            if is_strict && values.respelling == Respelling::Letters {
                continue;
            }
            listings.choose(combinations.row(*values), machine, entries, choices);
            for &choice in &*choices {
                let chosen = choice.of(entries);
                if wanted.as_ref().is_some_and(|wanted| !chosen.iter().any(|one| wanted.contains(one))) {
                    continue;
                }
                let numbers = chosen.iter().map(|entry| entry.0.into());
                let finding = Finding {
                    fingerprints,
                    lexeme: numbers.fold(stem.main_tape, fingerprints::with_number),
                    has_own_lemma: values.own_lemma.is_some(),
                    is_as_typed: paths.is_typed_in_full & !stem.may_differ & !ending.may_differ,
                };
                hits.push(Hit {
                    values: *values,
                    stem: number as u32,
                    ending: ending_number,
                    entries: choice,
                    weight: 0.0,
                    finding,
                });
            }
        }
    }
}
