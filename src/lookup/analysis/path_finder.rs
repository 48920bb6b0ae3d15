//! The paths that fit some words, found for all of them together.
//!
//! ```text
//!     wa=ya-k | t u b | -ūna=hā
//!     beginning       ending
//! ```
//!
//! The [beginning](super::beginnings) and the [ending](crate::lookup::results::endings) are remembered from other words, and
//! only the arcs between them are followed. Those do not fit the processor's cache, and one word by itself
//! would wait for each in turn. So the work goes in stages, and each asks for the memory of the next for all words.

use std::ops::Range;

use prefetch_index::prefetch_index;

use super::beginnings::{Beginning, Beginnings};
use super::clusters::{self, Cluster, Clusters, Typing, WordReading};
use super::reader::{ArcReader, Node};
use super::spelling::SILENT;
use crate::grammar::Points;
use crate::lookup::containers::extent::Extent;
use crate::lookup::decoded::Decoded;
use crate::lookup::file::fingerprints;
use crate::lookup::file::layout::{ENTRY, Runs};
use crate::lookup::generation::exhaustive::{MOST_DEPTH, MOST_STEPS};
use crate::lookup::results::endings::{EndingList, Endings};
use crate::lookup::results::paths::Paths;
use crate::lookup::{Contexts, Frozen};

/// A path that has come to an ending.
#[derive(Clone, Copy)]
struct Arrival {
    node: Node,
    /// That of its state and of the rest of its word.
    fingerprint: u64,
    endings: EndingList,
}

/// The buffers for one machine.
#[derive(Default)]
pub struct PathFinder {
    beginnings: Beginnings,
    clusters: Clusters,
    /// For each reading, those of its beginning.
    fingerprints: Vec<u64>,
    frontiers: Vec<Extent>,
    /// One for each of the newest nodes.
    runs: Vec<Runs>,
    arrivals: Vec<Arrival>,
    outputs: Vec<u32>,
}

/// Where a new node goes.
struct Growth<'a> {
    reader: ArcReader<'a>,
    decoded: &'a Decoded,
    clusters: &'a [Cluster],
    nodes: &'a mut Vec<Node>,
    arrivals: &'a mut Vec<Arrival>,
    endings: &'a Endings,
}

impl Growth<'_> {
    #[inline(always)]
    fn add(&mut self, node: Node) {
        self.decoded.prefetch(node.output);
        if !node.is_before_ending() {
            self.reader.graph.prefetch(node.state);
            self.nodes.push(node);
        } else if let Some(cluster) = self.clusters.get(node.at as usize)
            && cluster.ending != 0
        {
            let fingerprint = fingerprints::with_pair(cluster.ending, node.seen, node.state.place().into());
            self.endings.prefetch_list(fingerprint);
            self.arrivals.push(Arrival { node, fingerprint, endings: EndingList::default() });
        }
    }
}

impl PathFinder {
    /// So many words hide each other's waits, and their nodes still fit the fastest cache.
    pub const WORDS: usize = 8;

    /// Adds the paths of each of `words` to its `paths`. Those are not [whole](Paths::is_whole) if the
    /// word needs the exhaustive search: if they are too many or too long, or if its marks must be counted.
    pub fn follow(
        &mut self,
        words: &[&str],
        points: Points,
        machine: &Frozen,
        endings: &mut Endings,
        paths: &mut [Box<Paths>],
    ) {
        let reader = ArcReader::new(machine, points);
        self.clusters.clear();
        for ((word, text), paths) in (0..).zip(words).zip(&mut *paths) {
            let typing = self.clusters.read(word, text, points, machine);
            paths.is_whole = typing != Typing::Unusual;
            paths.is_typed_in_full = typing == Typing::Orderly && points == Points::Complete;
        }
        self.find_frontiers(points, reader);
        let grown = self.grow(reader, machine.decoded(), endings);
        if grown.and_then(|()| self.find_endings(reader, machine, endings)).is_none() {
            return paths.iter_mut().for_each(|paths| paths.clear());
        }
        self.gather(machine, endings, paths);
        for (word, paths) in (0..).zip(paths) {
            let must_count = paths.may_repeat
                && self.clusters.marks_of(word) & machine.header.repeated_marks != 0
                && paths.iter(endings).any(|path| machine.repeats_a_mark(path.outputs()));
            paths.is_whole &= !must_count && paths.count <= MOST_STEPS;
        }
    }

    fn find_frontiers(&mut self, points: Points, reader: ArcReader) {
        let Self { beginnings, clusters, fingerprints, frontiers, .. } = self;
        let most = beginnings.restart(clusters.readings.len());
        let seed = clusters::seed(points);
        let beginning = |&WordReading { start, letters }: &WordReading| Beginning {
            clusters: &clusters.all[start..][..letters.min(most)],
            seed,
        };
        fingerprints.clear();
        fingerprints.extend(clusters.readings.iter().map(|reading| beginning(reading).fingerprint()));
        fingerprints.iter().for_each(|&fingerprint| beginnings.prefetch(fingerprint));
        frontiers.clear();
        for (reading, &fingerprint) in clusters.readings.iter().zip(fingerprints.iter()) {
            let frontier = beginnings.frontier(beginning(reading), fingerprint, reader);
            frontier.range().step_by(2).for_each(|number| prefetch_index(&beginnings.nodes, number));
            frontiers.push(frontier);
        }
    }

    /// Follows all paths from their frontiers until they come to an ending.
    #[inline(never)]
    fn grow(&mut self, reader: ArcReader, decoded: &Decoded, endings: &Endings) -> Option<()> {
        let Self { beginnings, clusters, frontiers, runs, arrivals, .. } = self;
        arrivals.clear();
        let first = beginnings.nodes.len();
        let mut growth = Growth {
            reader,
            decoded,
            clusters: &clusters.all,
            nodes: &mut beginnings.nodes,
            arrivals,
            endings,
        };
        let is_too_large = |growth: &Growth| growth.nodes.len() - first + growth.arrivals.len() > MOST_STEPS;
        for (reading, frontier) in clusters.readings.iter().zip(frontiers) {
            for number in frontier.range() {
                let node = &growth.nodes[number];
                let at = reading.start as u32 + node.at;
                if node.ahead & clusters.all.get(at as usize)?.group() != 0 {
                    prefetch_index(&growth.nodes[..], node.parent as usize);
                    growth.add(Node { at, ..*node });
                }
            }
            if is_too_large(&growth) {
                return None;
            }
        }
        let mut newest = first..growth.nodes.len();
        for _ in 0..MOST_DEPTH {
            if newest.is_empty() {
                return Some(());
            }
            find_runs(newest.clone(), &growth, runs)?;
            for (number, runs) in newest.clone().zip(runs.iter()) {
                let node = growth.nodes[number];
                let [cluster, next] = clusters.all.get(node.at as usize..)?.first_chunk()?;
                let adopted = |child| Node { parent: number as u32, ..child };
                reader.read_letter(&node, runs.letter, cluster, next.group(), |child| {
                    growth.add(adopted(child))
                });
                if runs.silent != ENTRY {
                    reader.read_marks(&node, runs.silent, cluster, |child| growth.add(adopted(child)));
                }
                if is_too_large(&growth) {
                    return None;
                }
            }
            newest = newest.end..growth.nodes.len();
        }
        None
    }

    /// Gives each arrival its endings.
    #[inline(never)]
    fn find_endings(&mut self, reader: ArcReader, machine: &Frozen, endings: &mut Endings) -> Option<()> {
        let mut steps = 0;
        let decoded = machine.decoded();
        for arrival in &mut self.arrivals {
            // The last arcs of a stem have most of its morphemes' ends, which `gather` reads. This saves 1%.
            decoded.prefetch_key_parts(arrival.node.output);
            if let Some(parent) = self.beginnings.nodes.get(arrival.node.parent as usize) {
                decoded.prefetch_key_parts(parent.output);
            }
            arrival.endings = endings.list(arrival.fingerprint, |endings| {
                self.outputs.clear();
                let outputs = &mut self.outputs;
                let clusters = &self.clusters.all;
                let mut search =
                    EndingSearch { reader, machine, clusters, endings, outputs, steps: &mut steps };
                search.visit(&Node { contexts: Contexts::ALL, ..arrival.node })
            })?;
        }
        Some(())
    }

    /// Joins each arrival to its endings.
    #[inline(never)]
    fn gather(&self, machine: &Frozen, endings: &Endings, paths: &mut [Box<Paths>]) {
        for Arrival { node, endings: list, .. } in &self.arrivals {
            let paths = &mut paths[self.clusters.all[node.at as usize].word as usize];
            if paths.count <= MOST_STEPS {
                let write = |outputs: &mut Vec<u32>| node.trace_back(&self.beginnings.nodes, outputs);
                paths.add_with_endings(write, node.contexts, *list, endings, machine);
            }
        }
    }
}

/// Fills `runs` with those that the `newest` nodes go on by.
#[inline]
fn find_runs(newest: Range<usize>, growth: &Growth, runs: &mut Vec<Runs>) -> Option<()> {
    let graph = growth.reader.graph;
    runs.clear();
    for node in &growth.nodes[newest] {
        let own = graph.runs_for(node.state, growth.clusters.get(node.at as usize)?.group());
        prefetch_index(graph.arcs, own.letter as usize);
        prefetch_index(graph.arcs, own.silent as usize);
        // A run of silent arcs is mostly longer than a line of the cache.
        prefetch_index(graph.arcs, own.silent as usize + 4);
        runs.push(own);
    }
    Some(())
}

/// A depth-first search for the endings that read the rest of a word.
struct EndingSearch<'a> {
    reader: ArcReader<'a>,
    machine: &'a Frozen,
    clusters: &'a [Cluster],
    endings: &'a mut Endings,
    /// Those of the arcs that it has passed.
    outputs: &'a mut Vec<u32>,
    steps: &'a mut usize,
}

impl EndingSearch<'_> {
    fn visit(&mut self, node: &Node) -> Option<()> {
        let Self { reader, clusters, .. } = *self;
        *self.steps += 1;
        if *self.steps > MOST_STEPS || self.outputs.len() > MOST_DEPTH {
            return None;
        }
        let cluster = clusters.get(node.at as usize)?;
        if cluster.letter == SILENT {
            self.endings.add(self.outputs, node.contexts, self.machine);
            return Some(());
        }
        let next = clusters.get(node.at as usize + 1)?.group();
        let runs = reader.graph.runs_for(node.state, cluster.group());
        let mut outcome = Some(());
        reader.read_letter(node, runs.letter, cluster, next, |child| {
            outcome = outcome.and_then(|()| self.descend(&child))
        });
        reader.read_marks(node, runs.silent, cluster, |child| {
            outcome = outcome.and_then(|()| self.descend(&child))
        });
        outcome
    }

    fn descend(&mut self, child: &Node) -> Option<()> {
        self.outputs.push(child.output);
        self.visit(child)?;
        self.outputs.pop();
        Some(())
    }
}
