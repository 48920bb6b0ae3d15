//! Holding arcs against the clusters of a word.

use super::clusters::Cluster;
use super::spelling::Marks;
use crate::grammar::Points;
use crate::lookup::file::layout::{ENTRY, Gate, Graph, INTO_ENDING, StoredArc, StoredState, row_of};
use crate::lookup::{Contexts, Frozen};

/// The parent of the node that starts a path.
const NO_PARENT: u32 = u32::MAX;

/// A path that fits the start of a word. Paths that start alike make a tree of these.
#[derive(Clone, Copy)]
pub struct Node {
    /// The number of the node before it, and the output of the arc from there.
    pub parent: u32,
    pub output: u32,
    pub state: StoredState,
    /// As [`StoredArc::ahead`] of that arc.
    pub ahead: u32,
    /// The next cluster, and those of its marks that silent arcs have read.
    pub at: u32,
    pub seen: Marks,
    pub contexts: Contexts,
}

impl Node {
    /// Whether only an [ending](crate::lookup::results::endings) can follow.
    #[inline]
    pub fn is_before_ending(&self) -> bool {
        self.ahead & INTO_ENDING != 0
    }

    /// Appends the outputs of its path, whose other nodes are among `nodes`.
    #[inline]
    pub fn trace_back<'a>(mut self: &'a Self, nodes: &'a [Self], outputs: &mut Vec<u32>) {
        let start = outputs.len();
        while let Some(parent) = nodes.get(self.parent as usize) {
            outputs.push(self.output);
            self = parent;
        }
        outputs[start..].reverse();
    }

    /// The node after `step`. Whoever keeps the tree must give it its parent.
    #[inline]
    fn child(&self, step: StoredArc) -> Self {
        Self {
            output: step.output(),
            state: step.target(),
            ahead: step.ahead(),
            contexts: self.contexts & step.contexts(),
            ..*self
        }
    }

    /// Whether a letter of one of `groups` may come after `step`, if that is taken from here.
    #[inline]
    fn goes_on(&self, step: StoredArc, groups: u32) -> bool {
        (step.ahead() & groups != 0) & !(step.contexts() & self.contexts).is_empty()
    }
}

/// A machine, as it reads words with one kind of [`Points`].
#[derive(Clone, Copy)]
pub struct ArcReader<'a> {
    pub graph: Graph<'a>,
    gates: &'a [Gate],
}

impl<'a> ArcReader<'a> {
    #[inline]
    pub fn new(machine: &'a Frozen, points: Points) -> Self {
        Self { graph: machine.graph(), gates: machine.gates(points) }
    }

    /// The node before the first cluster.
    pub fn start(self) -> Node {
        Node {
            parent: NO_PARENT,
            output: 0,
            state: self.graph.start(),
            ahead: self.graph.step(ENTRY).map_or(0, StoredArc::ahead) & !INTO_ENDING,
            at: 0,
            seen: 0,
            contexts: Contexts::ALL,
        }
    }

    /// Visits the children of `node` along the arcs of `run` that read `cluster`
    /// and that a letter of the `next` groups may follow.
    #[inline(always)]
    pub fn read_letter(
        self,
        node: &Node,
        run: u32,
        cluster: &Cluster,
        next: u32,
        mut visit: impl FnMut(Node),
    ) {
        let unseen = cluster.marks & !node.seen;
        for step in self.graph.run(run).iter().map(StoredArc) {
            let Some(Gate { row, pointing }) = self.gates.get(step.gate()) else { continue };
            let lacking = pointing.required & !cluster.marks;
            let unread = unseen & !pointing.all;
            if (lacking | unread == 0) & (*row == row_of(cluster.letter)) & node.goes_on(step, next) {
                visit(Node { at: node.at + 1, seen: 0, ..node.child(step) });
            }
        }
    }

    /// The same for silent arcs, which read only marks of `cluster`.
    #[inline(always)]
    pub fn read_marks(self, node: &Node, run: u32, cluster: &Cluster, mut visit: impl FnMut(Node)) {
        let group = cluster.group();
        for step in self.graph.run(run).iter().map(StoredArc) {
            if node.goes_on(step, group)
                && let Some(Gate { pointing, .. }) = self.gates.get(step.gate())
                && pointing.required & !cluster.marks == 0
            {
                visit(Node { seen: node.seen | pointing.all, ..node.child(step) });
            }
        }
    }
}
