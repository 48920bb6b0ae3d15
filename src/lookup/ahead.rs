//! Looking up some words or queries together, before each is asked for.
//!
//! Most of the time of one look-up goes in waiting for memory. Here each stage asks for the memory of the
//! next, for all of a group, so that their waits overlap. That saves generation a fifth of its time.

use super::demands::{Demands, Index};
use super::generate::{Filter, Search};
use super::paths::{Path, Paths};
use super::root_index::Stems;
use super::{Found, Frozen, Matching};
use crate::error::Result;
use crate::grammar::Query;

/// The paths of some words or queries that are still to be asked for.
#[derive(Default)]
pub struct Ahead {
    /// The serial number of the machine that has given them.
    machine: Option<u32>,
    /// Those of each member of the group. The buffer only grows.
    paths: Vec<Paths>,
    count: usize,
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
    stems: Stems<'a>,
}

impl Ahead {
    /// Empty lists for `count` members.
    fn restart(&mut self, count: usize, machine: &Frozen) -> &mut [Paths] {
        self.machine = Some(machine.serial);
        self.paths.resize_with(self.paths.len().max(count), Paths::default);
        self.count = count;
        self.paths.iter_mut().for_each(Paths::clear);
        &mut self.paths[..count]
    }

    /// Gives `found` the paths of member number `at`. `false` if `machine` has not given all.
    #[inline]
    fn hand_over(&mut self, at: usize, machine: &Frozen, found: &mut Found) -> bool {
        match self.paths.get_mut(at) {
            Some(paths) if paths.is_whole && self.machine == Some(machine.serial) => {
                found.clear();
                std::mem::swap(&mut found.paths, paths);
                true
            }
            _ => false,
        }
    }

    #[inline]
    fn all_paths(&self) -> impl Iterator<Item = &Path> {
        self.paths[..self.count].iter().flat_map(|paths| &paths.all)
    }

    /// The fingerprints of the skeletons that the results will have.
    #[inline]
    pub fn skeletons(&self) -> impl Iterator<Item = u64> {
        self.all_paths().map(Path::skeleton)
    }

    fn prefetch_listings(&self, machine: &Frozen) {
        let morphemes = self.paths[..self.count].iter().flat_map(|paths| &paths.morphemes);
        morphemes.for_each(|morpheme| machine.prefetch_listing(morpheme.fingerprint));
    }

    /// Asks for the memory that makes results of the paths.
    fn prefetch_results(&self, machine: &Frozen, found: &mut Found) {
        let combinations = &found.memory.of(machine).combinations;
        self.all_paths().for_each(|path| combinations.prefetch(path.values));
        self.prefetch_listings(machine);
        self.all_paths().for_each(|path| combinations.prefetch_row(path.values));
    }
}

impl Frozen {
    /// Does most of the work of analysing `words`.
    pub fn look_ahead(&self, words: &[&str], matching: Matching, ahead: &mut Ahead, found: &mut Found) {
        let paths = ahead.restart(words.len(), self);
        if self.vocabulary().transliteration(matching.script).is_some() {
            return;
        }
        let own = found.memory.of(self);
        own.trails.follow(words, matching.points, self, &mut own.endings, paths);
        if matching.wants_likeliest {
            ahead.prefetch_listings(self);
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
        let paths = ahead.restart(queries.len(), self);
        let mut roots = Vec::with_capacity(queries.len());
        for (member, &asked) in queries.iter().enumerate() {
            if let Some(asked) = asked
                && asked.query.lemma.is_none()
                && let Some(stems) = self.indexed(asked.query)
            {
                stems.prefetch();
                paths[member].is_whole = true;
                roots.push(Indexed { member, asked, stems });
            }
        }
        let mut starts = Vec::with_capacity(4 * roots.len());
        for &root in &roots {
            starts.extend(root.stems.likely(root.asked.demands).map(|stem| (root, stem)));
        }
        let index = Index::of(self);
        starts.iter().for_each(|(root, stem)| root.stems.prefetch_stem(stem, index.graph));
        starts.retain(|(root, stem)| root.stems.meets(stem, root.asked.demands));
        starts.iter().for_each(|(_, stem)| index.prefetch_arcs(stem.target));
        let descent = &mut found.descent;
        let endings = &mut found.memory.of(self).endings;
        for (Indexed { member, asked, stems }, stem) in starts {
            let paths = &mut paths[member];
            if paths.is_whole {
                descent.restart(paths.all.len());
                let filter = Filter::new(self, asked.query, asked.demands);
                paths.is_whole = Search { filter, descent, endings, paths }.go_on_from(stem, stems).is_some();
            }
        }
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
