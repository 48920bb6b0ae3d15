//! Sets of values as rows of bits, so that look-up tests all features in a few instructions.
//!
//! Each feature has a bit for "no value" and one for each of its values. A bit for each spelling rule
//! follows, and then the two flags of a [guide](crate::freeze::guides):
//!
//! ```text
//!     voice: - active passive | number: - sg du pl | dotless-ya pause | standard goes-on
//! ```
//!
//! What a word has is the union of what its arcs say, with one bit for each feature.

use std::ops::Range;

use super::emitted::Emitted;
use crate::grammar::{ABSENT, FeatureSet, Features, Value};

/// A row has as many of these as its bits need.
pub type Block = u64;
const BLOCK_BITS: usize = Block::BITS as usize;

/// Where each bit stands in a row.
pub struct BitPlaces {
    /// The first of each feature, and then that of the spelling rules.
    starts: Vec<usize>,
    /// The mask of each feature in a set that allows all its values.
    masks: Vec<u128>,
    /// The first flag.
    standard: usize,
}

#[inline]
pub fn set_bit(row: &mut [Block], bit: usize) {
    row[bit / BLOCK_BITS] |= 1 << (bit % BLOCK_BITS);
}

pub fn clear_bit(row: &mut [Block], bit: usize) {
    row[bit / BLOCK_BITS] &= !(1 << (bit % BLOCK_BITS));
}

#[inline]
pub fn is_within(row: &[Block], set: &[Block]) -> bool {
    row.iter().zip(set).all(|(own, allowed)| own & !allowed == 0)
}

/// Those that are set, in rising order.
pub fn bits_of(row: &[Block]) -> impl Iterator<Item = usize> {
    row.iter().enumerate().flat_map(|(at, &block)| {
        let rests = std::iter::successors(Some(block), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| at * BLOCK_BITS + rest.trailing_zeros() as usize)
    })
}

impl BitPlaces {
    pub fn new(features: &Features, spelling_rules: usize) -> Self {
        let mut starts = vec![0];
        for (at, feature) in features.0.iter().enumerate() {
            starts.push(starts[at] + 1 + feature.values.len());
        }
        let masks = starts.windows(2).map(|bounds| (1 << (bounds[1] - bounds[0])) - 1).collect();
        Self { masks, standard: starts[features.count()] + spelling_rules, starts }
    }

    /// How many blocks a row has.
    #[inline]
    pub fn width(&self) -> usize {
        self.goes_on() / BLOCK_BITS + 1
    }

    pub fn empty_row(&self) -> Vec<Block> {
        vec![0; self.width()]
    }

    #[inline]
    pub fn of_feature(&self, feature: usize) -> Range<usize> {
        self.starts[feature]..self.starts[feature + 1]
    }

    #[inline]
    fn first_spelling(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The flag of an arc on a path without spelling rules.
    #[inline]
    pub fn standard(&self) -> usize {
        self.standard
    }

    /// The flag of an arc after which the main tape can have another symbol.
    #[inline]
    pub fn goes_on(&self) -> usize {
        self.standard() + 1
    }

    /// `None` unless it is a value or a spelling rule.
    pub fn of_said(&self, said: Emitted) -> Option<usize> {
        match said {
            Emitted::Value { feature, value } => Some(self.starts[feature] + usize::from(value)),
            Emitted::Spelling(rule) => Some(self.first_spelling() + rule),
            _ => None,
        }
    }

    /// Adds the values that `set` allows for `feature`.
    #[inline]
    pub fn add_allowed(&self, set: &FeatureSet, feature: usize, row: &mut [Block]) {
        let bits = self.of_feature(feature);
        for value in set.allowed(feature).map(usize::from).take_while(|&value| value < bits.len()) {
            set_bit(row, bits.start + value);
        }
    }

    /// The features that `set` restricts, each with its one value if it has just one.
    #[inline]
    pub fn restrictions(&self, set: &FeatureSet) -> impl Iterator<Item = (usize, Option<usize>)> {
        let masks = set.0.iter().zip(&self.masks).enumerate();
        masks.filter(|(_, (own, all))| *own & *all != **all).map(|(feature, (own, all))| {
            let allowed = own & all;
            let is_single = allowed != 0 && allowed & (allowed - 1) == 0;
            (feature, is_single.then(|| allowed.trailing_zeros() as usize))
        })
    }

    pub fn row_of(&self, set: &FeatureSet) -> Vec<Block> {
        let mut row = self.empty_row();
        (0..self.starts.len() - 1).for_each(|feature| self.add_allowed(set, feature, &mut row));
        row
    }

    /// The same for a set that holds words in any spelling.
    pub fn row_in_any_spelling(&self, set: &FeatureSet) -> Vec<Block> {
        let mut row = self.row_of(set);
        (self.first_spelling()..self.standard).for_each(|bit| set_bit(&mut row, bit));
        row
    }

    /// The bits of `row` as what they stand for, without the flags.
    pub fn read(&self, row: &[Block]) -> impl Iterator<Item = Emitted> {
        let mut feature = 0;
        bits_of(row).take_while(|&bit| bit < self.standard()).map(move |bit| {
            if let Some(rule) = bit.checked_sub(self.first_spelling()) {
                return Emitted::Spelling(rule);
            }
            while bit >= self.starts[feature + 1] {
                feature += 1;
            }
            Emitted::Value { feature, value: (bit - self.starts[feature]) as Value }
        })
    }

    pub fn set_of(&self, row: StoredRow) -> FeatureSet {
        let mask = |(&start, &all): (&usize, &u128)| {
            let allowed = row.bits_from(start) & all;
            if allowed & 1 << ABSENT == 0 { allowed } else { allowed | FeatureSet::NO_VALUE }
        };
        FeatureSet(self.starts.iter().zip(&self.masks).map(mask).collect())
    }
}

/// A row as a compiled file holds it. It is empty if the file has no such row.
#[derive(Clone, Copy)]
pub struct StoredRow<'a>(pub &'a [[u8; 8]]);

impl StoredRow<'_> {
    #[inline]
    pub fn blocks(self) -> impl Iterator<Item = Block> {
        self.0.iter().copied().map(Block::from_le_bytes)
    }

    #[inline]
    pub fn has(self, bit: usize) -> bool {
        self.blocks().nth(bit / BLOCK_BITS).is_some_and(|block| block >> (bit % BLOCK_BITS) & 1 == 1)
    }

    /// Bit number `start` and the 127 after it.
    #[inline]
    fn bits_from(self, start: usize) -> u128 {
        let block = |after: usize| u128::from(self.blocks().nth(start / BLOCK_BITS + after).unwrap_or(0));
        let skipped = start % BLOCK_BITS;
        block(0) >> skipped | (block(1) | block(2) << BLOCK_BITS) << (BLOCK_BITS - skipped)
    }

    #[inline]
    pub fn has_all(self, row: &[Block]) -> bool {
        self.blocks().zip(row).all(|(own, wanted)| wanted & !own == 0)
    }

    #[inline]
    pub fn has_any(self, row: &[Block]) -> bool {
        self.blocks().zip(row).any(|(own, wanted)| own & wanted != 0)
    }
}

/// The section of sets.
#[derive(Clone, Copy)]
pub struct StoredRows<'a> {
    pub blocks: &'a [[u8; 8]],
    pub width: usize,
}

impl<'a> StoredRows<'a> {
    pub fn count(self) -> u32 {
        (self.blocks.len() / self.width) as u32
    }

    /// That of a row that the file lacks is 0.
    #[inline]
    pub fn first_block(self, number: u32) -> Block {
        self.blocks.get((number as usize).wrapping_mul(self.width)).copied().map_or(0, Block::from_le_bytes)
    }

    #[inline]
    pub fn get(self, number: u32) -> StoredRow<'a> {
        let start = (number as usize).wrapping_mul(self.width);
        StoredRow(self.blocks.get(start..start.wrapping_add(self.width)).unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::Feature;

    #[test]
    fn a_set_comes_back_from_its_row_wherever_the_blocks_divide_a_feature() {
        let feature = |count: usize| Feature {
            name: String::new(),
            values: vec![String::new(); count],
            is_hidden: false,
            is_appended: false,
        };
        // The second starts with a block, and the fourth lies in three.
        let features = Features([63, 2, 57, 126, 1, 70].map(feature).into());
        let places = BitPlaces::new(&features, 3);
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let mut mask = |feature| {
                let values = rng.u128(..) & features.full_mask(feature) & !FeatureSet::NO_VALUE;
                if rng.bool() { values | FeatureSet::NO_VALUE } else { values }
            };
            let set = FeatureSet((0..features.count()).map(&mut mask).collect());
            let row = places.row_in_any_spelling(&set);
            let stored: Vec<[u8; 8]> = row.into_iter().map(Block::to_le_bytes).collect();
            assert_eq!(places.set_of(StoredRow(&stored)), set);
        }
    }
}
