//! What look-up has worked out about a machine, and keeps for the next word or query.

use crate::lookup::endings::Endings;
use crate::lookup::values::Combinations;
use crate::lookup::{Frozen, Trails};

/// Guessing asks two machines in turn, and fitting a stem some more.
const MOST_MACHINES: usize = 8;

#[derive(Default)]
pub struct Recollection {
    /// The machine's serial number.
    machine: Option<u32>,
    pub combinations: Combinations,
    pub endings: Endings,
    pub trails: Trails,
}

#[derive(Default)]
pub struct Recollections {
    /// That of the machine that was asked last.
    pub present: Recollection,
    /// The oldest first.
    others: Vec<Recollection>,
}

impl Recollections {
    /// Makes that of `machine` the present one.
    #[inline]
    pub fn of(&mut self, machine: &Frozen) -> &mut Recollection {
        if self.present.machine != Some(machine.serial) {
            self.turn_to(machine);
        }
        &mut self.present
    }

    #[inline(never)]
    fn turn_to(&mut self, machine: &Frozen) {
        let own = match self.others.iter().position(|other| other.machine == Some(machine.serial)) {
            Some(at) => self.others.remove(at),
            None => Recollection {
                machine: Some(machine.serial),
                combinations: Combinations::new(machine),
                ..Recollection::default()
            },
        };
        let last = std::mem::replace(&mut self.present, own);
        if last.machine.is_some() {
            self.others.push(last);
        }
        if self.others.len() == MOST_MACHINES {
            self.others.remove(0);
        }
    }
}
