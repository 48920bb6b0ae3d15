//! Dividing delimited text into rows and cells. The text has `\n` for line ends, and `\r` for a line
//! break inside a spreadsheet's cell, so that lines still count as rows.
//!
//! The `csv` crate is not used: messages need the place of each cell, and a stray quotation mark
//! must not swallow rows, where that crate takes all up to the next one as one cell.

use std::ops::Range;

use super::clean;

/// May stand around a quoted cell. A byte-order mark gets there when two files are joined.
const PADDING: [char; 2] = [' ', '\u{FEFF}'];

#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    separator: char,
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
    /// Why the row cannot be used.
    pub fault: Option<String>,
    /// Why the row may not be what its author meant.
    pub doubt: Option<&'static str>,
}

/// What a quotation mark does that has a cell to itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LoneQuote {
    OpensCell,
    IsDitto,
}

/// One way to divide a row.
struct Division {
    cells: Vec<Range<usize>>,
    /// Every quoted cell closes. A row in which one does not ends with its line.
    is_closed: bool,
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

impl Row {
    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_blank())
    }

    /// The number of cells up to the last that holds something.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_blank()).map_or(0, |last| last + 1)
    }
}

impl Division {
    fn end(&self) -> usize {
        self.cells[self.cells.len() - 1].end
    }
}

impl Dialect {
    pub const COMMAS: Self = Self { separator: ',' };
    /// The last two are the comma and the semicolon of Arabic keyboards.
    pub const ALL: [Self; 5] = [
        Self { separator: '\t' },
        Self::COMMAS,
        Self { separator: ';' },
        Self { separator: '\u{60C}' },
        Self { separator: '\u{61B}' },
    ];

    pub fn separator(self) -> char {
        self.separator
    }

    /// Whether `text` may stop inside a quoted cell.
    pub fn is_open(self, text: &str) -> bool {
        let mut start = if text.contains('"') { 0 } else { text.len() };
        while start < text.len() {
            let division = self.divide(text, start, LoneQuote::OpensCell);
            if !division.is_closed {
                return true;
            }
            start = division.end() + 1;
        }
        false
    }

    /// The rows from `start` that are not empty. With a `width`, each has that many cells.
    pub fn rows(self, text: &str, mut start: usize, width: Option<usize>) -> impl Iterator<Item = Row> {
        std::iter::from_fn(move || {
            while start < text.len() {
                let mut row = self.row(text, start, width);
                start = row.range.end + 1;
                let filled = row.width();
                if let Some(width) = width {
                    if filled > width && row.fault.is_none() {
                        row.fault = Some(format!("the row has {filled} cells, and the header has {width}"));
                    }
                    row.cells
                        .resize(width, Cell { text: String::new(), range: row.range.end..row.range.end });
                }
                if filled > 0 {
                    return Some(row);
                }
            }
            None
        })
    }

    fn row(self, text: &str, start: usize, width: Option<usize>) -> Row {
        let mut division = self.divide(text, start, LoneQuote::OpensCell);
        let mut doubt = None;
        if let Some(width) = width
            && text[start..division.end()].contains('"')
        {
            if let Some(with_dittos) = self.with_dittos(text, start, &division, width) {
                division = with_dittos;
                doubt = Some(
                    "a quotation mark that stands alone is read as text, and does not repeat the cell above",
                );
            } else if self.swallows_rows(text, &division, width) {
                doubt = Some(
                    "a quoted cell runs on over lines that look like rows; if they are rows, remove its quotation marks",
                );
            }
        }
        let cell = |range: &Range<usize>| Cell { text: unquoted(&text[range.clone()]), range: range.clone() };
        Row {
            cells: division.cells.iter().map(cell).collect(),
            range: start..division.end(),
            fault: (!division.is_closed).then(|| "a quotation mark opens a cell and is never closed".into()),
            doubt,
        }
    }

    /// The row with its lone quotation marks as text, if that makes more sense than `quoted` does.
    fn with_dittos(self, text: &str, start: usize, quoted: &Division, width: usize) -> Option<Division> {
        let dittos = self.divide(text, start, LoneQuote::IsDitto);
        let first = dittos.cells.iter().position(|cell| text[cell.clone()].trim_matches(PADDING) == "\"")?;
        let opened = text[quoted.cells.get(first)?.clone()].trim_matches(PADDING);
        let before_close = opened.strip_suffix('"').unwrap_or(opened).trim_end_matches(PADDING);
        let ends_at_another = opened.contains('\n') && before_close.ends_with(self.separator);
        let restores_width = quoted.cells.len() != width && dittos.cells.len() == width;
        let is_better =
            !quoted.is_closed || ends_at_another || restores_width || self.swallows_rows(text, quoted, width);
        is_better.then_some(dittos)
    }

    /// Whether a quoted cell of `division` runs over lines that would pass for rows of their own.
    fn swallows_rows(self, text: &str, division: &Division, width: usize) -> bool {
        let is_full = |line: &str| line.split(self.separator).count() >= width;
        let mut lines = text[division.cells[0].start..division.end()].lines();
        // A short row gives itself away only by a tab: a comma is common in a gloss.
        let has_tabs = |cell: &str| self.separator == '\t' && cell.contains('\n') && cell.contains('\t');
        lines.next().is_some_and(is_full) && lines.any(is_full)
            || division.cells.iter().any(|cell| has_tabs(&text[cell.clone()]))
    }

    fn divide(self, text: &str, mut start: usize, lone_quote: LoneQuote) -> Division {
        let ends = [self.separator, '\n'];
        let ends_cell = |at: usize| {
            text[at..].trim_start_matches(PADDING).chars().next().is_none_or(|c| ends.contains(&c))
        };
        let mut division = Division { cells: Vec::new(), is_closed: true };
        loop {
            let mut from = text.len() - text[start..].trim_start_matches(PADDING).len();
            if text[from..].starts_with('"') && !(lone_quote == LoneQuote::IsDitto && ends_cell(from + 1)) {
                match closing_quote(text, from) {
                    Some(close) if ends_cell(close + 1) => from = close,
                    // As in `"be" or become`: the quotes are part of the text.
                    Some(close) if !text[from..close].contains(ends) => {}
                    _ => division.is_closed = false,
                }
            }
            let end = text[from..].find(ends).map_or(text.len(), |at| from + at);
            division.cells.push(start..end);
            if !text[end..].starts_with(self.separator) {
                return division;
            }
            start = end + self.separator.len_utf8();
        }
    }
}

fn closing_quote(text: &str, mut at: usize) -> Option<usize> {
    loop {
        at += 1 + text[at + 1..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        at += 1;
    }
}

fn unquoted(cell: &str) -> String {
    let trimmed = cell.trim_matches(PADDING);
    if trimmed.starts_with('"') && closing_quote(trimmed, 0) == Some(trimmed.len() - 1) {
        trimmed[1..trimmed.len() - 1].replace("\"\"", "\"").replace('\r', "\n")
    } else {
        cell.to_owned()
    }
}
