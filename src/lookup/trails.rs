//! The paths that fit some words, found for all of them together, an arc at a time.
//!
//! A large machine does not fit the processor's cache, and one word by itself would wait for each
//! state in turn. Here a path asks for the memory that it needs next, and the other paths move while
//! that comes.

use std::ops::Range;

use prefetch_index::prefetch_index;

use super::Frozen;
use super::layout::{ENTRY, Gate, Graph, Step, group_of, row_of};
use super::paths::Paths;
use super::search::{MOST_DEPTH, MOST_STEPS};
use super::spelling::{self, Letter, Marks, Typed, WORD_END};
use crate::grammar::Points;
use crate::lexicon::Contexts;

/// In bytes. No language has such words, and a longer one could take long to refuse.
pub const LONGEST_WORD: usize = 2000;
/// The parent of a node that starts a word, and the ending before a word's first.
const NONE: u32 = u32::MAX;

/// A letter of a word, or its end, with the marks before it.
#[derive(Clone, Copy)]
struct Cluster {
    marks: Marks,
    row: u32,
    group: u32,
    /// That of the next letter. At the end of the word there is none.
    next_group: u32,
    word: u32,
}

/// The end of a path.
#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    output: u32,
    /// The next letter, in [`Trails::clusters`], and those marks before it that silent arcs have read.
    at: u32,
    seen: Marks,
    contexts: Contexts,
    /// The first of the arcs that may read that letter.
    run: u32,
}

/// An arc that leads on from a node.
#[derive(Clone, Copy, Default)]
struct Move {
    node: u32,
    arc: u32,
}

/// A node that stands before the end of a word.
#[derive(Clone, Copy)]
struct Ending {
    node: u32,
    /// The number of the one before it, for the same word.
    before: u32,
}

#[derive(Default)]
pub struct Trails {
    nodes: Vec<Node>,
    /// Those of each reading of each word.
    clusters: Vec<Cluster>,
    /// The moves that read a letter in this round, and those that read none. These two and `typed` only
    /// grow, and their ends mean nothing.
    letter_moves: Vec<Move>,
    silent_moves: Vec<Move>,
    typed: Typed,
    /// The nodes whose silent arcs are yet to be tried, each with the first of those.
    silent: Vec<Move>,
    endings: Vec<Ending>,
    /// For each word its last ending, or `None` if it cannot be followed.
    last_endings: Vec<Option<u32>>,
    /// For each word, whether it has a mark that the grammar can put twice on a letter.
    has_repeatable_mark: Vec<bool>,
}

/// Whether `step`, which is in the group of the letter of `cluster`, reads that and all `unseen` marks, and
/// requires no others than the cluster's.
#[inline]
fn fits(step: Step, gates: &[Gate], cluster: &Cluster, unseen: Marks) -> bool {
    gates.get(step.gate()).is_some_and(|Gate { row, pointing }| {
        ((pointing.required & !cluster.marks) | (unseen & !pointing.all) | Marks::from(row ^ cluster.row))
            == 0
    })
}

/// Whether a letter of `group` may come after `step`, on a path that has these `contexts`.
#[inline]
fn goes_on(step: Step, group: u32, contexts: Contexts) -> bool {
    (step.ahead() & group != 0) & !(step.contexts() & contexts).is_empty()
}

/// `length` items of a buffer that only grows, from `start` on.
#[inline]
fn room<T: Clone + Default>(buffer: &mut Vec<T>, start: usize, length: usize) -> &mut [T] {
    if buffer.len() < start + length {
        buffer.resize(start + length, T::default());
    }
    &mut buffer[start..start + length]
}

/// Writes the moves along the run of `first` that pass `test` into `moves`, from `start` on, and counts
/// them. Which do cannot be foreseen, so no branch asks: each is written down, and only counted if it passes.
#[inline(always)]
fn list_moves(
    first: Move,
    graph: Graph,
    test: impl Fn(Step) -> bool,
    moves: &mut Vec<Move>,
    start: usize,
) -> usize {
    let run = graph.run(first.arc);
    let room = room(moves, start, run.len());
    let mut count = 0;
    for (step, arc) in run.iter().map(Step).zip(first.arc..) {
        room[count] = Move { arc, ..first };
        count += usize::from(test(step));
    }
    count
}

impl Trails {
    /// So many words hide each other's waits, and their nodes still fit the fastest cache.
    pub const WORDS: usize = 16;

    /// Here and below, `None` if the paths are too many or too long, or the machine is unsound.
    pub(super) fn follow(&mut self, machine: &Frozen, words: &[&str], points: Points) -> Option<()> {
        let graph = machine.graph();
        let gates = machine.gates(points);
        let mut done = 0;
        self.start(machine, words)?;
        for _ in 0..MOST_DEPTH {
            let newest = std::mem::replace(&mut done, self.nodes.len())..done;
            if newest.is_empty() {
                return Some(());
            }
            let letters = self.list_letter_moves(graph, gates, newest)?;
            let silent = self.list_silent_moves(graph)?;
            self.make_moves(graph, gates, letters, silent)?;
        }
        None
    }

    /// Makes a node for each reading of each word.
    fn start(&mut self, machine: &Frozen, words: &[&str]) -> Option<()> {
        self.nodes.clear();
        self.clusters.clear();
        self.silent.clear();
        self.endings.clear();
        self.last_endings.clear();
        self.has_repeatable_mark.clear();
        let mut typed = std::mem::take(&mut self.typed);
        for (word, text) in (0..).zip(words) {
            let start = self.clusters.len();
            let can_follow = if text.len() > LONGEST_WORD {
                false
            } else if let Some(length) =
                machine.spelling.read_plain(text, room(&mut typed, 0, text.len() + 1))
            {
                self.add_reading(word, &typed[..length], machine.graph())?;
                true
            } else if let Ok(readings) =
                spelling::readings(text, &machine.header.script, machine.vocabulary())
            {
                readings.iter().try_for_each(|reading| self.add_reading(word, reading, machine.graph()))?;
                true
            } else {
                // Text that is not in the script may be in the romanisation.
                !machine.has_latin_names()
            };
            self.last_endings.push(can_follow.then_some(NONE));
            let marks = self.clusters[start..].iter().fold(0, |all, cluster| all | cluster.marks);
            self.has_repeatable_mark.push(marks & machine.header.repeated_marks != 0);
        }
        self.typed = typed;
        Some(())
    }

    #[inline]
    fn add_reading(&mut self, word: u32, reading: &[(Marks, Letter)], graph: Graph) -> Option<()> {
        let at = self.clusters.len() as u32;
        self.clusters.extend(reading.iter().enumerate().map(|(at, &(marks, letter))| Cluster {
            marks,
            row: row_of(letter),
            group: group_of(letter),
            next_group: reading.get(at + 1).map_or(0, |&(_, next)| group_of(next)),
            word,
        }));
        let start = Node { parent: NONE, output: 0, at, seen: 0, contexts: Contexts::ALL, run: ENTRY };
        self.add(start, graph.step(ENTRY)?, graph)
    }

    /// Adds a node at the target of `step`, which is otherwise like `node`.
    #[inline(always)]
    fn add(&mut self, node: Node, step: Step, graph: Graph) -> Option<()> {
        let runs = graph.runs_for(step.target(), self.clusters.get(node.at as usize)?.group)?;
        prefetch_index(graph.arcs, runs.letter as usize);
        if runs.silent != ENTRY {
            prefetch_index(graph.arcs, runs.silent as usize);
            self.silent.push(Move { node: self.nodes.len() as u32, arc: runs.silent });
        }
        let contexts = node.contexts & step.contexts();
        self.nodes.push(Node { output: step.output(), contexts, run: runs.letter, ..node });
        Some(())
    }

    /// Lists the moves from the `newest` nodes that read their next letter, and counts them.
    #[inline(never)]
    fn list_letter_moves(&mut self, graph: Graph, gates: &[Gate], newest: Range<usize>) -> Option<usize> {
        let Self { clusters, nodes, letter_moves, endings, last_endings, .. } = self;
        let most = MOST_STEPS.checked_sub(nodes.len())?;
        let mut count = 0;
        for (number, node) in (newest.start as u32..).zip(&nodes[newest]) {
            let cluster = clusters.get(node.at as usize)?;
            if cluster.group == group_of(WORD_END) {
                let before = last_endings.get_mut(cluster.word as usize)?.replace(endings.len() as u32)?;
                endings.push(Ending { node: number, before });
                continue;
            }
            let unseen = cluster.marks & !node.seen;
            let test = |step: Step| {
                fits(step, gates, cluster, unseen) & goes_on(step, cluster.next_group, node.contexts)
            };
            count += list_moves(Move { node: number, arc: node.run }, graph, test, letter_moves, count);
            if count > most {
                return None;
            }
        }
        Some(count)
    }

    /// The same for the arcs that read only marks. Those are checked later, since most have none.
    #[inline(never)]
    fn list_silent_moves(&mut self, graph: Graph) -> Option<usize> {
        let mut count = 0;
        for first in self.silent.drain(..) {
            let node = self.nodes.get(first.node as usize)?;
            let group = self.clusters.get(node.at as usize)?.group;
            count += list_moves(
                first,
                graph,
                |step| goes_on(step, group, node.contexts),
                &mut self.silent_moves,
                count,
            );
            if count > MOST_STEPS {
                return None;
            }
        }
        Some(count)
    }

    /// Makes a node for each of the first `letters` and `silent` moves of the two lists.
    #[inline(never)]
    fn make_moves(&mut self, graph: Graph, gates: &[Gate], letters: usize, silent: usize) -> Option<()> {
        for one in self.letter_moves[..letters].iter().chain(&self.silent_moves[..silent]) {
            graph.prefetch(graph.step(one.arc)?.target());
        }
        for at in 0..letters {
            let Move { node: parent, arc } = self.letter_moves[at];
            let node = *self.nodes.get(parent as usize)?;
            self.add(Node { parent, at: node.at + 1, seen: 0, ..node }, graph.step(arc)?, graph)?;
        }
        for at in 0..silent {
            let Move { node: parent, arc } = self.silent_moves[at];
            let node = *self.nodes.get(parent as usize)?;
            let step = graph.step(arc)?;
            let pointing = gates.get(step.gate())?.pointing;
            if pointing.required & !self.clusters.get(node.at as usize)?.marks == 0 {
                self.add(Node { parent, seen: node.seen | pointing.all, ..node }, step, graph)?;
            }
        }
        Some(())
    }

    /// Fills `paths` with those of word number `word`. `None` too if its marks must be counted.
    pub(super) fn gather(
        &self,
        machine: &Frozen,
        word: usize,
        points: Points,
        paths: &mut Paths,
    ) -> Option<()> {
        let graph = machine.graph();
        let gates = machine.gates(points);
        paths.clear();
        let mut next = (*self.last_endings.get(word)?)?;
        while let Some(ending) = self.endings.get(next as usize) {
            if paths.all.len() >= MOST_STEPS {
                return None;
            }
            let node = self.nodes.get(ending.node as usize)?;
            let cluster = self.clusters.get(node.at as usize)?;
            let unseen = cluster.marks & !node.seen;
            for step in graph.run(node.run).iter().map(Step) {
                if fits(step, gates, cluster, unseen) & !(step.contexts() & node.contexts).is_empty() {
                    paths.add(machine, |outputs| self.trace_back(node, step, outputs));
                }
            }
            next = ending.before;
        }
        let must_count = self.has_repeatable_mark[word]
            && paths.may_repeat
            && paths.iter().any(|path| machine.repeats_a_mark(path));
        (!must_count).then_some(())
    }

    /// Appends the outputs of the arcs that lead to `node`, and then that of `last`.
    #[inline]
    fn trace_back<'a>(&'a self, mut node: &'a Node, last: Step, outputs: &mut Vec<u32>) {
        let start = outputs.len();
        outputs.push(last.output());
        while let Some(parent) = self.nodes.get(node.parent as usize) {
            outputs.push(node.output);
            node = parent;
        }
        outputs[start..].reverse();
    }
}
