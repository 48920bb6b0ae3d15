//! Views of the sections of a compiled file. `docs/file-format.md` describes them.
//!
//! Numbers are read in place, as little-endian words. A read past the end of a section gives zero
//! or nothing, so no file can make look-up panic.

use prefetch_index::prefetch_index;

use super::spelling::Letter;
use crate::compile::Emitted;
use crate::grammar::{FeatureSet, Symbol, Value};

type Bytes = [u8; 4];
/// The words of an arc.
pub type Stored = [Bytes; 5];

/// The low bits of an arc's second word are the number of its own record, and the high ones its lead.
pub const OWN_BITS: u32 = 24;
/// The top bit of a state's first word.
pub const MAIN_TAPE_ENDED: u32 = 1 << 31;
/// The number of the arc that leads to the start, and reads and says nothing.
pub const ENTRY: u32 = 0;

#[derive(Clone, Copy)]
pub struct Words<'a>(pub &'a [Bytes]);

impl<'a> Words<'a> {
    pub const EMPTY: Self = Self(&[]);

    /// Takes the first `count` words off.
    #[inline]
    pub fn take(&mut self, count: usize) -> Option<Self> {
        self.0.split_off(..count).map(Self)
    }

    /// The words, `N` at a time.
    #[inline]
    pub fn groups<const N: usize>(self) -> impl Iterator<Item = [u32; N]> + 'a {
        self.0.as_chunks().0.iter().map(|group| group.map(u32::from_le_bytes))
    }

    #[inline]
    pub fn of(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline]
    pub fn get(self, at: usize) -> u32 {
        self.0.get(at).copied().map_or(0, u32::from_le_bytes)
    }

    #[inline]
    pub fn part(self, start: usize, count: usize) -> Self {
        Self(self.0.get(start..start.saturating_add(count)).unwrap_or_default())
    }

    pub fn iter(self) -> impl Iterator<Item = u32> + Clone + 'a {
        self.0.iter().copied().map(u32::from_le_bytes)
    }

    /// How many records a section of records has.
    #[inline]
    pub fn record_count(self) -> u32 {
        self.get(0).saturating_sub(1).min(self.0.len() as u32)
    }

    /// The words between the places that stand at `at` and after it.
    #[inline]
    pub fn bounded(self, at: usize) -> Self {
        let (start, end) = (self.get(at), self.get(at.wrapping_add(1)));
        self.part(start as usize, end.saturating_sub(start) as usize)
    }

    #[inline]
    pub fn record(self, number: u32) -> impl Iterator<Item = Emitted> + Clone + 'a {
        self.bounded(number as usize).iter().map(Emitted::unpack)
    }

    /// The symbols that a record adds to the word as it is typed.
    #[inline]
    pub fn typed(self, number: u32, form_tape: usize) -> impl Iterator<Item = Symbol> + 'a {
        self.record(number).filter_map(move |said| said.typed(form_tape))
    }

    /// The mask of one feature in a stored [`FeatureSet`].
    fn mask(self, feature: usize) -> u128 {
        self.part(4 * feature, 4).0.as_flattened().try_into().map_or(0, u128::from_le_bytes)
    }

    pub fn to_set(self, features: usize) -> FeatureSet {
        FeatureSet((0..features).map(|feature| self.mask(feature)).collect())
    }

    pub fn allows(self, values: &[Value]) -> bool {
        values
            .iter()
            .enumerate()
            .all(|(feature, value)| self.get(4 * feature + (value >> 5) as usize) >> (value & 31) & 1 == 1)
    }

    /// Whether a stored set shares a value with `set` for each of `features`.
    pub fn meets(self, set: &FeatureSet, features: &[usize]) -> bool {
        features.iter().all(|&feature| self.mask(feature) & set.0[feature] != 0)
    }
}

/// The words of stored sets, end to end.
pub fn section_of_sets<'a>(sets: impl Iterator<Item = &'a FeatureSet>) -> Vec<u32> {
    let masks = sets.flat_map(|set| &set.0);
    masks.flat_map(|mask| [0, 32, 64, 96].map(|shift| (mask >> shift) as u32)).collect()
}

/// A section with `head`, the places that bound `lists`, and then the lists.
pub fn section_of<'a>(head: &[u32], lists: impl ExactSizeIterator<Item = &'a [u32]> + Clone) -> Vec<u32> {
    let mut section = [head, &[(head.len() + lists.len() + 1) as u32]].concat();
    lists.clone().for_each(|list| section.push(section[section.len() - 1] + list.len() as u32));
    section.extend(lists.flatten());
    section
}

/// What an arc adds to a word: the numbers of an *own* record, with symbols of the main tape and of
/// the form, and of a *shared* one, with all else. The empty record is 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Output {
    pub own: u32,
    pub shared: u32,
}

/// An arc: its letter and pointing, its lead and own record, its shared record, and its target.
#[derive(Clone, Copy)]
pub struct Step<'a>(pub &'a Stored);

impl Step<'_> {
    #[inline]
    fn word(self, at: usize) -> u32 {
        u32::from_le_bytes(self.0[at])
    }

    #[inline]
    pub fn letter(self) -> Letter {
        self.word(0) >> 16
    }

    #[inline]
    pub fn pointing(self) -> usize {
        self.word(0) as usize & 0xFFFF
    }

    /// [`lead`] of the output's first symbol on the main tape, or 0 if it has none.
    #[inline]
    pub fn lead(self) -> u32 {
        self.word(1) >> OWN_BITS
    }

    #[inline]
    pub fn output(self) -> Output {
        Output { own: self.word(1) & ((1 << OWN_BITS) - 1), shared: self.word(2) }
    }

    #[inline]
    pub fn target(self) -> Target {
        Target { place: self.word(3), groups: self.word(4) }
    }
}

/// The arcs of a state are grouped by this bit of their letter.
#[inline]
pub fn group_of(letter: Letter) -> u32 {
    1 << (letter % u32::BITS)
}

/// A symbol cut down to the bits that an arc has to spare, so that generation can pass over most
/// arcs without reading their outputs.
pub fn lead(symbol: Symbol) -> u32 {
    1 + symbol % 255
}

/// A state, as the arcs into it know it. At its place stand its future, and then the numbers of the
/// arcs that bound its groups.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Target {
    place: u32,
    /// These spare most visits to a dead end.
    pub groups: u32,
}

/// The sections of arcs and of states.
#[derive(Clone, Copy)]
pub struct Graph<'a> {
    pub arcs: &'a [Stored],
    pub states: Words<'a>,
}

impl<'a> Graph<'a> {
    #[inline]
    pub fn step(self, number: u32) -> Option<Step<'a>> {
        self.arcs.get(number as usize).map(Step)
    }

    pub fn start(self) -> Target {
        self.step(ENTRY).map(Step::target).unwrap_or_default()
    }

    /// Where the set of values that words through `state` can still get is stored.
    #[inline]
    pub fn future(self, state: Target) -> usize {
        (self.states.get(state.place as usize) & !MAIN_TAPE_ENDED) as usize
    }

    /// Whether no word through `state` has a further symbol on the main tape.
    #[inline]
    pub fn has_ended_main_tape(self, state: Target) -> bool {
        self.states.get(state.place as usize) & MAIN_TAPE_ENDED != 0
    }

    /// Asks for the memory of a state that may soon be needed.
    #[inline]
    pub fn prefetch(self, state: Target) {
        prefetch_index(self.states.0, state.place as usize + 1);
    }

    /// The bounds of one of the groups that `state` has.
    #[inline]
    pub fn group(self, state: Target, group: u32) -> Option<[u32; 2]> {
        let at = state.place.wrapping_add(1 + (state.groups & (group - 1)).count_ones());
        Some(self.states.0.get(at as usize..)?.first_chunk()?.map(u32::from_le_bytes))
    }

    #[inline]
    pub fn between(self, [start, end]: [u32; 2]) -> Option<&'a [Stored]> {
        self.arcs.get(start as usize..end as usize)
    }

    #[inline]
    pub fn steps(self, state: Target) -> impl Iterator<Item = Step<'a>> {
        let bounds = [0, state.groups.count_ones()].map(|at| state.place.wrapping_add(1 + at) as usize);
        self.between(bounds.map(|at| self.states.get(at))).unwrap_or_default().iter().map(Step)
    }
}
