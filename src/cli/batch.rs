//! Tables of queries, read a run of rows at a time.

use std::path::Path;

use wazn::Options;
use wazn::internal::{Field, Header, Query, TableRow, Vocabulary, abridged, find_name, near_miss};

use super::messages::say;
use super::stream::Input;
use super::{Failure, Result};

/// A quoted cell that is still open after this many bytes is taken never to close.
const LONGEST_CELL: usize = 1 << 20;
/// With no known name in this many lines, there is no header.
const HEADER_LINES: usize = 30;

pub struct QueryTable {
    input: Input,
    header: Header,
    /// Text that is read and not yet handed out, and the number of its first line.
    pending: String,
    line: usize,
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
    /// A tape has a symbol that the grammar lacks, as a foreign root has.
    Foreign(String),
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
                _ if run.is_some() && text.lines().count() < HEADER_LINES => {}
                None => return Err(Failure::Input(format!("{} is empty, and needs a header", input.name))),
                Some(header) => {
                    let cause = vocabulary.field(&header.names()[0]).err().unwrap_or_default();
                    return Err(Failure::Input(format!(
                        "{}: the header names no tape or feature: {cause}",
                        input.name
                    )));
                }
            }
        };
        header.titles(&input.name, &text).into_iter().for_each(|message| say(format!("note: {message}")));
        let columns = Columns::new(&header, &input.name, vocabulary)?;
        let pending = text.split_off(text.len().min(header.row.range.end + 1));
        Ok((Self { input, header, pending, line: text.matches('\n').count() + 1 }, columns))
    }

    /// The rows that have arrived, each with its line number.
    pub fn next_rows(&mut self) -> Result<Option<Vec<(usize, TableRow)>>> {
        while self.pending.is_empty()
            || self.pending.len() < LONGEST_CELL && self.header.dialect.is_open(&self.pending)
        {
            match self.input.next_run(false)? {
                Some(run) => self.pending += &run,
                None if self.pending.is_empty() => return Ok(None),
                None => break,
            }
        }
        let (text, mut counted) = (std::mem::take(&mut self.pending), 0);
        let mut line_at = |at: usize| {
            self.line += text[std::mem::replace(&mut counted, at)..at].matches('\n').count();
            self.line
        };
        let rows = self.header.rows(&text, 0).map(|row| (line_at(row.range.start), row)).collect();
        line_at(text.len());
        Ok(Some(rows))
    }
}

impl Columns {
    fn new(header: &Header, file: &str, vocabulary: &Vocabulary) -> Result<Self> {
        let names = header.names();
        let fields: Vec<Option<Field>> = names.iter().map(|name| vocabulary.field(name).ok()).collect();
        let (form, mut others) = (find_name("form", names.iter().map(String::as_str)), Vec::new());
        for (at, name) in names.iter().enumerate().filter(|(at, name)| Some(*at) != form && !name.is_empty())
        {
            let slip = near_miss(name, vocabulary.field_names()).filter(|_| fields[at].is_none());
            if let Some(meant) = slip {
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

    /// `base` with the cells of `row` that are not empty.
    pub fn query(
        &self,
        row: &TableRow,
        base: &Query,
        vocabulary: &Vocabulary,
    ) -> std::result::Result<Query, Refusal> {
        let mut query =
            row.fault.clone().map_or_else(|| Ok(base.clone()), |fault| Err(Refusal::Mistake(fault)))?;
        for (cell, field) in row.cells.iter().zip(&self.fields).filter(|(cell, _)| !cell.is_blank()) {
            let Some(field) = *field else { continue };
            let refusal = if let Field::Tape(_) = field { Refusal::Foreign } else { Refusal::Mistake };
            vocabulary.restrict(&mut query, field, &cell.text, false).map_err(refusal)?;
        }
        Ok(query)
    }
}
