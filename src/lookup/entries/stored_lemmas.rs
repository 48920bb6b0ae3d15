//! The lemmas of the derived words that never yield, which the compiled file holds.
//!
//! `kātibūna` is a form of the verb `kataba`, and has the lemma `kātib`. Such words are common, and
//! [generating](super::own_lemmas) their lemmas would take a tenth of the time of analysing verbs. So the compiler
//! generates them for all stems at once, into a hash table by [`Results::lemma_key`].

use prefetch_index::prefetch_index;

use super::own_lemmas::LemmaClass;
use crate::grammar::{DerivedWords, Query, Script};
use crate::lookup::file::envelope::Section;
use crate::lookup::file::fingerprints::bucket_of;
use crate::lookup::file::numbers::{Cursor, Records, put_part};
use crate::lookup::{Frozen, Results};

const LEMMAS_PER_BUCKET: usize = 2;
/// The lemmas of a kind that takes more steps to generate are not stored.
const MOST_STEPS_FOR_KIND: usize = 2_000_000;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Lemma {
    key: u64,
    text: Vec<u8>,
    class: LemmaClass,
}

impl Frozen {
    /// The section, which is empty if the grammar has no such lemmas.
    pub fn lemma_section(&self) -> Vec<u8> {
        let kinds = 0..self.vocabulary().derived.len();
        let lemmas: Vec<Lemma> = kinds.filter_map(|kind| self.lemmas_of_kind(kind)).flatten().collect();
        if lemmas.is_empty() {
            return Vec::new();
        }
        let count = lemmas.len().div_ceil(LEMMAS_PER_BUCKET);
        let mut buckets = vec![Vec::new(); count];
        for Lemma { key, text, .. } in &lemmas {
            let bucket = &mut buckets[bucket_of(*key, count as u32) as usize];
            bucket.extend(key.to_le_bytes());
            put_part(text, bucket);
        }
        Records::section(&buckets)
    }

    /// Where it takes a search by itself to tell which form is the lemma, that is left out.
    fn lemmas_of_kind(&self, kind: usize) -> Option<Vec<Lemma>> {
        let vocabulary = self.vocabulary();
        let lemma_note = self.lemma_note()?;
        let mut found = Results::default();
        self.generate_unordered(
            &self.query_for_lemmas(&vocabulary.derived[kind])?,
            MOST_STEPS_FOR_KIND,
            &mut found,
        )?;
        let mut lemmas = Vec::with_capacity(found.count());
        let mut doubtful = Vec::new();
        for at in 0..found.count() {
            let class = LemmaClass::of(kind, found.values(at), vocabulary)?;
            match (found.listed_morphemes(at), found.entries(at)) {
                (morphemes @ [_], entries @ &[entry]) if self.has_note(entry, lemma_note) => {
                    let text = self.form_text(found.path(at), Script::Native);
                    lemmas.push(Lemma { key: class.with_stem(morphemes, entries), text, class });
                }
                // The query for any stem of its class may find this word too.
                _ if !doubtful.contains(&class) => doubtful.push(class),
                _ => {}
            }
        }
        lemmas.sort_unstable();
        lemmas.dedup();
        let with_variants: Vec<u64> =
            lemmas.windows(2).filter(|two| two[0].key == two[1].key).map(|two| two[0].key).collect();
        lemmas.retain(|one| !doubtful.contains(&one.class) && with_variants.binary_search(&one.key).is_err());
        Some(lemmas)
    }

    /// The query for the lemmas of all words of this `kind`, if those are to be stored.
    fn query_for_lemmas(&self, kind: &DerivedWords) -> Option<Query> {
        if kind.yields {
            return None;
        }
        let vocabulary = self.vocabulary();
        let lemma = kind.lemma.as_ref()?;
        let mut features = vocabulary.defaults.overruled_by(&lemma.features, &vocabulary.features);
        for &feature in &lemma.kept {
            features.0[feature] = kind.words.0[feature];
        }
        Some(Query { features, ..vocabulary.any_word() })
    }

    #[inline]
    fn lemma_bucket(&self, key: u64) -> &[u8] {
        let buckets = self.records(Section::Lemmas);
        buckets.get(bucket_of(key, buckets.count()))
    }

    /// Asks for the memory that says where a lemma is.
    #[inline]
    pub fn prefetch_lemma_place(&self, key: u64) {
        let bucket = bucket_of(key, self.records(Section::Lemmas).count());
        prefetch_index(self.words(Section::Lemmas).0, bucket as usize);
    }

    /// The same for the lemma itself, once that has come.
    #[inline]
    pub fn prefetch_lemma(&self, key: u64) {
        let bucket = self.lemma_bucket(key);
        prefetch_index(bucket, 0);
        prefetch_index(bucket, bucket.len().saturating_sub(1));
    }

    /// It is in the grammar's own script.
    #[inline]
    pub fn stored_lemma(&self, key: u64) -> Option<&str> {
        let mut bucket = self.lemma_bucket(key);
        while let Some((own, rest)) = bucket.split_first_chunk() {
            let mut rest = Cursor(rest);
            let text = rest.part()?;
            if u64::from_le_bytes(*own) == key {
                return str::from_utf8(text).ok();
            }
            bucket = rest.0;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::lookup::Matching;

    #[test]
    fn stored_lemmas_are_those_that_a_search_for_each_gives() {
        let machine = Options::default().open("arabic").unwrap();
        let frozen = machine.listed();
        let mut found = Results::default();
        frozen.analyze("الْمُسْتَكْتِبَاتُ", Matching::default(), &mut found).unwrap();
        assert_eq!(frozen.stored_lemma(found.lemma_key(0).unwrap()), Some("مُسْتَكْتِب"));

        let mut scratch = Results::default();
        let mut compared = 0;
        for kind in &frozen.vocabulary().derived {
            let Some(mut query) = frozen.query_for_lemmas(kind) else { continue };
            query.features = query.features.overruled_by(&kind.words, &frozen.vocabulary().features);
            frozen.generate_unordered(&query, MOST_STEPS_FOR_KIND, &mut found).unwrap();
            for at in 0..found.count() {
                if let Some(stored) = found.lemma_key(at).and_then(|key| frozen.stored_lemma(key)) {
                    let word = found.word(at, frozen);
                    assert_eq!(stored, frozen.lemma_with(&word, false, Script::Native, &mut scratch));
                    compared += 1;
                }
            }
        }
        assert!(compared > 2000, "{compared}");
    }
}
