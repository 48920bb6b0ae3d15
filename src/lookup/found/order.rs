//! The order of results, and which of them are one.

use std::ops::Range;

use super::{Found, Hit};
use crate::grammar::Points;
use crate::lookup::Frozen;
use crate::lookup::skeletons::Respelling;

impl Found {
    /// Orders the words by their features and then their size, with those in the standard spelling first.
    /// Drops repeats, and keeps no more than the machine's limit.
    #[inline]
    pub(super) fn order(&mut self, machine: &Frozen) {
        if !self.cues.is_empty() && self.matching.is_some() {
            self.keep_cued(machine);
        }
        if self.hits.len() > 1 {
            self.drop_improbable(machine);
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

    fn keep_cued(&mut self, machine: &Frozen) {
        let Self { hits, skeletons, cues, .. } = self;
        for cue in cues.iter().map(|&at| &machine.vocabulary().cues[at]) {
            hits.retain(|hit| cue.allows(&skeletons.word(hit.skeleton).values));
        }
    }

    /// A word that is right with all its marks is not also taken for another whose marks were changed.
    fn put_standard_first(&mut self) {
        self.hits.sort_by_key(|hit| hit.skeleton.respelling);
        let has_all_marks = self.matching.is_some_and(|matching| matching.points != Points::Optional);
        if has_all_marks && self.hits[0].skeleton.respelling == Respelling::Nothing {
            self.hits.retain(|hit| hit.skeleton.respelling != Respelling::Marks);
        }
    }

    pub fn keep_standard_spellings(&mut self) {
        self.hits.retain(|hit| hit.skeleton.respelling == Respelling::Nothing);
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
