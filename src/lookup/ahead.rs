//! Looking up some words or queries together, before each is asked for.
//!
//! Most of the time of one look-up goes in waiting for memory. Here each stage asks for the memory of the
//! next, for all of a group, so that their waits overlap. That saves three tenths of the time, in both directions.

use super::generation::demands::{Demands, Index};
use super::generation::exhaustive::MOST_STEPS;
use super::generation::filter::Filter;
use super::generation::root_index::{RootKey, RootPath};
use super::generation::{Descent, Generator};
use super::results::paths::Paths;
use super::results::{Matches, RowKey, SearchCache, Stamp};
use super::{Frozen, Matching, Results};
use crate::error::Result;
use crate::grammar::Query;

/// The results of some words or queries that are still to be asked for.
#[derive(Default)]
pub struct Ahead {
    stamp: Stamp,
    /// Those of each member of the group. These three buffers only grow.
    #[expect(clippy::vec_box, reason = "they are exchanged for those of a `Results`")]
    paths: Vec<Box<Paths>>,
    #[expect(clippy::vec_box, reason = "the same")]
    matches: Vec<Box<Matches>>,
    descents: Vec<Descent>,
    count: usize,
    /// The fingerprints of the values of the paths.
    values: Vec<u64>,
    row_keys: Vec<RowKey>,
    /// The keys of the lemmas that no entry holds.
    lemmas: Vec<u64>,
}

/// A query, with the [`Demands::of`] its features.
#[derive(Clone, Copy)]
pub struct PreparedQuery<'a> {
    pub query: &'a Query,
    pub demands: &'a Demands,
}

/// A query that the index of roots can answer.
#[derive(Clone, Copy)]
struct Indexed<'a> {
    /// Its position in the group.
    member: usize,
    asked: PreparedQuery<'a>,
    root: RootKey,
}

impl Ahead {
    fn restart(&mut self, count: usize, stamp: Stamp) {
        self.stamp = stamp;
        self.paths.resize_with(self.paths.len().max(count), Box::default);
        self.matches.resize_with(self.paths.len(), Box::default);
        self.count = count;
        self.paths.iter_mut().for_each(|paths| paths.clear());
        self.row_keys.clear();
        self.lemmas.clear();
    }

    /// Gives `found` the results of member number `at`. `false` if `machine` has not given them.
    #[inline]
    fn hand_over(&mut self, at: usize, machine: &Frozen, found: &mut Results) -> bool {
        match self.paths.get_mut(at) {
            Some(paths) if paths.is_whole && self.stamp == found.cache.of(machine).stamp => {
                found.paths.is_whole = false;
                found.exchange(paths, &mut self.matches[at]);
                true
            }
            _ => false,
        }
    }

    /// Those of all members.
    #[inline]
    pub fn row_keys(&self) -> &[RowKey] {
        &self.row_keys
    }

    /// Asks for the memory that makes results of the paths. Of each stem, so many `endings` are likely to count.
    fn prefetch_results(&mut self, endings: usize, machine: &Frozen, cache: &SearchCache) {
        let members = &self.paths[..self.count];
        self.values.clear();
        for stem in members.iter().flat_map(|paths| &paths.stems) {
            for (_, ending) in cache.endings.after(stem.contexts, stem.endings).take(endings) {
                let values = stem.fingerprints(ending).values;
                cache.combinations.prefetch(values);
                self.values.push(values);
            }
        }
        for paths in members {
            paths.morphemes.iter().for_each(|morpheme| machine.prefetch_listing(morpheme.fingerprint));
        }
        self.values.iter().for_each(|&values| cache.combinations.prefetch_row(values));
    }

    /// Makes results of the paths of each member, once `prepare` has told `found` about that.
    fn settle(
        &mut self,
        machine: &Frozen,
        found: &mut Results,
        mut prepare: impl FnMut(usize, &mut Results),
    ) {
        for (at, (paths, matches)) in self.paths[..self.count].iter_mut().zip(&mut self.matches).enumerate() {
            if paths.is_whole {
                matches.clear();
                found.exchange(paths, matches);
                prepare(at, found);
                found.settle(machine);
                self.row_keys.extend((0..found.count()).map(|at| found.row_key(at)));
                for key in (0..found.count()).filter_map(|at| found.lemma_key(at)) {
                    machine.prefetch_lemma_place(key);
                    self.lemmas.push(key);
                }
                found.exchange(paths, matches);
            }
        }
        self.lemmas.iter().for_each(|&key| machine.prefetch_lemma(key));
    }
}

impl Frozen {
    /// Does most of the work of analysing `words`. They must then be asked for with the same `found`.
    pub fn look_ahead(&self, words: &[&str], matching: Matching, ahead: &mut Ahead, found: &mut Results) {
        found.clear();
        let own = found.cache.for_new_search(self);
        ahead.restart(words.len(), own.stamp);
        if self.vocabulary().transliteration(matching.script).is_some() {
            return;
        }
        own.path_finder.follow(
            words,
            matching.points,
            self,
            &mut own.endings,
            &mut ahead.paths[..words.len()],
        );
        ahead.prefetch_results(if matching.wants_likeliest { 2 } else { usize::MAX }, self, own);
        found.matching = Some(matching);
        ahead.settle(self, found, |at, found| self.take_hints(words[at], matching, found));
    }

    /// As [`Frozen::analyze`], for number `at` of the `words` that were last looked `ahead` at.
    #[inline]
    pub fn analyze_among(
        &self,
        words: &[&str],
        at: usize,
        matching: Matching,
        ahead: &mut Ahead,
        found: &mut Results,
    ) -> Result<()> {
        if ahead.hand_over(at, self, found) { Ok(()) } else { self.analyze(words[at], matching, found) }
    }

    /// Does most of the work of generating those `queries` that the index of roots can answer.
    pub fn generate_ahead(&self, queries: &[Option<PreparedQuery>], ahead: &mut Ahead, found: &mut Results) {
        found.clear();
        let cache = found.cache.for_new_search(self);
        ahead.restart(queries.len(), cache.stamp);
        self.expect_queries(queries.len());
        let Some(roots) = self.root_index() else { return };
        let Ahead { paths, descents, .. } = ahead;
        descents.resize_with(paths.len(), Descent::default);
        let mut indexed = Vec::with_capacity(queries.len());
        for (member, &asked) in queries.iter().enumerate() {
            if let Some(asked) = asked
                && asked.query.lemma.is_none()
                && let Some(root) = roots.key_of(asked.query, self)
            {
                paths[member].is_whole = true;
                descents[member].restart(MOST_STEPS);
                indexed.push(Indexed { member, asked, root });
            }
        }
        indexed.iter().for_each(|one| roots.prefetch_root(one.root));
        let mut starts: Vec<(&Indexed, &RootPath)> = Vec::with_capacity(8 * indexed.len());
        for one in &indexed {
            roots.for_each_likely(one.root, one.asked.demands, |path| starts.push((one, path)));
        }
        let index = Index::of(self);
        starts.iter().for_each(|(_, path)| roots.prefetch_path(path, index.graph));
        starts.retain(|(one, path)| roots.meets(path, one.asked.demands));
        starts.iter().for_each(|(_, path)| index.prefetch_arcs(path.target));
        let mut go_on = |one: &Indexed, stage: &dyn Fn(&mut Generator) -> Option<()>| {
            let paths = &mut paths[one.member];
            let descent = &mut descents[one.member];
            let filter = Filter::new(self, one.asked.query, one.asked.demands);
            paths.is_whole =
                paths.is_whole && stage(&mut Generator { filter, descent, cache, paths }).is_some();
        };
        for (one, path) in starts {
            go_on(one, &|search| search.go_on_from(path, roots.outputs_of(path)));
        }
        indexed.iter().for_each(|one| go_on(one, &|search| search.finish()));
        ahead.prefetch_results(usize::MAX, self, cache);
        found.matching = None;
        ahead.settle(self, found, |_, _| {});
    }

    /// As [`Frozen::generate`], for number `at` of the queries that were last generated `ahead`.
    #[inline]
    pub fn generate_among(
        &self,
        query: &Query,
        at: usize,
        ahead: &mut Ahead,
        found: &mut Results,
    ) -> Result<()> {
        if ahead.hand_over(at, self, found) { Ok(()) } else { self.generate(query, found) }
    }
}
