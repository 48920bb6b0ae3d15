//! Sublexica as minimal tries, all in one arena.

use super::agreement::{Agreement, CLASH, Choice, Cube};
use crate::automata::{Arc, Builder, Calculus, EPSILON, Fsa, IdInterner, Label, Outcome, State, id_type};
use crate::grammar::{FeatureSet, Symbol};

id_type!(NodeId);

/// Labels from here on end an entry, and stand for its features.
const FIRST_CUBE: Label = Label(1 << 30);

/// Where the labels of cubes lead, while a trie is built.
const END: State = State(1);

#[derive(PartialEq, Eq, Hash)]
pub struct TrieNode {
    edges: Vec<(Symbol, NodeId)>,
    /// The features of the entries that end here.
    pub ends: Choice,
    /// Holds the features of every entry at or below this node.
    pub hull: Cube,
}

impl TrieNode {
    /// Each that can follow, with the node after it.
    pub fn symbols(&self) -> impl Iterator<Item = (Symbol, NodeId)> {
        self.edges.iter().copied().filter(|&(symbol, _)| symbol != EPSILON)
    }
}

/// Equal nodes are one, also across tries.
#[derive(Default)]
pub struct Tries {
    nodes: IdInterner<NodeId, TrieNode>,
}

impl Tries {
    pub fn node(&self, id: NodeId) -> &TrieNode {
        &self.nodes[id]
    }

    /// A cube that holds all that `before` and the entries below `nodes` can agree on. `None` if that is nothing.
    #[inline]
    pub fn hull_below(&self, nodes: &[NodeId], before: Cube, agreement: &mut Agreement) -> Option<Cube> {
        nodes.iter().try_fold(before, |cube, &node| agreement.meet(cube, self.node(node).hull))
    }

    /// A trie of entries, whose forms have a set of symbols for each place.
    pub fn add<'a>(
        &mut self,
        entries: impl IntoIterator<Item = (Vec<&'a [Symbol]>, FeatureSet)>,
        agreement: &mut Agreement,
        calculus: &Calculus,
    ) -> Outcome<NodeId> {
        let mut builder = Builder::with_states(2);
        builder.set_final(END, true);
        for (form, features) in entries {
            let end = form.iter().fold(State::START, |source, symbols| {
                let target = builder.add_state();
                symbols.iter().for_each(|&symbol| builder.add_arc(source, symbol, target));
                target
            });
            builder.add_arc(end, FIRST_CUBE.plus(agreement.cube(features).0), END);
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
        builder.set_final(END, true);
        for (forms, features) in entries {
            let end = builder.add_state();
            builder.add_language(State::START, forms, end);
            features
                .iter()
                .for_each(|&set| builder.add_arc(end, FIRST_CUBE.plus(agreement.cube(set.clone()).0), END));
        }
        Ok(self.add_minimal(&calculus.minimal(&builder.finish())?, agreement))
    }

    fn add_minimal(&mut self, trie: &Fsa, agreement: &mut Agreement) -> NodeId {
        let Some(order) = trie.leaves_first() else { return self.add_cyclic(trie, agreement) };
        let mut ids: Vec<NodeId> = vec![NodeId::default(); trie.state_count()];
        for state in order {
            let (edges, ends) = divided_arcs(trie, state, |target| ids[target], agreement);
            let own = (ends != CLASH).then(|| agreement.hull(ends));
            let hull = agreement.join(edges.iter().map(|&(_, child)| self.node(child).hull).chain(own));
            ids[state] = self.nodes.intern(TrieNode { edges, ends, hull });
        }
        ids[0]
    }

    /// The nodes keep the order of the states.
    fn add_cyclic(&mut self, trie: &Fsa, agreement: &mut Agreement) -> NodeId {
        let first = self.nodes.count();
        let node_of = |state: State| NodeId::at(first + state.index());
        let cubes: Vec<Cube> = trie.all_arcs().filter_map(|(_, arc)| cube_of(arc)).collect();
        let hull = agreement.join(cubes);
        for state in trie.states() {
            let (mut edges, ends) = divided_arcs(trie, state, node_of, agreement);
            // No piece reads ε, so this edge only tells a leaf from an equal one.
            edges.insert(0, (EPSILON, node_of(state)));
            self.nodes.intern(TrieNode { edges, ends, hull });
        }
        node_of(State::START)
    }
}

/// The arcs of `state` that read a symbol, each to the node of its target, and the entries that end there.
fn divided_arcs(
    trie: &Fsa,
    state: State,
    node_of: impl Fn(State) -> NodeId,
    agreement: &mut Agreement,
) -> (Vec<(Symbol, NodeId)>, Choice) {
    let arcs = trie.arcs(state);
    let edges =
        arcs.iter().take_while(|arc| arc.label < FIRST_CUBE).map(|arc| (arc.label, node_of(arc.target)));
    (edges.collect(), agreement.choice(arcs.iter().copied().filter_map(cube_of).collect()))
}

/// The features of the entry that `arc` ends, if it ends one.
fn cube_of(arc: Arc) -> Option<Cube> {
    arc.label.number_from(FIRST_CUBE).map(Cube)
}
