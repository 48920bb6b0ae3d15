//! The order of results, and which of them are one.

use super::{Found, Hit};
use crate::grammar::{Points, Symbol};
use crate::lookup::values::Respelling;
use crate::lookup::{EntryId, Frozen};

impl Found {
    /// Orders the words by their features and then their size, with those in the standard spelling first.
    /// Drops repeats, and keeps no more than the machine's limit.
    #[inline]
    pub(super) fn order(&mut self, machine: &Frozen) {
        if !self.cues.is_empty() && self.matching.is_some() {
            self.keep_cued(machine);
        }
        if self.hits.all.len() > 1 && self.matching.is_some_and(|matching| matching.wants_likeliest) {
            self.drop_outweighed(machine);
        }
        if self.hits.all.len() > 1 {
            self.drop_improbable(machine);
            self.hits.all.sort_unstable_by_key(|hit| hit.values.rank);
            if self.hits.all.windows(2).any(|two| two[0].values.rank == two[1].values.rank) {
                self.break_ties(machine);
            }
            if self.hits.all.iter().any(|hit| hit.values.respelling != Respelling::Nothing) {
                self.put_standard_first();
            }
        }
        self.hits.is_capped |= self.hits.all.len() > machine.limits.results;
        self.hits.all.truncate(machine.limits.results);
    }

    fn keep_cued(&mut self, machine: &Frozen) {
        let Self { hits, memory, cues, .. } = self;
        for cue in cues.iter().map(|&at| &machine.vocabulary().cues[at]) {
            hits.all.retain(|hit| cue.allows(memory.present.combinations.values(hit.values)));
        }
    }

    /// A word that is right with all its marks is not also taken for another whose marks were changed.
    fn put_standard_first(&mut self) {
        self.hits.all.sort_by_key(|hit| hit.values.respelling);
        let has_all_marks = self.matching.is_some_and(|matching| matching.points != Points::Optional);
        if has_all_marks && self.hits.all[0].values.respelling == Respelling::Nothing {
            self.hits.all.retain(|hit| hit.values.respelling != Respelling::Marks);
        }
    }

    pub fn keep_standard_spellings(&mut self) {
        self.hits.all.retain(|hit| hit.values.respelling == Respelling::Nothing);
    }

    fn break_ties(&mut self, machine: &Frozen) {
        let mut hits = std::mem::take(&mut self.hits.all);
        let shown = |hit: &Hit| self.combinations().shown_values(hit.values);
        for tied in hits.chunk_by_mut(|a, b| a.values.rank == b.values.rank) {
            tied.sort_unstable_by_key(shown);
        }
        if self.leaves_ties {
            self.hits.all = hits;
            return;
        }
        let mut ordered = Vec::with_capacity(hits.len());
        for tied in hits.chunk_by(|a, b| a.values.rank == b.values.rank && shown(a) == shown(b)) {
            match tied {
                [only] => ordered.push(*only),
                _ => ordered.extend(self.by_tapes(tied, machine)),
            }
        }
        self.hits.all = ordered;
    }

    /// `hits` show the same values. Of equal words, the one that is kept has the fewest spelling rules and
    /// the first hidden values.
    fn by_tapes(&self, hits: &[Hit], machine: &Frozen) -> impl Iterator<Item = Hit> {
        let combinations = self.combinations();
        let spelt = |hit: &Hit| {
            let mut tapes = machine.tapes_of(self.path_of(hit), |_, _, _| {});
            let shown = Shown {
                size: tapes.iter().map(Vec::len).sum(),
                main_tape: std::mem::take(&mut tapes[machine.main_tape()]),
                form: std::mem::take(&mut tapes[machine.form_tape()]),
                other_tapes: tapes,
                entries: hit.entries.of(&self.hits.entries),
            };
            (shown, *hit)
        };
        let unshown = |hit: &Hit| {
            let spellings = combinations.spellings(hit.values, machine);
            (hit.values.respelling, spellings.len(), spellings, combinations.values(hit.values))
        };
        let mut words: Vec<(Shown, Hit)> = hits.iter().map(spelt).collect();
        words.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| unshown(&a.1).cmp(&unshown(&b.1))));
        words.dedup_by(|a, b| a.0 == b.0);
        words.into_iter().map(|(_, hit)| hit)
    }
}

/// What a result shows besides its values, in the order in which it is compared.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Shown<'a> {
    size: usize,
    main_tape: Vec<Symbol>,
    form: Vec<Symbol>,
    other_tapes: Vec<Vec<Symbol>>,
    entries: &'a [EntryId],
}
