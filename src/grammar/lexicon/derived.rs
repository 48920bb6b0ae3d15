//! `[[derived]]` in a TOML lexicon: words that are formed freely, and have no entry of their own.
//!
//! `miṣriyyūna` is a form of the entry `miṣr`, but a dictionary would list it under `miṣriyy`.

use serde::{Deserialize, Serialize};

use crate::grammar::lexicon_files::assembly::Assembly;
use crate::grammar::lexicon_files::lexicon_toml::LexiconFile;
use crate::grammar::lexicon_files::toml_rows::{Table, Text};
use crate::grammar::statements::declarations::choice;
use crate::grammar::{FeatureSet, Value, Vocabulary};

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DerivedTable {
    #[serde(rename = "if")]
    words: Table,
    lemma: Option<Table>,
    #[serde(default)]
    yields: bool,
    #[serde(default)]
    keep: Vec<Text>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DerivedWords {
    pub words: FeatureSet,
    /// `None` if they keep the lemma of their entry.
    pub lemma: Option<OwnLemma>,
    /// Analysis leaves such a word out where another has the same form, unless it is exact.
    pub yields: bool,
}

/// Which form of a derived word is its lemma.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OwnLemma {
    pub features: FeatureSet,
    /// The features in which it equals the word.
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
            let named = table.keep.iter().map(|name| self.name(name));
            let mut kept: Vec<usize> = named
                .filter_map(|name| choice("feature", &name, features.names(), assembly.scope.report))
                .collect();
            kept.extend((0..features.count()).filter(|&feature| words.restricts(feature, features)));
            let lemma = table.lemma.as_ref().map(|lemma| {
                let cited = assembly.features_in(self.cells(lemma));
                kept.retain(|&feature| !cited.restricts(feature, features));
                OwnLemma { features: cited, kept }
            });
            DerivedWords { words, lemma, yields: table.yields }
        };
        self.derived.iter().map(read).collect()
    }
}
