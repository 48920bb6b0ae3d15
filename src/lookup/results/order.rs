//! The order of results, and which of them are one.

use super::values::Respelling;
use super::{Match, Results};
use crate::grammar::{Points, Symbol};
use crate::lookup::{EntryId, Frozen};

impl Results {
    /// Orders the words by their features and then their size, with those in the standard spelling first.
    /// Drops repeats, and keeps no more than the machine's limit.
    #[inline]
    pub fn order(&mut self, machine: &Frozen) {
        if !self.cues.is_empty() && self.matching.is_some() {
            self.keep_cued(machine);
        }
        if self.matches.all.len() > 1 && self.matching.is_some_and(|matching| matching.wants_likeliest) {
            self.drop_outweighed(machine);
        }
        if self.matches.all.len() > 1 {
            self.drop_improbable(machine);
            self.matches.all.sort_unstable_by_key(|result| result.values.rank);
            if self.matches.all.windows(2).any(|two| two[0].values.rank == two[1].values.rank) {
                self.break_ties(machine);
            }
            if self.matches.all.iter().any(|result| result.values.respelling != Respelling::Nothing) {
                self.put_standard_first();
            }
        }
        self.matches.is_capped |= self.matches.all.len() > machine.limits.results;
        self.matches.all.truncate(machine.limits.results);
    }

    fn keep_cued(&mut self, machine: &Frozen) {
        let Self { matches, cache, cues, .. } = self;
        for cue in cues.iter().map(|&at| &machine.vocabulary().cues[at]) {
            matches.all.retain(|result| cue.allows(cache.present.combinations.values(result.values)));
        }
    }

    /// A word that is right with all its marks is not also taken for another whose marks were changed.
    fn put_standard_first(&mut self) {
        self.matches.all.sort_by_key(|result| result.values.respelling);
        let has_all_marks = self.matching.is_some_and(|matching| matching.points != Points::Optional);
        if has_all_marks && self.matches.all[0].values.respelling == Respelling::Nothing {
            self.matches.all.retain(|result| result.values.respelling != Respelling::Marks);
        }
    }

    pub fn keep_standard_spellings(&mut self) {
        self.matches.all.retain(|result| result.values.respelling == Respelling::Nothing);
    }

    fn break_ties(&mut self, machine: &Frozen) {
        let mut matches = std::mem::take(&mut self.matches.all);
        let shown = |result: &Match| self.combinations().shown_values(result.values);
        for tied in matches.chunk_by_mut(|a, b| a.values.rank == b.values.rank) {
            tied.sort_unstable_by_key(shown);
        }
        if self.leaves_ties {
            self.matches.all = matches;
            return;
        }
        let mut ordered = Vec::with_capacity(matches.len());
        for tied in matches.chunk_by(|a, b| a.values.rank == b.values.rank && shown(a) == shown(b)) {
            match tied {
                [only] => ordered.push(*only),
                _ => ordered.extend(self.by_tapes(tied, machine)),
            }
        }
        self.matches.all = ordered;
    }

    /// `matches` show the same values. Of equal words, the one that is kept has the fewest spelling rules and
    /// the first hidden values.
    fn by_tapes(&self, matches: &[Match], machine: &Frozen) -> impl Iterator<Item = Match> {
        let combinations = self.combinations();
        let spelt = |result: &Match| {
            let mut tapes = machine.tapes_of(self.path_of(result), |_, _, _| {});
            let shown = ShownTapes {
                size: tapes.iter().map(Vec::len).sum(),
                main_tape: std::mem::take(&mut tapes[machine.main_tape()]),
                form: std::mem::take(&mut tapes[machine.form_tape()]),
                other_tapes: tapes,
                entries: result.entries.of(&self.matches.entries),
            };
            (shown, *result)
        };
        let unshown = |result: &Match| {
            let spellings = combinations.spellings(result.values, machine);
            (result.values.respelling, spellings.len(), spellings, combinations.values(result.values))
        };
        let mut words: Vec<(ShownTapes, Match)> = matches.iter().map(spelt).collect();
        words.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| unshown(&a.1).cmp(&unshown(&b.1))));
        words.dedup_by(|a, b| a.0 == b.0);
        words.into_iter().map(|(_, result)| result)
    }
}

/// What a result shows besides its values, in the order in which it is compared.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ShownTapes<'a> {
    size: usize,
    main_tape: Vec<Symbol>,
    form: Vec<Symbol>,
    other_tapes: Vec<Vec<Symbol>>,
    entries: &'a [EntryId],
}
