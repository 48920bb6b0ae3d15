//! What can be told of the rules' conditions inside a morpheme, before its boundary says which hold.
//!
//! After `c1 v c2 c2` only entries with `measure=II` may be left. A context for `measure=I` can then be dropped,
//! and one for `measure=II` no longer waits for the boundary.

use rustc_hash::FxHashMap;

use super::agreement::Cube;
use super::{Place, Walker};
use crate::automata::id_type;
use crate::grammar::FeatureSet;

id_type!(KnownId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct KnownConditions {
    pub slot: usize,
    /// Those that may still hold of the morpheme, and those that are sure to, in rising order.
    pub possible: Vec<u32>,
    pub certain: Vec<u32>,
}

#[derive(Default)]
pub(super) struct KnownCache {
    /// By a slot and the features of the entries that are left, if any are.
    of_hull: FxHashMap<(usize, Option<Cube>), KnownId>,
    of_place: Vec<Option<KnownId>>,
}

impl Walker<'_> {
    /// `None` unless `place` is inside a morpheme.
    pub fn known_at(&mut self, place: Place) -> Option<KnownId> {
        while self.known_cache.of_place.len() <= place.index() {
            let known = self.work_out_known(Place::at(self.known_cache.of_place.len()));
            self.known_cache.of_place.push(known);
        }
        self.known_cache.of_place[place]
    }

    fn work_out_known(&mut self, place: Place) -> Option<KnownId> {
        let mut place = self.places.get(place)?;
        let slot = place.slot;
        let before = self.agreement.hull(place.choice);
        let hull = self.tries.hull_below(place.nodes(), before, &mut self.agreement);
        Some(*self.known_cache.of_hull.entry((slot, hull)).or_insert_with(|| {
            let passing = |passes: fn(&FeatureSet, &FeatureSet) -> bool| {
                let Some(hull) = hull else { return Vec::new() };
                let conditions = self.slots[slot].conditions.iter();
                conditions
                    .filter(|(_, test)| passes(self.agreement.set(hull), test))
                    .map(|(number, _)| *number)
                    .collect()
            };
            let possible = passing(|set, test| set.clash(test).is_none());
            let certain = passing(FeatureSet::is_within);
            self.known.intern(KnownConditions { slot, possible, certain })
        }))
    }
}
