//! Marks that a form can have twice on one letter.
//!
//! Look-up holds the marks of a letter as a set, in which one fatha and three are the same. That is
//! fast, and forgives a key that was struck twice. It is wrong only where the grammar itself can
//! repeat a mark, so a word with such a mark takes the careful search, which counts.

use super::spelling::Marks;
use crate::automata::{Fsa, State};

/// What the form of one label does with marks.
#[derive(Clone, Copy, Default)]
pub struct MarkUse {
    /// The marks before its first letter, and those after its last. Without a letter, both are all.
    leading: Marks,
    trailing: Marks,
    has_letter: bool,
    repeated: Marks,
}

impl MarkUse {
    pub fn add_letter(&mut self) {
        self.has_letter = true;
        self.trailing = 0;
    }

    pub fn add_marks(&mut self, marks: Marks) {
        self.repeated |= self.trailing & marks;
        self.trailing |= marks;
        if !self.has_letter {
            self.leading |= marks;
        }
    }
}

/// `uses` has one for each label of `words`.
pub fn repeated_marks(words: &Fsa, uses: &[MarkUse]) -> Marks {
    // For each state, the marks that the last letter before it may have.
    let mut open: Vec<Marks> = vec![0; words.state_count()];
    let mut unvisited: Vec<State> = words.states().rev().collect();
    let mut is_listed = vec![true; words.state_count()];
    let mut repeated = 0;
    while let Some(state) = unvisited.pop() {
        is_listed[state as usize] = false;
        let before = open[state as usize];
        for arc in words.arcs(state) {
            let own = uses[arc.label as usize];
            repeated |= own.repeated | before & own.leading;
            let after = if own.has_letter { own.trailing } else { before | own.trailing };
            let target = arc.target as usize;
            if after & !open[target] != 0 {
                open[target] |= after;
                if !std::mem::replace(&mut is_listed[target], true) {
                    unvisited.push(arc.target);
                }
            }
        }
    }
    repeated
}
