//! Sublexica as minimal tries, all in one arena, and the pieces indexed to be walked with them.

use super::agreement::{Agreement, CLASH, Choice, Cube};
use crate::automata::{Arc, Builder, Calculus, EPSILON, Fsa, Interner, Label, Outcome, State};
use crate::grammar::{FeatureSet, Pieces, Symbol};

pub type NodeId = u32;

/// Labels from here on end an entry, and stand for its features.
const FIRST_CUBE: Label = 1 << 30;

#[derive(PartialEq, Eq, Hash)]
pub struct Node {
    arcs: Vec<Arc>,
    /// The features of the entries that end here.
    pub ends: Choice,
    /// Holds the features of every entry at or below this node.
    pub hull: Cube,
}

impl Node {
    /// Each that can follow, with the node after it.
    pub fn symbols(&self) -> impl Iterator<Item = (Symbol, NodeId)> {
        self.arcs.iter().filter(|arc| arc.label != EPSILON).map(|arc| (arc.label, arc.target))
    }
}

/// Equal nodes are one, also across tries.
#[derive(Default)]
pub struct Tries {
    nodes: Interner<Node>,
}

impl Tries {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }

    /// A trie of entries, whose forms have a set of symbols for each place.
    pub fn add<'a>(
        &mut self,
        entries: impl IntoIterator<Item = (Vec<&'a [Symbol]>, FeatureSet)>,
        agreement: &mut Agreement,
        calculus: &Calculus,
    ) -> Outcome<NodeId> {
        let mut builder = Builder::with_states(2);
        builder.set_final(1, true);
        for (form, features) in entries {
            let end = form.iter().fold(0, |source, symbols| {
                let target = builder.add_state();
                symbols.iter().for_each(|&symbol| builder.add_arc(source, symbol, target));
                target
            });
            builder.add_arc(end, FIRST_CUBE + agreement.cube(features), 1);
        }
        Ok(self.add_minimal(&calculus.minimal(&builder.finish())?, agreement))
    }

    /// A trie in which each string of a language has each of its sets of features.
    pub fn add_languages(
        &mut self,
        entries: &[(Fsa, Vec<&FeatureSet>)],
        agreement: &mut Agreement,
        calculus: &Calculus,
    ) -> Outcome<NodeId> {
        let mut builder = Builder::with_states(2);
        builder.set_final(1, true);
        for (forms, features) in entries {
            let end = builder.add_state();
            builder.add_language(0, forms, end);
            features
                .iter()
                .for_each(|&set| builder.add_arc(end, FIRST_CUBE + agreement.cube(set.clone()), 1));
        }
        Ok(self.add_minimal(&calculus.minimal(&builder.finish())?, agreement))
    }

    fn add_minimal(&mut self, trie: &Fsa, agreement: &mut Agreement) -> NodeId {
        let Some(order) = trie.leaves_first() else { return self.add_cyclic(trie, agreement) };
        let mut ids: Vec<NodeId> = vec![0; trie.state_count()];
        for state in order {
            let (arcs, ends) = divided_arcs(trie, state, |target| ids[target as usize], agreement);
            let own = (ends != CLASH).then(|| agreement.hull(ends));
            let hull = agreement.join(arcs.iter().map(|arc| self.node(arc.target).hull).chain(own));
            ids[state as usize] = self.nodes.intern(Node { arcs, ends, hull });
        }
        ids[0]
    }

    /// The nodes keep the order of the states.
    fn add_cyclic(&mut self, trie: &Fsa, agreement: &mut Agreement) -> NodeId {
        let first = self.nodes.count() as NodeId;
        let cubes: Vec<Cube> =
            trie.all_arcs().filter_map(|(_, arc)| arc.label.checked_sub(FIRST_CUBE)).collect();
        let hull = agreement.join(cubes);
        for state in trie.states() {
            let (mut arcs, ends) = divided_arcs(trie, state, |target| first + target, agreement);
            // No piece reads ε, so this arc only tells a leaf from an equal one.
            arcs.insert(0, Arc { label: EPSILON, target: first + state });
            self.nodes.intern(Node { arcs, ends, hull });
        }
        first
    }
}

/// The arcs of `state` that read a symbol, each to the node of its target, and the entries that end there.
fn divided_arcs(
    trie: &Fsa,
    state: State,
    node_of: impl Fn(State) -> NodeId,
    agreement: &mut Agreement,
) -> (Vec<Arc>, Choice) {
    let (onward, last) = trie.arcs(state).split_at(trie.arcs_between(state, 0, FIRST_CUBE - 1).len());
    let arcs = onward.iter().map(|arc| Arc { target: node_of(arc.target), ..*arc }).collect();
    (arcs, agreement.choice(last.iter().map(|arc| arc.label - FIRST_CUBE).collect()))
}

/// A trie of the pieces that fit a slot: what each reads on the slot's first tape, then on its
/// second, and so on.
pub struct PieceIndex {
    branches: Vec<Branch>,
}

#[derive(Default)]
struct Branch {
    arcs: Vec<Arc>,
    next_tape: Option<State>,
    pieces: Vec<Label>,
}

impl PieceIndex {
    pub fn new(pieces: &Pieces, tapes: &[usize], lexical_tapes: &[usize]) -> Self {
        let mut branches = vec![Branch::default()];
        for label in pieces.labels() {
            let strings = pieces.strings(label);
            if lexical_tapes.iter().any(|tape| !tapes.contains(tape) && !strings[*tape].is_empty()) {
                continue;
            }
            let mut at = 0;
            for step in tapes.iter().flat_map(|&tape| strings[tape].iter().copied().map(Some).chain([None])) {
                let (fresh, branch) = (branches.len() as State, &mut branches[at as usize]);
                at = match step
                    .map(|label| (label, branch.arcs.binary_search_by_key(&label, |arc| arc.label)))
                {
                    None => *branch.next_tape.get_or_insert(fresh),
                    Some((_, Ok(known))) => branch.arcs[known].target,
                    Some((label, Err(gap))) => {
                        branch.arcs.insert(gap, Arc { label, target: fresh });
                        fresh
                    }
                };
                branches.extend((at == fresh).then(Branch::default));
            }
            branches[at as usize].pieces.push(label);
        }
        Self { branches }
    }

    pub fn all(&self) -> impl Iterator<Item = Label> {
        self.branches.iter().flat_map(|branch| &branch.pieces).copied()
    }

    /// Calls `found` with the pieces that the tries can read from `nodes`, and where they lead.
    pub fn walk(&self, tries: &Tries, nodes: &mut [NodeId], found: &mut impl FnMut(&[Label], &[NodeId])) {
        self.descend(0, 0, tries, nodes, found);
    }

    fn descend(
        &self,
        at: State,
        tape: usize,
        tries: &Tries,
        nodes: &mut [NodeId],
        found: &mut impl FnMut(&[Label], &[NodeId]),
    ) {
        let branch = &self.branches[at as usize];
        let Some(&node) = nodes.get(tape) else { return found(&branch.pieces, nodes) };
        if let Some(next) = branch.next_tape {
            self.descend(next, tape + 1, tries, nodes, found);
        }
        if branch.arcs.is_empty() {
            return;
        }
        for arc in &tries.node(node).arcs {
            if let Ok(known) = branch.arcs.binary_search_by_key(&arc.label, |arc| arc.label) {
                nodes[tape] = arc.target;
                self.descend(branch.arcs[known].target, tape, tries, nodes, found);
            }
        }
        nodes[tape] = node;
    }
}
