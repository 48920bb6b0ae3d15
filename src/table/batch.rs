//! Tables of queries, read a run of rows at a time.

use super::input::OpenInput;
use super::notices::{Mistake, Notifier};
use super::split::lines;
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::grammar::{Field, IgnoredColumn, Query, Terms, Vocabulary};
use crate::text::{Header, Row, abridged, find_name, near_miss};

/// A quoted cell that is still open after this many bytes is taken never to close.
const LONGEST_CELL: usize = 1 << 20;

pub struct QueryTable {
    input: OpenInput,
    header: Header,
    /// The text whose rows were last handed out.
    run: String,
    /// Text that is read and not yet handed out, and the number of its first line.
    pending: String,
    line: usize,
    ignored: Vec<IgnoredColumn>,
}

pub struct Columns {
    pub file: String,
    /// As the header has them.
    pub names: Vec<String>,
    pub fields: Vec<Option<Field>>,
    pub form: Option<usize>,
    pub header: Header,
    /// Those in which the queries of two rows can differ.
    pub features: Vec<usize>,
}

pub struct BatchRow<'t> {
    pub line: usize,
    pub content: Content<'t>,
}

pub enum Content<'t> {
    /// A line without quotation marks, and without control characters but for separators. It may be empty.
    Plain(&'t str),
    Divided(Box<Row>),
}

/// Why a row makes no query.
pub enum Refusal {
    /// No word can fit: a root has a foreign letter, or a cell contradicts a term.
    NoWord(String),
    Mistake(String),
}

impl QueryTable {
    pub fn open(
        mut input: OpenInput,
        vocabulary: &Vocabulary,
        notifier: &Notifier,
    ) -> Result<(Self, Columns)> {
        let mut text = String::new();
        let known: Vec<&str> = vocabulary.field_names().chain(["form"]).collect();
        let names_field = |header: &Header| header.names().iter().any(|name| vocabulary.field(name).is_ok());
        let header = loop {
            let run = input.next_run(false, notifier)?;
            text += run.as_deref().unwrap_or_default();
            match Header::find(&text, &known) {
                Some(header) if names_field(&header) => break header,
                _ if run.is_some() && text.lines().count() < Header::MOST_LINES => {}
                None => return Err(bad_header(format!("{} is empty, and needs a header", input.name()))),
                Some(header) => {
                    let cause = vocabulary.field(&header.names()[0]).err().unwrap_or_default();
                    return Err(bad_header(format!(
                        "{}: the header names no tape or feature: {cause}",
                        input.name()
                    )));
                }
            }
        };
        header
            .titles(input.name(), &text)
            .into_iter()
            .for_each(|message| notifier.say(Diagnostic::note(message)));
        let columns = Columns::new(&header, input.name(), vocabulary, notifier)?;
        let pending = text.split_off(text.len().min(header.row.range.end + 1));
        let ignored = (0..columns.names.len())
            .filter(|&at| columns.fields[at].is_none() && !columns.names[at].is_empty())
            .map(|at| IgnoredColumn::new(at, &columns.names, vocabulary))
            .collect();
        Ok((
            Self {
                input,
                header,
                run: String::new(),
                pending,
                line: text.matches('\n').count() + 1,
                ignored,
            },
            columns,
        ))
    }

    /// Reads the text that has arrived. `false` at the end.
    fn advance(&mut self, vocabulary: &Vocabulary, notifier: &Notifier) -> Result<bool> {
        while self.pending.is_empty()
            || self.pending.len() < LONGEST_CELL && self.header.dialect.is_open(&self.pending)
        {
            match self.input.next_run(false, notifier)? {
                Some(run) => self.pending += &run,
                None if self.pending.is_empty() => {
                    let advice =
                        self.ignored.iter().filter_map(|one| one.advice(self.input.name(), vocabulary));
                    advice.for_each(|advice| notifier.say(Diagnostic::note(advice)));
                    return Ok(false);
                }
                None => break,
            }
        }
        self.run = std::mem::take(&mut self.pending);
        Ok(true)
    }

    /// The rows that have arrived, each with its line number.
    pub fn next_rows(
        &mut self,
        vocabulary: &Vocabulary,
        notifier: &Notifier,
    ) -> Result<Option<Vec<(usize, Row)>>> {
        Ok(self.advance(vocabulary, notifier)?.then(|| self.divided_rows(vocabulary)))
    }

    /// The same, but plain lines are not divided into cells.
    pub fn next_lines(
        &mut self,
        vocabulary: &Vocabulary,
        notifier: &Notifier,
    ) -> Result<Option<Vec<BatchRow<'_>>>> {
        if !self.advance(vocabulary, notifier)? {
            return Ok(None);
        }
        let is_plain = is_plain(&self.run, self.header.dialect.separator());
        if is_plain && self.ignored.iter().all(IgnoredColumn::is_settled) {
            return Ok(Some(self.plain_rows()));
        }
        let rows = self.divided_rows(vocabulary).into_iter();
        Ok(Some(
            rows.map(|(line, row)| BatchRow { line, content: Content::Divided(Box::new(row)) }).collect(),
        ))
    }

    fn plain_rows(&mut self) -> Vec<BatchRow<'_>> {
        let lines = lines(&self.run);
        let first = self.line;
        self.line += lines.len() - 1;
        (first..).zip(lines).map(|(line, text)| BatchRow { line, content: Content::Plain(text) }).collect()
    }

    fn divided_rows(&mut self, vocabulary: &Vocabulary) -> Vec<(usize, Row)> {
        let mut rows = Vec::new();
        let mut counted = 0;
        for row in self.header.rows(&self.run, 0) {
            self.line += self.run[counted..row.range.start].matches('\n').count();
            counted = row.range.start;
            self.ignored.iter_mut().for_each(|column| column.see(&row.cells[column.at], vocabulary));
            rows.push((self.line, row));
        }
        self.line += self.run[counted..].matches('\n').count();
        rows
    }
}

fn bad_header(message: String) -> Error {
    Error::new(ErrorKind::Source, message)
}

/// Whether each line of `text` is [`Content::Plain`]. Other characters start with 0xC2 and 0xE2 too, but
/// those are rare.
fn is_plain(text: &str, separator: char) -> bool {
    let Ok(separator) = u8::try_from(separator) else { return false };
    let is_suspect = |byte: u8| (byte < b' ') | (byte == b'"') | (byte == 0x7F) | (byte | 0x20 == 0xE2);
    !text.bytes().fold(false, |any, byte| any | (is_suspect(byte) & (byte != b'\n') & (byte != separator)))
}

impl Columns {
    fn new(header: &Header, file: &str, vocabulary: &Vocabulary, notifier: &Notifier) -> Result<Self> {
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
                return Err(bad_header(format!(
                    "{file}: unknown tape or feature `{}` in the header; the nearest is `{meant}`",
                    abridged(name)
                )));
            } else if fields[at].is_some() && fields[..at].contains(&fields[at]) {
                return Err(bad_header(format!("{file}: the header has `{}` twice", abridged(name))));
            }
            if fields[at].is_none() {
                others.push(abridged(name));
            }
        }
        if !others.is_empty() {
            notifier.say(Diagnostic::note(format!(
                "{file}: these columns name no tape or feature, and are no part of the queries: {}",
                others.join(", ")
            )));
        }
        let lapses = |feature| vocabulary.lapsing_defaults.iter().any(|(own, _)| *own == feature);
        let varies = |&feature: &usize| fields.contains(&Some(Field::Feature(feature))) || lapses(feature);
        let features = (0..vocabulary.features.count()).filter(varies).collect();
        Ok(Self { file: file.into(), names, fields, form, features, header: header.clone() })
    }

    pub fn place(&self, line: usize) -> String {
        format!("{}, line {line}", self.file)
    }

    pub fn mistake(&self, line: usize, cause: Diagnostic) -> Mistake {
        Mistake { place: self.place(line), cause }
    }

    /// The warning about a row that may have been misread.
    pub fn doubt(&self, line: usize, row: &Row) -> Option<Diagnostic> {
        row.doubt.map(|doubt| Diagnostic::warning(format!("{}: {doubt}", self.place(line))))
    }

    /// The query in which both `terms` and the cells of `row` hold. A default gives way to a cell.
    pub fn query(
        &self,
        row: &Row,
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
