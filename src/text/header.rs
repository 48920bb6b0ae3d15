//! The header of a table: finding it below any titles, and knowing it when it comes again.

use rustc_hash::FxHashSet;

use super::suggest::loosely;
use super::{Cell, Dialect, Row, abridged};

#[derive(Clone, Debug)]
pub struct Header {
    pub dialect: Dialect,
    pub row: Row,
    /// The names that the reader of the table knows, in loose spelling.
    known: FxHashSet<String>,
    /// Its own, in the same.
    own: Vec<String>,
}

impl Header {
    /// The header is looked for in this many lines.
    pub const MOST_LINES: usize = 30;

    /// The first line that has some of `names` and is no title; failing any, the first of all.
    pub fn find(text: &str, names: &[&str]) -> Option<Self> {
        let known: FxHashSet<String> = names.iter().map(|name| loosely(name)).collect();
        let mut header: Option<Self> = None;
        let mut start = 0;
        for line in text.split_inclusive('\n').take(Self::MOST_LINES) {
            let up_to_here = &text[..start + line.len()];
            if let Some(candidate) = Self::of_line(up_to_here, start, &known)
                && header.as_ref().is_none_or(|above| above.is_title_of(&candidate, up_to_here))
            {
                header = Some(candidate);
            }
            start += line.len();
        }
        header
    }

    /// The line at `start`, read with the separator that finds the most names, or else the most cells.
    fn of_line(text: &str, start: usize, known: &FxHashSet<String>) -> Option<Self> {
        let readings = Dialect::ALL.into_iter().filter_map(|dialect| {
            let row = dialect.rows(text, start, None).next()?;
            let own = row.cells.iter().map(|cell| loosely(&cell.text)).collect();
            Some(Self { dialect, row, own, known: known.clone() })
        });
        readings.rev().max_by_key(|header| (header.known_count(), header.row.filled().count()))
    }

    /// A row of data may hold names too, as the gloss `number` does. So `below` is the real header
    /// only if it has more names and could not be a row of this one.
    fn is_title_of(&self, below: &Self, text: &str) -> bool {
        if below.known_count() <= self.known_count() {
            return false;
        }
        let Some(as_row) = self.dialect.rows(text, below.row.range.start, None).next() else { return false };
        let mut columns = self.row.cells.iter().zip(&as_row.cells);
        let has_only_names = columns.all(|(name, cell)| !self.is_known(name) || self.is_known(cell));
        self.row.filled().count() == 1 || as_row.width() > self.row.width() || has_only_names
    }

    fn is_known(&self, cell: &Cell) -> bool {
        self.known.contains(&loosely(&cell.text))
    }

    /// How many of the names that were looked for it has.
    pub fn known_count(&self) -> usize {
        self.row.filled().filter(|cell| self.is_known(cell)).count()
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

    /// Whether `cell` shows that its row is neither empty nor a header.
    pub fn is_data(&self, cell: &Cell) -> bool {
        if cell.is_blank() {
            return false;
        }
        let text = loosely(&cell.text);
        !self.known.contains(&text) && !self.own.contains(&text)
    }

    /// The rows of `text` from `start`, each with one cell for each column. Where two files were
    /// joined, the same header is passed over, and another is a fault.
    pub fn rows<'a>(&'a self, text: &'a str, start: usize) -> impl Iterator<Item = Row> + 'a {
        let own = &self.own;
        self.dialect.rows(text, start, Some(own.len())).filter_map(move |mut row| {
            if row.cells.iter().any(|cell| self.is_data(cell)) {
                return Some(row);
            }
            let names: Vec<String> = row.cells.iter().map(|cell| loosely(&cell.text)).collect();
            if names == *own && row.fault.is_none() {
                return None;
            }
            let different: FxHashSet<&String> = names.iter().filter(|name| !name.is_empty()).collect();
            if names == *own || different.len() > 1 {
                row.fault = Some("this is a second header with other columns; keep the tables apart".into());
            }
            Some(row)
        })
    }
}
