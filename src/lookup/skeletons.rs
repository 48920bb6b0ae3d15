//! Results differ endlessly in their main tape and their form. All else, the *skeleton*, repeats: a
//! language has few patterns, affixes and sets of values. A skeleton is decoded once and kept.

use rustc_hash::FxHashMap;

use super::file::Section;
use super::notes::Verdicts;
use super::word::tidy;
use super::{Frozen, Word};
use crate::automata::Interner;
use crate::compile::Emitted;

/// Past this many skeletons, or this many symbols and parts of keys, all are forgotten.
const MOST_SKELETONS: usize = 20_000;
const MOST_VOLUME: usize = 1_000_000;

#[derive(Default)]
pub struct Skeleton {
    /// With the main tape and the form empty.
    pub word: Word,
    pub(super) verdicts: Verdicts,
}

/// Stands for the shared records of a path: those before the last arc that are not empty,
/// backwards, and then the last arc's. Their numbers are its digits, to the base of their count, and
/// the digits that no longer fit are numbered in turn.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Key {
    digits: u64,
    /// The machine's serial number in the high half, and that of the earlier digits in the low one.
    earlier: u64,
}

#[derive(Clone, Copy)]
pub struct Known {
    /// The first values as one number, which mostly decides the order of results.
    pub rank: u64,
    pub number: u32,
}

#[derive(Default)]
pub struct Skeletons {
    pub all: Vec<Skeleton>,
    known: FxHashMap<Key, Known>,
    beginnings: Interner<Key>,
    volume: usize,
    /// How often all were forgotten, which gives their numbers to others.
    pub era: usize,
}

impl Key {
    #[inline]
    pub fn empty(machine: &Frozen) -> Self {
        Self { digits: 0, earlier: u64::from(machine.serial) << 32 }
    }
}

impl Skeletons {
    /// `key` with one more digit.
    #[inline]
    pub fn extended(&mut self, key: Key, digit: u32, base: u32) -> Key {
        match key.digits.checked_mul(base.into()).and_then(|digits| digits.checked_add(digit.into())) {
            Some(digits) => Key { digits, ..key },
            None => Key { digits: digit.into(), earlier: self.numbered(key) },
        }
    }

    #[cold]
    fn numbered(&mut self, key: Key) -> u64 {
        key.earlier >> 32 << 32 | u64::from(1 + self.beginnings.intern(key))
    }

    pub fn word(&self, known: Known) -> &Word {
        &self.all[known.number as usize].word
    }

    #[inline]
    pub fn find(&mut self, key: Key, machine: &Frozen) -> Known {
        self.known.get(&key).copied().unwrap_or_else(|| self.add(key, machine))
    }

    /// The shared records that `key` stands for, in the order of their path.
    fn records(&self, mut key: Key, base: u64) -> Vec<u32> {
        let (last, mut records) = (key.digits % base, Vec::new());
        key.digits /= base;
        loop {
            while key.digits != 0 {
                records.push((key.digits % base) as u32);
                key.digits /= base;
            }
            let Some(earlier) = (key.earlier as u32).checked_sub(1) else { break };
            key = self.beginnings[earlier];
        }
        records.push(last as u32);
        records
    }

    #[cold]
    fn add(&mut self, key: Key, machine: &Frozen) -> Known {
        let (vocabulary, shared) = (machine.vocabulary(), machine.words(Section::Shared));
        let mut word = Word {
            values: vec![0; vocabulary.features.count()],
            tapes: vec![Vec::new(); vocabulary.tapes.len()],
        };
        for said in
            self.records(key, machine.key_base.into()).into_iter().flat_map(|record| shared.record(record))
        {
            match said {
                Emitted::Symbol { tape, symbol } if tape < word.tapes.len() => word.tapes[tape].push(symbol),
                Emitted::Value { feature, value } if feature < word.values.len() => {
                    word.values[feature] = value
                }
                _ => {}
            }
        }
        word.tapes.iter_mut().for_each(tidy);
        self.volume += word.tapes.iter().map(Vec::len).sum::<usize>();
        let (mut rank, mut room) = (0, u64::BITS);
        for (feature, &value) in vocabulary.features.0.iter().zip(&word.values) {
            let bits = usize::BITS - feature.values.len().leading_zeros();
            let Some(left) = room.checked_sub(bits) else { break };
            (rank, room) = (rank << bits | u64::from(value), left);
        }
        let known = Known { rank, number: self.all.len() as u32 };
        self.all.push(Skeleton { word, ..Skeleton::default() });
        self.known.insert(key, known);
        known
    }

    /// Keeps memory bounded. No [`Known`] may be in use.
    #[inline]
    pub fn forget_if_many(&mut self) {
        if self.all.len() > MOST_SKELETONS || self.volume + self.beginnings.count() > MOST_VOLUME {
            *self = Self { era: self.era + 1, ..Self::default() };
        }
    }
}
