//! Holding the features of a query against the [guides](crate::freeze::guides) of arcs.

use prefetch_index::prefetch_index;

use crate::grammar::FeatureSet;
use crate::lookup::file::bits::{Block, StoredRow, StoredRows, set_bit};
use crate::lookup::file::envelope::Section;
use crate::lookup::file::fingerprints;
use crate::lookup::file::layout::{Graph, INTO_ENDING, SET_BITS, StoredArc, StoredState};
use crate::lookup::file::numbers::U32s;
use crate::lookup::{Contexts, Frozen};

/// What a query asks of the set of a guide, as rows of bits end to end. The set must have all bits of the
/// first: the values of the features that may have only one. It must have some bit of each other row.
#[derive(Clone, Default)]
pub struct Demands {
    rows: Vec<Block>,
    pub fingerprint: u64,
}

impl Demands {
    /// Those of generating words with the `wanted` features.
    pub fn of(wanted: &FeatureSet, machine: &Frozen) -> Self {
        let mut demands = Self::default();
        demands.ask(wanted, Spellings::Standard, machine);
        demands
    }

    pub fn ask(&mut self, wanted: &FeatureSet, spellings: Spellings, machine: &Frozen) {
        let places = &machine.bit_places;
        let rows = &mut self.rows;
        rows.clear();
        rows.resize(places.width(), 0);
        if spellings == Spellings::Standard {
            set_bit(rows, places.standard());
        }
        for (feature, only) in places.restrictions(wanted) {
            if let Some(value) = only {
                set_bit(rows, places.of_feature(feature).start + value);
            } else {
                let start = rows.len();
                rows.resize(start + places.width(), 0);
                places.add_allowed(wanted, feature, &mut rows[start..]);
            }
        }
        self.fingerprint = rows.iter().copied().fold(0, fingerprints::with_number);
    }

    /// The bits that a set must have in its first block.
    #[inline]
    pub fn first_block(&self) -> Block {
        self.rows[0]
    }

    #[inline]
    pub fn are_met_by(&self, set: StoredRow) -> bool {
        let width = set.0.len();
        set.has_all(&self.rows)
            && (self.rows.len() == width
                || self.rows.chunks(width.max(1)).skip(1).all(|row| set.has_any(row)))
    }
}

/// Which paths a search may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spellings {
    Standard,
    /// Those that are only read too.
    Any,
}

/// An arc, as generation sees it.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub output: u32,
    pub target: StoredState,
    pub contexts: Contexts,
    pub lead: u8,
    pub onward: Onward,
}

/// What can follow an arc.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Onward {
    Nothing,
    /// Only an [ending](crate::lookup::results::endings).
    Ending,
    /// No further symbol on the main tape, but the end of a morpheme there.
    RestOfStem,
    Anything,
}

/// The sections that generation reads.
#[derive(Clone, Copy)]
pub struct Index<'a> {
    pub graph: Graph<'a>,
    guides: U32s<'a>,
    sets: StoredRows<'a>,
    /// The bit of that flag.
    goes_on: usize,
}

impl<'a> Index<'a> {
    pub fn of(machine: &'a Frozen) -> Self {
        Self {
            graph: machine.graph(),
            guides: machine.words(Section::Guides),
            sets: machine.sets(),
            goes_on: machine.bit_places.goes_on(),
        }
    }

    /// Whether the set with this `number` meets `demands`.
    #[inline]
    pub fn meets(&self, number: u32, demands: &Demands) -> bool {
        demands.are_met_by(self.sets.get(number))
    }

    #[inline]
    pub fn guide(&self, arc: u32) -> Guide {
        let word = self.guides.get(arc as usize);
        Guide { lead: (word >> SET_BITS) as u8, set: word & ((1 << SET_BITS) - 1) }
    }

    #[inline]
    pub fn candidate(&self, step: StoredArc, Guide { lead, set }: Guide) -> Candidate {
        let onward = if step.ends_word() {
            Onward::Nothing
        } else if step.ahead() & INTO_ENDING != 0 {
            Onward::Ending
        } else if self.sets.get(set).has(self.goes_on) {
            Onward::Anything
        } else {
            Onward::RestOfStem
        };
        Candidate { output: step.output(), target: step.target(), contexts: step.contexts(), lead, onward }
    }

    /// Asks for the memory of the arcs of `state`, and of their guides.
    #[inline]
    pub fn prefetch_arcs(&self, state: StoredState) {
        for first in self.graph.all_runs(state) {
            prefetch_index(self.graph.arcs, first as usize);
            prefetch_index(self.guides.0, first as usize);
        }
    }

    /// Visits the arcs of `state` that can be taken in one of `contexts`, each with its number.
    #[inline]
    pub fn for_each_arc(
        &self,
        state: StoredState,
        contexts: Contexts,
        mut visit: impl FnMut(StoredArc<'a>, u32),
    ) {
        for first in self.graph.all_runs(state) {
            for (step, number) in self.graph.run(first).iter().map(StoredArc).zip(first..) {
                if !(step.contexts() & contexts).is_empty() {
                    visit(step, number);
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Guide {
    pub lead: u8,
    pub set: u32,
}
