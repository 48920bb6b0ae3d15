//! Views of the sections of a compiled file. `docs/file-format.md` describes them.
//!
//! Numbers are read in place, as little-endian words. A read past the end of a section gives zero
//! or nothing, so no file can make look-up panic.

use super::spelling::{Letter, SILENT};

use crate::grammar::{FeatureSet, Symbol, Value};

type Bytes = [u8; 4];

/// The low bits of an arc's second word are its output, and the high ones its lead.
pub const OUTPUT_BITS: u32 = 24;
/// The low bits of a shared record's first word count its symbols, and the high ones its values.
pub const COUNT_BITS: u32 = 24;

#[derive(Clone, Copy)]
pub struct Words<'a>(pub &'a [Bytes]);

impl<'a> Words<'a> {
    #[inline]
    pub fn of(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline]
    pub fn get(self, at: usize) -> u32 {
        self.0.get(at).copied().map_or(0, u32::from_le_bytes)
    }

    pub fn part(self, start: usize, count: usize) -> Self {
        Self(self.0.get(start..start.saturating_add(count)).unwrap_or_default())
    }

    pub fn iter(self) -> impl Iterator<Item = u32> + Clone + 'a {
        self.0.iter().copied().map(u32::from_le_bytes)
    }

    /// The output at `at`: the place of its shared record, and its symbols of the main tape and of
    /// the form, which follow their two counts.
    #[inline]
    pub fn output(self, at: u32) -> (u32, [Self; 2]) {
        let read = || {
            let ([shared, main, form], rest) = self.0.get(at as usize..)?.split_first_chunk()?;
            let (main, rest) = rest.split_at_checked(u32::from_le_bytes(*main) as usize)?;
            Some((
                u32::from_le_bytes(*shared),
                [Self(main), Self(rest.get(..u32::from_le_bytes(*form) as usize)?)],
            ))
        };
        read().unwrap_or((0, [Self(&[]); 2]))
    }

    /// The values and the symbols of the shared record at `at`, which follow their two counts.
    pub fn shared(self, at: u32) -> (Self, Self) {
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

/// An arc without its key.
#[derive(Clone, Copy)]
pub struct Step<'a>(&'a [Bytes; 3]);

impl Step<'_> {
    #[inline]
    pub fn output(self) -> u32 {
        u32::from_le_bytes(self.0[0]) & ((1 << OUTPUT_BITS) - 1)
    }

    /// [`lead`] of the output's first symbol on the main tape, or 0 if it has none.
    #[inline]
    pub fn lead(self) -> u32 {
        u32::from_le_bytes(self.0[0]) >> OUTPUT_BITS
    }

    #[inline]
    pub fn target(self) -> u32 {
        u32::from_le_bytes(self.0[1])
    }

    /// The [`follower`] bits of the target's letters, which spare most visits to a dead end.
    #[inline]
    pub fn followers(self) -> u32 {
        u32::from_le_bytes(self.0[2])
    }
}

/// An arc that reads no letter can be followed by any.
#[inline]
pub fn follower(letter: Letter) -> u32 {
    if letter == SILENT { u32::MAX } else { 1 << (letter % u32::BITS) }
}

/// A symbol cut down to the bits that an arc has to spare, so that generation can pass over most
/// arcs without reading their outputs.
pub fn lead(symbol: Symbol) -> u32 {
    1 + symbol % 255
}

impl<'a> Block<'a> {
    #[inline]
    pub fn at(states: Words<'a>, at: u32) -> Self {
        let read = || {
            let ([count, future], rest) = states.0.get(at as usize..)?.split_first_chunk()?;
            let (keys, rest) = rest.split_at_checked(u32::from_le_bytes(*count) as usize)?;
            Some(Self {
                future: u32::from_le_bytes(*future),
                keys,
                rests: rest.get(..3 * keys.len())?.as_chunks().0,
            })
        };
        read().unwrap_or(Self { future: 0, keys: &[], rests: &[] })
    }

    pub fn size(self) -> u32 {
        2 + 4 * self.keys.len() as u32
    }

    /// The number of the first arc whose letter is not before `letter`.
    #[inline]
    pub fn first_reading(self, letter: Letter) -> usize {
        self.keys.partition_point(|key| u32::from_le_bytes(*key) < letter << 16)
    }

    /// The arcs from number `first` on, as long as they read `letter`, each with its pointing.
    #[inline]
    pub fn reading(self, letter: Letter, first: usize) -> impl Iterator<Item = (usize, Step<'a>)> {
        (first..).map_while(move |at| {
            let key = Some(u32::from_le_bytes(*self.keys.get(at)?)).filter(|key| key >> 16 == letter)?;
            Some((key as usize & 0xFFFF, Step(self.rests.get(at)?)))
        })
    }

    /// All arcs, each with its letter.
    pub fn steps(self) -> impl Iterator<Item = (Letter, Step<'a>)> {
        self.keys.iter().zip(self.rests).map(|(key, rest)| (u32::from_le_bytes(*key) >> 16, Step(rest)))
    }
}
