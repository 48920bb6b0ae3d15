//! `[[derived]]` in a TOML lexicon: words that have a lemma of their own, though no entry.
//!
//! `miṣriyyūna` is a form of the entry `miṣr`, but a dictionary would list it under `miṣriyy`.

use serde::{Deserialize, Serialize};

use super::declarations::choice;
use super::entries::Assembly;
use super::lexicon_toml::LexiconFile;
use super::toml_rows::{Table, Text};
use super::{FeatureSet, Value, Vocabulary};

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DerivedTable {
    #[serde(rename = "if")]
    words: Table,
    lemma: Table,
    #[serde(default)]
    keep: Vec<Text>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DerivedWords {
    pub words: FeatureSet,
    /// What the form has that is such a word's lemma.
    pub lemma: FeatureSet,
    /// The features in which that form equals the word.
    pub kept: Vec<usize>,
}

impl Vocabulary {
    /// The first kind of derived word that has these `values`.
    pub fn derivation_of(&self, values: &[Value]) -> Option<&DerivedWords> {
        self.derived.iter().find(|kind| kind.words.allows_all(values))
    }
}

impl LexiconFile {
    pub fn derived_words(&self, assembly: &Assembly) -> Vec<DerivedWords> {
        let features = &assembly.scope.vocabulary.features;
        let read = |table: &DerivedTable| {
            let words = assembly.features_in(self.cells(&table.words));
            let lemma = assembly.features_in(self.cells(&table.lemma));
            let named = table.keep.iter().map(|name| self.name(name));
            let mut kept: Vec<usize> = named
                .filter_map(|name| choice("feature", &name, features.names(), assembly.scope.report))
                .collect();
            kept.extend((0..features.count()).filter(|&feature| words.restricts(feature, features)));
            kept.retain(|&feature| !lemma.restricts(feature, features));
            DerivedWords { words, lemma, kept }
        };
        self.derived.iter().map(read).collect()
    }
}
