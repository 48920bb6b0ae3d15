//! A hash table for keys that are [fingerprints](crate::lookup::file::fingerprints) already.
//!
//! Look-up keeps several tables that outgrow the processor's cache. In this one a key and its value share a
//! slot, whose memory can be asked for in advance; `HashMap` offers neither.

use prefetch_index::prefetch_index;

/// The key of an empty slot. No other is even.
const VACANT: u64 = 0;
const FIRST_SIZE: usize = 64;

#[derive(Clone, Copy, Default)]
struct MapSlot<T> {
    key: u64,
    value: T,
}

/// Open addressing with linear probing.
#[derive(Default)]
pub struct FingerprintMap<T> {
    /// None, or a power of two, of which at most half are in use.
    slots: Vec<MapSlot<T>>,
    count: usize,
}

impl<T: Copy + Default> FingerprintMap<T> {
    pub fn count(&self) -> usize {
        self.count
    }

    /// The slot at which the search for `fingerprint` starts.
    #[inline]
    fn home(&self, fingerprint: u64) -> usize {
        (fingerprint >> 32) as usize & self.slots.len().wrapping_sub(1)
    }

    /// Asks for the memory that [`FingerprintMap::get`] will read.
    #[inline]
    pub fn prefetch(&self, fingerprint: u64) {
        prefetch_index(&self.slots, self.home(fingerprint));
    }

    #[inline]
    pub fn get(&self, fingerprint: u64) -> Option<T> {
        self.get_ref(fingerprint).copied()
    }

    #[inline]
    pub fn get_ref(&self, fingerprint: u64) -> Option<&T> {
        let mut at = self.home(fingerprint);
        loop {
            let slot = self.slots.get(at)?;
            if slot.key == fingerprint | 1 {
                return Some(&slot.value);
            } else if slot.key == VACANT {
                return None;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// `fingerprint` must be new.
    pub fn insert(&mut self, fingerprint: u64, value: T) {
        self.count += 1;
        if 2 * self.count > self.slots.len() {
            let larger = vec![MapSlot::default(); FIRST_SIZE.max(2 * self.slots.len())];
            for slot in std::mem::replace(&mut self.slots, larger) {
                if slot.key != VACANT {
                    self.place(slot);
                }
            }
        }
        self.place(MapSlot { key: fingerprint | 1, value });
    }

    fn place(&mut self, slot: MapSlot<T>) {
        let mut at = self.home(slot.key);
        while self.slots[at].key != VACANT {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = slot;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_what_was_put_in_and_nothing_else() {
        let mut rng = fastrand::Rng::with_seed(1);
        // The first hundred have one home, at the end of the table.
        let crowded = (0..100).map(|number| u64::MAX << 32 | number << 1);
        let keys: Vec<u64> = crowded.chain([0]).chain((0..5000).map(|_| rng.u64(..))).collect();
        let mut map = FingerprintMap::default();
        for (at, &key) in keys.iter().enumerate() {
            assert_eq!(map.get(key), None);
            map.insert(key, at);
        }
        assert_eq!(map.count(), keys.len());
        assert!(keys.iter().enumerate().all(|(at, &key)| map.get(key) == Some(at)));
    }
}
