//! Questions about the paths of an automaton.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::by_state::ByState;
use super::{Arc, EPSILON, Fsa, Label, State};

/// Fills `labels` with those from the root of a tree, node 0, down to `node`, without ε. `above`
/// gives a node's parent and the label between them.
pub fn path_to(mut node: usize, above: impl Fn(usize) -> (usize, Label), labels: &mut Vec<Label>) {
    labels.clear();
    while node != 0 {
        let (parent, label) = above(node);
        if label != EPSILON {
            labels.push(label);
        }
        node = parent;
    }
    labels.reverse();
}

impl Fsa {
    /// The reachable states, each after all that it leads to; `None` if they hold a cycle.
    pub fn leaves_first(&self) -> Option<Vec<State>> {
        #[derive(Clone, Copy)]
        enum Visit {
            New,
            Open,
            Done,
        }
        let mut visits = vec![Visit::New; self.state_count()];
        let mut order = Vec::new();
        let mut stack = vec![(State::START, self.arcs(State::START).iter())];
        visits[0] = Visit::Open;
        while let Some((state, arcs)) = stack.last_mut() {
            match arcs.next().map(|arc| (arc.target, visits[arc.target])) {
                Some((_, Visit::Open)) => return None,
                Some((_, Visit::Done)) => {}
                Some((target, Visit::New)) => {
                    visits[target] = Visit::Open;
                    stack.push((target, self.arcs(target).iter()));
                }
                None => {
                    visits[*state] = Visit::Done;
                    order.push(*state);
                    stack.pop();
                }
            }
        }
        Some(order)
    }

    /// For each state, the fewest arcs to a final one.
    pub fn distances_to_final(&self) -> Vec<Option<u32>> {
        let sources =
            ByState::new(self.state_count(), self.all_arcs().map(|(source, arc)| (arc.target, source)));
        let mut distances: Vec<_> = self.states().map(|s| self.is_final(s).then_some(0)).collect();
        let mut queue: VecDeque<_> = self.states().filter(|&state| self.is_final(state)).collect();
        while let Some(state) = queue.pop_front() {
            for &source in sources.of(state) {
                if distances[source].is_none() {
                    distances[source] = distances[state].map(|distance| distance + 1);
                    queue.push_back(source);
                }
            }
        }
        distances
    }

    /// For each state, whether it lies on or between cycles of the arcs that `counts` selects.
    pub fn among_cycles(&self, counts: impl Fn(Label) -> bool) -> Vec<bool> {
        let selected = self.rebuild(|state, arcs| {
            arcs.extend(self.arcs(state).iter().filter(|arc| counts(arc.label)));
        });
        let after = selected.after_cycles();
        if !after.contains(&true) {
            return after;
        }
        let before = selected.reverse().after_cycles();
        after.iter().zip(&before[1..]).map(|(&after, &before)| after && before).collect()
    }

    /// The states left once those without incoming arcs have been peeled off again and again.
    fn after_cycles(&self) -> Vec<bool> {
        let mut incoming = vec![0u32; self.state_count()];
        self.all_arcs().for_each(|(_, arc)| incoming[arc.target] += 1);
        let mut free: Vec<State> = self.states().filter(|&s| incoming[s] == 0).collect();
        while let Some(state) = free.pop() {
            for arc in self.arcs(state) {
                incoming[arc.target] -= 1;
                if incoming[arc.target] == 0 {
                    free.push(arc.target);
                }
            }
        }
        incoming.iter().map(|&count| count > 0).collect()
    }

    pub fn accepts_nothing(&self) -> bool {
        self.distances_to_final()[0].is_none()
    }

    pub fn shortest_string(&self) -> Option<Vec<Label>> {
        self.strings().next()
    }

    /// The string of each accepting path, shortest paths first; endless if there is a cycle.
    pub fn strings(&self) -> impl Iterator<Item = Vec<Label>> + '_ {
        let distances = self.distances_to_final();
        // A tree of partial paths: the parent of each, and its last arc.
        let mut tree = vec![(0, Arc { label: EPSILON, target: State::START })];
        // Best first by the length of the shortest completion, and the deepest among equals.
        let mut heap: BinaryHeap<_> = distances[0].map(|d| (Reverse(d), 0, Reverse(0))).into_iter().collect();
        std::iter::from_fn(move || {
            loop {
                let (_, depth, Reverse(node)) = heap.pop()?;
                let state = tree[node].1.target;
                for &arc in self.arcs(state) {
                    if let Some(distance) = distances[arc.target] {
                        heap.push((Reverse(depth + 1 + distance), depth + 1, Reverse(tree.len())));
                        tree.push((node, arc));
                    }
                }
                if self.is_final(state) {
                    let mut labels = Vec::new();
                    path_to(node, |at| (tree[at].0, tree[at].1.label), &mut labels);
                    return Some(labels);
                }
            }
        })
    }
}
