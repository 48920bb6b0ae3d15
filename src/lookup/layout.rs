//! Views of the sections of a compiled file. `docs/file-format.md` describes them.
//!
//! Numbers are read in place, as little-endian words. A read past the end of a section gives zero
//! or nothing, so no file can make look-up panic.

use super::spelling::{Letter, SILENT};

use crate::grammar::{FeatureSet, Symbol, Value};

type Bytes = [u8; 4];

/// The low bits of an arc's second word are its output, and the high ones its lead.
pub const OUTPUT_BITS: u32 = 24;
/// The low bits of an output's first word count its symbols, and the high ones its values.
pub const COUNT_BITS: u32 = 24;

#[derive(Clone, Copy)]
pub struct Words<'a>(pub &'a [Bytes]);

impl<'a> Words<'a> {
    pub fn of(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    pub fn get(self, at: usize) -> u32 {
        self.0.get(at).copied().map_or(0, u32::from_le_bytes)
    }

    pub fn part(self, start: usize, count: usize) -> Self {
        Self(self.0.get(start..start.saturating_add(count)).unwrap_or_default())
    }

    /// The words that follow their own count at `at`.
    pub fn counted(self, at: u32) -> Self {
        self.part(at as usize + 1, self.get(at as usize) as usize)
    }

    pub fn iter(self) -> impl Iterator<Item = u32> + Clone + 'a {
        self.0.iter().copied().map(u32::from_le_bytes)
    }

    /// The values and the symbols of the output at `at`, which follow their two counts.
    pub fn output(self, at: u32) -> (Self, Self) {
        let (counts, start) = (self.get(at as usize) as usize, at as usize + 1);
        (
            self.part(start, counts >> COUNT_BITS),
            self.part(start + (counts >> COUNT_BITS), counts & ((1 << COUNT_BITS) - 1)),
        )
    }

    /// Each word's high half, a tape or a feature, with its low half.
    pub fn halves(self) -> impl Iterator<Item = (usize, u32)> + 'a {
        self.iter().map(|word| ((word >> 16) as usize, word & 0xFFFF))
    }

    /// The mask of one feature in a stored [`FeatureSet`].
    fn mask(self, feature: usize) -> u128 {
        self.part(4 * feature, 4).0.as_flattened().try_into().map_or(0, u128::from_le_bytes)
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

/// A state: its count of arcs, its future, the arcs' keys, then for each an output, a target, and
/// the letters that can follow.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    /// Where the set of values that words through here can still get is stored.
    pub future: u32,
    keys: &'a [Bytes],
    rests: &'a [[Bytes; 3]],
}

#[derive(Clone, Copy)]
pub struct Step {
    pub letter: Letter,
    pub pointing: usize,
    pub output: u32,
    /// [`lead`] of the output's first symbol on the index tape, or 0 if it has none.
    pub lead: u32,
    pub target: u32,
    /// The [`follower`] bits of the target's letters, which spare most visits to a dead end.
    pub followers: u32,
}

/// An arc that reads no letter can be followed by any.
pub fn follower(letter: Letter) -> u32 {
    if letter == SILENT { u32::MAX } else { 1 << (letter % u32::BITS) }
}

/// A symbol cut down to the bits that an arc has to spare, so that generation can pass over most
/// arcs without reading their outputs.
pub fn lead(symbol: Symbol) -> u32 {
    1 + symbol % 255
}

impl<'a> Block<'a> {
    pub fn at(states: Words<'a>, at: u32) -> Self {
        let (at, count) = (at as usize, states.get(at as usize) as usize);
        let (keys, rests) =
            states.part(at + 2, count.saturating_mul(4)).0.split_at_checked(count).unwrap_or_default();
        Self { future: states.get(at + 1), keys, rests: rests.as_chunks().0 }
    }

    pub fn size(self) -> u32 {
        2 + 4 * self.keys.len() as u32
    }

    pub fn steps(self) -> impl Iterator<Item = Step> + 'a {
        self.keys.iter().zip(self.rests).map(|(key, rest)| {
            let (key, output) = (u32::from_le_bytes(*key), u32::from_le_bytes(rest[0]));
            let (target, followers) = (u32::from_le_bytes(rest[1]), u32::from_le_bytes(rest[2]));
            let (lead, output) = (output >> OUTPUT_BITS, output & ((1 << OUTPUT_BITS) - 1));
            Step { letter: key >> 16, pointing: key as usize & 0xFFFF, output, lead, target, followers }
        })
    }

    pub fn reading(self, letter: Letter) -> impl Iterator<Item = Step> + 'a {
        let first = if letter == SILENT {
            0
        } else {
            self.keys.partition_point(|key| u32::from_le_bytes(*key) >> 16 < letter)
        };
        Self { keys: &self.keys[first..], rests: &self.rests[first..], ..self }
            .steps()
            .take_while(move |step| step.letter == letter)
    }
}
