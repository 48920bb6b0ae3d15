//! The results of one query or word, in buffers that are used again for the next.

pub mod cache;
pub mod endings;
pub mod identify;
pub mod order;
pub mod paths;
pub mod rank;
pub mod values;
pub mod word;

pub use self::cache::{SearchCache, Stamp};

use self::cache::SearchCaches;
use self::endings::Endings;
use self::identify::Listings;
use self::paths::{Fingerprints, Listed, Path, Paths, StemPath};
use self::values::{Combination, Combinations, Respelling};
use super::containers::extent::Extent;
use super::file::fingerprints;
use super::generation::Descent;
use super::generation::demands::Demands;
use super::{EntryId, Frozen, Matching, SymbolWord};
use crate::grammar::Value;

#[derive(Clone, Copy)]
struct Match {
    values: Combination,
    /// The numbers of the two parts of its path.
    stem: u32,
    ending: u32,
    /// In [`Matches::entries`].
    entries: Extent,
    /// That of its values, its spelling and its entries. It is 0 until the matches are [weighed](Results::weigh).
    weight: f64,
    row_key: RowKey,
}

/// The results that some paths make.
#[derive(Default)]
pub struct Matches {
    all: Vec<Match>,
    entries: Vec<EntryId>,
    /// The paths of so many stems have been made matches.
    stems: usize,
    /// They all have their weights.
    are_weighed: bool,
    is_capped: bool,
}

impl Matches {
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
pub struct Results {
    /// These two are often exchanged for others.
    pub paths: Box<Paths>,
    matches: Box<Matches>,
    pub cache: SearchCaches,
    /// Only words with one of these entries are kept.
    pub wanted: Option<Vec<EntryId>>,
    /// How the words were held against the one that was typed. `None` if they were generated.
    pub matching: Option<Matching>,
    /// Words with the same values are left in any order, and may come twice.
    pub leaves_ties: bool,
    /// The grammar's cutoffs apply, since that one has no marks.
    pub has_cutoffs: bool,
    /// The numbers of the grammar's cues that were typed in it.
    pub cues: Vec<usize>,
    /// For analysing the lemma of a query.
    pub spare: Option<Box<Self>>,
    bounds: Vec<rank::Bound>,
    /// The ways to choose the entries of one path.
    choices: Vec<Extent>,
    pub demands: Demands,
    pub descent: Descent,
}

/// What it takes to write one result from texts that are known already.
#[derive(Clone, Copy)]
pub struct RowKey {
    pub fingerprints: Fingerprints,
    /// The fingerprint of its main tape and its entries.
    pub lexeme: u64,
    /// Its lemma is not that of its entry.
    pub has_own_lemma: bool,
    /// Its form is the very text that was analysed. Copying that saves a twelfth of the time of `--exact`.
    pub is_as_typed: bool,
}

impl Results {
    #[inline]
    pub fn count(&self) -> usize {
        self.matches.all.len()
    }

    /// `machine` is the one that found them.
    pub fn words(&self, machine: &Frozen) -> Vec<SymbolWord> {
        (0..self.count()).map(|at| self.word(at, machine)).collect()
    }

    pub fn word(&self, at: usize, machine: &Frozen) -> SymbolWord {
        let mut word = SymbolWord { entries: self.entries(at).to_vec(), ..self.bare_word(at, machine) };
        machine.fill_tapes(self.path_of(&self.matches.all[at]), &mut word);
        word
    }

    /// Result number `at` with just its values and its spelling rules.
    pub fn bare_word(&self, at: usize, machine: &Frozen) -> SymbolWord {
        self.combinations().bare_word(self.matches.all[at].values, machine)
    }

    #[inline]
    pub fn values(&self, at: usize) -> &[Value] {
        self.combinations().values(self.matches.all[at].values)
    }

    #[inline]
    pub fn row_key(&self, at: usize) -> RowKey {
        self.matches.all[at].row_key
    }

    #[inline]
    pub fn path(&self, at: usize) -> Path<'_> {
        self.path_of(&self.matches.all[at])
    }

    #[inline]
    fn stem_of(&self, result: &Match) -> &StemPath {
        &self.paths.stems[result.stem as usize]
    }

    #[inline]
    fn combinations(&self) -> &Combinations {
        &self.cache.present.combinations
    }

    #[inline]
    fn endings(&self) -> &Endings {
        &self.cache.present.endings
    }

    #[inline]
    pub fn listed_morphemes(&self, at: usize) -> &[Listed] {
        self.stem_of(&self.matches.all[at]).morphemes.of(&self.paths.morphemes)
    }

    /// The fingerprint of all that the lemma of result number `at` depends on, if it has one of its own.
    #[inline]
    pub fn lemma_key(&self, at: usize) -> Option<u64> {
        let class = self.matches.all[at].values.own_lemma?;
        Some(class.with_stem(self.listed_morphemes(at), self.entries(at)))
    }

    #[inline]
    pub fn entries(&self, at: usize) -> &[EntryId] {
        self.matches.all[at].entries.of(&self.matches.entries)
    }

    #[inline]
    fn path_of(&self, result: &Match) -> Path<'_> {
        self.paths.path(self.stem_of(result), self.endings().get(result.ending), self.endings())
    }

    #[inline]
    pub fn clear(&mut self) {
        self.paths.clear();
        self.matches.clear();
        self.wanted = None;
    }

    /// Whether there are more results than the limit allows.
    #[inline]
    pub fn is_capped(&self) -> bool {
        self.matches.is_capped
    }

    pub fn cap(&mut self) {
        self.matches.is_capped = true;
    }

    /// Takes these `paths` and their `matches`, and leaves its own in their place.
    #[inline]
    pub fn exchange(&mut self, paths: &mut Box<Paths>, matches: &mut Box<Matches>) {
        std::mem::swap(&mut self.paths, paths);
        std::mem::swap(&mut self.matches, matches);
    }

    /// Makes results of the paths that were added.
    pub fn settle(&mut self, machine: &Frozen) {
        self.cache.of(machine);
        let wants_likeliest = self.matching.is_some_and(|matching| matching.wants_likeliest);
        if wants_likeliest && self.cues.is_empty() && self.matches.stems == 0 {
            self.identify_likeliest(machine);
        } else {
            self.identify_all(machine);
        }
        self.order(machine);
    }

    /// Makes matches of the paths that were added, and leaves them as they come.
    #[inline]
    pub fn identify_all(&mut self, machine: &Frozen) {
        (self.matches.stems..self.paths.stems.len()).for_each(|stem| self.identify(stem, 0.0, machine));
        self.matches.stems = self.paths.stems.len();
        self.matches.are_weighed = false;
    }

    /// Makes a result of each path of the stem with this `number`, for each way to choose the entries of its
    /// morphemes. Endings that weigh less than `least_weight` are left out.
    #[inline]
    fn identify(&mut self, number: usize, least_weight: f64, machine: &Frozen) {
        let Self { paths, cache, matches, wanted, matching, choices, .. } = self;
        let Matches { all: matches, entries, .. } = &mut **matches;
        let is_strict = matching.is_some_and(|matching| matching.is_strict);
        let combinations = &mut cache.present.combinations;
        let endings = &cache.present.endings;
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
                let row_key = RowKey {
                    fingerprints,
                    lexeme: numbers.fold(stem.main_tape, fingerprints::with_number),
                    has_own_lemma: values.own_lemma.is_some(),
                    is_as_typed: paths.is_typed_in_full & !stem.may_differ & !ending.may_differ,
                };
                matches.push(Match {
                    values: *values,
                    stem: number as u32,
                    ending: ending_number,
                    entries: choice,
                    weight: 0.0,
                    row_key,
                });
            }
        }
    }
}
