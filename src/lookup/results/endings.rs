//! The ends of paths, remembered.
//!
//! An *ending* is the part of a path after the last morpheme of the main tape: the suffixes and enclitics.
//! Thousands of stems lead to one state there, and go on with the same few letters or are asked for the
//! same features. So the endings from a state are searched once for `-tu`, or for the first person singular,
//! and then only joined to each stem.

use prefetch_index::prefetch_index;

use crate::lookup::containers::extent::Extent;
use crate::lookup::containers::fingerprint_map::FingerprintMap;
use crate::lookup::containers::room::make_room;
use crate::lookup::file::fingerprints::Digits;
use crate::lookup::writing::glyphs::{Glyph, Line};
use crate::lookup::{Contexts, Frozen};

/// Past this many bytes, all are forgotten.
const MOST_BYTES: usize = 32 << 20;
/// About what a list takes in the table, which is never full.
const BYTES_OF_LIST: usize = 80;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Ending {
    /// In [`Endings::outputs`].
    outputs: Extent,
    contexts: Contexts,
    /// What it adds to the fields of a [`StemPath`](super::paths::StemPath) with these names.
    pub values: u64,
    pub other_tapes: Digits,
    pub weight: f64,
    pub form: Glyph,
    /// It adds to a morpheme that may have entries.
    is_listed: bool,
    /// Its form has a mark twice on a letter.
    repeats: bool,
    /// Its form may differ from what is typed for it with all points.
    pub may_differ: bool,
}

impl Ending {
    const EMPTY: Self = Self {
        outputs: Extent { start: 0, end: 0 },
        contexts: Contexts::ALL,
        values: 0,
        other_tapes: Digits::NONE,
        weight: 1.0,
        form: Glyph::EMPTY,
        may_differ: false,
        is_listed: false,
        repeats: false,
    };
}

/// The endings from one state that fit one word or query, the likeliest first.
#[derive(Clone, Copy, Default)]
pub struct EndingList {
    /// In [`Endings::all`].
    endings: Extent,
    /// Those of all together.
    contexts: Contexts,
    /// These two hold if they do of one of them.
    pub is_listed: bool,
    pub repeats: bool,
}

impl EndingList {
    /// That of a path that is whole already.
    pub const EMPTY_ENDING: Self = Self {
        endings: Extent { start: 0, end: 1 },
        contexts: Contexts::ALL,
        is_listed: false,
        repeats: false,
    };

    #[inline]
    pub fn count(self) -> usize {
        self.endings.range().len()
    }

    /// Whether one of them can follow a stem with these `contexts`.
    #[inline]
    pub fn has_any_after(self, contexts: Contexts) -> bool {
        !(self.contexts & contexts).is_empty()
    }
}

/// Those of one machine.
pub struct Endings {
    /// By the fingerprint of the state and of what is asked.
    lists: FingerprintMap<EndingList>,
    all: Vec<Ending>,
    outputs: Vec<u32>,
}

impl Default for Endings {
    fn default() -> Self {
        Self { lists: FingerprintMap::default(), all: vec![Ending::EMPTY], outputs: Vec::new() }
    }
}

impl Endings {
    #[inline]
    pub fn is_full(&self) -> bool {
        self.lists.count() * BYTES_OF_LIST + size_of_val(&self.all[..]) + size_of_val(&self.outputs[..])
            > MOST_BYTES
    }

    /// Asks for the memory that [`Endings::list`] will read.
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
            list.endings.range().take(3).for_each(|number| prefetch_index(&self.all, number));
            return Some(list);
        }
        let first = self.all.len();
        let first_output = self.outputs.len();
        if search(self).is_none() {
            self.all.truncate(first);
            self.outputs.truncate(first_output);
            return None;
        }
        let new = &mut self.all[first..];
        new.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let list = EndingList {
            contexts: new.iter().fold(Contexts::NONE, |all, ending| all | ending.contexts),
            is_listed: new.iter().any(|ending| ending.is_listed),
            repeats: new.iter().any(|ending| ending.repeats),
            endings: Extent::since(first, &self.all),
        };
        self.lists.insert(fingerprint, list);
        Some(list)
    }

    pub fn add(&mut self, outputs: &[u32], contexts: Contexts, machine: &Frozen) {
        make_room(&mut self.all, MOST_BYTES);
        let start = self.outputs.len();
        self.outputs.extend(outputs);
        let mut ending = Ending { outputs: Extent::since(start, &self.outputs), contexts, ..Ending::EMPTY };
        let decoded = machine.decoded();
        for output in outputs.iter().map(|&number| decoded.output(number)) {
            ending.values = ending.values.wrapping_add(output.values);
            ending.other_tapes = ending.other_tapes.with_record(output.other_tapes);
            ending.weight *= f64::from(output.weight);
            ending.is_listed |= !decoded.key_parts(output).is_empty();
            ending.may_differ |= output.may_differ;
        }
        let repeats = machine.repeats_a_mark(outputs.iter().copied());
        let mut form = Line::EMPTY;
        machine.extend_form(outputs, &mut form);
        self.all.push(Ending { form: form.joined(), repeats, ..ending });
    }

    #[inline]
    pub fn get(&self, number: u32) -> &Ending {
        &self.all[number as usize]
    }

    #[inline]
    pub fn outputs_of(&self, ending: &Ending) -> &[u32] {
        ending.outputs.of(&self.outputs)
    }

    /// Those of `list` that can follow a stem with these `contexts`, each with its number.
    #[inline]
    pub fn after(&self, contexts: Contexts, list: EndingList) -> impl Iterator<Item = (u32, &Ending)> {
        let all = (list.endings.start..).zip(list.endings.of(&self.all));
        all.filter(move |(_, ending)| !(ending.contexts & contexts).is_empty())
    }
}
