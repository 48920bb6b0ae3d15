//! The paths that fit some words, found for all of them together, an arc at a time.
//!
//! A large machine does not fit the processor's cache, and one word by itself would wait for each
//! state in turn. Here a path asks for the memory that it needs next, and the other paths move while
//! that comes.

use std::hint::select_unpredictable;
use std::ops::Range;

use prefetch_index::prefetch_index;

use super::layout::{ENTRY, Graph, Output, Step, group_of};
use super::search::{MOST_DEPTH, MOST_STEPS};
use super::spelling::{self, Letter, Marks, Pointing, SILENT, Typed, WORD_END};
use super::{Found, Frozen};
use crate::grammar::Points;

/// In bytes. No language has such words, and a longer one could take long to refuse.
pub const LONGEST_WORD: usize = 2000;
/// The parent of a node that starts a word, and the ending before a word's first.
const NONE: u32 = u32::MAX;

/// How far a path has read.
#[derive(Clone, Copy)]
struct Reading {
    word: u32,
    /// The next letter, in [`Trails::typed`], and those marks before it that silent arcs have read.
    at: u32,
    seen: Marks,
}

/// The end of a path.
struct Node {
    parent: u32,
    output: Output,
    reading: Reading,
    /// The bounds of the arcs that may read the next letter.
    arcs: [u32; 2],
}

#[derive(Default)]
pub struct Trails {
    nodes: Vec<Node>,
    /// The words, and the arcs that read a letter in this round, each under its node. These two
    /// only grow, and their ends mean nothing.
    typed: Typed,
    fitting: Vec<u64>,
    /// The nodes that have arcs without a letter, with the bounds of those.
    silent: Vec<(u32, [u32; 2])>,
    /// The nodes that stand before the end of a word, each with the ending before it for that word.
    endings: Vec<[u32; 2]>,
    /// For each word its last ending, or `None` if it cannot be followed.
    last_endings: Vec<Option<u32>>,
    /// For each word, whether it has a mark that the grammar can put twice on a letter.
    has_repeatable_mark: Vec<bool>,
}

/// Whether `step` reads `letter` and all `unseen` marks, and requires none but `marks`.
#[inline]
fn fits(step: Step, pointings: &[Pointing], letter: Letter, marks: Marks, unseen: Marks) -> bool {
    pointings.get(step.pointing()).is_some_and(|pointing| {
        ((pointing.required & !marks) | (unseen & !pointing.all) | Marks::from(step.letter() ^ letter)) == 0
    })
}

/// Whether the target of `step` may have an arc that leads to `letter`.
#[inline]
fn goes_on(step: Step, letter: Letter) -> bool {
    step.target().groups & (group_of(letter) | group_of(SILENT)) != 0
}

/// `length` items of a buffer that only grows, from `start` on.
#[inline]
fn room<T: Clone + Default>(buffer: &mut Vec<T>, start: usize, length: usize) -> &mut [T] {
    if buffer.len() < start + length {
        buffer.resize(start + length, T::default());
    }
    &mut buffer[start..start + length]
}

impl Trails {
    /// So many words hide each other's waits, and their nodes still fit the fastest cache.
    pub const WORDS: usize = 16;

    /// Here and below, `None` if the paths are too many or too long, or the machine is unsound.
    pub(super) fn follow(&mut self, machine: &Frozen, words: &[&str], points: Points) -> Option<()> {
        let graph = machine.graph();
        let pointings = machine.pointings(points);
        let mut done = 0;
        self.start(machine, words)?;
        for _ in 0..MOST_DEPTH {
            let newest = std::mem::replace(&mut done, self.nodes.len())..done;
            if newest.is_empty() {
                return Some(());
            }
            let count = self.read_letters(graph, pointings, newest)?;
            self.read_nothing(graph, pointings)?;
            self.pass_letters(graph, count)?;
        }
        None
    }

    /// Makes a node for each reading of each word.
    fn start(&mut self, machine: &Frozen, words: &[&str]) -> Option<()> {
        let (graph, script, mut end) = (machine.graph(), &machine.header.script, 0);
        self.nodes.clear();
        self.silent.clear();
        self.endings.clear();
        self.last_endings.clear();
        self.has_repeatable_mark.clear();
        let repeated = machine.header.repeated_marks;
        for (word, text) in (0..).zip(words) {
            let start = end;
            let mut next = |length: usize| {
                end += length;
                Reading { word, at: (end - length) as u32, seen: 0 }
            };
            let can_follow = if text.len() > LONGEST_WORD {
                false
            } else if let Some(length) =
                machine.spelling.read_plain(text, room(&mut self.typed, start, text.len() + 1))
            {
                self.add(graph, NONE, graph.step(ENTRY)?, next(length))?;
                true
            } else if let Ok(variants) = spelling::readings(text, script, machine.vocabulary()) {
                for variant in variants {
                    let reading = next(variant.len());
                    room(&mut self.typed, reading.at as usize, variant.len()).copy_from_slice(&variant);
                    self.add(graph, NONE, graph.step(ENTRY)?, reading)?;
                }
                true
            } else {
                // Text that is not in the script may be in the romanisation.
                !machine.has_latin_names()
            };
            self.last_endings.push(can_follow.then_some(NONE));
            let is_repeatable = |(marks, _): &(Marks, Letter)| marks & repeated != 0;
            self.has_repeatable_mark.push(repeated != 0 && self.typed[start..end].iter().any(is_repeatable));
        }
        Some(())
    }

    #[inline(always)]
    fn add(&mut self, graph: Graph, parent: u32, step: Step, reading: Reading) -> Option<()> {
        let (state, group) = (step.target(), group_of(self.typed.get(reading.at as usize)?.1));
        let [start, end] = graph.group(state, group)?;
        let arcs = [start, select_unpredictable(state.groups & group != 0, end, start)];
        prefetch_index(graph.arcs, start as usize);
        prefetch_index(graph.arcs, end as usize);
        if state.groups & group_of(SILENT) != 0 {
            self.silent.push((self.nodes.len() as u32, graph.group(state, group_of(SILENT))?));
        }
        self.nodes.push(Node { parent, output: step.output(), reading, arcs });
        Some(())
    }

    /// Lists the arcs of the `newest` nodes that fit, and counts them. Which do cannot be foreseen, so
    /// no branch asks: each is written down, and only counted if it fits.
    #[inline(never)]
    fn read_letters(&mut self, graph: Graph, pointings: &[Pointing], newest: Range<usize>) -> Option<usize> {
        let (Self { typed, nodes, fitting, endings, last_endings, .. }, mut count) = (self, 0);
        let (most, typed) = (MOST_STEPS.checked_sub(nodes.len())?, &typed[..]);
        for (number, Node { reading, arcs, .. }) in (newest.start as u32..).zip(&nodes[newest]) {
            let (marks, letter) = *typed.get(reading.at as usize)?;
            if letter == WORD_END {
                let before = last_endings[reading.word as usize].replace(endings.len() as u32);
                endings.push([number, before?]);
                continue;
            }
            let ((_, next), steps) = (*typed.get(reading.at as usize + 1)?, graph.between(*arcs)?);
            let (room, mut fit, unseen) = (room(fitting, count, steps.len()), 0, marks & !reading.seen);
            for (step, both) in steps.iter().map(Step).zip((u64::from(number) << 32 | u64::from(arcs[0]))..) {
                *room.get_mut(fit)? = both;
                fit += usize::from(fits(step, pointings, letter, marks, unseen) & goes_on(step, next));
                graph.prefetch(step.target());
            }
            count = Some(count + fit).filter(|&count| count <= most)?;
        }
        Some(count)
    }

    #[inline(never)]
    fn pass_letters(&mut self, graph: Graph, count: usize) -> Option<()> {
        for at in 0..count {
            let (parent, arc) = self.fitting.get(at).map(|&both| ((both >> 32) as u32, both as u32))?;
            let before = self.nodes.get(parent as usize)?.reading;
            self.add(graph, parent, graph.step(arc)?, Reading { at: before.at + 1, seen: 0, ..before })?;
        }
        Some(())
    }

    /// Follows the arcs that read only marks, from the nodes that were there before this round.
    fn read_nothing(&mut self, graph: Graph, pointings: &[Pointing]) -> Option<()> {
        let count = self.silent.len();
        for at in 0..count {
            let (parent, arcs) = self.silent[at];
            let before = self.nodes[parent as usize].reading;
            let (marks, letter) = self.typed[before.at as usize];
            for step in graph.between(arcs).filter(|_| self.nodes.len() < MOST_STEPS)?.iter().map(Step) {
                if goes_on(step, letter) && fits(step, pointings, SILENT, marks, 0) {
                    let seen = before.seen | pointings[step.pointing()].all;
                    self.add(graph, parent, step, Reading { seen, ..before })?;
                }
            }
        }
        self.silent.drain(..count);
        Some(())
    }

    /// Gives `found` the paths of word number `word`. `None` too if its marks must be counted.
    pub(super) fn gather(
        &self,
        machine: &Frozen,
        word: usize,
        points: Points,
        found: &mut Found,
    ) -> Option<()> {
        let graph = machine.graph();
        let pointings = machine.pointings(points);
        let nodes = &self.nodes[..];
        let first_path = found.paths();
        let mut ending = self.last_endings[word]?;
        while let Some(&[number, before]) = self.endings.get(ending as usize) {
            let mut node = nodes.get(number as usize).filter(|_| found.paths() < MOST_STEPS)?;
            let (marks, _) = *self.typed.get(node.reading.at as usize)?;
            let (unseen, steps) = (marks & !node.reading.seen, graph.between(node.arcs)?.iter().map(Step));
            let lasts =
                steps.filter(|&step| fits(step, pointings, WORD_END, marks, unseen)).map(Step::output);
            let backwards = std::iter::from_fn(|| {
                let parent = nodes.get(node.parent as usize)?;
                Some(std::mem::replace(&mut node, parent).output)
            });
            found.add(machine, backwards, lasts);
            ending = before;
        }
        let must_count = self.has_repeatable_mark[word]
            && found.records_of_paths(first_path).any(|records| machine.repeats_a_mark(records));
        (!must_count).then_some(())
    }
}
