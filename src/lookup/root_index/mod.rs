//! For each root, the paths that spell it: where generation can start, in place of searching for them.
//!
//! The machine is laid out for analysis, by letters, so the stems of `ktb` lie all over it: behind `k`,
//! `ya-k`, `i-n-k`, `mu-ta-k`. A search for one of them tests some 400 arcs. This index lists them side by
//! side, up to the last radical. They are shelved by the feature that is declared first, such as the measure.
//!
//! It has only the words whose proclitics the lexicon's defaults allow. It takes a tenth of a second to
//! build for 9,000 verbs, so that is done only for a long table of queries.

mod build;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use prefetch_index::prefetch_index;

use super::Frozen;
use super::bits::StoredRows;
use super::demands::{Demands, Onward};
use super::extent::Extent;
use super::fingerprint_map::FingerprintMap;
use super::fingerprints::{self, Digits};
use super::layout::{Graph, Target};
use crate::grammar::Query;
use crate::lexicon::Contexts;

/// It is built once a table has had so many rows, for each million arcs.
const ROWS_PER_MILLION_ARCS: usize = 4000;
/// The first bits of so many paths are tested at once. They fill a line of the processor's cache.
const SIDE_BY_SIDE: usize = 16;

/// A path whose last arc has the last symbol of a root.
#[derive(Clone, Copy)]
pub struct RootPath {
    pub target: Target,
    pub contexts: Contexts,
    pub onward: Onward,
    /// In [`RootIndex::sets`]: what all its guides allow.
    set: u32,
    /// In [`RootIndex::outputs`].
    outputs: Extent,
}

pub struct RootIndex {
    /// By [`Shelf::fingerprint`], its part of the next two.
    shelves: FingerprintMap<Extent>,
    paths: Vec<RootPath>,
    /// For each, the first bits of its set. They have the features that are declared first, which rule most
    /// paths out. A shelf has dozens, and only these are read.
    first_bits: Vec<u32>,
    /// See [`first_feature`].
    first_feature: u32,
    outputs: Vec<u32>,
    /// Rows of `width` blocks, end to end.
    sets: Vec<[u8; 8]>,
    width: usize,
    /// For each of these features, it lacks the words that depart from the default.
    defaults: Vec<usize>,
}

/// The paths of one root that allow the same one value of the first feature, or else several.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Shelf {
    /// The number that the symbols of the root make.
    root: u64,
    /// The bit of the value, or none.
    value: u32,
}

impl Shelf {
    /// That of the paths of `root` that allow just these `values`.
    #[inline]
    fn of(root: u64, values: u32) -> Self {
        Self { root, value: if values.is_power_of_two() { values } else { 0 } }
    }

    #[inline]
    fn fingerprint(self) -> u64 {
        fingerprints::with_pair(0, self.root, self.value.into())
    }
}

/// The bits of the first feature among the first bits of a set. None, unless all are there.
fn first_feature(machine: &Frozen) -> u32 {
    if machine.vocabulary().features.count() == 0 {
        return 0;
    }
    1_u32.checked_shl(machine.bit_places.of_feature(0).end as u32).map_or(0, |next| next - 1)
}

#[derive(Default)]
pub struct LazyRootIndex {
    rows: AtomicUsize,
    index: OnceLock<Option<RootIndex>>,
}

impl Frozen {
    /// The index, if it has been built.
    #[inline]
    pub(super) fn root_index(&self) -> Option<&RootIndex> {
        self.root_index.index.get()?.as_ref()
    }

    /// The same for so many further `rows` of a table. It is built if they are now enough.
    pub(super) fn root_index_for(&self, rows: usize) -> Option<&RootIndex> {
        let LazyRootIndex { rows: before, index } = &self.root_index;
        let enough = self.header.arcs / (1_000_000 / ROWS_PER_MILLION_ARCS);
        if index.get().is_none() && before.fetch_add(rows, Ordering::Relaxed) < enough {
            return None;
        }
        index.get_or_init(|| build::index_of(self)).as_ref()
    }
}

/// The shelves that a query needs.
#[derive(Clone, Copy)]
pub struct Shelves {
    root: u64,
    /// The bits of their values. The shelf without one is always needed.
    values: u32,
}

impl Shelves {
    #[inline]
    fn fingerprints(self) -> impl Iterator<Item = u64> {
        let rests = std::iter::successors(Some(self.values), |&rest| (rest != 0).then(|| rest & (rest - 1)));
        rests.map(move |rest| Shelf { root: self.root, value: rest & rest.wrapping_neg() }.fingerprint())
    }
}

impl RootIndex {
    /// Those of `query`, which makes these `demands`, if the index has all its words.
    #[inline]
    pub fn shelves_for(&self, query: &Query, demands: &Demands, machine: &Frozen) -> Option<Shelves> {
        let root = query.tapes[machine.main_tape()].as_deref()?;
        let defaults = &machine.vocabulary().defaults;
        if root.is_empty()
            || !self.defaults.iter().all(|&feature| query.features.is_within_for(feature, defaults))
        {
            return None;
        }
        let fixed = demands.first_block() as u32 & self.first_feature;
        let values = if fixed == 0 { self.first_feature } else { fixed };
        let shelves = Shelves { root: Digits::of(root).after(0), values };
        shelves.fingerprints().for_each(|fingerprint| self.shelves.prefetch(fingerprint));
        Some(shelves)
    }

    /// Asks for the memory that [`RootIndex::for_each_likely`] reads.
    #[inline]
    pub fn prefetch_shelves(&self, shelves: Shelves) {
        for own in shelves.fingerprints().filter_map(|fingerprint| self.shelves.get(fingerprint)) {
            let lines = own.start as usize..own.end as usize + SIDE_BY_SIDE;
            lines.step_by(SIDE_BY_SIDE).for_each(|at| prefetch_index(&self.first_bits, at));
        }
    }

    /// Visits the paths on `shelves` that the first features of `demands` do not rule out.
    #[inline]
    pub fn for_each_likely<'a>(
        &'a self,
        shelves: Shelves,
        demands: &Demands,
        mut visit: impl FnMut(&'a RootPath),
    ) {
        for own in shelves.fingerprints().filter_map(|fingerprint| self.shelves.get(fingerprint)) {
            self.scan(own, demands, &mut visit);
        }
    }

    #[inline]
    fn scan<'a>(&'a self, own: Extent, demands: &Demands, visit: &mut impl FnMut(&'a RootPath)) {
        let required = demands.first_block() as u32;
        let fits = |bits: u32| bits & required == required;
        // The list is padded, so the last chunk of a shelf is whole too.
        let (chunks, _) = self.first_bits[own.start as usize..].as_chunks::<SIDE_BY_SIDE>();
        for (first, chunk) in own.range().step_by(SIDE_BY_SIDE).zip(chunks) {
            let mut fitting =
                chunk.iter().rev().fold(0_u16, |others, &bits| others << 1 | u16::from(fits(bits)));
            while fitting != 0 {
                let at = first + fitting.trailing_zeros() as usize;
                if at < own.end as usize {
                    prefetch_index(&self.paths, at);
                    visit(&self.paths[at]);
                }
                fitting &= fitting - 1;
            }
        }
    }

    /// Asks for the memory that is needed to go on from `path`.
    #[inline]
    pub fn prefetch_path(&self, path: &RootPath, graph: Graph) {
        prefetch_index(&self.sets, path.set as usize * self.width);
        prefetch_index(&self.outputs, path.outputs.start as usize);
        prefetch_index(&self.outputs, path.outputs.end as usize);
        graph.prefetch(path.target);
    }

    #[inline]
    pub fn meets(&self, path: &RootPath, demands: &Demands) -> bool {
        demands.are_met_by(StoredRows { blocks: &self.sets, width: self.width }.get(path.set))
    }

    #[inline]
    pub fn outputs_of(&self, path: &RootPath) -> &[u32] {
        path.outputs.of(&self.outputs)
    }
}
