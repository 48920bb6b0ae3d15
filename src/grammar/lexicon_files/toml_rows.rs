//! The rows of a TOML lexicon, as keys and values with their places.

use std::fmt;

use indexmap::IndexMap;
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess};
use toml::{Spanned, Value};

use super::lexicon_toml::LexiconFile;
use crate::syntax::Name;
use crate::text::{Report, Span, clean};

pub type Text = Spanned<String>;
pub type Table = IndexMap<Text, Spanned<Value>>;

/// One key of a row.
#[derive(Clone)]
pub struct TomlCell {
    pub key: Name,
    pub value: Value,
    pub span: Span,
}

impl TomlCell {
    pub fn text(&self) -> Name {
        Name { value: text_of(&self.value), span: self.span }
    }

    /// The cells of a table that stands in this one. TOML keeps no places for those.
    pub fn inner(&self, table: &toml::Table) -> Vec<Self> {
        let cell = |(key, value): (&String, &Value)| Self {
            key: Name { value: key.clone(), span: self.span },
            value: value.clone(),
            span: self.span,
        };
        table.iter().map(cell).collect()
    }
}

/// An inline table, an array that follows `columns`, or a form alone.
pub enum Row {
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
pub fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(values) => values.iter().map(text_of).collect::<Vec<_>>().join("|"),
        other => other.to_string(),
    }
}

impl LexiconFile {
    pub fn span<T>(&self, spanned: &Spanned<T>) -> Span {
        Span::new(self.file, spanned.span())
    }

    pub fn name(&self, text: &Text) -> Name {
        Name { value: clean(text.get_ref()).into_owned(), span: self.span(text) }
    }

    fn cell(&self, key: &Text, value: &Spanned<Value>) -> TomlCell {
        TomlCell { key: self.name(key), value: value.get_ref().clone(), span: self.span(value) }
    }

    pub fn cells(&self, table: &Table) -> Vec<TomlCell> {
        table.iter().map(|(key, value)| self.cell(key, value)).collect()
    }

    /// A row that is an array follows `columns`, and a string alone has the key `bare`.
    pub fn row(
        &self,
        row: &Spanned<Row>,
        columns: &[Text],
        bare: &str,
        report: &Report,
    ) -> Option<Vec<TomlCell>> {
        let span = self.span(row);
        match row.get_ref() {
            Row::Named(cells) => Some(self.cells(cells)),
            Row::Form(form) => Some(vec![TomlCell {
                key: Name { value: bare.into(), span },
                value: form.clone().into(),
                span,
            }]),
            Row::Positional(cells) if cells.len() == columns.len() => {
                Some(columns.iter().zip(cells).map(|(key, value)| self.cell(key, value)).collect())
            }
            Row::Positional(cells) => report.fail(
                span,
                format!("this row has {} cells, and `columns` names {}", cells.len(), columns.len()),
            ),
        }
    }
}
