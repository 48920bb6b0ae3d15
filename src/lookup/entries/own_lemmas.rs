//! The lemmas that no entry holds: those of derived words, and of guesses.
//!
//! Unless it is [stored](super::stored_lemmas), such a lemma is generated when a result needs it. For `miṣriyyūna`
//! the query has the stem `miṣr` and `derivation=nisba`, as the word does, and the masculine singular in place of
//! its other features.

use std::num::NonZeroU32;

use crate::error::Result;
use crate::grammar::{DerivedWords, FeatureSet, OwnLemma, Points, Query, Script, Value, Vocabulary};
use crate::lookup::file::fingerprints::with_number;
use crate::lookup::results::paths::Listed;
use crate::lookup::{EntryId, Frozen, Matching, Results, SymbolWord};

/// Some words to generate.
#[derive(Hash)]
pub struct FormRequest {
    pub query: Query,
    /// Each word must have one of these, unless there are none.
    entries: Vec<EntryId>,
}

/// The fingerprint of a kind of derived word and of the values that its lemma keeps, such as the active
/// participles of the second measure. A stem has only a few classes, so 32 bits tell them apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LemmaClass(NonZeroU32);

impl LemmaClass {
    /// That of a word with these `values`, if the `kind` with this number has lemmas of its own.
    pub fn of(kind: usize, values: &[Value], vocabulary: &Vocabulary) -> Option<Self> {
        let kept =
            vocabulary.derived[kind].lemma.as_ref()?.kept.iter().map(|&feature| values[feature].into());
        let fingerprint = kept.fold(with_number(0, kind as u64), with_number);
        NonZeroU32::new(fingerprint as u32 | 1).map(Self)
    }

    /// The fingerprint of the class with a stem that has these `morphemes` and `entries`.
    #[inline]
    pub fn with_stem(self, morphemes: &[Listed], entries: &[EntryId]) -> u64 {
        let morphemes = morphemes.iter().map(|morpheme| morpheme.fingerprint);
        morphemes.chain(entries.iter().map(|entry| entry.0.into())).fold(self.0.get().into(), with_number)
    }
}

impl Frozen {
    /// The lemma of `word`, which `is_unlisted` if it is a guess.
    pub fn lemma(&self, word: &SymbolWord, is_unlisted: bool, script: Script) -> String {
        self.lemma_with(word, is_unlisted, script, &mut Results::default())
    }

    /// The same with the caller's scratch space, which is faster for many words.
    pub fn lemma_with(
        &self,
        word: &SymbolWord,
        is_unlisted: bool,
        script: Script,
        found: &mut Results,
    ) -> String {
        let own =
            self.derived_lemma_request(word).map(|request| self.remembered_form(&request, script, found));
        if let Some(lemma) = own
            && !lemma.is_empty()
        {
            return lemma;
        }
        match self.lemma_note() {
            Some(_) if is_unlisted => self.guessed_lemma(word, script, found),
            Some(note) => self.note(&word.entries, note, script),
            None => String::new(),
        }
    }

    /// The words that are the lemma of `word`, if it is derived and has one of its own.
    pub fn derived_lemma_request(&self, word: &SymbolWord) -> Option<FormRequest> {
        let vocabulary = self.vocabulary();
        let lemma = vocabulary.derivation_of(&word.values)?.lemma.as_ref()?;
        let features = vocabulary.defaults.overruled_by(&lemma.features, &vocabulary.features);
        Some(self.with_stem_of(word, kept_of(word, lemma, features)))
    }

    fn guessed_lemma(&self, word: &SymbolWord, script: Script, found: &mut Results) -> String {
        let vocabulary = self.vocabulary();
        let mut lemmas = Vec::new();
        for (at, sublexicon) in vocabulary.sublexica.iter().enumerate() {
            for form in word.morphemes.of(at, sublexicon.tapes[0]) {
                if !sublexicon.holds_lexemes {
                    let anything = vocabulary.features.anything();
                    let mut citations =
                        self.citations(at, form, &anything, found).unwrap_or_default().into_iter();
                    let fitting = citations.find(|one| one.words.allows_all(&word.values));
                    lemmas.extend(fitting.map(|one| self.written(&one.form, vocabulary.form_tape(), script)));
                } else if let Some(cited) = sublexicon.citations.first() {
                    let features = vocabulary.defaults.overruled_by(cited, &vocabulary.features);
                    lemmas.push(self.remembered_form(&self.with_stem_of(word, features), script, found));
                }
            }
        }
        lemmas.join("; ")
    }

    /// The words with these `features` that have those morphemes of `word` that bear a lemma.
    fn with_stem_of(&self, word: &SymbolWord, features: FeatureSet) -> FormRequest {
        let vocabulary = self.vocabulary();
        let mut query = Query { features, ..vocabulary.any_word() };
        for (at, sublexicon) in vocabulary.sublexica.iter().enumerate() {
            if !sublexicon.citations.is_empty() {
                let forms = sublexicon.tapes.iter().map_while(|&tape| word.morphemes.of(at, tape).next());
                query.require(at, forms, vocabulary);
            }
        }
        FormRequest { query, entries: self.with_lemmas(&word.entries) }
    }

    /// `word` with no value for any of `features`, if the grammar has such a word.
    pub fn without_features(
        &self,
        word: &SymbolWord,
        features: &[usize],
        found: &mut Results,
    ) -> Result<Option<SymbolWord>> {
        let mut values = FeatureSet::of_word(&word.values);
        let all = &self.vocabulary().features;
        for feature in 0..all.count() {
            if features.contains(&feature) {
                values.0[feature] = FeatureSet::NO_VALUE;
            } else if all.is_hidden(feature) {
                values.0[feature] |= FeatureSet::NO_VALUE;
            }
        }
        self.generate_request(&self.with_stem_of(word, values), found)?;
        Ok((found.count() > 0).then(|| found.word(0, self)))
    }

    /// Fills `found` with the words of `query` that have the entries of `word`. Without any, they have its stem,
    /// or else its main tape.
    pub fn generate_kin(&self, word: &SymbolWord, query: Query, found: &mut Results) -> Result<()> {
        let mut request = self.with_stem_of(word, query.features.clone());
        if !request.entries.is_empty() {
            return self.generate_entries(&request.entries, &query, found);
        }
        let main_tape = self.main_tape();
        if (0..word.tapes.len()).all(|tape| !request.query.asks_about(tape)) {
            request.query.tapes[main_tape] = word.as_query().tapes.swap_remove(main_tape);
        }
        self.generate_request(&request, found)
    }

    fn generate_request(
        &self,
        FormRequest { query, entries }: &FormRequest,
        found: &mut Results,
    ) -> Result<()> {
        found.clear();
        if !entries.is_empty() {
            found.wanted = Some(entries.clone());
        }
        self.add_words(query, found)?;
        found.settle(self);
        Ok(())
    }

    /// Empty if there is none.
    pub fn first_form(&self, request: &FormRequest, script: Script, found: &mut Results) -> String {
        if self.generate_request(request, found).is_err() || found.count() == 0 {
            return String::new();
        }
        String::from_utf8_lossy(&self.form_text(found.path(0), script)).into_owned()
    }

    /// Fills `found` with the words of `query` that are derived, and have this `lemma`.
    pub fn generate_derived(
        &self,
        lemma: &str,
        query: &Query,
        found: &mut Results,
        scratch: &mut Results,
    ) -> Result<()> {
        let mut requests = Vec::new();
        for points in [Points::Printed, Points::Optional] {
            self.analyze(lemma, Matching::strict(points), scratch)?;
            for word in scratch.words(self) {
                let kinds = self.vocabulary().derived.iter();
                requests.extend(kinds.filter_map(|kind| self.derived_request(&word, kind, query)));
            }
            if !requests.is_empty() {
                break;
            }
        }
        found.clear();
        found.wanted = Some(requests.iter().flat_map(|request| &request.entries).copied().collect());
        for request in &requests {
            self.add_words(&request.query, found)?;
        }
        found.settle(self);
        Ok(())
    }

    /// The words of `query` and of this `kind` whose lemma is `cited`, if that is the form of a lemma.
    fn derived_request(&self, cited: &SymbolWord, kind: &DerivedWords, query: &Query) -> Option<FormRequest> {
        let vocabulary = self.vocabulary();
        let features = &vocabulary.features;
        let lemma = kind.lemma.as_ref()?;
        let open = kept_of(cited, lemma, vocabulary.defaults.clone());
        if !open
            .overruled_by(&kind.words, features)
            .overruled_by(&lemma.features, features)
            .allows_all(&cited.values)
        {
            return None;
        }
        let wanted = kept_of(cited, lemma, kind.words.clone());
        // The lemma says what kind of word is meant, and so lifts the defaults that would rule that out.
        let mut asked = query.features.clone();
        for feature in (0..features.count()).filter(|&feature| wanted.restricts(feature, features)) {
            if asked.0[feature] == vocabulary.defaults.0[feature] {
                asked.0[feature] = features.full_mask(feature);
            }
        }
        let mut request = self.with_stem_of(cited, wanted);
        let asked = Query { features: asked, lemma: None, ..query.clone() };
        let agrees = vocabulary.fields().all(|field| request.query.narrow(&asked, field));
        agrees.then_some(request)
    }
}

/// `features` with the values of `word` for those that its `lemma` keeps.
fn kept_of(word: &SymbolWord, lemma: &OwnLemma, mut features: FeatureSet) -> FeatureSet {
    lemma.kept.iter().for_each(|&feature| features.fix(feature, word.values[feature]));
    features
}
