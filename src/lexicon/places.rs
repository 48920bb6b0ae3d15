//! The states of the lexicon, numbered as they are met.

use super::agreement::Choice;
use super::tries::NodeId;
use crate::automata::{IdSliceInterner, id_type};
use crate::grammar::MOST_TAPES;

id_type! {
    /// A state of the lexicon: the start of a word, its end, or a [`PlaceInSlot`].
    Place
}

impl Place {
    pub const START: Self = Self(0);
    pub const END: Self = Self(1);
}

#[derive(Clone, Copy)]
pub struct PlaceInSlot {
    pub slot: usize,
    /// What the earlier morphemes leave open.
    pub choice: Choice,
    nodes: [NodeId; MOST_TAPES],
    tapes: usize,
}

impl PlaceInSlot {
    /// How far the trie of each tape of the slot is read.
    pub fn nodes(&mut self) -> &mut [NodeId] {
        &mut self.nodes[..self.tapes]
    }
}

/// Each is held as the numbers of its slot, its choice and its nodes.
pub struct Places(IdSliceInterner<Place, u32>);

impl Places {
    pub fn new() -> Self {
        let mut places = IdSliceInterner::starting_with(&[Place::START.0]);
        places.intern(&[Place::END.0]);
        Self(places)
    }

    #[inline]
    pub fn intern(&mut self, slot: usize, choice: Choice, nodes: &[NodeId]) -> Place {
        let mut key = [0; 2 + MOST_TAPES];
        key[..2].copy_from_slice(&[slot as u32, choice.0]);
        key[2..].iter_mut().zip(nodes).for_each(|(number, node)| *number = node.0);
        self.0.intern(&key[..2 + nodes.len()])
    }

    /// `None` for the start and the end.
    #[inline]
    pub fn get(&self, place: Place) -> Option<PlaceInSlot> {
        let [slot, choice, ref numbers @ ..] = self.0[place] else { return None };
        let mut nodes = [NodeId::default(); MOST_TAPES];
        nodes.iter_mut().zip(numbers).for_each(|(node, &number)| *node = NodeId(number));
        Some(PlaceInSlot { slot: slot as usize, choice: Choice(choice), nodes, tapes: numbers.len() })
    }
}
