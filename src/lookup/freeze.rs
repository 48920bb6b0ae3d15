//! From the machine of steps to the flat arrays of a compiled file.

use rustc_hash::FxHashMap;

use super::layout::{MAIN_TAPE_ENDED, OWN_BITS, group_of, lead, section_of};
use super::stepped::Stepped;
use crate::automata::{Interner, Label, SliceInterner, State};
use crate::compile::Emitted;
use crate::grammar::{FeatureSet, Vocabulary};

/// The own and the shared records of the outputs, each stored once.
struct Records {
    own_tapes: [usize; 2],
    own: SliceInterner,
    shared: SliceInterner,
}

impl Records {
    /// The second and the third word of an arc that says `output`.
    fn add(&mut self, output: &[u32]) -> [u32; 2] {
        let mut own = Vec::new();
        let mut values = Vec::new();
        let mut others = Vec::new();
        let mut first = None;
        for &packed in output {
            let said = Emitted::unpack(packed);
            first = first.or(said.symbol_on(self.own_tapes[0]).map(lead));
            match said {
                Emitted::Symbol { tape, .. } if self.own_tapes.contains(&tape) => own.push(packed),
                // The skeleton must know of all morphemes, and the main tape where its own end.
                Emitted::MorphemeEnd { tape, .. } if self.own_tapes.contains(&tape) => {
                    own.push(packed);
                    others.push(packed);
                }
                Emitted::Typed(_) | Emitted::Untyped(_) => own.push(packed),
                Emitted::Symbol { .. } | Emitted::MorphemeEnd { .. } => others.push(packed),
                _ => values.push(packed),
            }
        }
        // The values come first, since generation turns most arcs down for them.
        let shared = [values, others].concat();
        [first.unwrap_or(0) << OWN_BITS | self.own.intern(&own), self.shared.intern(&shared)]
    }
}

impl Stepped {
    /// The sections of arcs, of states, and of own and shared records. The futures are added to `sets`.
    pub fn sections(
        &self,
        own_tapes: [usize; 2],
        vocabulary: &Vocabulary,
        sets: &mut Interner<FeatureSet>,
    ) -> [Vec<u32>; 4] {
        let (fsa, (own, shared)) = (&self.fsa, Default::default());
        let (group, mut records) =
            (|label: Label| group_of(self.steps[label].0), Records { own_tapes, own, shared });
        let groups: Vec<u32> = fsa
            .states()
            .map(|state| fsa.arcs(state).iter().fold(0, |all, arc| all | group(arc.label)))
            .collect();
        let sizes = groups.iter().map(|groups| 2 + groups.count_ones());
        let places: Vec<u32> = sizes.scan(0, |end, size| Some(std::mem::replace(end, *end + size))).collect();
        let stored = |key: u32, [own, shared]: [u32; 2], target: State| {
            [key, own, shared, places[target as usize], groups[target as usize]]
        };
        let (futures, width) = (self.futures(vocabulary, sets), 4 * vocabulary.features.count() as u32);
        let (mut arcs, mut states) = (Vec::with_capacity(1 + fsa.arc_count()), Vec::new());
        let (mut codes, mut row) = (vec![None; self.steps.count()], Vec::new());
        let goes_on = self.leading_to_symbols_on(own_tapes[0]);
        arcs.push(stored(0, records.add(&[]), 0));
        for state in fsa.states() {
            row.clear();
            for arc in fsa.arcs(state) {
                let (letter, pointing, output) = self.steps[arc.label];
                let code =
                    *codes[arc.label as usize].get_or_insert_with(|| records.add(&self.outputs[output]));
                row.push((group_of(letter), stored(letter << 16 | pointing, code, arc.target)));
            }
            row.sort_unstable();
            let ended = if goes_on[state as usize] { 0 } else { MAIN_TAPE_ENDED };
            states.extend([(futures[state as usize] * width) | ended, arcs.len() as u32]);
            for group in row.chunk_by(|a, b| a.0 == b.0) {
                arcs.extend(group.iter().map(|(_, arc)| arc));
                states.push(arcs.len() as u32);
            }
        }
        // Analysis reads two bounds before it asks whether the state has the group.
        states.push(0);
        let [own, shared] = [records.own, records.shared]
            .map(|all| section_of(&[], (0..all.count() as u32).map(|number| &all[number])));
        [arcs.into_flattened(), states, own, shared]
    }

    /// For each state, whether some path from it says a symbol on `tape`. In a machine with cycles, any may.
    fn leading_to_symbols_on(&self, tape: usize) -> Vec<bool> {
        let has_symbol = |step: &(_, _, u32)| {
            self.outputs[step.2].iter().any(|&packed| Emitted::unpack(packed).symbol_on(tape).is_some())
        };
        let says_symbol: Vec<bool> = self.steps.iter().map(has_symbol).collect();
        let mut leads = vec![true; self.fsa.state_count()];
        for state in self.fsa.leaves_first().unwrap_or_default() {
            leads[state as usize] = self
                .fsa
                .arcs(state)
                .iter()
                .any(|arc| says_symbol[arc.label as usize] || leads[arc.target as usize]);
        }
        leads
    }

    /// For each state, the values that the features not yet said can still get. In a machine with
    /// cycles, anything.
    fn futures(&self, vocabulary: &Vocabulary, sets: &mut Interner<FeatureSet>) -> Vec<u32> {
        let mut futures = vec![sets.intern(vocabulary.features.anything()); self.fsa.state_count()];
        let mut settings = Interner::starting_with(Vec::new());
        let is_value = |packed: &u32| matches!(Emitted::unpack(*packed), Emitted::Value { .. });
        let values_of = |step: &(_, _, u32)| {
            settings.intern(self.outputs[step.2].iter().copied().filter(is_value).collect())
        };
        let setting_of: Vec<u32> = self.steps.iter().map(values_of).collect();
        let (mut joined, mut ways) = (FxHashMap::<Vec<(u32, u32)>, u32>::default(), Vec::new());
        for state in
            self.fsa.leaves_first().unwrap_or_default().into_iter().filter(|&state| !self.fsa.is_final(state))
        {
            ways.clear();
            ways.extend(
                self.fsa
                    .arcs(state)
                    .iter()
                    .map(|arc| (setting_of[arc.label as usize], futures[arc.target as usize])),
            );
            ways.sort_unstable();
            ways.dedup();
            futures[state as usize] = joined.get(&ways).copied().unwrap_or_else(|| {
                let mut hull = FeatureSet(vec![0; vocabulary.features.count()]);
                for &(setting, future) in &ways {
                    let mut set = sets[future].clone();
                    for &packed in &settings[setting] {
                        if let Emitted::Value { feature, value } = Emitted::unpack(packed) {
                            set.0[feature] = 1 << value;
                        }
                    }
                    hull.widen(&set);
                }
                *joined.entry(ways.clone()).or_insert(sets.intern(hull))
            });
        }
        futures
    }
}
