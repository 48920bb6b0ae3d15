//! Rows of a table of queries whose cells have all been seen before.
//!
//! Reading a cell forgives much: padding, invisible marks, other spellings of a letter. That takes longer
//! than generating the word. But a table has few different sets of features, and most roots come many
//! times, so what each text has meant is kept.

use rustc_hash::FxHashMap;
use wazn::internal::{Field, Query, TableRow};

use super::batch::{BatchRow, Columns, Content};

/// Past this many texts of one kind, those are forgotten.
const MOST_TEXTS: usize = 50_000;
/// Longer ones are not kept.
const LONGEST_TEXT: usize = 500;

/// What a text has meant.
struct Known<T> {
    meaning: T,
    /// It shows that its row is neither empty nor a header.
    is_data: bool,
}

/// What the cell of a column that is no feature's has meant.
enum Term {
    Tape(usize, Option<Vec<u32>>),
    Lemma(Option<String>),
}

#[derive(Default)]
pub struct KnownCells {
    /// By the cells of all features, each with a line feed after it. They mean a mask for each of
    /// [`Columns::features`].
    features: FxHashMap<Box<[u8]>, Known<Vec<u128>>>,
    /// For each column.
    terms: Vec<FxHashMap<Box<[u8]>, Known<Term>>>,
    key: Vec<u8>,
    /// That of some row. Those of all others differ from it only in what their cells say.
    model: Option<Query>,
}

/// The queries of a group of rows, as far as their cells are known.
#[derive(Default)]
pub struct KnownQueries {
    queries: Vec<Query>,
    is_known: Vec<bool>,
}

impl KnownQueries {
    pub fn read(&mut self, rows: &[BatchRow], cells: &mut KnownCells, columns: &Columns) {
        self.is_known.clear();
        let Some(model) = &cells.model else { return };
        self.queries.resize_with(self.queries.len().max(rows.len()), || model.clone());
        for (row, query) in rows.iter().zip(&mut self.queries) {
            self.is_known.push(match row.content {
                Content::Plain(line) => cells.fill(query, line, columns).is_some(),
                Content::Divided(_) => false,
            });
        }
    }

    #[inline]
    pub fn get(&self, at: usize) -> Option<&Query> {
        self.is_known.get(at)?.then(|| &self.queries[at])
    }
}

impl KnownCells {
    /// Makes `query` that of a plain `line`. `None` unless its cells are known.
    #[inline]
    fn fill(&mut self, query: &mut Query, line: &str, columns: &Columns) -> Option<()> {
        let separator = columns.header.dialect.separator() as u8;
        let mut cells = line.as_bytes().split(|&byte| byte == separator);
        let mut is_data = false;
        self.key.clear();
        for (field, terms) in columns.fields.iter().zip(&self.terms) {
            let cell = cells.next()?;
            match field {
                None => {}
                Some(Field::Feature(_)) => {
                    self.key.extend_from_slice(cell);
                    self.key.push(b'\n');
                }
                Some(_) => {
                    let known = terms.get(cell)?;
                    is_data |= known.is_data;
                    match &known.meaning {
                        Term::Tape(tape, symbols) => query.tapes[*tape].clone_from(symbols),
                        Term::Lemma(lemma) => query.lemma.clone_from(lemma),
                    }
                }
            }
        }
        let known = self.features.get(&self.key[..])?;
        for (&feature, &mask) in columns.features.iter().zip(&known.meaning) {
            query.features.0[feature] = mask;
        }
        ((is_data || known.is_data) && cells.next().is_none()).then_some(())
    }

    /// Notes that the `row` of a plain line has made this `query`.
    pub fn learn(&mut self, row: &TableRow, query: &Query, columns: &Columns) {
        self.model.get_or_insert_with(|| query.clone());
        self.terms.resize_with(columns.fields.len(), FxHashMap::default);
        self.key.clear();
        let mut feature_cells = Vec::new();
        for ((cell, field), terms) in row.cells.iter().zip(&columns.fields).zip(&mut self.terms) {
            let meaning = match *field {
                Some(Field::Tape(tape)) => Term::Tape(tape, query.tapes[tape].clone()),
                Some(Field::Lemma) => Term::Lemma(query.lemma.clone()),
                Some(Field::Feature(_)) => {
                    self.key.extend(cell.text.bytes().chain(*b"\n"));
                    feature_cells.push(cell);
                    continue;
                }
                // The morphemes of a query are limited together, so their cells never become known.
                Some(Field::Sublexicon(_)) | None => continue,
            };
            keep(terms, cell.text.as_bytes(), || Known { meaning, is_data: columns.header.is_data(cell) });
        }
        keep(&mut self.features, &self.key, || Known {
            meaning: columns.features.iter().map(|&feature| query.features.0[feature]).collect(),
            is_data: feature_cells.iter().any(|cell| columns.header.is_data(cell)),
        });
    }
}

fn keep<T>(all: &mut FxHashMap<Box<[u8]>, T>, text: &[u8], known: impl FnOnce() -> T) {
    if text.len() > LONGEST_TEXT || all.contains_key(text) {
        return;
    } else if all.len() >= MOST_TEXTS {
        all.clear();
    }
    all.insert(text.into(), known());
}
