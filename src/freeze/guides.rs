//! The index of generation: a *guide* for each arc, which tells without following it whether a query
//! can be met that way.
//!
//! A guide has the arc's first symbol on the main tape, and the values that words through the arc can
//! have. The arc of `yu-` that reads the `k` of the root `ktb` has, for example, `k` and
//! `tense=imperfect|subjunctive|jussive measure=I|IV`. Features that earlier arcs have said are left open.
//!
//! Generation thus passes over most arcs without reading their outputs or their targets.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::stepped::Stepped;
use crate::automata::{Arc, Interner, State};
use crate::lookup::file::bits::{BitPlaces, Block, clear_bit, set_bit};
use crate::lookup::file::layout::{NO_LEAD, SET_BITS, lead};
use crate::lookup::{Contexts, Emitted};

/// What an output means to generation.
#[derive(Clone, Copy)]
struct OutputSummary {
    lead: u8,
    /// In [`Guides::settings`].
    setting: u32,
}

/// The number of the empty set.
const EMPTY: u32 = 0;

type Futures = [u32; Contexts::MOST];

pub struct Guides<'a> {
    stepped: &'a Stepped,
    places: &'a BitPlaces,
    sets: Interner<Vec<Block>>,
    /// Those of the compiled file, which get only the sets of guides, and the number there of each of `sets`.
    stored: &'a mut Interner<Vec<Block>>,
    stored_numbers: FxHashMap<u32, u32>,
    summaries: Vec<OutputSummary>,
    /// The values and spelling rules of outputs, packed.
    settings: Interner<Vec<u32>>,
    /// For each state, the set of what can follow it in each context. Without the contexts, `ya-` would
    /// seem to allow any person, and generation would visit twice as many states.
    futures: Vec<Futures>,
    unions: FxHashMap<(u32, u32), u32>,
    /// For a setting and a future, the set of both.
    narrowed: FxHashMap<(u32, u32), u32>,
}

impl<'a> Guides<'a> {
    pub fn new(
        stepped: &'a Stepped,
        main_tape: usize,
        places: &'a BitPlaces,
        stored: &'a mut Interner<Vec<Block>>,
    ) -> Self {
        let mut settings = Interner::default();
        let summary = |output: u32| {
            let said = stepped.outputs[output].iter().copied().map(Emitted::unpack);
            let first = said.clone().find_map(|said| said.symbol_on(main_tape));
            let setting = said.filter(|&said| places.of_said(said).is_some()).map(Emitted::pack).collect();
            OutputSummary { lead: first.map_or(NO_LEAD, lead), setting: settings.intern(setting) }
        };
        let summaries = (0..stepped.outputs.count() as u32).map(summary).collect();
        let mut guides = Self {
            stepped,
            places,
            sets: Interner::starting_with(places.empty_row()),
            stored,
            stored_numbers: FxHashMap::default(),
            summaries,
            settings,
            futures: Vec::new(),
            unions: FxHashMap::default(),
            narrowed: FxHashMap::default(),
        };
        let at_the_end = guides.set_with(0..places.goes_on());
        let going_on = guides.set_with(places.goes_on()..places.goes_on() + 1);
        // In a machine with cycles, it stays at that.
        guides.futures =
            vec![[guides.union(at_the_end, going_on); Contexts::MOST]; stepped.fsa.state_count()];
        for state in stepped.fsa.leaves_first().unwrap_or_default() {
            guides.futures[state] = if stepped.fsa.is_final(state) {
                [at_the_end; Contexts::MOST]
            } else {
                guides.futures_of(state)
            };
        }
        guides
    }

    pub fn of(&mut self, arc: Arc) -> u32 {
        let OutputSummary { lead, setting } = self.summary(arc);
        let futures = self.futures[arc.target];
        let contexts = self.stepped.steps[arc.label].contexts;
        let future = contexts.numbers().fold(EMPTY, |all, context| self.union(all, futures[context]));
        let set = self.narrowed(setting, future);
        let stored =
            self.stored_numbers.entry(set).or_insert_with(|| self.stored.intern(self.sets[set].clone()));
        u32::from(lead) << SET_BITS | *stored
    }

    fn summary(&self, arc: Arc) -> OutputSummary {
        self.summaries[self.stepped.steps[arc.label].output as usize]
    }

    fn set_with(&mut self, bits: Range<usize>) -> u32 {
        let mut row = self.places.empty_row();
        bits.for_each(|bit| set_bit(&mut row, bit));
        self.sets.intern(row)
    }

    fn futures_of(&mut self, state: State) -> Futures {
        let width = self.places.width();
        let mut rows = vec![0; Contexts::MOST * width];
        for &arc in self.stepped.fsa.arcs(state) {
            let OutputSummary { lead, setting } = self.summary(arc);
            let mut last = (EMPTY, EMPTY);
            for context in self.stepped.steps[arc.label].contexts.numbers() {
                let future = self.futures[arc.target][context];
                if future == EMPTY {
                    continue;
                } else if future != last.0 {
                    last = (future, self.narrowed(setting, future));
                }
                let row = &mut rows[context * width..][..width];
                row.iter_mut().zip(&self.sets[last.1]).for_each(|(all, own)| *all |= own);
                if lead != NO_LEAD {
                    set_bit(row, self.places.goes_on());
                }
            }
        }
        std::array::from_fn(|context| self.sets.intern_copy(&rows[context * width..][..width]))
    }

    fn union(&mut self, a: u32, b: u32) -> u32 {
        if a == EMPTY || b == EMPTY || a == b {
            return a.max(b);
        }
        *self.unions.entry((a, b)).or_insert_with(|| {
            let both = self.sets[a].iter().zip(&self.sets[b]).map(|(a, b)| a | b).collect();
            self.sets.intern(both)
        })
    }

    /// `future` with just the values of `setting` for its features.
    fn narrowed(&mut self, setting: u32, future: u32) -> u32 {
        if self.settings[setting].is_empty() || future == EMPTY {
            return future;
        }
        *self.narrowed.entry((setting, future)).or_insert_with(|| {
            let mut row = self.sets[future].clone();
            for &packed in &self.settings[setting] {
                if let Emitted::Value { feature, value } = Emitted::unpack(packed) {
                    let bits = self.places.of_feature(feature);
                    bits.clone().for_each(|bit| clear_bit(&mut row, bit));
                    set_bit(&mut row, bits.start + usize::from(value));
                } else {
                    clear_bit(&mut row, self.places.standard());
                }
            }
            self.sets.intern(row)
        })
    }
}
