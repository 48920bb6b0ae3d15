//! The pieces that fit a slot, indexed to be walked with its tries.

use super::tries::{NodeId, Tries};
use crate::automata::{Label, id_type};
use crate::grammar::{Pieces, Symbol};

id_type!(BranchId);

/// A trie of what each piece reads on the slot's first tape, then on its second, and so on.
pub struct PieceIndex {
    branches: Vec<Branch>,
}

#[derive(Default)]
struct Branch {
    /// By rising symbol.
    edges: Vec<(Symbol, BranchId)>,
    next_tape: Option<BranchId>,
    pieces: Vec<Label>,
}

impl Branch {
    fn find(&self, symbol: Symbol) -> Result<usize, usize> {
        self.edges.binary_search_by_key(&symbol, |&(own, _)| own)
    }
}

impl PieceIndex {
    const ROOT: BranchId = BranchId(0);

    pub fn new(pieces: &Pieces, tapes: &[usize], lexical_tapes: &[usize]) -> Self {
        let mut index = Self { branches: vec![Branch::default()] };
        for label in pieces.labels() {
            let strings = pieces.strings(label);
            if lexical_tapes.iter().any(|tape| !tapes.contains(tape) && !strings[*tape].is_empty()) {
                continue;
            }
            let mut at = Self::ROOT;
            for &tape in tapes {
                for &symbol in &strings[tape] {
                    at = index.after_symbol(at, symbol);
                }
                at = index.after_tape(at);
            }
            index.branches[at].pieces.push(label);
        }
        index
    }

    fn new_branch(&mut self) -> BranchId {
        self.branches.push(Branch::default());
        BranchId::at(self.branches.len() - 1)
    }

    fn after_symbol(&mut self, at: BranchId, symbol: Symbol) -> BranchId {
        match self.branches[at].find(symbol) {
            Ok(known) => self.branches[at].edges[known].1,
            Err(gap) => {
                let new = self.new_branch();
                self.branches[at].edges.insert(gap, (symbol, new));
                new
            }
        }
    }

    fn after_tape(&mut self, at: BranchId) -> BranchId {
        let next = self.branches[at].next_tape.unwrap_or_else(|| self.new_branch());
        self.branches[at].next_tape = Some(next);
        next
    }

    pub fn all(&self) -> impl Iterator<Item = Label> {
        self.branches.iter().flat_map(|branch| &branch.pieces).copied()
    }

    /// Calls `found` with the pieces that the tries can read from `nodes`, and where they lead.
    pub fn walk(&self, tries: &Tries, nodes: &mut [NodeId], found: &mut impl FnMut(&[Label], &[NodeId])) {
        self.descend(Self::ROOT, 0, tries, nodes, found);
    }

    fn descend(
        &self,
        at: BranchId,
        tape: usize,
        tries: &Tries,
        nodes: &mut [NodeId],
        found: &mut impl FnMut(&[Label], &[NodeId]),
    ) {
        let branch = &self.branches[at];
        let Some(&node) = nodes.get(tape) else { return found(&branch.pieces, nodes) };
        if let Some(next) = branch.next_tape {
            self.descend(next, tape + 1, tries, nodes, found);
        }
        if branch.edges.is_empty() {
            return;
        }
        for (symbol, child) in tries.node(node).symbols() {
            if let Ok(known) = branch.find(symbol) {
                nodes[tape] = child;
                self.descend(branch.edges[known].1, tape, tries, nodes, found);
            }
        }
        nodes[tape] = node;
    }
}
