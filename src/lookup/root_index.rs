//! For each root, the paths that spell it: where generation can start, in place of searching for them.
//!
//! The machine is laid out for analysis, by letters, so the stems of `ktb` lie all over it: behind `k`,
//! `ya-k`, `i-n-k`, `mu-ta-k`. A search for one of them tests some 250 arcs. This index lists them side by
//! side, up to the last radical, and generation is then twice as fast.
//!
//! It has only the words whose proclitics the lexicon's defaults allow. It takes a tenth of a second to
//! build for 9,000 verbs, so that is done only once many roots have been asked for.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use prefetch_index::prefetch_index;
use rustc_hash::FxHashMap;

use super::Frozen;
use super::bits::{Block, StoredRow, StoredRows};
use super::demands::{Demands, Index, Onward};
use super::fingerprint_map::FingerprintMap;
use super::fingerprints::{self, Digits};
use super::guides::NO_LEAD;
use super::layout::{Graph, Step, Target};
use super::search::MOST_DEPTH;
use crate::automata::Interner;
use crate::compile::Emitted;
use crate::grammar::{Query, Symbol};
use crate::lexicon::Contexts;

/// So many searches take about as long as building the index, for each million arcs.
const QUERIES_PER_MILLION_ARCS: usize = 4000;
/// It is given up past this many nodes for each arc of the machine, as where any letters make a root.
const MOST_NODES_PER_ARC: usize = 4;
/// The parent of a node that starts a path.
const NONE: u32 = u32::MAX;
const CACHE_LINE: usize = 64;
/// The first bits of so many paths are tested at once.
const SIDE_BY_SIDE: usize = 16;

/// A path whose last arc has the last symbol of a root.
#[derive(Clone, Copy)]
pub struct RootPath {
    pub target: Target,
    pub contexts: Contexts,
    pub onward: Onward,
    /// In [`RootIndex::sets`]: what all its guides allow.
    set: u32,
    node: u32,
}

/// Those of one root.
#[derive(Default)]
struct PathList {
    /// For each, the first bits of its set. They have the features that are declared first, which rule most
    /// paths out. A common root has hundreds, and only these are read.
    first_bits: Vec<u32>,
    all: Vec<RootPath>,
}

/// The end of a path.
struct Node {
    output: u32,
    parent: u32,
}

#[derive(Default)]
struct RootIndex {
    /// By the number that the symbols of the root make.
    stems: FxHashMap<u64, PathList>,
    no_stems: PathList,
    nodes: Vec<Node>,
    /// Rows of `width` blocks, end to end.
    sets: Vec<[u8; 8]>,
    width: usize,
    /// For each of these features, it lacks the words that depart from the default.
    defaults: Vec<usize>,
}

#[derive(Default)]
pub struct LazyRootIndex {
    queries: AtomicUsize,
    index: OnceLock<Option<RootIndex>>,
}

impl Frozen {
    /// The stems of the root of `query`, if the index is there and has all words of that.
    #[inline]
    pub(super) fn indexed(&self, query: &Query) -> Option<RootPaths<'_>> {
        let root: &[Symbol] = query.tapes[self.main_tape()].as_deref()?;
        let LazyRootIndex { queries, index } = &self.root_index;
        let enough = self.header.arcs / (1_000_000 / QUERIES_PER_MILLION_ARCS);
        if root.is_empty() || index.get().is_none() && queries.fetch_add(1, Ordering::Relaxed) < enough {
            return None;
        }
        let index = index.get_or_init(|| RootIndex::new(self)).as_ref()?;
        let defaults = &self.vocabulary().defaults;
        if !index.defaults.iter().all(|&feature| query.features.is_within_for(feature, defaults)) {
            return None;
        }
        Some(RootPaths {
            index,
            list: index.stems.get(&Digits::of(root).after(0)).unwrap_or(&index.no_stems),
        })
    }
}

impl RootIndex {
    /// `None` if the paths are too many or too long.
    fn new(machine: &Frozen) -> Option<Self> {
        let index = Index::of(machine);
        let mut builder = IndexBuilder {
            machine,
            index,
            allowed: machine.bit_places.row_of(&machine.vocabulary().defaults),
            most_nodes: MOST_NODES_PER_ARC * index.graph.arcs.len(),
            arcs: Vec::new(),
            built: Self::default(),
            meetings: FingerprintMap::default(),
            sets: Interner::default(),
        };
        let start = Walk { node: NONE, contexts: Contexts::ALL, set: None, root: None, depth: 0 };
        builder.visit(index.graph.start(), start)?;
        Some(Self {
            sets: builder.sets.into_values().concat(),
            width: machine.bit_places.width(),
            ..builder.built
        })
    }
}

/// Those of one root, with their index.
#[derive(Clone, Copy)]
pub struct RootPaths<'a> {
    index: &'a RootIndex,
    list: &'a PathList,
}

impl<'a> RootPaths<'a> {
    /// Asks for the memory that [`RootPaths::for_each_likely`] reads.
    #[inline]
    pub fn prefetch(self) {
        let bits = &self.list.first_bits;
        (0..bits.len()).step_by(CACHE_LINE / size_of::<u32>()).for_each(|at| prefetch_index(bits, at));
    }

    /// Visits those that the first features of `demands` do not rule out.
    #[inline]
    pub fn for_each_likely(self, demands: &Demands, mut visit: impl FnMut(&'a RootPath)) {
        let required = demands.first_block() as u32;
        let fits = |bits: u32| bits & required == required;
        let mut visit_fitting = |bits: &[u32], first: usize| {
            let both = bits.iter().zip(&self.list.all[first..]);
            both.filter(|(bits, _)| fits(**bits)).for_each(|(_, path)| visit(path));
        };
        let (chunks, rest) = self.list.first_bits.as_chunks::<SIDE_BY_SIDE>();
        for (at, chunk) in chunks.iter().enumerate() {
            if chunk.iter().fold(false, |any, &bits| any | fits(bits)) {
                visit_fitting(chunk, at * SIDE_BY_SIDE);
            }
        }
        visit_fitting(rest, chunks.len() * SIDE_BY_SIDE);
    }

    /// Asks for the memory that is needed to go on from `stem`.
    #[inline]
    pub fn prefetch_stem(self, stem: &RootPath, graph: Graph) {
        prefetch_index(&self.index.sets, stem.set as usize * self.index.width);
        prefetch_index(&self.index.nodes, stem.node as usize);
        // The parent was mostly made just before.
        prefetch_index(&self.index.nodes, stem.node.saturating_sub(8) as usize);
        graph.prefetch(stem.target);
    }

    #[inline]
    pub fn meets(self, stem: &RootPath, demands: &Demands) -> bool {
        demands.are_met_by(StoredRows { blocks: &self.index.sets, width: self.index.width }.get(stem.set))
    }

    /// Fills `outputs` with those of the arcs of `stem`.
    #[inline]
    pub fn outputs_of(self, stem: &RootPath, outputs: &mut Vec<u32>) {
        outputs.clear();
        let mut next = stem.node;
        while let Some(node) = self.index.nodes.get(next as usize) {
            outputs.push(node.output);
            next = node.parent;
        }
        outputs.reverse();
    }
}

/// How far a path has come.
#[derive(Clone, Copy)]
struct Walk {
    node: u32,
    contexts: Contexts,
    /// In [`RootIndex::sets`], unless it has no arc yet.
    set: Option<u32>,
    /// The number that its symbols on the main tape make, once it has any.
    root: Option<u64>,
    depth: usize,
}

struct IndexBuilder<'a> {
    machine: &'a Frozen,
    index: Index<'a>,
    /// The values of the defaults.
    allowed: Vec<Block>,
    most_nodes: usize,
    /// Those to be tried, from each state on the present path.
    arcs: Vec<(Step<'a>, u32)>,
    /// All but the next.
    built: RootIndex,
    sets: Interner<Vec<[u8; 8]>>,
    /// For the set of a path and that of a guide, the set of both.
    meetings: FingerprintMap<u32>,
}

impl IndexBuilder<'_> {
    fn visit(&mut self, state: Target, walk: Walk) -> Option<()> {
        if walk.depth > MOST_DEPTH || self.built.nodes.len() > self.most_nodes {
            return None;
        }
        let first = self.arcs.len();
        self.index
            .for_each_arc(state, walk.contexts, u32::MAX, |step, number| self.arcs.push((step, number)));
        for at in first..self.arcs.len() {
            let (step, number) = self.arcs[at];
            self.follow(step, number, walk)?;
        }
        self.arcs.truncate(first);
        Some(())
    }

    fn follow(&mut self, step: Step, number: u32, before: Walk) -> Option<()> {
        let guide = self.index.guide(number);
        let onward = self.index.candidate(step, guide).onward;
        let goes_on = onward == Onward::Anything;
        let is_standard = self.machine.sets().get(guide.set).has(self.machine.bit_places.standard());
        if guide.lead == NO_LEAD && !goes_on || !is_standard || before.root.is_none() && self.departs(step) {
            return Some(());
        }
        let node = self.built.nodes.len() as u32;
        self.built.nodes.push(Node { output: step.output(), parent: before.node });
        let set = self.meeting(before.set, guide.set);
        let contexts = before.contexts & step.contexts();
        let mut root = before.root;
        if guide.lead != NO_LEAD {
            let decoded = self.machine.decoded();
            let stretches = decoded.stretches(decoded.output(step.output()));
            let own = stretches.filter(|stretch| stretch.tape == self.machine.main_tape());
            let number =
                own.fold(root.unwrap_or(0), |before, stretch| Digits::of(&stretch.symbols).after(before));
            let stems = self.built.stems.entry(number).or_default();
            let first_block = StoredRow(&self.sets[set]).blocks().next().unwrap_or(0);
            stems.first_bits.push(first_block as u32);
            stems.all.push(RootPath { target: step.target(), contexts, onward, set, node });
            root = Some(number);
        }
        if !goes_on {
            return Some(());
        }
        self.visit(step.target(), Walk { node, contexts, set: Some(set), root, depth: before.depth + 1 })
    }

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
    fn departs(&mut self, step: Step) -> bool {
        let values = self.machine.sets().get(self.index.graph.output(step.output()).values);
        if values.blocks().zip(&self.allowed).all(|(own, allowed)| own & !allowed == 0) {
            return false;
        }
        let departures: Vec<Block> =
            values.blocks().zip(&self.allowed).map(|(own, allowed)| own & !allowed).collect();
        if let Some(Emitted::Value { feature, .. }) = self.machine.bit_places.read(&departures).next()
            && !self.built.defaults.contains(&feature)
        {
            self.built.defaults.push(feature);
        }
        true
    }
}
