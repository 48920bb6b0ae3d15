//! Looking up some words or queries together, before each is asked for.
//!
//! Most of the time of one look-up goes in waiting for memory. Here each stage asks for the memory of the
//! next, for all of a group, so that their waits overlap. That saves generation a fifth of its time.

use super::demands::{Demands, Index, Spellings};
use super::generate::{Descent, Filter};
use super::paths::{Path, Paths};
use super::root_index::Stems;
use super::{Found, Frozen, Matching, Trails};
use crate::error::Result;
use crate::grammar::Query;

/// The paths of some words or queries that are still to be asked for.
#[derive(Default)]
pub struct Ahead {
    members: Vec<Member>,
    /// How many of those are in use.
    count: usize,
    trails: Trails,
    descent: Descent,
}

#[derive(Default)]
struct Member {
    /// The serial number of the machine, if its paths are there.
    machine: Option<u32>,
    paths: Paths,
    demands: Demands,
}

/// A query that the index of roots can answer.
#[derive(Clone, Copy)]
struct Indexed<'a> {
    /// In [`Ahead::members`].
    member: usize,
    query: &'a Query,
    stems: Stems<'a>,
}

impl Ahead {
    fn restart(&mut self, count: usize) {
        self.members.resize_with(self.members.len().max(count), Member::default);
        self.count = count;
        for member in &mut self.members {
            member.machine = None;
            member.paths.clear();
        }
    }

    /// Gives `found` the paths of member number `at`. `false` if `machine` has given none.
    #[inline]
    fn hand_over(&mut self, at: usize, machine: &Frozen, found: &mut Found) -> bool {
        let Some(member) = self.members.get_mut(at) else { return false };
        if member.machine.take() != Some(machine.serial) {
            return false;
        }
        found.clear();
        std::mem::swap(&mut found.paths, &mut member.paths);
        true
    }

    /// The fingerprints of the skeletons that the results will have.
    pub fn skeletons(&self) -> impl Iterator<Item = u64> {
        self.members[..self.count].iter().flat_map(|member| &member.paths.all).map(Path::skeleton)
    }
}

impl Frozen {
    /// Does most of the work of analysing `words`.
    pub fn look_ahead(&self, words: &[&str], matching: Matching, ahead: &mut Ahead) {
        ahead.restart(words.len());
        let is_native = self.vocabulary().transliteration(matching.script).is_none();
        if !is_native || ahead.trails.follow(self, words, matching.points).is_none() {
            return;
        }
        for (at, member) in ahead.members[..words.len()].iter_mut().enumerate() {
            let gathered = ahead.trails.gather(self, at, matching.points, &mut member.paths);
            member.machine = gathered.map(|()| self.serial);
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
    pub fn generate_ahead(&self, queries: &[Option<&Query>], ahead: &mut Ahead) {
        ahead.restart(queries.len());
        let Ahead { members, descent, .. } = ahead;
        let mut roots = Vec::with_capacity(queries.len());
        for (at, query) in queries.iter().enumerate() {
            if let Some(query) = query
                && query.lemma.is_none()
                && let Some(stems) = self.indexed(query)
            {
                stems.prefetch();
                members[at].demands.ask(&query.features, Spellings::Standard, self);
                members[at].machine = Some(self.serial);
                roots.push(Indexed { member: at, query, stems });
            }
        }
        let mut starts = Vec::with_capacity(4 * roots.len());
        for &root in &roots {
            starts.extend(root.stems.likely(&members[root.member].demands).map(|stem| (root, stem)));
        }
        let index = Index::of(self);
        starts.iter().for_each(|(root, stem)| root.stems.prefetch_stem(stem, index.graph));
        starts.retain(|(root, stem)| root.stems.meets(stem, &members[root.member].demands));
        starts.iter().for_each(|(_, stem)| index.prefetch_arcs(stem.target));
        for (Indexed { member, query, stems }, stem) in starts {
            let Member { machine, paths, demands } = &mut members[member];
            descent.restart(paths.all.len());
            if machine.is_some()
                && descent.go_on_from(stem, stems, &Filter::new(self, query, demands), self, paths).is_none()
            {
                *machine = None;
            }
        }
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
