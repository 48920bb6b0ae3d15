//! Lemmas: working one out for an entry, and finding the entries of one that is typed.
//!
//! A typed lemma is analysed like any word, and the analyses in a cited form are kept. So it may be
//! spelt in any way that the grammar reads. It is also held against the lemmas as the lexicon writes
//! them, which are indexed on first use.

use rustc_hash::FxHashMap;

use self::Closeness::{AsNoted, AsPrinted, OtherwiseSpelt, PartlyAsNoted, PartlyPointed};
use super::EntryUse;
use crate::error::Result;
use crate::grammar::{ABSENT, FeatureSet, Points, Query, Symbol, Value};
use crate::lookup::generation::demands::{Demands, Spellings};
use crate::lookup::{EntryId, Frozen, Matching, Results, SymbolWord};
use crate::text::is_mark;

/// The form in which a dictionary cites some words of an entry.
pub struct Citation {
    pub form: Vec<Symbol>,
    pub words: FeatureSet,
}

/// The ways to match a typed lemma, the closest first.
#[derive(Clone, Copy)]
enum Closeness {
    /// It has all the points that a dictionary prints: `darasa` is then not `darrasa`.
    AsPrinted,
    /// It is the text of a lexicon's own note, which the grammar may not generate.
    AsNoted,
    PartlyPointed,
    /// It has a letter that is read and never written.
    OtherwiseSpelt,
    /// It is the lexicon's text with fewer points.
    PartlyAsNoted,
}

impl Frozen {
    /// The lemmas of an entry with this `form` and these `features`. It has several if it leaves open
    /// what they differ in, such as a vowel. Of variants, the longest is taken.
    pub fn citations(
        &self,
        sublexicon: usize,
        form: &[Symbol],
        features: &FeatureSet,
        found: &mut Results,
    ) -> Result<Vec<Citation>> {
        let vocabulary = self.vocabulary();
        let Some(cited) = vocabulary.sublexica[sublexicon].citations.first() else { return Ok(Vec::new()) };
        let mut query = vocabulary.default_query();
        let Some(both) = query.features.overruled_by(cited, &vocabulary.features).unify(features) else {
            return Ok(Vec::new());
        };
        query.features = both;
        query.require(sublexicon, [form].into_iter(), vocabulary);
        self.generate(&query, found)?;
        let mut citations: Vec<Citation> = Vec::new();
        for mut word in found.words(self).into_iter().rev() {
            let mut words = features.clone();
            for (feature, &value) in word.values.iter().enumerate() {
                if value != ABSENT && !cited.restricts(feature, &vocabulary.features) {
                    words.keep_value_or_none(feature, value);
                }
            }
            if citations.iter().all(|known| known.words != words) {
                citations.push(Citation { form: word.tapes.swap_remove(vocabulary.form_tape()), words });
            }
        }
        citations.reverse();
        Ok(citations)
    }

    /// Adds to `found` the words of `query` that have this `lemma`, by the closest match that gives any.
    pub fn generate_lemma(&self, lemma: &str, query: &Query, found: &mut Results) -> Result<()> {
        let mut scratch = found.spare.take().unwrap_or_default();
        // Without a point, a word is no closer to one of its readings than to another.
        let steps: &[&[Closeness]] = if lemma.contains(is_mark) || lemma.is_ascii() {
            &[&[AsPrinted, AsNoted], &[PartlyPointed], &[OtherwiseSpelt, PartlyAsNoted]]
        } else {
            &[&[PartlyPointed, AsNoted], &[OtherwiseSpelt, PartlyAsNoted]]
        };
        for ways in steps {
            let mut entries = Vec::new();
            for &closeness in *ways {
                entries.extend(self.entries_matching(lemma, closeness, &mut scratch)?);
            }
            self.generate_entries(&entries, query, found)?;
            if found.count() > 0 {
                break;
            }
        }
        if found.count() == 0 && !self.vocabulary().derived.is_empty() {
            self.generate_derived(lemma, query, found, &mut scratch)?;
        }
        found.spare = Some(scratch);
        Ok(())
    }

    /// Fills `found` with the words of `query` that have one of `entries`.
    pub fn generate_entries(&self, entries: &[EntryId], query: &Query, found: &mut Results) -> Result<()> {
        found.clear();
        found.wanted = Some(entries.to_vec());
        let mut asked = Vec::new();
        let mut demands = Demands::default();
        demands.ask(&query.features, Spellings::Any, self);
        for entry_use in
            entries.iter().flat_map(|&entry| self.uses_where(entry, |set| demands.are_met_by(set)))
        {
            if let Some(narrower) = self.query_for(&entry_use, query)
                && !asked.contains(&narrower)
            {
                self.add_words(&narrower, found)?;
                asked.push(narrower);
            }
        }
        found.settle(self);
        Ok(())
    }

    /// `query` with the strings and the features of `entry_use` in place of its lemma, unless they contradict it.
    pub fn query_for(&self, entry_use: &EntryUse, query: &Query) -> Option<Query> {
        let features = query.features.unify(&entry_use.features)?;
        let mut narrower = Query { lemma: None, features, ..query.clone() };
        let forms = entry_use.forms.iter().map(Vec::as_slice);
        narrower.require(entry_use.sublexicon, forms, self.vocabulary()).then_some(narrower)
    }

    /// Those of `entries` that have a lemma.
    pub fn with_lemmas(&self, entries: &[EntryId]) -> Vec<EntryId> {
        let has_lemma = |entry: &EntryId| self.lemma_note().is_some_and(|note| self.has_note(*entry, note));
        entries.iter().copied().filter(has_lemma).collect()
    }

    /// The words of `query` that have the lemma of some analysis of `word`, or else its main tape. Those of
    /// which it is itself the lemma come first.
    pub fn relatives(&self, word: &str, query: &Query, found: &mut Results) -> Result<Vec<SymbolWord>> {
        if word.contains(is_mark) {
            self.analyze(word, Matching { points: Points::Printed, ..Matching::default() }, found)?;
        }
        if !word.contains(is_mark) || found.count() == 0 {
            self.analyze(word, Matching::default(), found)?;
        }
        let mut analyses = found.words(self);
        analyses.sort_by_key(|word| (!word.spellings.is_empty(), !self.is_citation(word)));
        let main_tape = self.main_tape();
        let sources = analyses
            .iter()
            .map(|word| (self.with_lemmas(&word.entries), word.as_query().tapes.swap_remove(main_tape)));
        let mut words = Vec::new();
        let mut done = Vec::new();
        for (entries, form) in sources.collect::<indexmap::IndexSet<_>>() {
            if entries.is_empty() {
                let mut narrower = query.clone();
                if query.tapes[main_tape].is_some() && query.tapes[main_tape] != form {
                    continue;
                }
                narrower.tapes[main_tape] = form;
                self.generate(&narrower, found)?;
            } else if done.contains(&entries) {
                continue;
            } else {
                self.generate_entries(&entries, query, found)?;
                done.push(entries);
            }
            words.extend(found.words(self));
        }
        Ok(words)
    }

    /// All entries that `lemma` may stand for, the closest first.
    pub fn entries_of_lemma(&self, lemma: &str) -> Result<Vec<EntryId>> {
        let mut entries = indexmap::IndexSet::new();
        for closeness in [AsPrinted, AsNoted, PartlyPointed, OtherwiseSpelt, PartlyAsNoted] {
            entries.extend(self.entries_matching(lemma, closeness, &mut Results::default())?);
        }
        Ok(entries.into_iter().collect())
    }

    fn entries_matching(
        &self,
        lemma: &str,
        closeness: Closeness,
        found: &mut Results,
    ) -> Result<Vec<EntryId>> {
        let matching = match closeness {
            AsNoted => return Ok(self.entries_noted(lemma, |noted| noted == lemma)),
            PartlyAsNoted => return Ok(self.entries_noted(lemma, |noted| has_in_order(noted, lemma))),
            AsPrinted => Matching::strict(Points::Printed),
            PartlyPointed => Matching::strict(Points::Optional),
            OtherwiseSpelt => Matching::default(),
        };
        self.analyze(lemma, matching, found)?;
        let mut entries = Vec::new();
        for at in 0..found.count() {
            let values = found.values(at);
            for &entry in found.entries(at) {
                if !entries.contains(&entry) && self.is_cited(entry, values) {
                    entries.push(entry);
                }
            }
        }
        Ok(entries)
    }

    /// Whether `word` is a form in which a dictionary cites one of its entries.
    pub fn is_citation(&self, word: &SymbolWord) -> bool {
        word.entries.iter().any(|&entry| self.is_cited(entry, &word.values))
    }

    /// Whether a word of `entry` with these `values` is a form in which a dictionary cites it.
    fn is_cited(&self, entry: EntryId, values: &[Value]) -> bool {
        let vocabulary = self.vocabulary();
        let Some(outline) = self.sublexicon_of(entry).and_then(|at| vocabulary.sublexica.get(at)) else {
            return false;
        };
        let fits = |cited: &FeatureSet| {
            cited.allows_all(values)
                && vocabulary.defaults.overruled_by(cited, &vocabulary.features).allows_all(values)
        };
        let stem = self.lemma_set(entry);
        let is_allowed =
            |(feature, &value)| stem.has(self.bit_places.of_feature(feature).start + usize::from(value));
        values.iter().enumerate().all(is_allowed) && outline.citations.iter().any(fits)
    }

    /// Whether some entry has just this text for its lemma.
    pub fn has_lemma(&self, lemma: &str) -> bool {
        !self.entries_noted(lemma, |noted| noted == lemma).is_empty()
    }

    /// The entries whose lemma has the letters of `typed`, and `fits`.
    fn entries_noted(&self, typed: &str, fits: impl Fn(&str) -> bool) -> Vec<EntryId> {
        let Some(note) = self.lemma_note() else { return Vec::new() };
        let mut entries = self.noted_lemmas().get(&typed.replace(is_mark, "")).cloned().unwrap_or_default();
        let mut texts = Vec::new();
        entries.retain(|&entry| {
            self.find_notes(&[entry], note, &mut texts);
            texts.iter().any(|text| fits(text))
        });
        entries
    }

    /// The entries under the letters of each lemma.
    fn noted_lemmas(&self) -> &FxHashMap<String, Vec<EntryId>> {
        self.noted_lemmas.get_or_init(|| {
            let mut lemmas = FxHashMap::<String, Vec<EntryId>>::default();
            let mut texts = Vec::new();
            let Some(note) = self.lemma_note() else { return lemmas };
            for entry in self.all_entries() {
                self.find_notes(&[entry], note, &mut texts);
                texts
                    .iter()
                    .for_each(|&text| lemmas.entry(text.replace(is_mark, "")).or_default().push(entry));
            }
            lemmas
        })
    }
}

/// Whether `text` has all characters of `part`, in their order.
fn has_in_order(text: &str, part: &str) -> bool {
    let mut rest = text.chars();
    part.chars().all(|wanted| rest.any(|own| own == wanted))
}
