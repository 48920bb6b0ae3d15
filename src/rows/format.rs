//! How the cells of a row are written.

use crate::text::printable;

/// In [`Style::Cells`] these part the cells and end a row. UTF-8 has neither, so no cell needs escaping.
pub const CELL_END: u8 = 0xFF;
pub const ROW_END: u8 = 0xFE;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// With tabs, to be aligned later.
    Unaligned,
    Tsv,
    Json,
    /// For the library's own use.
    Cells,
}

/// The names of the columns, and how a row is written.
#[derive(Clone)]
pub struct RowFormat {
    names: Vec<String>,
    style: Style,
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

impl RowFormat {
    pub fn new(names: Vec<String>, style: Style) -> Self {
        let opening = |(at, name): (usize, &String)| {
            format!("{}{}: \"", if at == 0 { ",{" } else { ", " }, json_string(name))
        };
        Self { openings: names.iter().enumerate().map(opening).collect(), names, style }
    }

    /// Appends cell number `at` of a row, with the text that `write` appends.
    #[inline]
    pub fn cell(&self, at: usize, text: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        let is_last = at + 1 == self.names.len();
        if self.style == Style::Json {
            text.extend_from_slice(self.openings[at].as_bytes());
        }
        let start = text.len();
        write(text);
        self.escape_cell(start, text);
        match self.style {
            Style::Json => text.extend_from_slice(if is_last { b"\"}\n" } else { b"\"" }),
            Style::Unaligned | Style::Tsv => text.push(if is_last { b'\n' } else { b'\t' }),
            Style::Cells => text.push(if is_last { ROW_END } else { CELL_END }),
        }
    }

    /// Escapes the cell that `text` ends in, which has no control characters unless the format is JSON.
    #[inline]
    pub fn escape_cell(&self, start: usize, text: &mut Vec<u8>) {
        match self.style {
            Style::Json => escape_for_json(start, text),
            Style::Tsv if matches!(text.get(start), Some(b'"' | b' ')) => quote_if_needed(start, text),
            _ => {}
        }
    }

    /// Appends a user's text to the cell that is being written.
    #[inline]
    pub fn append(&self, text: &mut Vec<u8>, value: &str) {
        let value = match self.style {
            Style::Json | Style::Cells => value.into(),
            Style::Unaligned | Style::Tsv => printable(value),
        };
        text.extend_from_slice(value.as_bytes());
    }

    #[inline]
    pub fn text_cell(&self, at: usize, text: &mut Vec<u8>, value: &str) {
        self.cell(at, text, |text| self.append(text, value));
    }

    /// Appends the first `count` cells of a row, which a plain `line` has with this `separator` between them.
    #[inline]
    pub fn plain_cells(&self, line: &str, separator: char, count: usize, text: &mut Vec<u8>) {
        if self.style != Style::Json && separator == '\t' && count < self.names.len() {
            text.extend_from_slice(line.as_bytes());
            text.push(b'\t');
        } else {
            line.split(separator).enumerate().for_each(|(at, cell)| self.text_cell(at, text, cell));
        }
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn style(&self) -> Style {
        self.style
    }

    pub fn header_row(&self) -> Vec<u8> {
        let mut row = Vec::new();
        self.names.iter().enumerate().for_each(|(at, name)| self.text_cell(at, &mut row, name));
        row
    }
}
