//! Looking up some words or queries together, before each is asked for.
//!
//! Most of the time of one look-up goes in waiting for memory. Here each stage asks for the memory of the
//! next, for all of a group, so that their waits overlap. That saves generation a fifth of its time.

use super::demands::{Demands, Index};
use super::found::{Recollection, Stamp};
use super::generate::{Descent, Filter, Search};
use super::paths::{Fingerprints, Paths};
use super::root_index::{RootKey, RootPath};
use super::{Found, Frozen, Matching};
use crate::error::Result;
use crate::grammar::Query;

/// The paths of some words or queries that are still to be asked for.
#[derive(Default)]
pub struct Ahead {
    stamp: Stamp,
    /// Those of each member of the group. This buffer and the next only grow.
    paths: Vec<Paths>,
    descents: Vec<Descent>,
    count: usize,
    /// Those of all paths, unless only the likeliest are wanted.
    fingerprints: Vec<Fingerprints>,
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
        self.paths.resize_with(self.paths.len().max(count), Paths::default);
        self.count = count;
        self.paths.iter_mut().for_each(Paths::clear);
        self.fingerprints.clear();
    }

    /// Gives `found` the paths of member number `at`. `false` if `machine` has not given all.
    #[inline]
    fn hand_over(&mut self, at: usize, machine: &Frozen, found: &mut Found) -> bool {
        match self.paths.get_mut(at) {
            Some(paths) if paths.is_whole && self.stamp == found.memory.of(machine).stamp => {
                found.clear();
                std::mem::swap(&mut found.paths, paths);
                true
            }
            _ => false,
        }
    }

    /// The fingerprints of the skeletons that the results will have.
    #[inline]
    pub fn skeletons(&self) -> impl Iterator<Item = u64> {
        self.fingerprints.iter().map(|path| path.skeleton)
    }

    fn prefetch_listings(&self, machine: &Frozen) {
        for paths in &self.paths[..self.count] {
            paths.morphemes.iter().for_each(|morpheme| machine.prefetch_listing(morpheme.fingerprint));
        }
    }

    /// Asks for the memory that tells the likeliest results.
    fn prefetch_likeliest(&self, machine: &Frozen, found: &Found) {
        let Recollection { combinations, endings, .. } = &found.memory.present;
        for stem in self.paths[..self.count].iter().flat_map(|paths| &paths.stems) {
            for (_, ending) in endings.after(stem.contexts, stem.endings).take(2) {
                combinations.prefetch(stem.fingerprints(ending).values);
            }
        }
        self.prefetch_listings(machine);
    }

    /// Asks for the memory that makes results of the paths.
    fn prefetch_results(&mut self, machine: &Frozen, found: &Found) {
        let Recollection { combinations, endings, .. } = &found.memory.present;
        for stem in self.paths[..self.count].iter().flat_map(|paths| &paths.stems) {
            for (_, ending) in endings.after(stem.contexts, stem.endings) {
                let fingerprints = stem.fingerprints(ending);
                combinations.prefetch(fingerprints.values);
                self.fingerprints.push(fingerprints);
            }
        }
        self.prefetch_listings(machine);
        self.fingerprints.iter().for_each(|path| combinations.prefetch_row(path.values));
    }
}

impl Frozen {
    /// Does most of the work of analysing `words`. They must then be asked for with the same `found`.
    pub fn look_ahead(&self, words: &[&str], matching: Matching, ahead: &mut Ahead, found: &mut Found) {
        found.clear();
        let own = found.memory.for_new_search(self);
        ahead.restart(words.len(), own.stamp);
        if self.vocabulary().transliteration(matching.script).is_some() {
            return;
        }
        own.trails.follow(words, matching.points, self, &mut own.endings, &mut ahead.paths[..words.len()]);
        if matching.wants_likeliest {
            ahead.prefetch_likeliest(self, found);
        } else {
            ahead.prefetch_results(self, found);
        }
    }

    /// As [`Frozen::analyze`], for number `at` of the `words` that were last looked `ahead` at.
    #[inline]
    pub fn analyze_among(
        &self,
        words: &[&str],
        at: usize,
        matching: Matching,
        ahead: &mut Ahead,
        found: &mut Found,
    ) -> Result<()> {
        if !ahead.hand_over(at, self, found) {
            return self.analyze(words[at], matching, found);
        }
        self.take_hints(words[at], matching, found);
        found.matching = Some(matching);
        found.settle(self);
        Ok(())
    }

    /// Does most of the work of generating those `queries` that the index of roots can answer.
    pub fn generate_ahead(&self, queries: &[Option<PreparedQuery>], ahead: &mut Ahead, found: &mut Found) {
        found.clear();
        let memory = found.memory.for_new_search(self);
        ahead.restart(queries.len(), memory.stamp);
        let Some(roots) = self.root_index_for(queries.len()) else { return };
        let Ahead { paths, descents, .. } = ahead;
        descents.resize_with(paths.len(), Descent::default);
        let mut indexed = Vec::with_capacity(queries.len());
        for (member, &asked) in queries.iter().enumerate() {
            if let Some(asked) = asked
                && asked.query.lemma.is_none()
                && let Some(root) = roots.key_of(asked.query, self)
            {
                paths[member].is_whole = true;
                descents[member].restart();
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
        starts.iter().for_each(|(_, path)| index.prefetch_arcs(path.target, 0));
        let mut go_on = |one: &Indexed, stage: &dyn Fn(&mut Search) -> Option<()>| {
            let paths = &mut paths[one.member];
            let descent = &mut descents[one.member];
            let filter = Filter::new(self, one.asked.query, one.asked.demands);
            paths.is_whole =
                paths.is_whole && stage(&mut Search { filter, descent, memory, paths }).is_some();
        };
        starts
            .iter()
            .for_each(|&(one, path)| go_on(one, &|search| search.go_on_from(path, roots.outputs_of(path))));
        indexed.iter().for_each(|one| go_on(one, &|search| search.finish()));
        ahead.prefetch_results(self, found);
    }

    /// As [`Frozen::generate`], for number `at` of the queries that were last generated `ahead`.
    #[inline]
    pub fn generate_among(
        &self,
        query: &Query,
        at: usize,
        ahead: &mut Ahead,
        found: &mut Found,
    ) -> Result<()> {
        if !ahead.hand_over(at, self, found) {
            return self.generate(query, found);
        }
        found.matching = None;
        found.settle(self);
        Ok(())
    }
}
