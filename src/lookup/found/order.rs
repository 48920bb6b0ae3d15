//! The order of results, their rank, and which of them are one.

use std::ops::Range;

use super::{Found, Hit};
use crate::grammar::Points;
use crate::lookup::Frozen;
use crate::lookup::skeletons::Respelling;

/// The weight of a spelling that is only read.
const RESPELT: f64 = 0.1;

impl Found {
    /// Orders the words by their features and then their size, with those in the standard spelling first.
    /// Drops repeats, and keeps no more than the machine's limit.
    #[inline]
    pub(super) fn order(&mut self, machine: &Frozen) {
        if self.hits.len() > 1 {
            self.hits.sort_unstable_by_key(|hit| hit.skeleton.rank);
            if self.hits.windows(2).any(|two| two[0].skeleton.rank == two[1].skeleton.rank) {
                self.break_ties(machine);
            }
            if self.hits.iter().any(|hit| hit.skeleton.respelling != Respelling::Nothing) {
                self.put_standard_first();
            }
        }
        self.is_capped |= self.hits.len() > machine.limits.results;
        self.hits.truncate(machine.limits.results);
    }

    /// A word that is right with all its marks is not also taken for another whose marks were changed.
    fn put_standard_first(&mut self) {
        self.hits.sort_by_key(|hit| hit.skeleton.respelling);
        if self.matching.points != Points::Optional && self.hits[0].skeleton.respelling == Respelling::Nothing
        {
            self.hits.retain(|hit| hit.skeleton.respelling != Respelling::Marks);
        }
    }

    /// The weight of result number `at`, apart from its entries.
    pub fn weight_of_form(&self, at: usize) -> f64 {
        let skeleton = self.hits[at].skeleton;
        let weight = self.skeletons.all[skeleton.number as usize].weight;
        if skeleton.respelling == Respelling::Nothing { weight } else { weight * RESPELT }
    }

    /// Keeps the `most` likeliest results, likeliest first. One that needs other letters ranks below all others.
    pub fn keep_best(&mut self, most: usize, machine: &Frozen) {
        let weighed = |at: usize| {
            (self.weight_of_form(at) * machine.weight_of(self.entries(at)), self.hits[at].clone())
        };
        let mut ranked: Vec<(f64, Hit)> = (0..self.count()).map(weighed).collect();
        let is_misspelt = |hit: &Hit| hit.skeleton.respelling == Respelling::Letters;
        ranked.sort_by(|a, b| is_misspelt(&a.1).cmp(&is_misspelt(&b.1)).then(b.0.total_cmp(&a.0)));
        self.hits.clear();
        self.hits.extend(ranked.into_iter().take(most).map(|(_, hit)| hit));
    }

    fn break_ties(&mut self, machine: &Frozen) {
        let Self { hits, records, entries, skeletons, symbols, .. } = self;
        let mut settled = Vec::with_capacity(hits.len());
        let mut spelt = Vec::new();
        for tied in hits.chunk_by(|a, b| a.skeleton.rank == b.skeleton.rank) {
            if let [only] = tied {
                settled.push(only.clone());
                continue;
            }
            let mut spell = |hit: &Hit, own_tape| {
                machine.spell(&records[hit.records.clone()], own_tape, symbols);
                spelt.extend_from_slice(symbols);
                spelt.len() - symbols.len()..spelt.len()
            };
            let mut tied: Vec<_> = tied.iter().map(|hit| (hit, [spell(hit, 0), spell(hit, 1)])).collect();
            let order = |(hit, own): &(&Hit, [Range<usize>; 2])| {
                let skeleton = &skeletons.all[hit.skeleton.number as usize];
                let tapes = &skeleton.word.tapes;
                let own = own.clone().map(|at| &spelt[at]);
                let size = tapes.iter().map(Vec::len).sum::<usize>() + own[0].len() + own[1].len();
                (&skeleton.shown_values, size, own, tapes, &entries[hit.entries.clone()])
            };
            // Of equal words, the one that is kept has the fewest spelling rules and the first hidden values.
            tied.sort_unstable_by_key(|one| {
                let word = skeletons.word(one.0.skeleton);
                (order(one), one.0.skeleton.respelling, word.spellings.len(), &word.spellings, &word.values)
            });
            tied.dedup_by(|a, b| order(a) == order(b));
            settled.extend(tied.into_iter().map(|(hit, _)| hit.clone()));
            spelt.clear();
        }
        *hits = settled;
    }
}
