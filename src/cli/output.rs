//! Standard output: rows as an aligned table, as TSV or as JSON.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};

use unicode_width::UnicodeWidthStr;
use wazn::internal::{is_right_to_left, printable};

use super::arguments::Format;
use super::destination::Stdout;

/// A longer cell pushes its own row out of line, and not all others.
const WIDEST_COLUMN: usize = 60;

impl Format {
    pub fn chosen(asked: Option<Self>) -> Self {
        asked.unwrap_or(if io::stdout().is_terminal() { Self::Table } else { Self::Tsv })
    }
}

/// The names of the columns, and how a row is written.
#[derive(Clone)]
pub struct Shape {
    names: Vec<String>,
    format: Format,
    /// In JSON, what stands before the value of each column.
    openings: Vec<String>,
}

fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn escape_for_json(start: usize, text: &mut Vec<u8>) {
    if text[start..].iter().any(|byte| matches!(byte, ..b' ' | b'"' | b'\\')) {
        let quoted = json_string(&String::from_utf8_lossy(&text.split_off(start)));
        text.extend_from_slice(&quoted.as_bytes()[1..quoted.len() - 1]);
    }
}

/// Readers of TSV take a quotation mark for syntax at the start of a cell, and for text elsewhere.
#[cold]
fn quote_if_needed(start: usize, text: &mut Vec<u8>) {
    if !text[start..].trim_ascii_start().starts_with(b"\"") {
        return;
    }
    let cell = String::from_utf8_lossy(&text.split_off(start)).replace('"', "\"\"");
    text.extend_from_slice(format!("\"{cell}\"").as_bytes());
}

impl Shape {
    pub fn new(names: Vec<String>, format: Format) -> Self {
        let opening = |(at, name): (usize, &String)| {
            format!("{}{}: \"", if at == 0 { ",{" } else { ", " }, json_string(name))
        };
        Self { openings: names.iter().enumerate().map(opening).collect(), names, format }
    }

    /// Appends cell number `at` of a row, with the text that `write` appends.
    #[inline]
    pub fn cell(&self, at: usize, text: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        let is_last = at + 1 == self.names.len();
        if self.format == Format::Json {
            text.extend_from_slice(self.openings[at].as_bytes());
        }
        let start = text.len();
        write(text);
        self.escape_cell(start, text);
        match self.format {
            Format::Json => text.extend_from_slice(if is_last { b"\"}\n" } else { b"\"" }),
            _ => text.push(if is_last { b'\n' } else { b'\t' }),
        }
    }

    /// Escapes the cell that `text` ends in, which has no control characters unless the format is JSON.
    #[inline]
    pub fn escape_cell(&self, start: usize, text: &mut Vec<u8>) {
        match self.format {
            Format::Json => escape_for_json(start, text),
            Format::Tsv if matches!(text.get(start), Some(b'"' | b' ')) => quote_if_needed(start, text),
            _ => {}
        }
    }

    /// Appends a user's text to the cell that is being written.
    #[inline]
    pub fn append(&self, text: &mut Vec<u8>, value: &str) {
        let value = if self.format == Format::Json { value.into() } else { printable(value) };
        text.extend_from_slice(value.as_bytes());
    }

    #[inline]
    pub fn text_cell(&self, at: usize, text: &mut Vec<u8>, value: &str) {
        self.cell(at, text, |text| self.append(text, value));
    }

    /// Appends the first `count` cells of a row, which a plain `line` has with this `separator` between them.
    #[inline]
    pub fn plain_cells(&self, line: &str, separator: char, count: usize, text: &mut Vec<u8>) {
        if self.format != Format::Json && separator == '\t' && count < self.names.len() {
            text.extend_from_slice(line.as_bytes());
            text.push(b'\t');
        } else {
            line.split(separator).enumerate().for_each(|(at, cell)| self.text_cell(at, text, cell));
        }
    }

    fn header_row(&self) -> Vec<u8> {
        let mut row = Vec::new();
        self.names.iter().enumerate().for_each(|(at, name)| self.text_cell(at, &mut row, name));
        row
    }
}

pub struct Output {
    out: Stdout,
    shape: Shape,
    has_begun: bool,
    /// In a table, the width of each column so far. One that has been empty is 0, and not shown.
    widths: Vec<usize>,
}

impl Output {
    pub fn new(shape: &Shape) -> Self {
        let widths = vec![0; shape.names.len()];
        Self { out: Stdout::default(), shape: shape.clone(), has_begun: false, widths }
    }

    /// Whether nobody reads the rows any more.
    pub fn is_closed(&self) -> bool {
        self.out.is_closed
    }

    /// Writes whole rows at once.
    pub fn write(&mut self, rows: &[u8]) -> io::Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let text: Cow<[u8]> = match self.shape.format {
            Format::Table => self.aligned(&String::from_utf8_lossy(rows)).into_bytes().into(),
            // Each row brings the comma before it, so that it can be sent as soon as it is known.
            Format::Json if is_first => [b"[", &rows[1..]].concat().into(),
            Format::Tsv if is_first => [&self.shape.header_row(), rows].concat().into(),
            _ => rows.into(),
        };
        self.out.write_all(&text)?;
        self.out.flush()
    }

    pub fn finish(mut self) -> io::Result<()> {
        match (self.shape.format, self.has_begun) {
            (Format::Json, true) => self.out.write_all(b"]\n"),
            (Format::Json, false) => self.out.write_all(b"[]\n"),
            (Format::Tsv, false) => self.out.write_all(&self.shape.header_row()),
            _ => Ok(()),
        }
    }

    fn header(&self) -> Vec<String> {
        self.shape.names.iter().map(|name| printable(name).into_owned()).collect()
    }

    /// The header comes again when later rows need wider columns.
    fn aligned(&mut self, rows: &str) -> String {
        let (header, before) = (self.header(), self.widths.clone());
        let rows: Vec<Vec<&str>> = rows.lines().map(|row| row.split('\t').collect()).collect();
        for ((cell, name), width) in rows.iter().flat_map(|row| row.iter().zip(&header).zip(0..)) {
            if !cell.is_empty() || name == "form" {
                self.widths[width] =
                    self.widths[width].max(name.width()).max(cell.width().min(WIDEST_COLUMN));
            }
        }
        let header = (self.widths != before).then(|| header.iter().map(String::as_str).collect());
        header.iter().chain(&rows).map(|row| aligned_row(row, &self.widths)).collect()
    }
}

/// One line of a table, without the columns of width 0.
pub fn aligned_row(cells: &[&str], widths: &[usize]) -> String {
    // Without a mark between them, a terminal would swap two neighbouring right-to-left cells.
    let guard = if cells.iter().any(|cell| is_right_to_left(cell)) && io::stdout().is_terminal() {
        "\u{200E}"
    } else {
        ""
    };
    let shown = cells.iter().zip(widths).filter(|(_, width)| **width > 0);
    let line: String = shown
        .map(|(cell, width)| {
            format!("{guard}{cell}{guard}{}", " ".repeat(width.saturating_sub(cell.width()) + 2))
        })
        .collect();
    line.trim_end_matches([' ', '\u{200E}']).to_owned() + "\n"
}
