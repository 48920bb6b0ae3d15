//! Rows of a table of queries whose cells have all been seen before.
//!
//! Reading a cell forgives much: padding, invisible marks, other spellings of a letter. That takes longer
//! than generating the word. But a table has few different sets of features, and most roots come many
//! times, so what each text has meant is kept. The row `ktb, II, perfect` is then two look-ups: one for `ktb`,
//! and one for `II, perfect`.

use prefetch_index::prefetch_index;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::batch::{BatchRow, Columns, Content};
use crate::grammar::{Field, Query, Symbol};
use crate::lookup::{Demands, FingerprintMap, Frozen, PreparedQuery};
use crate::text::Row;

/// Past this many texts, all are forgotten.
const MOST_TEXTS: usize = 200_000;
/// Longer lines are not learnt from.
const LONGEST_LINE: usize = 1000;

/// The number of what a text has meant.
#[derive(Clone, Copy, Default)]
struct Known {
    meaning: u32,
    /// It shows that its row is neither empty nor a header.
    is_data: bool,
}

/// What the cell of a column that is no feature's has meant.
enum CellMeaning {
    Tape(usize, Option<Vec<Symbol>>),
    Lemma(Option<String>),
}

#[derive(Default)]
pub struct KnownCells {
    /// By the fingerprints that [`fingerprint_cells`] gives.
    texts: FingerprintMap<Known>,
    terms: Vec<CellMeaning>,
    /// What the cells of all features have meant: their demands, and a mask for each of [`Columns::features`].
    demands: Vec<Demands>,
    masks: Vec<u128>,
    /// That of some row. Those of all others differ from it only in what their cells say.
    model: Option<Query>,
    /// For each row of the present group, its query, and the number of its features if its cells are known.
    queries: Vec<Query>,
    rows: Vec<Option<u32>>,
    /// Those of each of these rows, end to end.
    fingerprints: Vec<u64>,
}

impl KnownCells {
    /// Makes the queries of a group of `rows`, as far as their cells are known.
    pub fn read(&mut self, rows: &[BatchRow], columns: &Columns) {
        self.rows.clear();
        if self.texts.count() > MOST_TEXTS {
            *self = Self::default();
        }
        let Some(model) = &self.model else { return };
        self.queries.resize_with(self.queries.len().max(rows.len()), || model.clone());
        self.fingerprints.clear();
        for row in rows {
            match row.content {
                Content::Plain(line) => fingerprint_cells(line, columns, &mut self.fingerprints),
                Content::Divided(_) => return,
            }
        }
        self.fingerprints.iter().for_each(|&fingerprint| self.texts.prefetch(fingerprint));
        let count = self.fingerprints.len() / rows.len();
        for row in self.fingerprints.chunks(count) {
            self.prefetch_meanings(row, columns);
        }
        for at in 0..rows.len() {
            let features = self.fill(at, count, columns);
            self.rows.push(features);
        }
    }

    /// Asks for the memory of what the cells with these `fingerprints` have meant.
    #[inline]
    fn prefetch_meanings(&self, fingerprints: &[u64], columns: &Columns) -> Option<()> {
        let (&of_features, of_terms) = fingerprints.split_last()?;
        let features = self.texts.get(of_features)?.meaning as usize;
        prefetch_index(&self.demands, features);
        let masks = features * columns.features.len()..(features + 1) * columns.features.len();
        masks.step_by(3).for_each(|at| prefetch_index(&self.masks, at));
        for &fingerprint in of_terms {
            prefetch_index(&self.terms, self.texts.get(fingerprint)?.meaning as usize);
        }
        Some(())
    }

    /// That of row number `at` of the group, if its cells are known.
    #[inline]
    pub fn query(&self, at: usize) -> Option<PreparedQuery<'_>> {
        let features = (*self.rows.get(at)?)?;
        Some(PreparedQuery { query: &self.queries[at], demands: &self.demands[features as usize] })
    }

    /// Makes the query of row number `at`, which has `count` fingerprints, and gives the number of its features.
    #[inline]
    fn fill(&mut self, at: usize, count: usize, columns: &Columns) -> Option<u32> {
        let query = &mut self.queries[at];
        let (&of_features, of_terms) = self.fingerprints[at * count..][..count].split_last()?;
        let features = self.texts.get(of_features)?;
        let mut is_data = features.is_data;
        for &fingerprint in of_terms {
            let term = self.texts.get(fingerprint)?;
            is_data |= term.is_data;
            match &self.terms[term.meaning as usize] {
                CellMeaning::Tape(tape, symbols) => query.tapes[*tape].clone_from(symbols),
                CellMeaning::Lemma(lemma) => query.lemma.clone_from(lemma),
            }
        }
        let masks = &self.masks[features.meaning as usize * columns.features.len()..];
        let asked = &mut *query.features.0;
        for (&feature, &mask) in columns.features.iter().zip(masks) {
            asked[feature] = mask;
        }
        is_data.then_some(features.meaning)
    }

    /// Notes that a plain `line`, which is divided into `row`, has made this `query`.
    pub fn learn(&mut self, line: &str, row: &Row, query: &Query, columns: &Columns, machine: &Frozen) {
        // The morphemes of a query are limited together, so their cells never become known.
        let has_morphemes = columns.fields.iter().any(|field| matches!(field, Some(Field::Sublexicon(_))));
        let count = line.split(columns.header.dialect.separator()).count();
        if has_morphemes || line.len() > LONGEST_LINE || count != columns.fields.len() {
            return;
        }
        self.model.get_or_insert_with(|| query.clone());
        let mut fingerprints = Vec::new();
        fingerprint_cells(line, columns, &mut fingerprints);
        let mut new = fingerprints.into_iter();
        let mut features_are_data = false;
        for (cell, field) in row.cells.iter().zip(&columns.fields) {
            let is_data = columns.header.is_data(cell);
            let term = match *field {
                Some(Field::Tape(tape)) => CellMeaning::Tape(tape, query.tapes[tape].clone()),
                Some(Field::Lemma) => CellMeaning::Lemma(query.lemma.clone()),
                Some(Field::Feature(_)) => {
                    features_are_data |= is_data;
                    continue;
                }
                Some(Field::Sublexicon(_)) | None => continue,
            };
            if self.add(new.next(), self.terms.len(), is_data) {
                self.terms.push(term);
            }
        }
        if self.add(new.next(), self.demands.len(), features_are_data) {
            self.masks.extend(columns.features.iter().map(|&feature| query.features.0[feature]));
            self.demands.push(Demands::of(&query.features, machine));
        }
    }

    /// Gives a text this `meaning`. `false` if it has one.
    fn add(&mut self, fingerprint: Option<u64>, meaning: usize, is_data: bool) -> bool {
        match fingerprint {
            Some(new) if self.texts.get(new).is_none() => {
                self.texts.insert(new, Known { meaning: meaning as u32, is_data });
                true
            }
            _ => false,
        }
    }
}

/// Appends a fingerprint for each tape and for the lemma in a plain `line`, and then one for all its features.
/// That one tells the number of cells too.
#[inline]
fn fingerprint_cells(line: &str, columns: &Columns, fingerprints: &mut Vec<u64>) {
    let separator = columns.header.dialect.separator() as u8;
    let is_feature = |field: &Option<Field>| matches!(field, Some(Field::Feature(_)));
    // The features after the last other column need not be divided.
    let divided = columns.fields.iter().rposition(|field| !is_feature(field)).map_or(0, |last| last + 1);
    let mut cells = line.as_bytes().splitn(divided + 1, |&byte| byte == separator);
    let mut of_features = 0;
    let mut count = 0;
    for (column, field) in (1..).zip(&columns.fields[..divided]) {
        let cell = cells.next();
        count += u64::from(cell.is_some());
        let cell = cell.unwrap_or_default();
        match field {
            Some(Field::Feature(_)) => of_features = xxh3_64_with_seed(cell, of_features),
            Some(Field::Tape(_) | Field::Lemma) => fingerprints.push(xxh3_64_with_seed(cell, column << 32)),
            Some(Field::Sublexicon(_)) | None => {}
        }
    }
    let rest = cells.next();
    count += u64::from(rest.is_some());
    fingerprints.push(xxh3_64_with_seed(rest.unwrap_or_default(), of_features.wrapping_add(count)));
}
