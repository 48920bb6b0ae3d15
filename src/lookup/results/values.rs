//! What follows from the values of a word: its rank among results, its weight, and whether it is derived.
//!
//! A language has few combinations of values, so each is worked out once and kept.

use prefetch_index::prefetch_index;

use super::paths::Path;
use crate::grammar::{ABSENT, Feature, Value};
use crate::lookup::containers::fingerprint_map::FingerprintMap;
use crate::lookup::containers::room::make_room;
use crate::lookup::entries::own_lemmas::LemmaClass;
use crate::lookup::file::bits::{Block, StoredRow, bits_of, is_within, set_bit};
use crate::lookup::file::fingerprints;
use crate::lookup::{Emitted, Frozen, SymbolWord};

/// Past this many bytes of combinations, all are forgotten.
const MOST_BYTES: usize = 16 << 20;

/// What spelling rules have changed in a word as it was typed.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Respelling {
    #[default]
    Nothing,
    Marks,
    Letters,
}

/// One combination of values and spelling rules.
#[derive(Clone, Copy, Default)]
pub struct Combination {
    /// The first shown values as one number, which mostly decides the order of results.
    pub rank: u64,
    pub weight: f64,
    /// In [`Combinations`].
    pub number: u32,
    /// A word is left out if it has less than this share of the likeliest result's weight.
    pub cutoff: f32,
    pub respelling: Respelling,
    /// `None` if its lemma is that of its entry.
    pub own_lemma: Option<LemmaClass>,
    /// It gives way to another word of the same form.
    pub yields: bool,
}

/// What one bit of a row adds to a combination.
struct BitMeaning {
    said: Emitted,
    fingerprint: u64,
    is_shown: bool,
    rank: u64,
    weight: f64,
    respelling: Respelling,
}

/// What some bits add up to.
#[derive(Clone, Copy, Default)]
pub struct ValuesSummary {
    pub fingerprint: u64,
    /// It is rounded up.
    pub weight: f32,
}

/// What a machine's header says about values, by bit.
pub struct Meanings {
    of_bits: Vec<BitMeaning>,
    /// The bits that add anything. Most features of a word have no value.
    telling: Vec<Block>,
    /// The words of each cutoff, and those of each kind of derived word.
    cutoffs: Vec<Vec<Block>>,
    derived: Vec<Vec<Block>>,
}

impl Meanings {
    pub fn new(machine: &Frozen) -> Self {
        let vocabulary = machine.vocabulary();
        let places = &machine.bit_places;
        let shifts = rank_shifts(machine);
        let meaning = |(bit, said)| {
            let plain = BitMeaning {
                said,
                fingerprint: fingerprints::of_bit(bit),
                is_shown: false,
                rank: 0,
                weight: 1.0,
                respelling: Respelling::Nothing,
            };
            match said {
                Emitted::Value { feature, value } => BitMeaning {
                    is_shown: !vocabulary.features.is_hidden(feature),
                    rank: shifts[feature].map_or(0, |shift| u64::from(value) << shift),
                    weight: vocabulary.weight_of_value(feature, value),
                    ..plain
                },
                Emitted::Spelling(rule) if machine.header.spellings[rule].changes_letters => {
                    BitMeaning { respelling: Respelling::Letters, ..plain }
                }
                _ => BitMeaning { respelling: Respelling::Marks, ..plain },
            }
        };
        let of_bits: Vec<BitMeaning> =
            places.read(&vec![Block::MAX; places.width()]).enumerate().map(meaning).collect();
        let mut telling = places.empty_row();
        for (bit, meaning) in of_bits.iter().enumerate() {
            if !matches!(meaning.said, Emitted::Value { value: ABSENT, .. }) || meaning.weight != 1.0 {
                set_bit(&mut telling, bit);
            }
        }
        Self {
            of_bits,
            telling,
            cutoffs: vocabulary.cutoffs.iter().map(|one| places.row_in_any_spelling(&one.words)).collect(),
            derived: vocabulary.derived.iter().map(|kind| places.row_in_any_spelling(&kind.words)).collect(),
        }
    }

    pub fn summary(&self, set: StoredRow) -> ValuesSummary {
        let mut fingerprint = 0_u64;
        let mut weight = 1.0;
        for (mut block, meanings) in set.blocks().zip(self.of_bits.chunks(Block::BITS as usize)) {
            // An empty block has 64 trailing zeros, and no meaning is there. Nor is one at the flags.
            while let Some(meaning) = meanings.get(block.trailing_zeros() as usize) {
                fingerprint = fingerprint.wrapping_add(meaning.fingerprint);
                weight *= meaning.weight;
                block &= block - 1;
            }
        }
        ValuesSummary { fingerprint, weight: (weight as f32).next_up() }
    }
}

/// Where the value of each feature stands in a rank, if it is shown and there is room.
fn rank_shifts(machine: &Frozen) -> Vec<Option<u32>> {
    let mut room = Some(u64::BITS);
    let shift = |feature: &Feature| {
        if feature.is_hidden {
            return None;
        }
        let bits = (usize::BITS - feature.values.len().leading_zeros()).max(1);
        room = room?.checked_sub(bits);
        room
    };
    machine.vocabulary().features.0.iter().map(shift).collect()
}

/// Those of one machine.
#[derive(Default)]
pub struct Combinations {
    table: FingerprintMap<Combination>,
    /// The bits of each, end to end.
    rows: Vec<Block>,
    /// For each, its values and then the same with none for the hidden features.
    values: Vec<Value>,
    width: usize,
    features: usize,
    /// The telling bits of one.
    scratch: Vec<Block>,
}

impl Combinations {
    pub fn new(machine: &Frozen) -> Self {
        Self {
            width: machine.bit_places.width(),
            features: machine.vocabulary().features.count(),
            ..Self::default()
        }
    }

    pub fn is_full(&self) -> bool {
        self.table.count() * size_of::<Combination>() + size_of_val(&self.rows[..]) + self.values.len()
            > MOST_BYTES
    }

    #[inline]
    pub fn row(&self, of: Combination) -> &[Block] {
        &self.rows[of.number as usize * self.width..][..self.width]
    }

    #[inline]
    pub fn values(&self, of: Combination) -> &[Value] {
        &self.values[2 * of.number as usize * self.features..][..self.features]
    }

    pub fn shown_values(&self, of: Combination) -> &[Value] {
        &self.values[(2 * of.number as usize + 1) * self.features..][..self.features]
    }

    /// The spelling rules that changed a letter.
    pub fn spellings(&self, of: Combination, machine: &Frozen) -> Vec<usize> {
        if of.respelling != Respelling::Letters {
            return Vec::new();
        }
        let rule = |said| match said {
            Emitted::Spelling(rule) if machine.header.spellings[rule].changes_letters => Some(rule),
            _ => None,
        };
        machine.bit_places.read(self.row(of)).filter_map(rule).collect()
    }

    /// A word with nothing on its tapes.
    pub fn bare_word(&self, of: Combination, machine: &Frozen) -> SymbolWord {
        SymbolWord {
            values: self.values(of).to_vec(),
            spellings: self.spellings(of, machine),
            ..SymbolWord::default()
        }
    }

    /// That of the paths whose values have this `fingerprint`, if one has been [added](Combinations::add).
    #[inline]
    pub fn get(&self, fingerprint: u64) -> Option<&Combination> {
        self.table.get_ref(fingerprint)
    }

    /// Asks for the memory of one that will soon be needed.
    #[inline]
    pub fn prefetch(&self, fingerprint: u64) {
        self.table.prefetch(fingerprint);
    }

    /// The same for its row, once that has come.
    #[inline]
    pub fn prefetch_row(&self, fingerprint: u64) {
        if let Some(known) = self.get(fingerprint) {
            prefetch_index(&self.rows, known.number as usize * self.width);
            prefetch_index(&self.rows, (known.number as usize + 1) * self.width - 1);
        }
    }

    /// Adds that of a `path` whose values have this `fingerprint`.
    #[cold]
    pub fn add(&mut self, fingerprint: u64, path: Path, machine: &Frozen) -> Combination {
        let vocabulary = machine.vocabulary();
        make_room(&mut self.rows, MOST_BYTES);
        make_room(&mut self.values, MOST_BYTES);
        let first_block = self.rows.len();
        self.rows.resize(first_block + self.width, 0);
        let row = &mut self.rows[first_block..];
        let graph = machine.graph();
        let sets = machine.sets();
        for output in path.outputs().map(|number| graph.output(number)).filter(|output| output.values != 0) {
            row.iter_mut().zip(sets.get(output.values).blocks()).for_each(|(all, own)| *all |= own);
        }
        let start = self.values.len();
        self.values.resize(start + 2 * self.features, ABSENT);
        let (values, shown) = self.values[start..].split_at_mut(self.features);
        let meanings = machine.meanings();
        let cutoff = meanings.cutoffs.iter().rposition(|words| is_within(row, words));
        let kind = meanings.derived.iter().position(|words| is_within(row, words));
        let derivation = kind.map(|at| &vocabulary.derived[at]);
        let mut combination = Combination {
            rank: 0,
            weight: 1.0,
            number: self.table.count() as u32,
            cutoff: cutoff.map_or(0.0, |at| vocabulary.cutoffs[at].share.0),
            respelling: Respelling::Nothing,
            own_lemma: None,
            yields: derivation.is_some_and(|kind| kind.yields),
        };
        self.scratch.clear();
        self.scratch.extend(row.iter().zip(&meanings.telling).map(|(own, telling)| own & telling));
        for meaning in bits_of(&self.scratch).map(|bit| &meanings.of_bits[bit]) {
            combination.rank |= meaning.rank;
            combination.weight *= meaning.weight;
            combination.respelling = combination.respelling.max(meaning.respelling);
            if let Emitted::Value { feature, value } = meaning.said {
                values[feature] = value;
                shown[feature] = if meaning.is_shown { value } else { ABSENT };
            }
        }
        combination.own_lemma = kind.and_then(|kind| LemmaClass::of(kind, values, vocabulary));
        self.table.insert(fingerprint, combination);
        combination
    }
}
