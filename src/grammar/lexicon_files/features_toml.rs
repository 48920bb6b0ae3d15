//! What a TOML lexicon says of features: `[features]`, `[results]` and `[defaults]`.

use toml::Value;

use super::lexicon_toml::LexiconFile;
use super::toml_rows::{Text, TomlCell, text_of};
use crate::grammar::Vocabulary;
use crate::grammar::statements::declarations::{RESERVED, choice};
use crate::grammar::vocabulary::features::{Feature, MOST_FEATURES, MOST_VALUES};
use crate::syntax::Name;
use crate::text::{Report, clean};

#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ResultsTable {
    hidden: Vec<Text>,
    appended: Vec<Text>,
}

impl LexiconFile {
    /// Adds this file's features, or further values of those that are known.
    pub fn declare_features(&self, vocabulary: &mut Vocabulary, report: &Report) {
        for (name, values) in &self.features {
            let Some(feature) = declare(self.name(name), vocabulary, report) else { continue };
            let known = &mut vocabulary.features.0[feature].values;
            for written in values {
                let value = clean(&text_of(written.get_ref())).trim().to_owned();
                if matches!(value.as_str(), "" | "-" | "*")
                    || value.contains(|c: char| c == '|' || c.is_control())
                {
                    report.error(self.span(written), "a value cannot be empty, `-` or `*`, or hold `|`");
                } else if known.contains(&value) {
                    continue;
                } else if known.len() == MOST_VALUES {
                    report.past_limit::<()>(
                        self.span(written),
                        format!("a feature has at most {MOST_VALUES} values"),
                    );
                } else {
                    known.push(value);
                }
            }
        }
        let features = &mut vocabulary.features;
        for name in &self.results.hidden {
            if let Some(feature) = choice("feature", &self.name(name), features.names(), report) {
                features.0[feature].is_hidden = true;
            }
        }
        for name in &self.results.appended {
            if let Some(feature) = choice("feature", &self.name(name), features.names(), report) {
                features.0[feature].is_appended = true;
            }
        }
    }

    pub fn declare_defaults(&self, vocabulary: &mut Vocabulary, report: &Report) {
        for cell in self.cells(&self.defaults) {
            if let Some(feature) = choice("feature", &cell.key, vocabulary.features.names(), report) {
                vocabulary.lapsing_defaults.retain(|(other, _)| *other != feature);
                declare_default(feature, &cell, vocabulary, report);
            }
        }
    }
}

/// The position of the feature with this name, which may be new.
fn declare(name: Name, vocabulary: &mut Vocabulary, report: &Report) -> Option<usize> {
    if RESERVED.contains(&name.value.as_str()) || vocabulary.tape_names().any(|tape| tape == name.value) {
        return report.fail(name.span, format!("the name `{}` is taken", name.value));
    }
    let features = &mut vocabulary.features.0;
    if let Some(known) = features.iter().position(|known| known.name == name.value) {
        return Some(known);
    } else if features.len() == MOST_FEATURES {
        return report.past_limit(name.span, format!("a lexicon has at most {MOST_FEATURES} features"));
    }
    features.push(Feature { name: name.value, values: Vec::new(), is_hidden: false, is_appended: false });
    Some(features.len() - 1)
}

/// `cell` is a value, or `{ value = …, unless = [features] }`.
fn declare_default(feature: usize, cell: &TomlCell, vocabulary: &mut Vocabulary, report: &Report) {
    let Value::Table(table) = &cell.value else {
        if let Some(mask) =
            report.accept(cell.span, vocabulary.features.mask(feature, &cell.text().value, false))
        {
            vocabulary.defaults.0[feature] = mask;
        }
        return;
    };
    for inner in cell.inner(table) {
        match choice("key", &inner.key, ["value", "unless"].into_iter(), report) {
            Some(0) => declare_default(feature, &inner, vocabulary, report),
            Some(_) => {
                let listed = inner.text().value;
                let names = listed.split('|').map(|name| Name { value: name.into(), span: cell.span });
                let others = names
                    .filter_map(|name| choice("feature", &name, vocabulary.features.names(), report))
                    .collect();
                vocabulary.lapsing_defaults.push((feature, others));
            }
            None => {}
        }
    }
}
