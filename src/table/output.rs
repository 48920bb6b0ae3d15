//! Where the rows go: with their header, aligned, or as one JSON array.

use std::borrow::Cow;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::error::{Error, Result};
use crate::rows::{RowFormat, Style};
use crate::text::{aligned_row, printable};

/// A longer cell pushes its own row out of line, and not all others.
const WIDEST_COLUMN: usize = 60;

/// A writer whose reader may go away, as `head` does. The rest is then left unwritten.
pub struct Pipe<'a> {
    pub out: &'a mut dyn Write,
    pub is_closed: bool,
}

impl Pipe<'_> {
    pub fn send(&mut self, bytes: &[u8]) -> Result<()> {
        if self.is_closed {
            return Ok(());
        }
        match self.out.write_all(bytes).and_then(|()| self.out.flush()) {
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
                self.is_closed = true;
                Ok(())
            }
            outcome => outcome.map_err(|cause| Error::io("write", "the output".as_ref(), &cause)),
        }
    }
}

pub struct Output<'a> {
    pub pipe: Pipe<'a>,
    format: RowFormat,
    for_terminal: bool,
    has_begun: bool,
    /// In a table, the width of each column so far. One that has been empty is 0, and not shown.
    widths: Vec<usize>,
}

impl<'a> Output<'a> {
    pub fn new(out: &'a mut dyn Write, format: &RowFormat, for_terminal: bool) -> Self {
        Self {
            pipe: Pipe { out, is_closed: false },
            format: format.clone(),
            for_terminal,
            has_begun: false,
            widths: vec![0; format.names().len()],
        }
    }

    /// Writes whole rows at once.
    pub fn write(&mut self, rows: &[u8]) -> Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let text: Cow<[u8]> = match self.format.style() {
            Style::Unaligned => self.aligned(&String::from_utf8_lossy(rows)).into_bytes().into(),
            // Each row brings the comma before it, so that it can be sent as soon as it is known.
            Style::Json if is_first => [b"[", &rows[1..]].concat().into(),
            Style::Tsv if is_first => [&self.format.header_row(), rows].concat().into(),
            _ => rows.into(),
        };
        self.pipe.send(&text)
    }

    pub fn finish(mut self) -> Result<()> {
        match (self.format.style(), self.has_begun) {
            (Style::Json, true) => self.pipe.send(b"]\n"),
            (Style::Json, false) => self.pipe.send(b"[]\n"),
            (Style::Tsv, false) => self.pipe.send(&self.format.header_row()),
            _ => Ok(()),
        }
    }

    /// The header comes again when later rows need wider columns.
    fn aligned(&mut self, rows: &str) -> String {
        let names: Vec<Cow<str>> = self.format.names().iter().map(|name| printable(name)).collect();
        let before = self.widths.clone();
        let mut rows: Vec<Vec<&str>> = rows.lines().map(|row| row.split('\t').collect()).collect();
        for row in &rows {
            for ((cell, name), width) in row.iter().zip(&names).zip(&mut self.widths) {
                if !cell.is_empty() || name == "form" {
                    *width = name.width().max(cell.width().min(WIDEST_COLUMN)).max(*width);
                }
            }
        }
        if self.widths != before {
            rows.insert(0, names.iter().map(|name| &**name).collect());
        }
        rows.iter().map(|row| aligned_row(row, &self.widths, self.for_terminal)).collect()
    }
}
