//! 64-bit numbers that stand for a word's values, or for the strings of a morpheme.
//!
//! Both can be put together from numbers that are worked out once for each arc, wherever the arcs divide
//! a word. A result is then identified in a few instructions for each arc, in place of a few for each symbol.
//! Two different things share a fingerprint by a chance of one in 2⁶⁴.

use crate::grammar::Symbol;

const BASE: u64 = 0x9E37_79B9_7F4A_7C15;

/// The finaliser of SplitMix64.
#[inline]
fn mix(mut number: u64) -> u64 {
    number = (number ^ number >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    number = (number ^ number >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    number ^ number >> 31
}

/// Zobrist hashing: that of a set of bits is the sum of theirs.
pub fn of_bit(bit: usize) -> u64 {
    mix(BASE.wrapping_mul(bit as u64 + 1))
}

/// That of a list of numbers, with one more.
#[inline]
pub fn with_number(before: u64, number: u64) -> u64 {
    mix(before.wrapping_add(number).wrapping_add(BASE))
}

/// The same with two more, of which the second is small.
#[inline]
pub fn with_pair(before: u64, first: u64, second: u64) -> u64 {
    with_number(before, first ^ second.wrapping_mul(BASE))
}

/// That of a list of records, with one more. Record 0 is empty.
#[inline]
pub fn with_record(before: u64, record: u32) -> u64 {
    let after = before.wrapping_add(record.into()).wrapping_mul(BASE);
    std::hint::select_unpredictable(record == 0, before, after)
}

/// Some symbols as the digits of a number, modulo 2⁶⁴.
#[derive(Clone, Copy)]
pub struct Digits {
    /// The base to the power of their count.
    shift: u64,
    value: u64,
}

impl Digits {
    /// Forgets all that came before.
    pub const RESTART: Self = Self { shift: 0, value: 0 };
    /// Adds nothing.
    pub const NONE: Self = Self { shift: 1, value: 0 };

    /// Records in place of symbols: [`Digits::after`] then does what [`with_record`] does for each.
    pub fn with_record(self, record: u32) -> Self {
        match record {
            0 => self,
            _ => Self { shift: self.shift.wrapping_mul(BASE), value: with_record(self.value, record) },
        }
    }

    pub fn of(symbols: &[Symbol]) -> Self {
        symbols.iter().fold(Self::NONE, |digits, &symbol| Self {
            shift: digits.shift.wrapping_mul(BASE),
            value: digits.value.wrapping_mul(BASE).wrapping_add(symbol.0.into()),
        })
    }

    /// The number of a string that has these symbols after those of the number `before`.
    #[inline]
    pub fn after(self, before: u64) -> u64 {
        before.wrapping_mul(self.shift).wrapping_add(self.value)
    }
}

/// That of what a morpheme has on one tape. The morpheme's is the sum over its tapes.
#[inline]
pub fn of_part(sublexicon: usize, tape: usize, number: u64) -> u64 {
    mix(number.wrapping_mul(BASE) ^ ((sublexicon as u64) << 8 | tape as u64))
}

pub fn of_morpheme<'a>(sublexicon: usize, parts: impl Iterator<Item = (usize, &'a [Symbol])>) -> u64 {
    parts
        .map(|(tape, symbols)| of_part(sublexicon, tape, Digits::of(symbols).after(0)))
        .fold(0, u64::wrapping_add)
}

/// The bucket of a fingerprint, among `count`.
#[inline]
pub fn bucket_of(fingerprint: u64, count: u32) -> u32 {
    (((fingerprint >> 32) * u64::from(count)) >> 32) as u32
}
