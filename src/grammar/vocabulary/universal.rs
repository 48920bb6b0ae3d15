//! The `conllu` statement: what a word's features are in Universal Dependencies.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::grammar::rules::scope::Scope;
use crate::grammar::statements::terms::feature_set;
use crate::grammar::{FeatureSet, Value, Vocabulary};
use crate::syntax::{CliticSide, ConlluLine};
use crate::text::{nfc, unknown};

const PARTS_OF_SPEECH: [&str; 17] = [
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN", "PUNCT",
    "SCONJ", "SYM", "VERB", "X",
];

/// One line of the statement.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct UniversalRule {
    pub words: FeatureSet,
    /// `None` if the tags are those of the word without its clitics.
    pub clitic: Option<Clitic>,
    pub tags: UniversalTags,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clitic {
    pub is_before: bool,
    pub form: String,
    pub lemma: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct UniversalTags {
    pub part_of_speech: Option<String>,
    pub features: BTreeMap<String, String>,
}

impl Vocabulary {
    /// The features that name a word's clitics.
    pub fn clitic_features(&self) -> Vec<usize> {
        let rules = self.conllu.iter().filter(|rule| rule.clitic.is_some());
        let mut features: Vec<usize> = rules.flat_map(|rule| self.features_of_clitic(rule)).collect();
        features.sort_unstable();
        features.dedup();
        features
    }

    /// Those that the line of one clitic tests. A feature without a default is the host's.
    pub fn features_of_clitic(&self, rule: &UniversalRule) -> impl Iterator<Item = usize> {
        (0..self.features.count()).filter(|&feature| {
            rule.words.restricts(feature, &self.features) && self.defaults.restricts(feature, &self.features)
        })
    }

    /// The tags of a word without its clitics. A later line overrules an earlier one.
    pub fn universal_tags(&self, values: &[Value]) -> UniversalTags {
        let mut tags = UniversalTags::default();
        for rule in self.conllu.iter().filter(|rule| rule.clitic.is_none() && rule.words.allows_all(values)) {
            tags.part_of_speech = rule.tags.part_of_speech.clone().or(tags.part_of_speech);
            tags.features.extend(rule.tags.features.clone());
        }
        tags
    }
}

pub fn resolve(line: &ConlluLine, scope: &Scope) -> UniversalRule {
    let mut tags = UniversalTags::default();
    let is_name =
        |text: &str| !text.is_empty() && !text.contains(|c: char| "=|".contains(c) || c.is_whitespace());
    for tag in &line.tags {
        match tag.value.split_once('=') {
            Some((name, value)) if is_name(name) && is_name(value) => {
                tags.features.insert(name.into(), value.into());
            }
            Some(_) => scope.report.error(tag.span, "a feature is written Name=Value"),
            None if PARTS_OF_SPEECH.contains(&tag.value.as_str()) => {
                tags.part_of_speech = Some(tag.value.clone())
            }
            None => {
                scope.report.error(tag.span, unknown("universal part of speech", &tag.value, PARTS_OF_SPEECH))
            }
        }
    }
    let clitic = line.clitic.as_ref().map(|written| Clitic {
        is_before: written.side == CliticSide::Before,
        form: nfc(written.form.value.clone()),
        lemma: nfc(written.lemma.as_ref().unwrap_or(&written.form).value.clone()),
    });
    UniversalRule { words: feature_set(&line.terms, scope), clitic, tags }
}
