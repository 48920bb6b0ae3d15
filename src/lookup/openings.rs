//! The paths up to the first radical of a query, remembered.
//!
//! Without the [index of roots](super::root_index), three in four of the arcs that generation tests come before
//! that radical. Which of them fit depends only on it and on the features: all participles of the second
//! measure whose root starts with `k` start with `mu-k`.

use super::demands::Candidate;
use super::extent::Extent;
use super::fingerprint_map::FingerprintMap;
use crate::lexicon::Contexts;

/// Past this many lists, openings or outputs, all are forgotten.
const MOST_ITEMS: usize = 200_000;

#[derive(Clone, Copy)]
pub struct Opening {
    /// The arc with the radical.
    pub arc: Candidate,
    /// Those of the arcs before it.
    pub contexts: Contexts,
    /// In [`Openings::outputs`].
    outputs: Extent,
}

/// Those of one machine.
#[derive(Default)]
pub struct Openings {
    /// By the fingerprint of the demands and the radical.
    lists: FingerprintMap<Extent>,
    all: Vec<Opening>,
    outputs: Vec<u32>,
}

impl Openings {
    /// The list with this `fingerprint`, which holds until the next is asked for. If it is new, `search` must
    /// [add](Openings::add) its openings, or give `None` if they are too many.
    pub fn list(&mut self, fingerprint: u64, search: impl FnOnce(&mut Self) -> Option<()>) -> Option<Extent> {
        if let Some(list) = self.lists.get(fingerprint) {
            return Some(list);
        } else if self.lists.count().max(self.all.len()).max(self.outputs.len()) > MOST_ITEMS {
            *self = Self::default();
        }
        let start = self.all.len();
        search(self)?;
        let list = Extent::since(start, &self.all);
        self.lists.insert(fingerprint, list);
        Some(list)
    }

    pub fn add(&mut self, outputs: &[u32], contexts: Contexts, arc: Candidate) {
        let start = self.outputs.len();
        self.outputs.extend(outputs);
        self.all.push(Opening { arc, contexts, outputs: Extent::since(start, &self.outputs) });
    }

    /// The one with this `number`, and the outputs before its radical.
    pub fn get(&self, number: usize) -> (Opening, &[u32]) {
        (self.all[number], self.all[number].outputs.of(&self.outputs))
    }
}
