//! Results differ endlessly in their main tape and their form. All else, the *skeleton*, repeats: a
//! language has few patterns, affixes and sets of values. A skeleton is decoded once and kept.

use rustc_hash::FxHashMap;

use super::file::Section;
use super::identify::Clues;
use super::word::tidy;
use super::{Frozen, Word};
use crate::automata::Interner;
use crate::compile::Emitted;
use crate::grammar::{ABSENT, NOTHING, Value};

/// Past this many skeletons, or this many symbols and parts of keys, all are forgotten.
const MOST_SKELETONS: usize = 20_000;
const MOST_VOLUME: usize = 2_000_000;

#[derive(Default)]
pub struct Skeleton {
    /// With the main tape and the form empty.
    pub word: Word,
    /// The word's values, with none for the hidden features.
    pub shown_values: Vec<Value>,
    /// That of its values.
    pub weight: f64,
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

/// What spelling rules have changed in a word as it was typed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Respelling {
    Nothing,
    Marks,
    Letters,
}

#[derive(Clone, Copy)]
pub struct Known {
    /// The first shown values as one number, which mostly decides the order of results.
    pub rank: u64,
    pub number: u32,
    pub respelling: Respelling,
    /// Its lemma is not that of its entry.
    pub has_own_lemma: bool,
    /// It gives way to another word of the same form.
    pub yields: bool,
    /// It is left out if it has less than this share of the likeliest result's weight.
    pub cutoff: f32,
    /// In [`Skeletons::clues`].
    pub clue: u32,
}

#[derive(Default)]
pub struct Skeletons {
    pub all: Vec<Skeleton>,
    pub clues: Clues,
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
        let shared = machine.words(Section::Shared);
        let records = self.records(key, machine.key_base.into());
        let said: Vec<Emitted> = records.into_iter().flat_map(|record| shared.record(record)).collect();
        let word = decoded(&said, machine);
        self.volume += said.len();
        let features = &machine.vocabulary().features;
        let shown =
            |(feature, &value): (usize, &Value)| if features.is_hidden(feature) { ABSENT } else { value };
        let shown_values: Vec<Value> = word.values.iter().enumerate().map(shown).collect();
        let mut rank = 0;
        let mut room = u64::BITS;
        for (feature, &value) in
            features.0.iter().zip(&shown_values).filter(|(feature, _)| !feature.is_hidden)
        {
            let bits = usize::BITS - feature.values.len().leading_zeros();
            let Some(left) = room.checked_sub(bits) else { break };
            rank = rank << bits | u64::from(value);
            room = left;
        }
        let respelling = if !word.spellings.is_empty() {
            Respelling::Letters
        } else if said.iter().any(|item| matches!(item, Emitted::Spelling(_))) {
            Respelling::Marks
        } else {
            Respelling::Nothing
        };
        let derivation = machine.vocabulary().derivation_of(&word.values);
        let known = Known {
            rank,
            number: self.all.len() as u32,
            respelling,
            has_own_lemma: derivation.is_some_and(|kind| kind.lemma.is_some()),
            yields: derivation.is_some_and(|kind| kind.yields),
            cutoff: machine.vocabulary().cutoff_of(&word.values),
            clue: self.clues.add(&said, &word, machine),
        };
        let weight = machine.vocabulary().weight_of_values(&word.values);
        self.all.push(Skeleton { word, shown_values, weight });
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

/// The word of which shared records have `said` this.
fn decoded(said: &[Emitted], machine: &Frozen) -> Word {
    let vocabulary = machine.vocabulary();
    let mut word = Word {
        values: vec![ABSENT; vocabulary.features.count()],
        tapes: vec![Vec::new(); vocabulary.tapes.len()],
        ..Word::default()
    };
    let changes_letters =
        |rule: usize| machine.header.spellings.get(rule).is_some_and(|rule| rule.changes_letters);
    for &item in said {
        match item {
            Emitted::Symbol { tape, symbol } if tape < word.tapes.len() => word.tapes[tape].push(symbol),
            Emitted::MorphemeEnd { tape, .. } if tape < word.tapes.len() => word.tapes[tape].push(NOTHING),
            Emitted::Value { feature, value } if feature < word.values.len() => word.values[feature] = value,
            Emitted::Spelling(rule) if changes_letters(rule) && !word.spellings.contains(&rule) => {
                word.spellings.push(rule)
            }
            _ => {}
        }
    }
    word.tapes.iter_mut().for_each(tidy);
    for tape in vocabulary.lexical_tapes().into_iter().filter(|&tape| tape != machine.own_tapes[0]) {
        said.iter().for_each(|&item| word.morphemes.read(item, tape));
    }
    word
}
