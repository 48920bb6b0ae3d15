//! Unification, remembered.
//!
//! A *cube* is a numbered [`FeatureSet`], and a *choice* is a numbered set of cubes: all that the
//! entries so far leave open. A feature leaves the choice, and enters a label, at the first boundary
//! after which nothing reads it.
//!
//! The prefix `t-` is `person=2` or `person=3 gender=f`: a choice of two cubes. Unified with the suffix `-ū`,
//! `gender=m number=pl`, it leaves the one cube `person=2 gender=m number=pl`.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::automata::{Calculus, IdInterner, IdSliceInterner, Outcome, id_type};
use crate::grammar::{FeatureSet, Features, Value};
use crate::lookup::Contexts;

id_type!(Cube);
id_type!(Choice);

/// The cube that allows everything.
pub const ANYTHING: Cube = Cube(0);
/// The empty choice.
pub const CLASH: Choice = Choice(0);

/// The label between two morphemes: Kiraz's Φ, with the features folded into it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Boundary {
    /// The slot that follows, or `None` at the end of the word.
    pub next: Option<usize>,
    /// The rule conditions that hold of the morpheme that ends here, in rising order.
    pub truths: Vec<u32>,
    /// The word's values for the features that are settled here.
    pub values: Vec<(usize, Value)>,
    /// While agreement is put off, the features of the morpheme that ends here.
    pub unchecked: Option<Choice>,
    /// Those in which a word can pass here.
    pub contexts: Contexts,
}

pub struct Agreement {
    anything: FeatureSet,
    cubes: IdInterner<Cube, FeatureSet>,
    choices: IdSliceInterner<Choice, Cube>,
    /// For each choice, the least cube that holds it.
    hulls: Vec<Cube>,
    meets: FxHashMap<(Cube, Cube), Option<Cube>>,
    unions: FxHashMap<(Choice, Choice), Choice>,
}

impl Agreement {
    pub fn new(features: &Features) -> Self {
        Self {
            anything: features.anything(),
            cubes: IdInterner::starting_with(features.anything()),
            choices: IdSliceInterner::starting_with(&[]),
            hulls: vec![ANYTHING],
            meets: FxHashMap::default(),
            unions: FxHashMap::default(),
        }
    }

    pub fn cube(&mut self, set: FeatureSet) -> Cube {
        self.cubes.intern(set)
    }

    pub fn set(&self, cube: Cube) -> &FeatureSet {
        &self.cubes[cube]
    }

    pub fn choice(&mut self, mut cubes: Vec<Cube>) -> Choice {
        cubes.sort_unstable();
        cubes.dedup();
        let choice = self.choices.intern(&cubes);
        if choice.index() == self.hulls.len() {
            let hull = self.join(cubes);
            self.hulls.push(hull);
        }
        choice
    }

    /// The choice that leaves everything open.
    pub fn open(&mut self) -> Choice {
        self.choice(vec![ANYTHING])
    }

    pub fn cubes_of(&self, choice: Choice) -> &[Cube] {
        &self.choices[choice]
    }

    pub fn hull(&self, choice: Choice) -> Cube {
        self.hulls[choice]
    }

    /// The least cube that holds all of `cubes`.
    pub fn join(&mut self, cubes: impl IntoIterator<Item = Cube>) -> Cube {
        let hull = FeatureSet::hull(cubes.into_iter().map(|cube| &self.cubes[cube]), self.anything.0.len());
        self.cube(hull)
    }

    pub fn meet(&mut self, a: Cube, b: Cube) -> Option<Cube> {
        if a == ANYTHING || a == b {
            return Some(b);
        }
        let cubes = &mut self.cubes;
        *self.meets.entry((a, b)).or_insert_with(|| cubes[a].unify(&cubes[b]).map(|both| cubes.intern(both)))
    }

    pub fn unify(&mut self, a: Choice, b: Choice) -> Choice {
        if let Some(&known) = self.unions.get(&(a, b)) {
            return known;
        }
        let these = self.choices[a].to_vec();
        let those = self.choices[b].to_vec();
        let pairs = these.iter().flat_map(|&this| those.iter().map(move |&that| (this, that)));
        let cubes = pairs.filter_map(|(this, that)| self.meet(this, that)).collect();
        let both = self.choice(cubes);
        self.unions.insert((a, b), both);
        both
    }

    /// Divides `choice` by the `conditions` that hold, and by the values of the `settled` features.
    /// Each part comes with what it leaves open.
    pub fn close(
        &mut self,
        choice: Choice,
        conditions: &[(u32, FeatureSet)],
        settled: &[usize],
        start: &Boundary,
        calculus: &Calculus,
    ) -> Outcome<Vec<(Boundary, Choice)>> {
        let cubes = self.choices[choice].iter().map(|&cube| self.cubes[cube].clone());
        let mut parts: Vec<(Boundary, FeatureSet)> = cubes.map(|set| (start.clone(), set)).collect();
        let weight = self.anything.weight();
        for (condition, test) in conditions {
            for at in 0..parts.len() {
                let (boundary, set) = &mut parts[at];
                if set.clash(test).is_some() {
                    continue;
                }
                let outside = set.split_off(test).into_iter().map(|set| (boundary.clone(), set));
                let outside: Vec<_> = outside.collect();
                boundary.truths.push(*condition);
                parts.extend(outside);
                calculus.check(0, parts.len() * weight)?;
            }
        }
        for &feature in settled {
            for (mut boundary, mut set) in std::mem::take(&mut parts) {
                let mut outcomes = set.outcomes(feature);
                let Some(first) = outcomes.next() else { continue };
                set.0[feature] = self.anything.0[feature];
                for value in outcomes {
                    let values = [&boundary.values[..], &[(feature, value)]].concat();
                    parts.push((Boundary { values, truths: boundary.truths.clone(), ..*start }, set.clone()));
                }
                boundary.values.push((feature, first));
                parts.push((boundary, set));
                calculus.check(0, parts.len() * weight)?;
            }
        }
        let mut grouped: IndexMap<Boundary, Vec<Cube>> = IndexMap::new();
        parts
            .into_iter()
            .for_each(|(boundary, set)| grouped.entry(boundary).or_default().push(self.cube(set)));
        Ok(grouped.into_iter().map(|(boundary, cubes)| (boundary, self.choice(cubes))).collect())
    }
}
