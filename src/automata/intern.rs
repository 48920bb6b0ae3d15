//! Dense numbers for values, in order of first appearance, so that results are reproducible.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Id;

/// The number of a value, with its hash. The table can then grow without reading any value. In profiles
/// of compiling, growing takes 2% of the time with the hash, and 5% without.
#[derive(Clone, Copy, Debug)]
struct HashedNumber {
    hash: u32,
    number: u32,
}

/// Leads from values, which its owner holds, to their numbers.
#[derive(Clone, Debug, Default)]
struct Numbers(HashTable<HashedNumber>);

fn hash_of(value: impl Hash) -> u32 {
    FxBuildHasher.hash_one(value) as u32
}

/// The table uses both the lowest and the highest bits.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Numbers {
    #[inline]
    fn find<I: Id>(&self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> Option<I> {
        let slot = self.0.find(widened(hash), |slot| slot.hash == hash && is_wanted(slot.number.index()))?;
        Some(I::at(slot.number.index()))
    }

    /// The number of a new value.
    #[inline]
    fn add<I: Id>(&mut self, hash: u32) -> I {
        let number = self.0.len() as u32;
        self.0.insert_unique(widened(hash), HashedNumber { hash, number }, |slot| widened(slot.hash));
        I::at(number.index())
    }
}

/// For numbers that have no type of their own.
pub type Interner<T> = IdInterner<u32, T>;
pub type SliceInterner<T = u32> = IdSliceInterner<u32, T>;

#[derive(Clone, Debug)]
pub struct IdInterner<I, T> {
    ids: PhantomData<I>,
    values: Vec<T>,
    numbers: Numbers,
}

impl<I, T> Default for IdInterner<I, T> {
    fn default() -> Self {
        Self { ids: PhantomData, values: Vec::new(), numbers: Numbers::default() }
    }
}

impl<I: Id, T: Hash + Eq> IdInterner<I, T> {
    /// An interner in which `first` has the number 0.
    pub fn starting_with(first: T) -> Self {
        let mut interner = Self::default();
        interner.intern(first);
        interner
    }

    #[inline]
    pub fn intern(&mut self, value: T) -> I {
        let hash = hash_of(&value);
        self.numbers.find(hash, |number| self.values[number] == value).unwrap_or_else(|| {
            self.values.push(value);
            self.numbers.add(hash)
        })
    }

    /// Copies `value` only if it is new.
    pub fn intern_copy<V: Hash + Eq + ToOwned<Owned = T> + ?Sized>(&mut self, value: &V) -> I
    where
        T: Borrow<V>,
    {
        let known = self.numbers.find(hash_of(value), |number| self.values[number].borrow() == value);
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

    pub fn find(&self, value: &T) -> Option<I> {
        self.numbers.find(hash_of(value), |number| self.values[number] == *value)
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

impl<I: Id, T> Index<I> for IdInterner<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.values[id.index()]
    }
}

/// Interns sequences in one shared array, with no allocation for each.
#[derive(Clone, Debug)]
pub struct IdSliceInterner<I, T> {
    ids: PhantomData<I>,
    items: Vec<T>,
    offsets: Vec<usize>,
    numbers: Numbers,
}

impl<I, T> Default for IdSliceInterner<I, T> {
    fn default() -> Self {
        Self { ids: PhantomData, items: Vec::new(), offsets: vec![0], numbers: Numbers::default() }
    }
}

impl<I: Id, T: Copy + Hash + Eq> IdSliceInterner<I, T> {
    /// An interner in which `first` has the number 0.
    pub fn starting_with(first: &[T]) -> Self {
        let mut interner = Self::default();
        interner.intern(first);
        interner
    }

    pub fn intern(&mut self, slice: &[T]) -> I {
        let hash = hash_of(slice);
        self.numbers.find(hash, |number| self[I::at(number)] == *slice).unwrap_or_else(|| {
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

impl<I: Id, T> Index<I> for IdSliceInterner<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.items[self.offsets[id.index()]..self.offsets[id.index() + 1]]
    }
}
