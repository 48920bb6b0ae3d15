//! Standard output: rows as an aligned table, as TSV or as JSON, and whole documents.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use unicode_width::UnicodeWidthStr;
use wazn::internal::{is_right_to_left, printable, write_atomically};

use super::Result;
use super::arguments::Format;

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

impl Shape {
    pub fn new(names: Vec<String>, format: Format) -> Self {
        let opening = |(at, name): (usize, &String)| {
            format!("{}{}: \"", if at == 0 { ",{" } else { ", " }, json_string(name))
        };
        Self { openings: names.iter().enumerate().map(opening).collect(), names, format }
    }

    /// Appends cell number `at` of a row. What `write` appends is escaped already.
    #[inline]
    pub fn cell(&self, at: usize, text: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        let is_last = at + 1 == self.names.len();
        if self.format == Format::Json {
            text.extend_from_slice(self.openings[at].as_bytes());
        }
        write(text);
        match self.format {
            Format::Json => text.extend_from_slice(if is_last { b"\"}\n" } else { b"\"" }),
            _ => text.push(if is_last { b'\n' } else { b'\t' }),
        }
    }

    /// Escapes the end of `text`, which has no control characters unless the format is JSON.
    #[inline]
    pub fn escape_from(&self, start: usize, text: &mut Vec<u8>) {
        if self.format == Format::Json {
            escape_for_json(start, text);
        }
    }

    /// Appends text without control characters to the cell that is being written.
    #[inline]
    pub fn append_plain(&self, text: &mut Vec<u8>, value: &str) {
        let start = text.len();
        text.extend_from_slice(value.as_bytes());
        self.escape_from(start, text);
    }

    /// Appends a user's text to the cell that is being written.
    #[inline]
    pub fn append(&self, text: &mut Vec<u8>, value: &str) {
        self.append_plain(text, &if self.format == Format::Json { value.into() } else { printable(value) });
    }

    #[inline]
    pub fn text_cell(&self, at: usize, text: &mut Vec<u8>, value: &str) {
        self.cell(at, text, |text| self.append(text, value));
    }
}

pub struct Output {
    shape: Shape,
    has_begun: bool,
    /// In a table, the width of each column so far. One that has been empty is 0, and not shown.
    widths: Vec<usize>,
}

impl Output {
    pub fn new(shape: &Shape) -> Self {
        Self { shape: shape.clone(), has_begun: false, widths: vec![0; shape.names.len()] }
    }

    /// Writes whole rows at once.
    pub fn write(&mut self, rows: &[u8]) -> io::Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        let (mut out, is_first) = (io::stdout().lock(), !std::mem::replace(&mut self.has_begun, true));
        match self.shape.format {
            Format::Table => out.write_all(self.aligned(&String::from_utf8_lossy(rows)).as_bytes())?,
            // Each row brings the comma before it, so that it can be sent as soon as it is known.
            Format::Json if is_first => out.write_all(&[b"[", &rows[1..]].concat())?,
            Format::Tsv if is_first => {
                out.write_all(&[self.header().join("\t").as_bytes(), b"\n", rows].concat())?
            }
            _ => out.write_all(rows)?,
        }
        out.flush()
    }

    pub fn finish(self) -> io::Result<()> {
        match (self.shape.format, self.has_begun) {
            (Format::Json, has_begun) => writeln!(io::stdout(), "{}]", if has_begun { "" } else { "[" }),
            (Format::Tsv, false) => writeln!(io::stdout(), "{}", self.header().join("\t")),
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

/// Writes to a file, all or nothing, or to standard output if there is none or it is `-`.
pub fn document(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    if let Some(path) = path.filter(|path| *path != Path::new("-")) {
        return Ok(write_atomically(path, write)?);
    }
    let mut out = io::BufWriter::new(io::stdout().lock());
    write(&mut out)?;
    Ok(out.flush()?)
}
