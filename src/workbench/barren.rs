//! Entries that are in no word, and why.

use rustc_hash::FxHashSet;

use super::clash::has_word;
use super::derive::Study;
use crate::automata::{Outcome, State};
use crate::compile::Surface;
use crate::error::Diagnostic;
use crate::grammar::{Entry, Lexicon, Progress, Query};
use crate::lexicon::Walker;
use crate::lookup::Emitted;
use crate::text::Span;

/// The entries that are named, before the rest are only counted.
const MOST_NAMED: usize = 50;

/// Where a path is, with regard to the slot of the entry that is looked for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum EntryProgress {
    Before,
    /// With this much of the entry matched.
    Inside(Progress),
    After,
}

impl Study<'_> {
    /// `surface` must name its slots.
    pub(super) fn barren_entries(&self, surface: &Surface, walker: &Walker) -> Outcome<Vec<Diagnostic>> {
        let Some(lexicon) = &self.grammar.lexicon else { return Ok(Vec::new()) };
        let mut barren = Vec::new();
        for (at, sublexicon) in lexicon.sublexica.iter().enumerate() {
            let has_own = |slot: usize| walker.sublexica_of(slot).contains(&at);
            let leads_to_own: Vec<bool> =
                walker.all_slots().map(|slot| walker.slots_after(slot).any(has_own)).collect();
            for entry in &sublexicon.entries {
                let mut wanted =
                    Query { features: entry.features.clone(), ..self.grammar.vocabulary.any_word() };
                for (tape, form) in sublexicon.tapes().zip(entry.forms()) {
                    wanted.tapes[tape] = Some(form.to_vec());
                }
                if !(SoughtEntry { wanted, sublexicon: at, leads_to_own: &leads_to_own, walker })
                    .is_in_a_word(surface)?
                {
                    barren.push((at, entry));
                }
            }
        }
        let mut warnings = Vec::new();
        for &(at, entry) in barren.iter().take(MOST_NAMED) {
            let sublexicon = &lexicon.sublexica[at];
            let form = match entry.lexeme {
                Some(lexeme) => sublexicon.lexemes[lexeme].lemma.clone(),
                None => self.grammar.vocabulary.write_on(&entry.form, sublexicon.tape),
            };
            let cause = self.why_barren(around_entry(lexicon, at, entry), at)?;
            let message = format!("the {} entry `{form}` yields no word: {cause}", sublexicon.name);
            warnings.push(self.compiler.warning(entry.span, message));
        }
        if barren.len() > MOST_NAMED {
            let message = format!("{} more entries yield no word", barren.len() - MOST_NAMED);
            warnings.push(self.compiler.warning(Span::NOWHERE, message));
        }
        Ok(warnings)
    }

    /// Why `lexicon` has no word, where sublexicon number `own` has just the barren entry.
    fn why_barren(&self, mut lexicon: Lexicon, own: usize) -> Outcome<String> {
        let vocabulary = &self.grammar.vocabulary;
        let tape = lexicon.sublexica[own].tape;
        let entry = lexicon.sublexica[own].entries[0].clone();
        let mut query = vocabulary.any_word();
        if !has_word(&lexicon, &query, self.grammar) {
            return Ok(self.disagreement(lexicon, own, &query));
        }
        if let Some(cause) = self.unread_symbol(&entry.form, tape) {
            return Ok(cause);
        }
        // No word works, so any one shows why, and a few are far quicker to search than all.
        if !has_word(&lexicon, &vocabulary.default_query(), self.grammar) {
            query.features = entry.features;
        } else if let Some(plain) = vocabulary.defaults.unify(&entry.features) {
            query.features = plain;
        }
        if !lexicon.has_several_morphemes(tape) {
            query.tapes[tape] = Some(entry.form);
        }
        self.keep_one_root(&mut lexicon, &query);
        let narrowed = self.grammar.with_lexicon(lexicon);
        let mut walker = Walker::new(&narrowed, self.pieces, &self.compiler.calculus)?;
        Ok(self.blocked_query(&query, &mut walker)?.cause)
    }

    /// Names the features of the barren entry that the rest of a word cannot agree with.
    fn disagreement(&self, mut lexicon: Lexicon, own: usize, any_word: &Query) -> String {
        let features = &self.grammar.vocabulary.features;
        let mut needed = lexicon.sublexica[own].entries[0].features.clone();
        for feature in (0..features.count()).rev() {
            let mut freer = needed.clone();
            freer.0[feature] = features.full_mask(feature);
            lexicon.sublexica[own].entries[0].features = freer.clone();
            if freer != needed && !has_word(&lexicon, any_word, self.grammar) {
                needed = freer;
            }
        }
        match features.show(&needed) {
            terms if terms.is_empty() => {
                "the other entries of its template do not agree with each other".into()
            }
            terms => format!("no other entries agree with its {terms}"),
        }
    }

    /// Leaves each sublexicon of the main tape one entry with which some word fits `query`.
    fn keep_one_root(&self, lexicon: &mut Lexicon, query: &Query) {
        for at in 0..lexicon.sublexica.len() {
            if lexicon.sublexica[at].tape != self.grammar.main_tape() {
                continue;
            }
            let all = std::mem::take(&mut lexicon.sublexica[at].entries);
            let mut tried = FxHashSet::default();
            let is_found = all.iter().filter(|entry| tried.insert(&entry.features)).any(|entry| {
                lexicon.sublexica[at].entries = vec![entry.clone()];
                has_word(lexicon, query, self.grammar)
            });
            if !is_found {
                lexicon.sublexica[at].entries = all;
            }
        }
    }
}

/// `lexicon` with only the words that have `entry` in sublexicon number `own`.
fn around_entry(lexicon: &Lexicon, own: usize, entry: &Entry) -> Lexicon {
    let mut narrowed = lexicon.clone();
    narrowed.sublexica[own].entries = vec![entry.clone()];
    narrowed.templates.retain_mut(|template| {
        let Some(slot) = template.iter_mut().find(|slot| slot.sublexica.contains(&own)) else { return false };
        slot.optional = false;
        true
    });
    narrowed
}

/// An entry that is looked for among the words.
struct SoughtEntry<'a> {
    /// Its strings and its features.
    wanted: Query,
    sublexicon: usize,
    /// For each slot, whether a later one has the sublexicon.
    leads_to_own: &'a [bool],
    walker: &'a Walker<'a>,
}

impl SoughtEntry<'_> {
    fn is_in_a_word(&self, surface: &Surface) -> Outcome<bool> {
        self.walker.calculus.reaches_final((State::START, EntryProgress::Before), |&(state, stage), moves| {
            for arc in surface.fsa.arcs(state) {
                if let Some(stage) =
                    surface.said(arc.label).try_fold(stage, |stage, said| self.next(stage, said))
                {
                    moves.push((arc.label, (arc.target, stage)));
                }
            }
            Ok(surface.fsa.is_final(state) && stage == EntryProgress::After)
        })
    }

    /// `None` if a word that says this cannot hold the entry.
    fn next(&self, stage: EntryProgress, said: Emitted) -> Option<EntryProgress> {
        match (said, stage) {
            (Emitted::Value { feature, value }, _) => {
                self.wanted.features.allows(feature, value).then_some(stage)
            }
            (Emitted::Slot(slot), EntryProgress::Before)
                if self.walker.sublexica_of(slot).contains(&self.sublexicon) =>
            {
                Some(EntryProgress::Inside(Progress::default()))
            }
            (Emitted::Slot(slot), EntryProgress::Before) => self.leads_to_own[slot].then_some(stage),
            (Emitted::Symbol { tape, symbol }, EntryProgress::Inside(mut progress)) => {
                progress.read(&self.wanted, tape, symbol)?;
                Some(EntryProgress::Inside(progress))
            }
            (Emitted::Slot(_) | Emitted::WordEnd, EntryProgress::Inside(progress)) => {
                progress.is_complete(&self.wanted).then_some(EntryProgress::After)
            }
            _ => Some(stage),
        }
    }
}
