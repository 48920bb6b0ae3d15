//! The ends of paths, remembered.
//!
//! An *ending* is the part of a path after the last morpheme of the main tape: the suffixes and enclitics.
//! Thousands of stems lead to one state there, and go on with the same few letters or are asked for the
//! same features. So the endings from a state are searched once for `-tu`, or for the first person singular,
//! and then only joined to each stem.

use prefetch_index::prefetch_index;

use super::Frozen;
use super::extent::Extent;
use super::fingerprint_map::FingerprintMap;
use super::fingerprints::Digits;
use crate::lexicon::Contexts;

/// Past this many bytes, all are forgotten.
const MOST_BYTES: usize = 32 << 20;
/// About what a list takes in the table, which is never full.
const BYTES_OF_LIST: usize = 80;

#[derive(Clone, Copy)]
pub struct Ending {
    /// In [`Endings::outputs`].
    outputs: Extent,
    pub contexts: Contexts,
    /// What it adds to the fields of a [`Path`](super::paths::Path) with these names.
    pub values: u64,
    pub other_tapes: Digits,
    pub weight: f64,
    /// It adds to a morpheme that may have entries.
    pub is_listed: bool,
}

/// The endings from one state that fit one word or query.
#[derive(Clone, Copy, Default)]
pub struct EndingList {
    endings: Extent,
    first_output: u32,
}

/// Those of one machine.
#[derive(Default)]
pub struct Endings {
    /// By the fingerprint of the state and of what is asked.
    lists: FingerprintMap<EndingList>,
    all: Vec<Ending>,
    outputs: Vec<u32>,
}

impl Endings {
    /// Keeps them bounded. No [`EndingList`] may be in use.
    #[inline]
    pub fn forget_if_full(&mut self) {
        let bytes = self.lists.count() * BYTES_OF_LIST + size_of_val(&self.all[..]);
        if bytes + size_of_val(&self.outputs[..]) > MOST_BYTES {
            *self = Self::default();
        }
    }

    #[inline]
    pub fn prefetch_list(&self, fingerprint: u64) {
        self.lists.prefetch(fingerprint);
    }

    /// The list with this `fingerprint`. If it is new, `search` must [add](Endings::add) its endings, or give
    /// `None` if they are too many.
    #[inline]
    pub fn list(
        &mut self,
        fingerprint: u64,
        search: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<EndingList> {
        if let Some(list) = self.lists.get(fingerprint) {
            prefetch_index(&self.all, list.endings.start as usize);
            prefetch_index(&self.outputs, list.first_output as usize);
            return Some(list);
        }
        let first = self.all.len();
        let first_output = self.outputs.len();
        if search(self).is_none() {
            self.all.truncate(first);
            self.outputs.truncate(first_output);
            return None;
        }
        let list = EndingList { endings: Extent::since(first, &self.all), first_output: first_output as u32 };
        self.lists.insert(fingerprint, list);
        Some(list)
    }

    pub fn add(&mut self, outputs: &[u32], contexts: Contexts, machine: &Frozen) {
        let start = self.outputs.len();
        self.outputs.extend(outputs);
        let mut ending = Ending {
            outputs: Extent::since(start, &self.outputs),
            contexts,
            values: 0,
            other_tapes: Digits::NONE,
            weight: 1.0,
            is_listed: false,
        };
        let decoded = machine.decoded();
        for output in outputs.iter().map(|&number| decoded.output(number)) {
            ending.values = ending.values.wrapping_add(output.values);
            ending.other_tapes = ending.other_tapes.with_record(output.tapes.others);
            ending.weight *= f64::from(output.weight);
            ending.is_listed |= !decoded.key_parts(output).is_empty();
        }
        self.all.push(ending);
    }

    /// Those of `list` that can follow a stem with these `contexts`, each with its outputs.
    #[inline]
    pub fn after(&self, contexts: Contexts, list: EndingList) -> impl Iterator<Item = (&Ending, &[u32])> {
        let all = list.endings.of(&self.all).iter();
        let fitting = all.filter(move |ending| !(ending.contexts & contexts).is_empty());
        fitting.map(|ending| (ending, ending.outputs.of(&self.outputs)))
    }
}

impl EndingList {
    #[inline]
    pub fn count(self) -> usize {
        self.endings.range().len()
    }
}
