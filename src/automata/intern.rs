//! Dense numbers for values, in order of first appearance, so that results are reproducible.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug)]
pub struct Interner<T>(IndexSet<T, FxBuildHasher>);

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self(IndexSet::default())
    }
}

impl<T: Hash + Eq> Interner<T> {
    /// An interner in which `first` has the number 0.
    pub fn starting_with(first: T) -> Self {
        Self(IndexSet::from_iter([first]))
    }

    pub fn intern(&mut self, value: T) -> u32 {
        self.0.insert_full(value).0 as u32
    }

    /// Copies `value` only if it is new.
    pub fn intern_copy<V: Hash + Eq + ToOwned<Owned = T> + ?Sized>(&mut self, value: &V) -> u32
    where
        T: Borrow<V>,
    {
        self.0.get_index_of(value).map_or_else(|| self.intern(value.to_owned()), |index| index as u32)
    }

    pub fn find(&self, value: &T) -> Option<u32> {
        self.0.get_index_of(value).map(|index| index as u32)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }

    pub fn into_values(self) -> Vec<T> {
        self.0.into_iter().collect()
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    fn index(&self, id: u32) -> &T {
        &self.0[id as usize]
    }
}

/// Interns sequences in one shared array, with no allocation for each.
#[derive(Clone, Debug)]
pub struct SliceInterner {
    items: Vec<u32>,
    offsets: Vec<usize>,
    table: HashTable<u32>,
}

impl Default for SliceInterner {
    fn default() -> Self {
        Self { items: Vec::new(), offsets: vec![0], table: HashTable::new() }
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
        let hash = FxBuildHasher.hash_one(slice);
        let (items, offsets) = (&mut self.items, &mut self.offsets);
        let range = |offsets: &[usize], id: u32| offsets[id as usize]..offsets[id as usize + 1];
        if let Some(&id) = self.table.find(hash, |&id| items[range(offsets, id)] == *slice) {
            return id;
        }
        let id = offsets.len() as u32 - 1;
        items.extend_from_slice(slice);
        offsets.push(items.len());
        self.table.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(&items[range(offsets, id)]));
        id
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

    fn index(&self, id: u32) -> &[u32] {
        &self.items[self.offsets[id as usize]..self.offsets[id as usize + 1]]
    }
}
