//! Edit distance between a string and a language.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Calculus, EPSILON, Fsa, Label, Outcome, State};

/// One step in turning a string into another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    Keep(Label),
    Replace { given: Label, wanted: Label },
    Drop(Label),
    Add(Label),
}

impl Edit {
    /// Replacing is cheapest, so that a wrong vowel is not taken for one too many and one too few.
    fn cost(self) -> usize {
        match self {
            Self::Keep(_) => 0,
            Self::Replace { .. } => ONE_EDIT - 1,
            Self::Drop(_) | Self::Add(_) => ONE_EDIT,
        }
    }

    pub fn given(self) -> Option<Label> {
        match self {
            Self::Keep(given) | Self::Replace { given, .. } | Self::Drop(given) => Some(given),
            Self::Add(_) => None,
        }
    }

    pub fn wanted(self) -> Option<Label> {
        match self {
            Self::Keep(wanted) | Self::Replace { wanted, .. } | Self::Add(wanted) => Some(wanted),
            Self::Drop(_) => None,
        }
    }
}

/// The cost of the dearest edit.
pub const ONE_EDIT: usize = 3;

pub struct Alignment {
    pub cost: usize,
    pub edits: Vec<Edit>,
}

/// How much of the string is read, and the state of the language.
type EditState = (usize, State);

impl Alignment {
    /// The cheapest way from `string` to one of `language`, which has no ε; `None` if that is empty.
    pub fn to_language(string: &[Label], language: &Fsa) -> Option<Self> {
        let mut came_from: FxHashMap<EditState, Option<(EditState, Edit)>> = FxHashMap::default();
        let mut queue = BinaryHeap::from([Reverse((0, (0, State::START), None))]);
        while let Some(Reverse((cost, place, step))) = queue.pop() {
            if came_from.contains_key(&place) {
                continue;
            }
            came_from.insert(place, step);
            let (at, state) = place;
            if at == string.len() && language.is_final(state) {
                let steps = std::iter::successors(step, |(before, _)| came_from[before]);
                let mut edits: Vec<Edit> = steps.map(|(_, edit)| edit).collect();
                edits.reverse();
                put_off_changes(&mut edits);
                return Some(Self { cost, edits });
            }
            let mut offer =
                |edit: Edit, next| queue.push(Reverse((cost + edit.cost(), next, Some((place, edit)))));
            for arc in language.arcs(state) {
                offer(Edit::Add(arc.label), (at, arc.target));
                match string.get(at) {
                    Some(&given) if given == arc.label => offer(Edit::Keep(given), (at + 1, arc.target)),
                    Some(&given) => offer(Edit::Replace { given, wanted: arc.label }, (at + 1, arc.target)),
                    None => {}
                }
            }
            if let Some(&given) = string.get(at) {
                offer(Edit::Drop(given), (at + 1, state));
            }
        }
        None
    }

    pub fn between(given: &[Label], wanted: &[Label]) -> Self {
        Self::to_language(given, &Fsa::string(wanted)).unwrap_or(Self { cost: 0, edits: Vec::new() })
    }

    /// How much of the wanted string stands for the first `length` labels of the given one.
    pub fn wanted_length(&self, length: usize) -> usize {
        let mut given = 0;
        let mut wanted = 0;
        for edit in &self.edits {
            if given == length {
                break;
            }
            given += usize::from(edit.given().is_some());
            wanted += usize::from(edit.wanted().is_some());
        }
        wanted
    }
}

/// Of two equal labels in a row, the second is the one that is added or dropped.
fn put_off_changes(edits: &mut [Edit]) {
    for at in 1..edits.len() {
        if let (Edit::Add(changed) | Edit::Drop(changed), Edit::Keep(kept)) = (edits[at - 1], edits[at])
            && changed == kept
        {
            edits.swap(at - 1, at);
        }
    }
}

impl Calculus {
    /// The strings over `alphabet` that at most one edit turns into one of `language`.
    pub fn within_one_edit(&self, language: &Fsa, alphabet: &[Label]) -> Outcome {
        self.minimal(&self.explore((State::START, false), |&(state, is_edited), moves| {
            for arc in language.arcs(state) {
                moves.push((arc.label, (arc.target, is_edited)));
                if !is_edited {
                    moves.push((EPSILON, (arc.target, true)));
                    moves.extend(alphabet.iter().map(|&label| (label, (arc.target, true))));
                }
            }
            if !is_edited {
                moves.extend(alphabet.iter().map(|&label| (label, (state, true))));
            }
            Ok(language.is_final(state))
        })?)
    }
}
