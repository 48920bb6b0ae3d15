//! The [lemmas that no entry holds](super::own_lemmas), remembered for all threads.
//!
//! One takes as long to generate as five words take to analyse.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, MutexGuard, PoisonError};

use xxhash_rust::xxh3::Xxh3Default;

use super::own_lemmas::FormRequest;
use crate::grammar::Script;
use crate::lookup::containers::extent::Extent;
use crate::lookup::containers::fingerprint_map::FingerprintMap;
use crate::lookup::file::fingerprints::with_number;
use crate::lookup::{Frozen, Results};

/// Past this many lemmas, all are forgotten.
const MOST_LEMMAS: usize = 200_000;

#[derive(Default)]
pub struct RememberedLemmas(Mutex<Lemmas>);

#[derive(Default)]
struct Lemmas {
    /// By the fingerprint of all that a lemma depends on.
    places: FingerprintMap<Extent>,
    text: String,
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
    pub fn remembered_form(&self, request: &FormRequest, script: Script, scratch: &mut Results) -> String {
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
        results: &Results,
        at: usize,
        is_unlisted: bool,
        script: Script,
        scratch: &mut Results,
    ) -> Cow<'_, str> {
        if !is_unlisted
            && let Some(lemma) = self.derived_lemma(results, at, script, scratch)
            && !lemma.is_empty()
        {
            return lemma;
        }
        self.lemma_with(&results.word(at, self), is_unlisted, script, scratch).into()
    }

    /// The result is not spelt out if its lemma is known.
    fn derived_lemma(
        &self,
        results: &Results,
        at: usize,
        script: Script,
        scratch: &mut Results,
    ) -> Option<Cow<'_, str>> {
        let key = results.lemma_key(at)?;
        if script == Script::Native
            && let Some(stored) = self.stored_lemma(key)
        {
            return Some(stored.into());
        }
        let fingerprint = with_number(key, number_of(script));
        if let Some(known) = self.remembered().get(fingerprint) {
            return Some(known.into());
        }
        let request = self.derived_lemma_request(&results.word(at, self))?;
        let lemma = self.first_form(&request, script, scratch);
        self.remembered().keep(fingerprint, &lemma);
        Some(lemma.into())
    }
}
