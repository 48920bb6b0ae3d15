//! Minimisation: one pass from the leaves for acyclic automata, and otherwise Moore's refinement, or
//! Hopcroft's where that would take many rounds.

use std::ops::Range;

use super::{Arc, Calculus, Fsa, Outcome, SliceInterner, State};

/// The class of a state from which no final state can be reached.
const DEAD: u32 = u32::MAX;
/// Most transducers of rules need fewer, and then Moore's algorithm saves a tenth of the time to compile.
const MOST_ROUNDS: usize = 20;

impl Calculus {
    /// The minimal deterministic automaton, without dead states and numbered canonically.
    pub fn minimal(&self, fsa: &Fsa) -> Outcome {
        let dfa = self.determinize(fsa)?;
        let classes = match dfa.leaves_first() {
            Some(order) => acyclic_classes(&dfa, &order),
            None => moore_classes(&dfa).unwrap_or_else(|| hopcroft_classes(&dfa)),
        };
        Ok(quotient(&dfa, &classes))
    }
}

impl Fsa {
    /// The same paths without the states that are on none of the accepting ones.
    pub fn trim(&self) -> Self {
        let distances = self.distances_to_final();
        let class = |state: State| distances[state].map_or(DEAD, |_| state.0);
        quotient(self, &self.states().map(class).collect::<Vec<_>>())
    }
}

fn acyclic_classes(dfa: &Fsa, leaves_first: &[State]) -> Vec<u32> {
    let mut classes = vec![DEAD; dfa.state_count()];
    let mut signatures = SliceInterner::default();
    let mut signature = Vec::new();
    for &state in leaves_first {
        write_signature(dfa, state, &classes, &mut signature);
        if !signature.is_empty() {
            classes[state] = signatures.intern(&signature);
        }
    }
    classes
}

/// What tells `state` from others, given the `classes` of its targets. It is empty for a dead one.
#[inline]
fn write_signature(dfa: &Fsa, state: State, classes: &[u32], signature: &mut Vec<u32>) {
    signature.clear();
    for arc in dfa.arcs(state).iter().filter(|arc| classes[arc.target] != DEAD) {
        signature.extend([arc.label.0, classes[arc.target]]);
    }
    if dfa.is_final(state) {
        signature.push(0);
    }
}

/// The states start in classes by their distance to a final one. `None` if those still split after
/// [`MOST_ROUNDS`].
///
/// A class keeps its number for its first part. It can split again only if some target of it got a new one,
/// and only those classes are looked at.
fn moore_classes(dfa: &Fsa) -> Option<Vec<u32>> {
    let distances = dfa.distances_to_final();
    let mut count = distances.iter().flatten().max().map_or(0, |&farthest| farthest + 1);
    let mut classes: Vec<u32> = distances.into_iter().map(|distance| distance.unwrap_or(DEAD)).collect();
    let mut may_split = vec![true; count as usize];
    let mut signature = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let mut signatures = SliceInterner::default();
        let mut class_of_signature = Vec::new();
        let mut has_first_part = vec![false; count as usize];
        let mut finer = classes.clone();
        for (state, &class) in dfa.states().zip(&classes) {
            if class == DEAD || !may_split[class as usize] {
                continue;
            }
            write_signature(dfa, state, &classes, &mut signature);
            signature.push(class);
            let number = signatures.intern(&signature) as usize;
            if number == class_of_signature.len() {
                let is_new = std::mem::replace(&mut has_first_part[class as usize], true);
                class_of_signature.push(if is_new { count } else { class });
                count += u32::from(is_new);
            }
            finer[state] = class_of_signature[number];
        }
        if count as usize == may_split.len() {
            return Some(classes);
        }
        may_split = splittable(dfa, &finer, may_split.len() as u32..count);
        classes = finer;
    }
    None
}

/// For each class, whether it has several states, and an arc into one of the `new` classes, which are the last.
fn splittable(dfa: &Fsa, classes: &[u32], new: Range<u32>) -> Vec<bool> {
    let mut sizes = vec![0_u32; new.end as usize];
    classes.iter().filter(|&&class| class != DEAD).for_each(|&class| sizes[class as usize] += 1);
    let mut may_split = vec![false; sizes.len()];
    for (state, &class) in dfa.states().zip(classes) {
        if class != DEAD && sizes[class as usize] > 1 && !may_split[class as usize] {
            may_split[class as usize] = dfa.arcs(state).iter().any(|arc| new.contains(&classes[arc.target]));
        }
    }
    may_split
}

/// O(arcs · log states). With missing arcs, both first blocks must serve as splitters.
fn hopcroft_classes(dfa: &Fsa) -> Vec<u32> {
    let distances = dfa.distances_to_final();
    let incoming = dfa.reverse();
    let mut blocks = Blocks::new(dfa.states().filter(|&s| distances[s].is_some()), dfa);
    dfa.states().filter(|&state| dfa.is_final(state)).for_each(|state| blocks.mark(state));
    blocks.split();
    let mut splitter = 0;
    let mut arcs = Vec::<Arc>::new();
    while let Some(&StateBlock { start, end, .. }) = blocks.blocks.get(splitter) {
        arcs.clear();
        // The reversed automaton has its states one higher.
        blocks.members[start..end].iter().for_each(|&state| arcs.extend(incoming.arcs(state.shifted(1))));
        arcs.sort_by_key(|arc| arc.label);
        for group in arcs.chunk_by(|a, b| a.label == b.label) {
            group.iter().for_each(|arc| blocks.mark(State(arc.target.0 - 1)));
            blocks.split();
        }
        splitter += 1;
    }
    blocks.block_of
}

/// A range of `members`, of which the first `marked` are marked.
#[derive(Clone, Copy)]
struct StateBlock {
    start: usize,
    end: usize,
    marked: usize,
}

struct Blocks {
    members: Vec<State>,
    position: Vec<usize>,
    block_of: Vec<u32>,
    blocks: Vec<StateBlock>,
    touched: Vec<u32>,
}

impl Blocks {
    fn new(live: impl Iterator<Item = State>, dfa: &Fsa) -> Self {
        let members: Vec<State> = live.collect();
        let mut position = vec![0; dfa.state_count()];
        let mut block_of = vec![DEAD; dfa.state_count()];
        for (at, &state) in members.iter().enumerate() {
            position[state] = at;
            block_of[state] = 0;
        }
        let blocks = vec![StateBlock { start: 0, end: members.len(), marked: 0 }];
        Self { members, position, block_of, blocks, touched: Vec::new() }
    }

    fn mark(&mut self, state: State) {
        let id = self.block_of[state];
        let block = &mut self.blocks[id as usize];
        if block.marked == 0 {
            self.touched.push(id);
        }
        let from = self.position[state];
        let to = block.start + block.marked;
        block.marked += 1;
        self.members.swap(from, to);
        self.position[self.members[from]] = from;
        self.position[state] = to;
    }

    /// Parts the marked from the unmarked. The smaller part becomes a new block and splitter.
    fn split(&mut self) {
        while let Some(id) = self.touched.pop() {
            let fresh = self.blocks.len() as u32;
            let block = &mut self.blocks[id as usize];
            let middle = block.start + std::mem::take(&mut block.marked);
            let (start, end) = if middle == block.end {
                continue;
            } else if middle - block.start <= block.end - middle {
                (std::mem::replace(&mut block.start, middle), middle)
            } else {
                (middle, std::mem::replace(&mut block.end, middle))
            };
            self.members[start..end].iter().for_each(|&state| self.block_of[state] = fresh);
            self.blocks.push(StateBlock { start, end, marked: 0 });
        }
    }
}

/// One state for each reachable class, numbered breadth first.
fn quotient(fsa: &Fsa, classes: &[u32]) -> Fsa {
    if classes[0] == DEAD {
        return Fsa::nothing();
    }
    let mut numbers: Vec<Option<State>> = vec![None; fsa.state_count()];
    numbers[classes[0] as usize] = Some(State::START);
    let mut result = Fsa::without_states();
    let mut witnesses = vec![State::START];
    let mut arcs = Vec::new();
    while let Some(&state) = witnesses.get(result.state_count()) {
        for arc in fsa.arcs(state).iter().filter(|arc| classes[arc.target] != DEAD) {
            let target = *numbers[classes[arc.target] as usize].get_or_insert_with(|| {
                witnesses.push(arc.target);
                State::at(witnesses.len() - 1)
            });
            arcs.push(Arc { label: arc.label, target });
        }
        result.push_state(fsa.is_final(state), &mut arcs);
    }
    result
}
