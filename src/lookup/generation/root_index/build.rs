//! Building the index, by following every path up to its last radical.

use super::{RootIndex, RootPath, SIDE_BY_SIDE, fingerprint_of};
use crate::automata::Interner;
use crate::lookup::containers::extent::Extent;
use crate::lookup::containers::fingerprint_map::FingerprintMap;
use crate::lookup::file::bits::{Block, StoredRows};
use crate::lookup::file::fingerprints::{self, Digits};
use crate::lookup::file::layout::{NO_LEAD, StoredArc, StoredState};
use crate::lookup::generation::demands::{Index, Onward};
use crate::lookup::generation::exhaustive::MOST_DEPTH;
use crate::lookup::{Contexts, Emitted, Frozen};

/// It is given up past this many steps for each arc of the machine, as where any letters make a root.
const MOST_STEPS_PER_ARC: usize = 4;

/// How far a path has come.
#[derive(Clone, Copy)]
struct PathSoFar {
    contexts: Contexts,
    /// In [`IndexBuilder::sets`], unless it has no arc yet.
    set: Option<u32>,
    /// The number that its symbols on the main tape make, once it has any.
    root: Option<u64>,
}

struct IndexBuilder<'a> {
    machine: &'a Frozen,
    index: Index<'a>,
    /// The values of the defaults, and the features in which some path departs from them.
    allowed: Vec<Block>,
    defaults: Vec<usize>,
    steps_left: usize,
    /// The outputs of the present path.
    passed: Vec<u32>,
    roots: Interner<u64>,
    /// Each with the number of its root.
    paths: Vec<(u32, RootPath)>,
    outputs: Vec<u32>,
    sets: Interner<Vec<[u8; 8]>>,
    /// For the set of a path and that of a guide, the set of both.
    meetings: FingerprintMap<u32>,
}

/// `None` if the paths are too many or too long.
pub fn index_of(machine: &Frozen) -> Option<RootIndex> {
    let index = Index::of(machine);
    let arcs = index.graph.arcs.len();
    let mut builder = IndexBuilder {
        machine,
        index,
        allowed: machine.bit_places.row_of(&machine.vocabulary().defaults),
        defaults: Vec::new(),
        steps_left: MOST_STEPS_PER_ARC * arcs,
        passed: Vec::new(),
        roots: Interner::default(),
        paths: Vec::with_capacity(2 * arcs),
        outputs: Vec::with_capacity(12 * arcs),
        sets: Interner::default(),
        meetings: FingerprintMap::default(),
    };
    builder.visit(index.graph.start(), PathSoFar { contexts: Contexts::ALL, set: None, root: None })?;
    builder.finish()
}

impl IndexBuilder<'_> {
    fn visit(&mut self, state: StoredState, walk: PathSoFar) -> Option<()> {
        if self.passed.len() > MOST_DEPTH {
            return None;
        }
        let index = self.index;
        let mut outcome = Some(());
        index.for_each_arc(state, walk.contexts, |step, number| {
            outcome = outcome.and_then(|()| self.follow(step, number, walk));
        });
        outcome
    }

    #[inline]
    fn follow(&mut self, step: StoredArc, number: u32, before: PathSoFar) -> Option<()> {
        let guide = self.index.guide(number);
        let onward = self.index.candidate(step, guide).onward;
        let goes_on = onward == Onward::Anything;
        if guide.lead == NO_LEAD && !goes_on
            || !self.machine.sets().get(guide.set).has(self.machine.bit_places.standard())
            || before.root.is_none() && self.departs(step)
        {
            return Some(());
        }
        self.steps_left = self.steps_left.checked_sub(1)?;
        self.passed.push(step.output());
        let set = self.meeting(before.set, guide.set);
        let contexts = before.contexts & step.contexts();
        let mut root = before.root;
        if guide.lead != NO_LEAD {
            let number = self.with_radicals(root.unwrap_or(0), step);
            let start = self.outputs.len();
            self.outputs.extend_from_slice(&self.passed);
            let outputs = Extent::since(start, &self.outputs);
            let path = RootPath { target: step.target(), contexts, onward, set, outputs };
            self.paths.push((self.roots.intern(number), path));
            root = Some(number);
        }
        if goes_on {
            self.visit(step.target(), PathSoFar { contexts, set: Some(set), root })?;
        }
        self.passed.pop();
        Some(())
    }

    /// The number of a root with the symbols of `step` after those of the number `before`.
    #[inline]
    fn with_radicals(&self, before: u64, step: StoredArc) -> u64 {
        let decoded = self.machine.decoded();
        let stretches = decoded.stretches(step.output());
        let own = stretches.filter(|stretch| stretch.tape == self.machine.main_tape());
        own.fold(before, |before, stretch| Digits::of(&stretch.symbols).after(before))
    }

    #[inline]
    fn meeting(&mut self, of_path: Option<u32>, of_guide: u32) -> u32 {
        let fingerprint = fingerprints::with_pair(0, of_path.map_or(u64::MAX, u64::from), of_guide.into());
        self.meetings.get(fingerprint).unwrap_or_else(|| {
            let mut row = self.machine.sets().get(of_guide).0.to_vec();
            if let Some(before) = of_path {
                let both = row.as_flattened_mut().iter_mut().zip(self.sets[before].as_flattened());
                both.for_each(|(own, before)| *own &= before);
            }
            let set = self.sets.intern(row);
            self.meetings.insert(fingerprint, set);
            set
        })
    }

    /// Whether `step` says a value that the defaults do not allow. Its feature is then noted.
    fn departs(&mut self, step: StoredArc) -> bool {
        let values = self.machine.sets().get(self.index.graph.output(step.output()).values);
        if values.blocks().zip(&self.allowed).all(|(own, allowed)| own & !allowed == 0) {
            return false;
        }
        let departures: Vec<Block> =
            values.blocks().zip(&self.allowed).map(|(own, allowed)| own & !allowed).collect();
        if let Some(Emitted::Value { feature, .. }) = self.machine.bit_places.read(&departures).next()
            && !self.defaults.contains(&feature)
        {
            self.defaults.push(feature);
        }
        true
    }

    /// Sorts the paths by root, counting them first.
    fn finish(self) -> Option<RootIndex> {
        u32::try_from(self.outputs.len()).ok()?;
        let mut extents = vec![Extent::default(); self.roots.count()];
        self.paths.iter().for_each(|&(root, _)| extents[root as usize].end += 1);
        let mut roots = FingerprintMap::default();
        let mut start = 0;
        for (&root, extent) in self.roots.iter().zip(&mut extents) {
            *extent = Extent { start, end: start + extent.end };
            start = extent.end;
            roots.insert(fingerprint_of(root), *extent);
        }
        let width = self.machine.bit_places.width();
        let sets = self.sets.into_values().concat();
        let mut paths = vec![self.paths.first()?.1; self.paths.len()];
        let mut first_bits = vec![0; self.paths.len() + SIDE_BY_SIDE];
        for (root, path) in self.paths {
            let next = &mut extents[root as usize].start;
            paths[*next as usize] = path;
            first_bits[*next as usize] = StoredRows { blocks: &sets, width }.first_block(path.set) as u32;
            *next += 1;
        }
        Some(RootIndex {
            roots,
            paths,
            first_bits,
            outputs: self.outputs,
            sets,
            width,
            defaults: self.defaults,
        })
    }
}
