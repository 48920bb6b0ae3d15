//! Tables of queries, read a run of rows at a time.

use std::path::Path;

use wazn::Options;
use wazn::internal::{
    Field, Header, IgnoredColumn, Query, TableRow, Terms, Vocabulary, abridged, find_name, near_miss,
};

use super::input::Input;
use super::messages::{Mistake, say};
use super::{Failure, Result};

/// A quoted cell that is still open after this many bytes is taken never to close.
const LONGEST_CELL: usize = 1 << 20;

pub struct QueryTable {
    input: Input,
    header: Header,
    /// Text that is read and not yet handed out, and the number of its first line.
    pending: String,
    line: usize,
    ignored: Vec<IgnoredColumn>,
}

pub struct Columns {
    pub file: String,
    /// As the header has them.
    pub names: Vec<String>,
    fields: Vec<Option<Field>>,
    pub form: Option<usize>,
}

/// Why a row makes no query.
pub enum Refusal {
    /// No word can fit: a root has a foreign letter, or a cell contradicts a term.
    NoWord(String),
    Mistake(String),
}

impl QueryTable {
    pub fn open(path: &Path, vocabulary: &Vocabulary, options: &Options) -> Result<(Self, Columns)> {
        let (mut input, mut text) = (Input::open(path, options)?, String::new());
        let known: Vec<&str> = vocabulary.field_names().chain(["form"]).collect();
        let names_field = |header: &Header| header.names().iter().any(|name| vocabulary.field(name).is_ok());
        let header = loop {
            let run = input.next_run(false)?;
            text += run.as_deref().unwrap_or_default();
            match Header::find(&text, &known) {
                Some(header) if names_field(&header) => break header,
                _ if run.is_some() && text.lines().count() < Header::MOST_LINES => {}
                None => return Err(Failure::Input(format!("{} is empty, and needs a header", input.name()))),
                Some(header) => {
                    let cause = vocabulary.field(&header.names()[0]).err().unwrap_or_default();
                    return Err(Failure::Input(format!(
                        "{}: the header names no tape or feature: {cause}",
                        input.name()
                    )));
                }
            }
        };
        header.titles(input.name(), &text).into_iter().for_each(|message| say(format!("note: {message}")));
        let columns = Columns::new(&header, input.name(), vocabulary)?;
        let pending = text.split_off(text.len().min(header.row.range.end + 1));
        let ignored = (0..columns.names.len())
            .filter(|&at| columns.fields[at].is_none() && !columns.names[at].is_empty())
            .map(|at| IgnoredColumn::new(at, &columns.names, vocabulary))
            .collect();
        Ok((Self { input, header, pending, line: text.matches('\n').count() + 1, ignored }, columns))
    }

    /// The rows that have arrived, each with its line number.
    pub fn next_rows(&mut self, vocabulary: &Vocabulary) -> Result<Option<Vec<(usize, TableRow)>>> {
        while self.pending.is_empty()
            || self.pending.len() < LONGEST_CELL && self.header.dialect.is_open(&self.pending)
        {
            match self.input.next_run(false)? {
                Some(run) => self.pending += &run,
                None if self.pending.is_empty() => {
                    let advice =
                        self.ignored.iter().filter_map(|one| one.advice(self.input.name(), vocabulary));
                    advice.for_each(|advice| say(format!("note: {advice}")));
                    return Ok(None);
                }
                None => break,
            }
        }
        let (text, mut counted) = (std::mem::take(&mut self.pending), 0);
        let mut line_at = |at: usize| {
            self.line += text[std::mem::replace(&mut counted, at)..at].matches('\n').count();
            self.line
        };
        let rows: Vec<_> = self.header.rows(&text, 0).map(|row| (line_at(row.range.start), row)).collect();
        line_at(text.len());
        for column in &mut self.ignored {
            rows.iter().for_each(|(_, row)| column.see(&row.cells[column.at], vocabulary));
        }
        Ok(Some(rows))
    }
}

impl Columns {
    fn new(header: &Header, file: &str, vocabulary: &Vocabulary) -> Result<Self> {
        let names = header.names();
        let fields: Vec<Option<Field>> = names.iter().map(|name| vocabulary.field(name).ok()).collect();
        let form = find_name("form", names.iter().map(String::as_str));
        // A header that only resembles a newer name was taken before that came, and still is.
        let oldest = vocabulary.fields().filter(|&field| !vocabulary.is_newcomer(field));
        let oldest_names: Vec<&str> = oldest.map(|field| vocabulary.field_name(field)).collect();
        let mut others = Vec::new();
        for (at, name) in names.iter().enumerate().filter(|(at, name)| Some(*at) != form && !name.is_empty())
        {
            if fields[at].is_none()
                && let Some(meant) = near_miss(name, oldest_names.iter().copied())
            {
                return Err(Failure::Input(format!(
                    "{file}: unknown tape or feature `{}` in the header; the nearest is `{meant}`",
                    abridged(name)
                )));
            } else if fields[at].is_some() && fields[..at].contains(&fields[at]) {
                return Err(Failure::Input(format!("{file}: the header has `{}` twice", abridged(name))));
            }
            others.extend(fields[at].is_none().then(|| abridged(name)));
        }
        if !others.is_empty() {
            say(format!(
                "note: {file}: these columns name no tape or feature, and are no part of the queries: {}",
                others.join(", ")
            ));
        }
        Ok(Self { file: file.into(), names, fields, form })
    }

    pub fn place(&self, line: usize) -> String {
        format!("{}, line {line}", self.file)
    }

    pub fn mistake(&self, line: usize, cause: &str) -> Mistake {
        Mistake { place: self.place(line), cause: cause.into() }
    }

    /// The warning about a row that may have been misread.
    pub fn doubt(&self, line: usize, row: &TableRow) -> Option<String> {
        row.doubt.map(|doubt| format!("warning: {}: {doubt}", self.place(line)))
    }

    /// The query in which both `terms` and the cells of `row` hold. A default gives way to a cell.
    pub fn query(
        &self,
        row: &TableRow,
        terms: &Terms,
        vocabulary: &Vocabulary,
    ) -> std::result::Result<Query, Refusal> {
        if let Some(fault) = &row.fault {
            return Err(Refusal::Mistake(fault.clone()));
        }
        let mut query = terms.query.clone();
        for (cell, field) in row.cells.iter().zip(&self.fields).filter(|(cell, _)| !cell.is_blank()) {
            let Some(field) = *field else { continue };
            let refusal = if let Field::Feature(_) = field { Refusal::Mistake } else { Refusal::NoWord };
            let text = vocabulary.term_in_native(field, &cell.text, terms.script);
            vocabulary.restrict(&mut query, field, &text, false).map_err(refusal)?;
        }
        let is_filled = |field| {
            row.cells.iter().zip(&self.fields).any(|(cell, own)| *own == Some(field) && !cell.is_blank())
        };
        vocabulary.lift_defaults(&mut query, is_filled);
        for &field in &terms.given {
            if !query.narrow(&terms.query, field) {
                let term = vocabulary.show_term(&terms.query, field);
                return Err(Refusal::NoWord(format!("the row contradicts the term {term}, and has no form")));
            }
        }
        Ok(query)
    }
}
