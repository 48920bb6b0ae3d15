//! Tables as spreadsheets save them: any of three separators, quotes, padding, empty rows, and
//! titles above the header. The text has `\n` for line ends.
//!
//! The `csv` crate is not used: messages need the place of each cell, and an unclosed quotation
//! mark must be an error, where that crate takes the rest of the file as one cell.

use std::ops::Range;

use super::{abridged, clean, find_name};

/// The header is looked for in this many lines.
const HEADER_LINES: usize = 30;
const SEPARATORS: [u8; 3] = [b'\t', b',', b';'];

#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    separator: u8,
}

#[derive(Clone, Debug)]
pub struct Cell {
    /// Without its quotes, but with its padding.
    pub text: String,
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub range: Range<usize>,
    /// Why the row cannot be trusted.
    pub fault: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Header {
    pub dialect: Dialect,
    pub row: Row,
}

impl Cell {
    pub fn value(&self) -> String {
        clean(&self.text).trim().to_owned()
    }

    pub fn is_blank(&self) -> bool {
        !self.text.starts_with(|c: char| c.is_ascii_graphic()) && self.value().is_empty()
    }
}

impl AsRef<str> for Cell {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

impl Header {
    /// The line, read with the separator, that has the most of `names`; failing any, the first.
    pub fn find(text: &str, names: &[&str]) -> Option<Self> {
        let (mut best, mut start) = (None, 0);
        for line in text.split_inclusive('\n').take(HEADER_LINES) {
            for dialect in SEPARATORS.map(|separator| Dialect { separator }) {
                let Some(row) = dialect.rows(&text[..start + line.len()], start, usize::MAX).next() else {
                    continue;
                };
                let known =
                    row.cells.iter().filter(|cell| find_name(&cell.text, names.iter().copied()).is_some());
                let score = (known.count(), row.cells.iter().filter(|cell| !cell.text.is_empty()).count());
                let is_better = |(best, header): &((usize, usize), Self)| {
                    score.0 > best.0 || header.row.range.start == row.range.start && score > *best
                };
                if best.as_ref().is_none_or(is_better) {
                    best = Some((score, Self { dialect, row }));
                }
            }
            start += line.len();
        }
        best.map(|(_, header)| header)
    }

    pub fn names(&self) -> Vec<String> {
        self.row.cells.iter().map(Cell::value).collect()
    }

    /// A message about the lines above the header, if any of them holds text.
    pub fn titles(&self, file: &str, text: &str) -> Option<String> {
        let title =
            text[..self.row.range.start].lines().find(|line| line.chars().any(char::is_alphanumeric))?;
        Some(format!("{file}: passing over the title above the header, `{}`", abridged(title.trim())))
    }

    /// The rows of `text` from `start`, each with one cell for each column.
    pub fn rows<'a>(&self, text: &'a str, start: usize) -> impl Iterator<Item = Row> + use<'a> {
        self.dialect.rows(text, start, self.row.cells.len())
    }
}

impl Dialect {
    pub const COMMAS: Self = Self { separator: b',' };
    /// Whether `text` stops inside a quoted cell.
    pub fn is_open(self, text: &str) -> bool {
        let mut start = 0;
        while text.contains('"') && start < text.len() {
            let (ranges, is_closed) = self.cell_ranges(text, start);
            if !is_closed {
                return true;
            }
            start = ranges.last().map_or(text.len(), |last| last.end + 1);
        }
        false
    }

    /// The rows from `start` that are not empty, made `width` cells wide unless that is `usize::MAX`.
    pub fn rows(self, text: &str, mut start: usize, width: usize) -> impl Iterator<Item = Row> {
        let all = std::iter::from_fn(move || {
            let (ranges, is_closed) = (start < text.len()).then(|| self.cell_ranges(text, start))?;
            let range = start..ranges.last()?.end;
            start = range.end + 1;
            let cell = |range: Range<usize>| Cell { text: unquoted(&text[range.clone()]), range };
            let mut cells: Vec<Cell> = ranges.into_iter().map(cell).collect();
            let filled = cells.iter().rposition(|cell| !cell.is_blank()).map_or(0, |last| last + 1);
            let fault = if !is_closed {
                Some("a quotation mark opens a cell and is never closed".into())
            } else {
                (filled > width).then(|| format!("the row has {filled} cells, and the header has {width}"))
            };
            if width != usize::MAX {
                cells.resize(width, Cell { text: String::new(), range: range.end..range.end });
            }
            Some((filled > 0).then_some(Row { cells, range, fault }))
        });
        all.flatten()
    }

    /// The cells of the row at `start`, and whether its quotes close. A row whose quotes do not
    /// ends with its line, so that it cannot swallow the rows after it.
    fn cell_ranges(self, text: &str, mut start: usize) -> (Vec<Range<usize>>, bool) {
        let (bytes, mut ranges, mut is_closed) = (text.as_bytes(), Vec::new(), true);
        let ends_cell = |byte: &u8| *byte == self.separator || *byte == b'\n';
        loop {
            let mut from = start + bytes[start..].iter().take_while(|&&byte| byte == b' ').count();
            if bytes.get(from) == Some(&b'"') {
                match closing_quote(bytes, from) {
                    Some(close)
                        if bytes[close + 1..].iter().find(|&&byte| byte != b' ').is_none_or(ends_cell) =>
                    {
                        from = close;
                    }
                    // As in `"be" or become`: the quotes are part of the text.
                    Some(close) if !bytes[from..close].iter().any(ends_cell) => {}
                    _ => is_closed = false,
                }
            }
            let end = bytes[from..].iter().position(ends_cell).map_or(bytes.len(), |at| from + at);
            ranges.push(start..end);
            if bytes.get(end) != Some(&self.separator) {
                return (ranges, is_closed);
            }
            start = end + 1;
        }
    }
}

fn closing_quote(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += 1 + bytes[at + 1..].iter().position(|&byte| byte == b'"')?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 1;
    }
}

fn unquoted(cell: &str) -> String {
    let trimmed = cell.trim_matches(' ');
    let is_quoted =
        trimmed.starts_with('"') && closing_quote(trimmed.as_bytes(), 0) == Some(trimmed.len() - 1);
    if is_quoted { trimmed[1..trimmed.len() - 1].replace("\"\"", "\"") } else { cell.to_owned() }
}
