//! The words of a machine, divided by which conditions of the rewrite rules hold of them.
//!
//! A cascade must know at the first letter whether a word is a verb, and the machine may say so only
//! at the last. So the verbs and the other words become two machines, and each is rewritten by itself.

use rustc_hash::FxHashMap;

use super::Surface;
use crate::automata::{Calculus, Fsa, Interner, Label, Outcome, State};
use crate::grammar::FeatureSet;
use crate::lookup::Emitted;

pub struct Profile<'a> {
    /// The conditions that hold.
    pub truths: Vec<&'a FeatureSet>,
    /// Over the labels of the whole machine.
    pub words: Fsa,
}

impl Profile<'_> {
    pub fn holds(&self, condition: &FeatureSet) -> bool {
        self.truths.contains(&condition)
    }
}

/// One for each set of `conditions` that some word has. Each is built when it is asked for.
pub fn profiles<'a>(
    surface: &Surface,
    conditions: &'a [FeatureSet],
    calculus: &Calculus,
) -> Outcome<impl Iterator<Item = Profile<'a>> + use<'a>> {
    let mut sets = Interner::starting_with(Vec::from_iter(conditions));
    // For each state of `tracked`, the conditions that no value on the way to it has failed.
    let mut set_of_state = Vec::new();
    let tracked = if conditions.is_empty() {
        set_of_state.resize(surface.fsa.state_count(), 0);
        surface.fsa.clone()
    } else {
        let mut steps = FxHashMap::default();
        calculus.explore((State::START, 0), |&(state, set), moves| {
            set_of_state.push(set);
            for arc in surface.fsa.arcs(state) {
                let left = *steps
                    .entry((set, arc.label))
                    .or_insert_with(|| sets.intern(passing(&sets[set], arc.label, surface)));
                moves.push((arc.label, (arc.target, left)));
            }
            Ok(surface.fsa.is_final(state))
        })?
    };
    let finals = tracked.states().filter(|&state| tracked.is_final(state));
    let of_words: std::collections::BTreeSet<u32> = finals.map(|state| set_of_state[state]).collect();
    Ok(of_words.into_iter().map(move |set| {
        let words = tracked.with_finals(|state| tracked.is_final(state) && set_of_state[state] == set);
        Profile { truths: sets[set].clone(), words: words.trim() }
    }))
}

fn passing<'a>(conditions: &[&'a FeatureSet], label: Label, surface: &Surface) -> Vec<&'a FeatureSet> {
    let passes = |condition: &&FeatureSet| {
        surface.said(label).all(|said| match said {
            Emitted::Value { feature, value } => condition.allows(feature, value),
            _ => true,
        })
    };
    conditions.iter().copied().filter(passes).collect()
}
