//! The [lemmas that no entry holds](super::own_lemmas), remembered for all threads.
//!
//! One takes as long to generate as five words take to analyse. So once many are missed that have the same
//! features, such as active participles of the second measure, those of all roots are generated in one sweep.
//! That saves a tenth of the time of analysing verbs.

use std::hash::{Hash, Hasher};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::Xxh3Default;

use super::extent::Extent;
use super::fingerprint_map::FingerprintMap;
use super::fingerprints::with_number;
use super::own_lemmas::Request;
use super::{Found, Frozen};
use crate::grammar::{FeatureSet, Query, Script};

/// Past this many lemmas, all are forgotten.
const MOST_LEMMAS: usize = 200_000;
const MISSES_BEFORE_SWEEP: usize = 32;

#[derive(Default)]
pub struct RememberedLemmas(Mutex<Lemmas>);

#[derive(Default)]
struct Lemmas {
    /// By the fingerprint of all that a lemma depends on.
    places: FingerprintMap<Extent>,
    text: String,
    /// By the fingerprint of all but the stem.
    misses: FxHashMap<u64, usize>,
}

impl Lemmas {
    fn get(&self, fingerprint: u64) -> Option<String> {
        self.places.get(fingerprint).map(|place| self.text[place.range()].into())
    }

    fn keep(&mut self, fingerprint: u64, lemma: &str) {
        if self.places.count() >= MOST_LEMMAS {
            *self = Self::default();
        }
        if self.places.get(fingerprint).is_none() {
            let start = self.text.len();
            self.text += lemma;
            self.places.insert(fingerprint, Extent::since(start, self.text.as_bytes()));
        }
    }

    /// Counts a miss, and says whether it calls for a sweep.
    fn miss(&mut self, features: u64) -> bool {
        let count = self.misses.entry(features).or_default();
        *count += 1;
        *count == MISSES_BEFORE_SWEEP
    }
}

/// The fingerprint of `features` with the stem and the entries of result number `at`.
fn with_stem(features: u64, results: &Found, at: usize) -> u64 {
    let morphemes = results.listed_morphemes(at).iter().map(|morpheme| morpheme.fingerprint);
    morphemes.chain(results.entries(at).iter().map(|entry| entry.0.into())).fold(features, with_number)
}

fn number_of(script: Script) -> u64 {
    match script {
        Script::Native => 0,
        Script::Latin => 1,
        Script::Declared(number) => 2 + number as u64,
    }
}

impl Frozen {
    fn remembered(&self) -> MutexGuard<'_, Lemmas> {
        self.remembered_lemmas.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// As [`Frozen::first_form`].
    pub(super) fn remembered_form(&self, request: &Request, script: Script, scratch: &mut Found) -> String {
        let mut hasher = Xxh3Default::new();
        (request, number_of(script)).hash(&mut hasher);
        let known = self.remembered().get(hasher.finish());
        known.unwrap_or_else(|| {
            let form = self.first_form(request, script, scratch);
            self.remembered().keep(hasher.finish(), &form);
            form
        })
    }

    /// As [`Frozen::lemma_with`], for number `at` of the `results`.
    pub fn lemma_of_result(
        &self,
        results: &Found,
        at: usize,
        is_unlisted: bool,
        script: Script,
        scratch: &mut Found,
    ) -> String {
        if !is_unlisted
            && let Some(lemma) = self.derived_lemma(results, at, script, scratch)
            && !lemma.is_empty()
        {
            return lemma;
        }
        self.lemma_with(&results.word(at, self), is_unlisted, script, scratch)
    }

    /// The result is not spelt out if its lemma is known.
    fn derived_lemma(
        &self,
        results: &Found,
        at: usize,
        script: Script,
        scratch: &mut Found,
    ) -> Option<String> {
        let kind = results.derivation(at)?;
        let kept = &self.vocabulary().derived[kind].lemma.as_ref()?.kept;
        let values = kept.iter().map(|&feature| results.values(at)[feature].into());
        let features = [kind as u64, number_of(script)].into_iter().chain(values).fold(0, with_number);
        let fingerprint = with_stem(features, results, at);
        if let Some(known) = self.remembered().get(fingerprint) {
            return Some(known);
        }
        let request = self.derived_lemma_request(&results.word(at, self))?;
        let lemma = self.first_form(&request, script, scratch);
        self.remembered().keep(fingerprint, &lemma);
        if self.remembered().miss(features) {
            self.sweep(request.query.features, features, script, scratch);
        }
        Some(lemma)
    }

    /// Remembers the lemmas of all stems that have these `features`, with this `fingerprint`. Where it takes a
    /// search by itself to tell which form is the lemma, that is left to one.
    fn sweep(&self, features: FeatureSet, fingerprint: u64, script: Script, found: &mut Found) -> Option<()> {
        self.generate_unordered(&Query { features, ..self.vocabulary().any_word() }, found)?;
        let lemma_note = self.lemma_note()?;
        let mut forms = Vec::with_capacity(found.count());
        for at in 0..found.count() {
            match (found.listed_morphemes(at), found.entries(at)) {
                ([_], &[entry]) if self.has_note(entry, lemma_note) => {}
                _ => return None,
            }
            forms.push((with_stem(fingerprint, found, at), self.form_text(found.path(at), script)));
        }
        forms.sort_unstable();
        forms.dedup();
        let mut remembered = self.remembered();
        for of_stem in forms.chunk_by(|a, b| a.0 == b.0) {
            if let [(fingerprint, only)] = of_stem {
                remembered.keep(*fingerprint, &String::from_utf8_lossy(only));
            }
        }
        Some(())
    }
}
