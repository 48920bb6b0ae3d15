//! A rule that sees features is one transducer for each kind of word that it tells apart.
//!
//! `a -> b if pos=verb ; c -> d if number=pl` has four: for verbs in the plural, for other verbs, for
//! other plurals, and one that copies. Conditions that exclude each other need only one each.

use indexmap::IndexSet;

use crate::automata::{Calculus, Fsa, Outcome, Overflow};
use crate::grammar::FeatureSet;

const MOST_VARIANTS: usize = 256;

/// Tells whether a condition holds of the words at hand.
pub type Holds<'a> = &'a dyn Fn(&FeatureSet) -> bool;

pub struct Variants {
    pub conditions: Vec<FeatureSet>,
    /// For each transducer, which of the conditions hold.
    truths: IndexSet<Vec<bool>>,
    pub transducers: Vec<Fsa>,
}

/// `words` in disjoint parts, in each of which every one of `conditions` holds of all words or of none.
pub fn divided(
    words: &FeatureSet,
    conditions: &[FeatureSet],
    calculus: &Calculus,
) -> Outcome<Vec<FeatureSet>> {
    let mut parts = vec![words.clone()];
    for condition in conditions {
        for part in std::mem::take(&mut parts) {
            let (inside, outside) = part.split(condition);
            parts.extend(inside);
            parts.extend(outside);
            calculus.check(0, parts.len() * part.weight())?;
        }
    }
    Ok(parts)
}

impl Variants {
    /// `compile` is called once for each way in which the `conditions` can hold of `all_words`.
    pub fn new<'a>(
        conditions: impl Iterator<Item = &'a FeatureSet>,
        all_words: &FeatureSet,
        calculus: &Calculus,
        mut compile: impl FnMut(Holds) -> Outcome,
    ) -> Outcome<Self> {
        let conditions = Vec::from_iter(conditions.cloned().collect::<IndexSet<_>>());
        let mut variants = Self { conditions, truths: IndexSet::new(), transducers: Vec::new() };
        let mut examples = Vec::new();
        for words in divided(all_words, &variants.conditions, calculus)? {
            if variants.truths.insert(variants.conditions.iter().map(|one| words.is_within(one)).collect()) {
                examples.push(words);
            }
        }
        if examples.len() > MOST_VARIANTS {
            return Err(Overflow::Conditions(MOST_VARIANTS));
        }
        for words in examples {
            variants.transducers.push(compile(&|condition| words.is_within(condition))?);
        }
        Ok(variants)
    }

    /// The transducer for some words.
    pub fn get(&self, holds: Holds) -> &Fsa {
        let truths: Vec<bool> = self.conditions.iter().map(holds).collect();
        &self.transducers[self.truths.get_index_of(&truths).unwrap_or(0)]
    }

    pub fn map(&self, change: impl FnMut(&Fsa) -> Outcome) -> Outcome<Self> {
        let transducers = self.transducers.iter().map(change).collect::<Outcome<_>>()?;
        Ok(Self { conditions: self.conditions.clone(), truths: self.truths.clone(), transducers })
    }
}
