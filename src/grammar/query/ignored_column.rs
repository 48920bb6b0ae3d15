//! Noticing that a column which is ignored was meant for a feature, as `form` often is for `measure`.

use crate::grammar::{Field, Vocabulary};
use crate::text::{Cell, abridged};

pub struct IgnoredColumn {
    /// Its position in a row.
    pub at: usize,
    name: String,
    /// The features that have all its values so far.
    candidates: Vec<usize>,
    has_value: bool,
}

impl IgnoredColumn {
    /// Column number `at` of a table whose header has `names`.
    pub fn new(at: usize, names: &[String], vocabulary: &Vocabulary) -> Self {
        let present: Vec<Field> = names.iter().filter_map(|name| vocabulary.field(name).ok()).collect();
        let features = 0..vocabulary.features.count();
        let candidates = features.filter(|&feature| !present.contains(&Field::Feature(feature))).collect();
        Self { at, name: names[at].clone(), candidates, has_value: false }
    }

    /// Whether no further cell can change the advice.
    pub fn is_settled(&self) -> bool {
        self.candidates.is_empty()
    }

    pub fn see(&mut self, cell: &Cell, vocabulary: &Vocabulary) {
        if self.is_settled() {
            return;
        }
        let value = cell.value();
        if !matches!(value.as_str(), "" | "-" | "*") {
            self.has_value = true;
            self.candidates.retain(|&feature| vocabulary.features.listed(feature, &value).is_ok());
        }
    }

    /// What to tell the user, once all cells are seen.
    pub fn advice(&self, file: &str, vocabulary: &Vocabulary) -> Option<String> {
        if !self.has_value || self.candidates.is_empty() {
            return None;
        }
        let quoted = |&feature: &usize| format!("`{}`", vocabulary.features.name(feature));
        Some(format!(
            "{file}: the column `{}` names no feature and restricts nothing, but holds only values of {}; \
             rename it if that is meant",
            abridged(&self.name),
            self.candidates.iter().map(quoted).collect::<Vec<_>>().join(" or ")
        ))
    }
}
