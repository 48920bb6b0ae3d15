//! Dense numbers for values, in order of first appearance, so that results are reproducible.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// The number of a value, with its hash. The table can then grow without reading any value. In profiles
/// of compiling, growing takes 2% of the time with the hash, and 5% without.
#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    number: u32,
}

/// Leads from values, which its owner holds, to their numbers.
#[derive(Clone, Debug, Default)]
struct Numbers(HashTable<Slot>);

fn hash_of(value: impl Hash) -> u32 {
    FxBuildHasher.hash_one(value) as u32
}

/// The table uses both the lowest and the highest bits.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Numbers {
    #[inline]
    fn find(&self, hash: u32, is_wanted: impl Fn(u32) -> bool) -> Option<u32> {
        let slot = self.0.find(widened(hash), |slot| slot.hash == hash && is_wanted(slot.number))?;
        Some(slot.number)
    }

    /// The number of a new value.
    #[inline]
    fn add(&mut self, hash: u32) -> u32 {
        let number = self.0.len() as u32;
        self.0.insert_unique(widened(hash), Slot { hash, number }, |slot| widened(slot.hash));
        number
    }
}

#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    numbers: Numbers,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: Numbers::default() }
    }
}

impl<T: Hash + Eq> Interner<T> {
    /// An interner in which `first` has the number 0.
    pub fn starting_with(first: T) -> Self {
        let mut interner = Self::default();
        interner.intern(first);
        interner
    }

    #[inline]
    pub fn intern(&mut self, value: T) -> u32 {
        let hash = hash_of(&value);
        self.numbers.find(hash, |number| self[number] == value).unwrap_or_else(|| {
            self.values.push(value);
            self.numbers.add(hash)
        })
    }

    /// Copies `value` only if it is new.
    pub fn intern_copy<V: Hash + Eq + ToOwned<Owned = T> + ?Sized>(&mut self, value: &V) -> u32
    where
        T: Borrow<V>,
    {
        let known = self.numbers.find(hash_of(value), |number| self[number].borrow() == value);
        known.unwrap_or_else(|| self.intern(value.to_owned()))
    }

    /// A clone of the first value that was equal to this one. That saves memory where clones share theirs.
    pub fn shared(&mut self, value: T) -> T
    where
        T: Clone,
    {
        let number = self.intern(value);
        self[number].clone()
    }

    pub fn find(&self, value: &T) -> Option<u32> {
        self.numbers.find(hash_of(value), |number| self[number] == *value)
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.values.iter()
    }

    pub fn into_values(self) -> Vec<T> {
        self.values
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: u32) -> &T {
        &self.values[id as usize]
    }
}

/// Interns sequences in one shared array, with no allocation for each.
#[derive(Clone, Debug)]
pub struct SliceInterner {
    items: Vec<u32>,
    offsets: Vec<usize>,
    numbers: Numbers,
}

impl Default for SliceInterner {
    fn default() -> Self {
        Self { items: Vec::new(), offsets: vec![0], numbers: Numbers::default() }
    }
}

impl SliceInterner {
    /// An interner in which `first` has the number 0.
    pub fn starting_with(first: &[u32]) -> Self {
        let mut interner = Self::default();
        interner.intern(first);
        interner
    }

    pub fn intern(&mut self, slice: &[u32]) -> u32 {
        let hash = hash_of(slice);
        self.numbers.find(hash, |number| self[number] == *slice).unwrap_or_else(|| {
            self.items.extend_from_slice(slice);
            self.offsets.push(self.items.len());
            self.numbers.add(hash)
        })
    }

    pub fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The summed length of the sequences.
    pub fn volume(&self) -> usize {
        self.items.len()
    }
}

impl Index<u32> for SliceInterner {
    type Output = [u32];

    #[inline]
    fn index(&self, id: u32) -> &[u32] {
        &self.items[self.offsets[id as usize]..self.offsets[id as usize + 1]]
    }
}
