//! The paths that read the first letters of a word, remembered.
//!
//! Paths branch most at the start, where any proclitic, prefix or stem may begin: an unpointed Arabic word
//! has some 45 nodes in its first three letters. But thousands of words start alike. So the nodes after `wa-l-k`
//! are kept, and are worked out from those after `wa-l` when a word first starts so. That saves a quarter of the
//! time for pointed verbs, and a sixth for unpointed words.

use super::clusters::Cluster;
use super::reader::{ArcReader, Node};
use crate::lookup::containers::extent::Extent;
use crate::lookup::containers::fingerprint_map::FingerprintMap;
use crate::lookup::containers::room::make_room;
use crate::lookup::generation::exhaustive::MOST_STEPS;

/// The beginnings grow by a letter after so many words. Longer ones would come too seldom to pay.
const WORDS_FOR_LETTER: [usize; 3] = [32, 256, 2048];
/// Past this many nodes, or a quarter as many beginnings, no more are kept.
const MOST_NODES: usize = 1 << 20;

/// Those of one machine.
#[derive(Default)]
pub struct Beginnings {
    /// The first `kept` are those of beginnings, and count clusters from the start of the word. The rest
    /// belong to the words that are being looked up.
    pub nodes: Vec<Node>,
    kept: usize,
    /// By the fingerprint of some clusters, the nodes that have just read the last one, and those that stand
    /// before an ending.
    frontiers: FingerprintMap<Extent>,
    words: usize,
}

/// The first clusters of a word.
#[derive(Clone, Copy)]
pub struct Beginning<'a> {
    pub clusters: &'a [Cluster],
    /// The fingerprint of none.
    pub seed: u64,
}

impl Beginning<'_> {
    #[inline]
    pub fn fingerprint(self) -> u64 {
        self.clusters.iter().fold(self.seed, |before, cluster| cluster.added_to(before))
    }
}

impl Beginnings {
    /// Drops the nodes of the last words, and gives the most letters of a beginning for the next `count`.
    pub fn restart(&mut self, count: usize) -> usize {
        self.nodes.truncate(self.kept);
        make_room(&mut self.nodes, MOST_NODES * size_of::<Node>());
        self.words = self.words.saturating_add(count);
        WORDS_FOR_LETTER.iter().filter(|&&least| self.words >= least).count()
    }

    #[inline]
    pub fn prefetch(&self, fingerprint: u64) {
        self.frontiers.prefetch(fingerprint);
    }

    /// The nodes from which a word goes on whose `beginning` has this `fingerprint`. They may have read only a
    /// part of it.
    #[inline]
    pub fn frontier(&mut self, beginning: Beginning, fingerprint: u64, reader: ArcReader) -> Extent {
        self.frontiers.get(fingerprint).unwrap_or_else(|| self.add(beginning, reader))
    }

    #[inline(never)]
    fn add(&mut self, beginning: Beginning, reader: ArcReader) -> Extent {
        let frontier = match beginning.clusters.split_last() {
            None => {
                self.nodes.push(reader.start());
                Extent::since(self.kept, &self.nodes)
            }
            Some((last, others)) => {
                let start = Beginning { clusters: others, ..beginning };
                let shorter = self.frontier(start, start.fingerprint(), reader);
                if self.kept > MOST_NODES || self.frontiers.count() > MOST_NODES / 4 {
                    return shorter;
                }
                self.after(shorter, last, others.len() as u32, reader).unwrap_or_else(|| {
                    self.nodes.truncate(self.kept);
                    shorter
                })
            }
        };
        self.kept = self.nodes.len();
        self.frontiers.insert(beginning.fingerprint(), frontier);
        frontier
    }

    /// What `frontier` becomes by `cluster`, which stands `at` that place. `None` if its nodes are too many.
    fn after(&mut self, frontier: Extent, cluster: &Cluster, at: u32, reader: ArcReader) -> Option<Extent> {
        let nodes = &mut self.nodes;
        frontier.of(nodes).iter().for_each(|node| reader.graph.prefetch(node.state));
        let mut after = Vec::with_capacity(4 * frontier.range().len());
        let mut waiting = Vec::from_iter(frontier.start..frontier.end);
        while let Some(number) = waiting.pop() {
            let node = nodes[number as usize];
            if node.at < at {
                after.push(node);
                continue;
            } else if node.ahead & cluster.group() == 0 {
                continue;
            } else if node.is_before_ending() {
                after.push(node);
                continue;
            }
            let runs = reader.graph.runs_for(node.state, cluster.group());
            let adopted = |child| Node { parent: number, ..child };
            reader.read_letter(&node, runs.letter, cluster, u32::MAX, |child| after.push(adopted(child)));
            reader.read_marks(&node, runs.silent, cluster, |child| {
                waiting.push(nodes.len() as u32);
                nodes.push(adopted(child));
            });
            if after.len() + nodes.len() - self.kept > MOST_STEPS {
                return None;
            }
        }
        let start = nodes.len();
        nodes.extend(after);
        Some(Extent::since(start, nodes))
    }
}
