//! The weights by which `--best` ranks.
//!
//! A TOML lexicon gives them in `[weights]`, in `[[cutoff]]` and in the key `weight` of an entry.
//!
//! A result's weight is the product of those of its entries and of its values. Whatever has none has 1.

use serde::{Deserialize, Serialize};
use toml::{Spanned, Value as TomlValue};

use crate::grammar::lexicon_files::assembly::Assembly;
use crate::grammar::lexicon_files::lexicon_toml::LexiconFile;
use crate::grammar::lexicon_files::toml_rows::{Table, TomlCell, text_of};
use crate::grammar::statements::declarations::choice;
use crate::grammar::{FeatureSet, LEMMA_FIELD, Value, Vocabulary};
use crate::text::{Cell, Header, Report, Span, abridged, clean, find_name, with_ascii_digits};

pub const WEIGHT_KEY: &str = "weight";

/// A finite number that is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Weight(pub f32);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ValueWeight {
    pub feature: usize,
    pub value: Value,
    pub weight: Weight,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CutoffTable {
    #[serde(rename = "if")]
    words: Table,
    share: Spanned<TomlValue>,
}

/// Leaves unlikely analyses out, if a word is typed without marks. With a `share` of 0.01, one of these
/// `words` is dropped if another result is more than 100 times as likely. Of two for one word, the later holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cutoff {
    pub words: FeatureSet,
    pub share: Weight,
}

/// It takes the place of the weights of all entries with this lemma.
#[derive(Clone, Debug)]
pub struct LemmaWeight {
    pub lemma: String,
    pub weight: Weight,
    pub span: Span,
}

impl Weight {
    pub const NEUTRAL: Self = Self(1.0);

    pub fn parse(text: &str) -> Result<Self, String> {
        match with_ascii_digits(clean(text).trim()).replace('\u{66B}', ".").parse::<f32>() {
            Ok(number) if number.is_finite() && number >= 0.0 => Ok(Self(number)),
            _ => Err(format!(
                "a weight is a number from 0 up, such as 30 or 0.5, and not `{}`",
                abridged(text)
            )),
        }
    }

    /// The position of the column of weights in the table `file`. One of that name with other text is only
    /// a note, as it was before there were weights.
    pub fn column(header: &Header, file: usize, report: &Report) -> Option<usize> {
        let at = find_name(WEIGHT_KEY, header.names().iter().map(String::as_str))?;
        let rows = header.rows(&report.files[file].text, header.row.range.end);
        let cells = rows.map(|mut row| row.cells.swap_remove(at)).filter(|cell| !cell.is_blank());
        let (numbers, others): (Vec<Cell>, Vec<Cell>) =
            cells.partition(|cell| Self::parse(&cell.text).is_ok());
        let Some(first) = others.first() else { return Some(at) };
        if !numbers.is_empty() || first.text.contains(char::is_numeric) {
            let message =
                "this is no number such as 1500 or 0.5, so its whole column is a note and gives no weights";
            report.warn(Span::new(file, first.range.clone()), message);
        }
        None
    }
}

impl Vocabulary {
    pub fn weight_of_value(&self, feature: usize, value: Value) -> f64 {
        let own = self.weights.iter().find(|one| one.feature == feature && one.value == value);
        own.map_or(Weight::NEUTRAL, |one| one.weight).0.into()
    }
}

impl LexiconFile {
    pub fn cutoffs(&self, assembly: &Assembly) -> Vec<Cutoff> {
        let report = assembly.scope.report;
        let read = |table: &CutoffTable| {
            let span = self.span(&table.share);
            let share = report.accept(span, Weight::parse(&text_of(table.share.get_ref())))?;
            if share.0 > 1.0 {
                return report.fail(span, "a share is at most 1");
            }
            Some(Cutoff { words: assembly.features_in(self.cells(&table.words)), share })
        };
        self.cutoff.iter().filter_map(read).collect()
    }

    /// Gives `vocabulary` the weights of values, and returns those of lemmas.
    pub fn declare_weights(&self, vocabulary: &mut Vocabulary, report: &Report) -> Vec<LemmaWeight> {
        let mut of_lemmas = Vec::new();
        for (name, table) in &self.weights {
            let name = self.name(name);
            let names = vocabulary.features.names().chain([LEMMA_FIELD]);
            let Some(feature) = choice("feature", &name, names, report) else { continue };
            for cell in self.cells(table) {
                let Some(weight) = weight_in(&cell, report) else { continue };
                if feature == vocabulary.features.count() {
                    of_lemmas.push(LemmaWeight { lemma: cell.key.value, weight, span: cell.key.span });
                    continue;
                }
                let values = report.accept(cell.key.span, vocabulary.features.list(feature, &cell.key.value));
                for value in values.unwrap_or_default() {
                    vocabulary.weights.retain(|earlier| (earlier.feature, earlier.value) != (feature, value));
                    vocabulary.weights.push(ValueWeight { feature, value, weight });
                }
            }
        }
        of_lemmas
    }
}

pub fn weight_in(cell: &TomlCell, report: &Report) -> Option<Weight> {
    report.accept(cell.span, Weight::parse(&cell.text().value))
}
