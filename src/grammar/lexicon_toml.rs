//! The TOML format of a lexicon. `docs/lexicon.md` describes it.

use std::fmt;

use indexmap::IndexMap;
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess};
use toml::{Spanned, Value};

use super::declarations::{RESERVED, choice};
use super::entries::Assembly;
use super::features::{Feature, MOST_FEATURES, MOST_VALUES};
use super::lexicon::{Exception, IrregularStem};
use super::{Entry, FeatureSet, Symbol, Vocabulary};
use crate::syntax::Name;
use crate::text::{Report, Span, clean, find_name, nfc, unknown};

type Text = Spanned<String>;
type Table = IndexMap<Text, Spanned<Value>>;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LexiconFile {
    #[serde(skip)]
    file: usize,
    #[serde(default)]
    features: IndexMap<Text, Vec<Spanned<Value>>>,
    #[serde(default)]
    defaults: Table,
    #[serde(default)]
    templates: IndexMap<String, Text>,
    #[serde(default)]
    sublexicon: IndexMap<Text, SublexiconTable>,
}

#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
struct SublexiconTable {
    tape: Option<Text>,
    notes: Vec<Text>,
    shared: Table,
    columns: Vec<Text>,
    entries: Vec<Spanned<Row>>,
    exceptions: Vec<Spanned<Row>>,
    unlisted: Vec<Spanned<Row>>,
}

/// An inline table, an array that follows `columns`, or a form alone.
enum Row {
    Named(Table),
    Positional(Vec<Spanned<Value>>),
    Form(String),
}

// Derived, an untagged enum would lose the places of the cells.
impl<'de> Deserialize<'de> for Row {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Row;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an entry: a table, an array or a string")
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Row, A::Error> {
                Table::deserialize(de::value::MapAccessDeserializer::new(map)).map(Row::Named)
            }

            fn visit_seq<A: SeqAccess<'de>>(self, cells: A) -> Result<Row, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(cells)).map(Row::Positional)
            }

            fn visit_str<E>(self, form: &str) -> Result<Row, E> {
                Ok(Row::Form(form.into()))
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

/// A value as text, with `|` between the members of an array.
fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(values) => values.iter().map(text_of).collect::<Vec<_>>().join("|"),
        other => other.to_string(),
    }
}

impl LexiconFile {
    pub fn parse(file: usize, report: &Report) -> Option<Self> {
        match toml::from_str::<Self>(&report.files[file].text) {
            Ok(parsed) => Some(Self { file, ..parsed }),
            Err(error) => report.fail(Span::new(file, error.span().unwrap_or_default()), error.message()),
        }
    }

    fn name(&self, text: &Text) -> Name {
        Name { value: clean(text.get_ref()).into_owned(), span: Span::new(self.file, text.span()) }
    }

    fn value(&self, value: &Spanned<Value>) -> Name {
        Name { value: text_of(value.get_ref()), span: Span::new(self.file, value.span()) }
    }

    fn cells(&self, table: &Table) -> Vec<(Name, Name)> {
        table.iter().map(|(key, value)| (self.name(key), self.value(value))).collect()
    }

    /// Adds this file's features, or further values of those that are known.
    pub fn declare_features(&self, vocabulary: &mut Vocabulary, report: &Report) {
        for (name, values) in &self.features {
            let name = self.name(name);
            if RESERVED.contains(&name.value.as_str())
                || vocabulary.tape_names().any(|tape| tape == name.value)
            {
                report.error(name.span, format!("the name `{}` is taken", name.value));
                continue;
            }
            let features = &mut vocabulary.features.0;
            let at = features.iter().position(|known| known.name == name.value).unwrap_or(features.len());
            if at == MOST_FEATURES {
                report.past_limit::<()>(name.span, format!("a lexicon has at most {MOST_FEATURES} features"));
                continue;
            }
            features.extend((at == features.len()).then(|| Feature { name: name.value, values: Vec::new() }));
            for Name { value, span } in values.iter().map(|value| self.value(value)) {
                let (value, known) = (clean(&value).trim().to_owned(), &mut features[at].values);
                if matches!(value.as_str(), "" | "-" | "*")
                    || value.contains(|c: char| c == '|' || c.is_control())
                {
                    report.error(span, "a value cannot be empty, `-` or `*`, or hold `|`");
                } else if known.contains(&value) {
                } else if known.len() == MOST_VALUES {
                    report.past_limit::<()>(span, format!("a feature has at most {MOST_VALUES} values"));
                } else {
                    known.push(value);
                }
            }
        }
    }

    pub fn declare_defaults(&self, vocabulary: &mut Vocabulary, report: &Report) {
        for (name, value) in self.cells(&self.defaults) {
            if let Some(feature) = choice("feature", &name, vocabulary.features.names(), report)
                && let Some(mask) =
                    report.accept(value.span, vocabulary.features.mask(feature, &value.value, false))
            {
                vocabulary.defaults.0[feature] = mask;
            }
        }
    }

    pub fn add_templates(&self, assembly: &mut Assembly) {
        self.templates.values().for_each(|template| assembly.add_template(&self.name(template)));
    }

    pub fn add_sublexica(&self, assembly: &mut Assembly) {
        for (name, table) in &self.sublexicon {
            if let Some(index) = self.sublexicon(&self.name(name), table, assembly) {
                self.add_rows(index, table, assembly);
            }
        }
    }

    fn sublexicon(&self, name: &Name, table: &SublexiconTable, assembly: &mut Assembly) -> Option<usize> {
        let (report, vocabulary) = (assembly.scope.report, assembly.scope.vocabulary);
        let known = assembly.find_sublexicon(&name.value);
        if known.is_some() && table.tape.is_none() {
            return known;
        }
        let tape_name = table.tape.as_ref().map_or(name.clone(), |tape| self.name(tape));
        let tape = match find_name(&tape_name.value, vocabulary.tape_names()) {
            Some(tape) if !vocabulary.tapes[tape].is_surface => tape,
            Some(_) => return report.fail(tape_name.span, "a sublexicon is on a lexical tape"),
            None if table.tape.is_some() => {
                return choice("tape", &tape_name, vocabulary.tape_names(), report);
            }
            None => {
                let names =
                    assembly.lexicon.sublexica.iter().map(|one| &*one.name).chain(vocabulary.tape_names());
                let cause = unknown("sublexicon or tape", &name.value, names);
                return report.fail(name.span, format!("{cause}; a new sublexicon needs `tape = \"…\"`"));
            }
        };
        match known {
            Some(index) if assembly.lexicon.sublexica[index].tape != tape => {
                report.fail(tape_name.span, "this sublexicon is on another tape already")
            }
            _ => Some(known.unwrap_or_else(|| assembly.new_sublexicon(name, tape))),
        }
    }

    fn add_rows(&self, index: usize, table: &SublexiconTable, assembly: &mut Assembly) {
        let (report, vocabulary) = (assembly.scope.report, assembly.scope.vocabulary);
        for note in table.notes.iter().map(|note| self.name(note)) {
            match vocabulary.field(&note.value).is_ok() || RESERVED.contains(&note.value.as_str()) {
                true => report.error(note.span, format!("the name `{}` is taken", note.value)),
                false => drop(assembly.note(&note.value)),
            }
        }
        let shared = self.cells(&table.shared);
        let read = |row: &Spanned<Row>, extras: &[&str], assembly: &Assembly| {
            let span = Span::new(self.file, row.span());
            let cells = match row.get_ref() {
                Row::Named(cells) => self.cells(cells),
                Row::Form(form) => {
                    vec![(Name { value: "form".into(), span }, Name { value: form.clone(), span })]
                }
                Row::Positional(cells) if cells.len() == table.columns.len() => table
                    .columns
                    .iter()
                    .zip(cells)
                    .map(|(key, value)| (self.name(key), self.value(value)))
                    .collect(),
                Row::Positional(cells) => {
                    return report.fail(
                        span,
                        format!(
                            "this row has {} cells, and `columns` names {}",
                            cells.len(),
                            table.columns.len()
                        ),
                    );
                }
            };
            assembly.sort_cells(index, shared.iter().cloned().chain(cells), extras, span)
        };
        for row in &table.entries {
            if let Some(Cells { form, features, notes, span, .. }) = read(row, &[], assembly)
                && let Some(form) = report.accept(form.span, assembly.form(&form.value, index))
            {
                assembly.add(index, Entry { form, features, notes, span });
            }
        }
        for row in &table.exceptions {
            if let Some(cells) = read(row, &["stem", "regular"], assembly) {
                assembly.add_exception(index, cells);
            }
        }
        for row in &table.unlisted {
            if let Some(cells) = read(row, &[], assembly) {
                assembly.add_shape(index, cells);
            }
        }
    }
}

/// The cells of one row, by kind.
struct Cells {
    form: Name,
    features: FeatureSet,
    notes: Vec<(usize, String)>,
    extras: Vec<Option<Name>>,
    span: Span,
}

impl Assembly<'_> {
    /// The form of an entry. `0` is the empty one.
    pub fn form(&self, text: &str, sublexicon: usize) -> Result<Vec<Symbol>, String> {
        let vocabulary = self.scope.vocabulary;
        match text.trim() {
            zero @ ("0" | "∅") if vocabulary.symbols.find(zero).is_none() => Ok(Vec::new()),
            _ => vocabulary.read(text, self.lexicon.sublexica[sublexicon].tape),
        }
    }

    fn sort_cells(
        &self,
        index: usize,
        cells: impl Iterator<Item = (Name, Name)>,
        extras: &[&str],
        span: Span,
    ) -> Option<Cells> {
        let (report, vocabulary) = (self.scope.report, self.scope.vocabulary);
        let (features, notes) = (&vocabulary.features, &self.lexicon.notes);
        let keys = ["form", &vocabulary.tapes[self.lexicon.sublexica[index].tape].name].into_iter();
        let keys = keys
            .chain(extras.iter().copied())
            .chain(features.names())
            .chain(notes.iter().map(String::as_str));
        let (first_feature, first_note) = (2 + extras.len(), 2 + extras.len() + features.count());
        let (mut form, mut set, mut noted, mut given) =
            (None, features.anything(), Vec::new(), vec![None; extras.len()]);
        for (key, value) in cells {
            match choice("feature or note", &key, keys.clone(), report) {
                None => {}
                Some(0 | 1) => form = Some(value),
                Some(at) if at < first_feature => given[at - 2] = Some(value),
                Some(_) if value.value.trim().is_empty() => {}
                Some(at) if at < first_note => {
                    let mask = features.mask(at - first_feature, &clean(&value.value), false);
                    set.0[at - first_feature] =
                        report.accept(value.span, mask).unwrap_or(set.0[at - first_feature]);
                }
                Some(at) => noted.push((at - first_note, nfc(value.value))),
            }
        }
        let form = form.or_else(|| report.fail(span, "this entry has no `form`"))?;
        Some(Cells { form, features: set, notes: noted, extras: given, span })
    }

    fn add_exception(&mut self, index: usize, cells: Cells) -> Option<()> {
        let (report, vocabulary) = (self.scope.report, self.scope.vocabulary);
        let form = report.accept(cells.form.span, self.form(&cells.form.value, index))?;
        let written = cells.extras[0]
            .as_ref()
            .or_else(|| report.fail(cells.span, "an exception needs a `stem`, or `stem = []` for none"))?;
        let keeps_regular = match &cells.extras[1] {
            Some(flag) => choice("value", flag, ["false", "true"].into_iter(), report)? == 1,
            None => false,
        };
        let mut stems = Vec::new();
        for text in written.value.split('|').filter(|text| !text.is_empty()) {
            let surface = report.accept(written.span, vocabulary.read(text, vocabulary.form_tape()))?;
            let tape = self.lexicon.sublexica[index].tape;
            self.lexicon.irregular_stems.push(IrregularStem { tape, form: form.clone(), surface });
            stems.push(vocabulary.symbols.count() + self.lexicon.irregular_stems.len() as Symbol);
        }
        self.lexicon.sublexica[index].exceptions.push(Exception {
            form,
            cells: cells.features,
            stems,
            keeps_regular,
        });
        Some(())
    }

    fn add_shape(&mut self, index: usize, cells: Cells) -> Option<()> {
        let scope = self.scope;
        let set = |name: &str| match (scope.class(name), scope.vocabulary.symbols.find(name)) {
            (Some(class), _) => Ok(class.to_vec()),
            (_, Some(symbol)) => Ok(vec![symbol]),
            _ => Err(unknown("symbol or class", name, scope.names())),
        };
        let sets = scope
            .report
            .accept(cells.form.span, clean(&cells.form.value).split_whitespace().map(set).collect())?;
        self.lexicon.sublexica[index].unlisted.push((sets, cells.features));
        Some(())
    }
}
