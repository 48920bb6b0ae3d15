//! What look-up has worked out about a machine, and keeps for the next word or query.

use std::sync::atomic::{AtomicU64, Ordering};

use super::endings::Endings;
use super::values::Combinations;
use crate::lookup::{Frozen, PathFinder};

/// Guessing asks two machines in turn, and fitting a stem some more.
const MOST_MACHINES: usize = 8;

#[derive(Default)]
pub struct SearchCache {
    /// The machine's serial number.
    machine: Option<u32>,
    pub stamp: Stamp,
    pub combinations: Combinations,
    pub endings: Endings,
    pub path_finder: PathFinder,
}

/// Tells the combinations and endings of a cache from all others, and from those that it has
/// forgotten. Paths can be used only as long as it stays the same.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Stamp(u64);

impl SearchCache {
    fn start_anew(&mut self, machine: &Frozen) {
        static STARTS: AtomicU64 = AtomicU64::new(1);
        self.machine = Some(machine.serial);
        self.stamp = Stamp(STARTS.fetch_add(1, Ordering::Relaxed));
        self.combinations = Combinations::new(machine);
        self.endings = Endings::default();
    }
}

#[derive(Default)]
pub struct SearchCaches {
    /// That of the machine that was asked last.
    pub present: SearchCache,
    /// The oldest first.
    others: Vec<SearchCache>,
}

impl SearchCaches {
    /// Makes that of `machine` the present one.
    #[inline]
    pub fn of(&mut self, machine: &Frozen) -> &mut SearchCache {
        if self.present.machine != Some(machine.serial) {
            self.turn_to(machine);
        }
        &mut self.present
    }

    /// The same for a new search, before which no path may be in use. It keeps what is remembered bounded.
    #[inline]
    pub fn for_new_search(&mut self, machine: &Frozen) -> &mut SearchCache {
        let own = self.of(machine);
        if own.combinations.is_full() || own.endings.is_full() {
            own.start_anew(machine);
        }
        own
    }

    #[inline(never)]
    fn turn_to(&mut self, machine: &Frozen) {
        let at = self.others.iter().position(|other| other.machine == Some(machine.serial));
        let own = at.map(|at| self.others.remove(at)).unwrap_or_default();
        let last = std::mem::replace(&mut self.present, own);
        if at.is_none() {
            self.present.start_anew(machine);
        }
        if last.machine.is_some() {
            self.others.push(last);
        }
        if self.others.len() == MOST_MACHINES {
            self.others.remove(0);
        }
    }
}
