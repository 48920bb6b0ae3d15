//! For each root, the paths that spell it: where generation can start, in place of searching for them.
//!
//! The machine is laid out for analysis, by letters, so the stems of `ktb` lie all over it: behind `k`,
//! `ya-k`, `i-n-k`, `mu-ta-k`. A search for one of them tests some 400 arcs. This index lists them side by
//! side, up to the last radical.
//!
//! It has only the words whose proclitics the lexicon's defaults allow. It takes a tenth of a second to
//! build for 9,000 verbs, so that is done only once many roots have been asked for.

mod build;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use prefetch_index::prefetch_index;

use super::demands::{Demands, Onward};
use crate::grammar::Query;
use crate::lookup::containers::extent::Extent;
use crate::lookup::containers::fingerprint_map::FingerprintMap;
use crate::lookup::file::bits::StoredRows;
use crate::lookup::file::fingerprints::{self, Digits};
use crate::lookup::file::layout::{Graph, StoredState};
use crate::lookup::{Contexts, Frozen};

/// It is built after so many queries, for each million arcs.
const QUERIES_PER_MILLION_ARCS: usize = 4000;
/// The first bits of so many paths are tested at once. They fill a line of the processor's cache.
const SIDE_BY_SIDE: usize = 16;

/// A path whose last arc has the last symbol of a root.
#[derive(Clone, Copy)]
pub struct RootPath {
    pub target: StoredState,
    pub contexts: Contexts,
    pub onward: Onward,
    /// In [`RootIndex::sets`]: what all its guides allow.
    set: u32,
    /// In [`RootIndex::outputs`].
    outputs: Extent,
}

pub struct RootIndex {
    /// By [`fingerprint_of`] a root, its part of the next two.
    roots: FingerprintMap<Extent>,
    paths: Vec<RootPath>,
    /// For each, the first bits of its set. They have the features that are declared first, which rule most
    /// paths out. A common root has hundreds, and only these are read.
    first_bits: Vec<u32>,
    outputs: Vec<u32>,
    /// Rows of `width` blocks, end to end.
    sets: Vec<[u8; 8]>,
    width: usize,
    /// For each of these features, it lacks the words that depart from the default.
    defaults: Vec<usize>,
}

/// That of the root whose symbols make this `number`.
#[inline]
fn fingerprint_of(number: u64) -> u64 {
    fingerprints::with_number(0, number)
}

#[derive(Default)]
pub struct LazyRootIndex {
    queries: AtomicUsize,
    index: OnceLock<Option<RootIndex>>,
}

impl Frozen {
    /// The index, if it has been built.
    #[inline]
    pub fn root_index(&self) -> Option<&RootIndex> {
        self.root_index.index.get()?.as_ref()
    }

    /// Counts so many further `queries` of a user's, and builds the index once they are enough to pay for it.
    pub fn expect_queries(&self, queries: usize) {
        let LazyRootIndex { queries: before, index } = &self.root_index;
        let enough = self.header.arcs / (1_000_000 / QUERIES_PER_MILLION_ARCS);
        if index.get().is_none() && before.fetch_add(queries, Ordering::Relaxed) >= enough {
            index.get_or_init(|| build::index_of(self));
        }
    }
}

/// Stands for a root in the index.
#[derive(Clone, Copy)]
pub struct RootKey(u64);

impl RootIndex {
    /// That of the root of `query`, if the index has all words of that.
    #[inline]
    pub fn key_of(&self, query: &Query, machine: &Frozen) -> Option<RootKey> {
        let root = query.tapes[machine.main_tape()].as_deref()?;
        let defaults = &machine.vocabulary().defaults;
        if root.is_empty()
            || !self.defaults.iter().all(|&feature| query.features.is_within_for(feature, defaults))
        {
            return None;
        }
        let fingerprint = fingerprint_of(Digits::of(root).after(0));
        self.roots.prefetch(fingerprint);
        Some(RootKey(fingerprint))
    }

    /// Asks for the memory that [`RootIndex::for_each_likely`] reads.
    #[inline]
    pub fn prefetch_root(&self, root: RootKey) {
        let own = self.roots.get(root.0).unwrap_or_default();
        own.range().step_by(SIDE_BY_SIDE).for_each(|at| prefetch_index(&self.first_bits, at));
    }

    /// Visits the paths of `root` that the first features of `demands` do not rule out.
    #[inline]
    pub fn for_each_likely<'a>(
        &'a self,
        root: RootKey,
        demands: &Demands,
        mut visit: impl FnMut(&'a RootPath),
    ) {
        let own = self.roots.get(root.0).unwrap_or_default();
        let required = demands.first_block() as u32;
        let fits = |bits: u32| bits & required == required;
        // The list is padded, so the last chunk of a root is whole too.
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
