//! The entries and the slots of a lexicon, for a construction that does not walk it.

use super::Walker;
use super::tries::NodeId;
use crate::automata::{Fsa, Label, Outcome};
use crate::grammar::FeatureSet;

/// The entries of one sublexicon that have the same features.
pub struct AlikeEntries {
    pub forms: Fsa,
    pub features: FeatureSet,
}

impl Walker<'_> {
    /// The slots that can follow `slot`, or with `None` start a word. Among them `None` is the end of the word.
    pub fn slots_next_to(&self, slot: Option<usize>) -> &[Option<usize>] {
        slot.map_or(&self.firsts, |slot| &self.slots[slot].next)
    }

    /// What can fill `slot`: groups with some entries for each lexical tape, which combine freely. There are
    /// several only for [the stems of lexemes](super::roots). A tape that the slot lacks has the empty entry.
    pub fn entries_in(&self, slot: usize) -> Outcome<Vec<Vec<Vec<AlikeEntries>>>> {
        let lexical_tapes = self.grammar.vocabulary.lexical_tapes();
        let own_tapes: Vec<usize> = match self.sublexica_of(slot) {
            [] => lexical_tapes.clone(),
            sublexica => sublexica.iter().flat_map(|&at| self.grammar.sublexica()[at].tapes()).collect(),
        };
        let group = |nodes: Vec<NodeId>| {
            let node = |tape| own_tapes.iter().position(|own| own == tape).map_or(self.blank, |at| nodes[at]);
            lexical_tapes.iter().map(|tape| self.entries_below(node(tape))).collect()
        };
        self.starts(slot)?.into_iter().map(group).collect()
    }

    fn entries_below(&self, root: NodeId) -> Outcome<Vec<AlikeEntries>> {
        let mut ends = Vec::new();
        let trie = self.calculus.explore(root, |&node, moves| {
            moves.extend(self.tries.node(node).symbols());
            ends.push(self.agreement.cubes_of(self.tries.node(node).ends));
            Ok(false)
        })?;
        let cubes: indexmap::IndexSet<_> = ends.iter().copied().flatten().collect();
        let entries = |cube| {
            self.calculus.check(trie.state_count(), 0)?;
            let forms = trie.with_finals(|state| ends[state].contains(cube)).trim();
            Ok(AlikeEntries { forms, features: self.agreement.set(*cube).clone() })
        };
        cubes.into_iter().map(entries).collect()
    }

    /// The labels that can end a morpheme of `slot` with these `features`, or with `None` start a word.
    pub fn boundaries_after(&mut self, slot: Option<usize>, features: &FeatureSet) -> Outcome<Vec<Label>> {
        let cube = self.agreement.cube(features.clone());
        let choice = self.agreement.choice(vec![cube]);
        Ok(self.closings(slot, choice)?.iter().map(|&(label, _)| label).collect())
    }
}
