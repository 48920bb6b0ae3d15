//! The cells of one sheet, and their text.

use std::collections::BTreeMap;

use calamine::Data;

use super::{Outcome, Refusal};

/// A row and a column, counted from 0.
pub type Position = (u32, u32);

/// Cells that are shown as one.
#[derive(Clone, Copy)]
pub struct Merge {
    pub first: Position,
    pub last_row: u32,
}

pub struct Sheet {
    cells: BTreeMap<Position, String>,
    /// The first row with a formula whose value the file does not hold.
    pub uncomputed_row: Option<u32>,
    limit: usize,
    size: usize,
}

/// What a cell costs in memory, beside its text.
pub const CELL_SIZE: usize = 32;

impl Sheet {
    pub fn new(limit: usize) -> Self {
        Self { cells: BTreeMap::new(), uncomputed_row: None, limit, size: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Whether it reads like a page of remarks: one column, mostly of several words.
    pub fn is_prose(&self) -> bool {
        let mut columns = self.cells.keys().map(|(_, column)| column);
        let first = columns.next();
        let phrases = self.cells.values().filter(|text| text.trim().contains(' ')).count();
        columns.all(|column| Some(column) == first) && 2 * phrases >= self.cells.len()
    }

    pub fn set(&mut self, position: Position, value: &Data) -> Outcome<()> {
        let text = match value {
            Data::DateTime(moment) if !moment.is_duration() => match moment.to_ymd_hms_milli() {
                (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, second, _) => {
                    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
                }
            },
            other => other.to_string(),
        };
        if text.trim().is_empty() { Ok(()) } else { self.insert(position, delimited(&text)) }
    }

    fn insert(&mut self, position: Position, text: String) -> Outcome<()> {
        self.size += CELL_SIZE + text.len();
        self.cells.insert(position, text);
        if self.size > self.limit { Err(Refusal::TooLarge) } else { Ok(()) }
    }

    /// A cell that is merged over several rows holds for each of them.
    pub fn fill_down(&mut self, Merge { first, last_row }: Merge) -> Outcome<()> {
        let Some(text) = self.cells.get(&first).cloned() else { return Ok(()) };
        (first.0..last_row).try_for_each(|above| self.insert((above + 1, first.1), text.clone()))
    }

    pub fn into_text(self) -> Outcome<String> {
        if let Some(row) = self.uncomputed_row {
            return Err(Refusal::Unreadable(format!(
                "has a formula without its value in row {}; open and save it in a spreadsheet program",
                u64::from(row) + 1
            )));
        }
        let mut text = String::new();
        let mut last: Position = (0, 0);
        for ((row, column), cell) in self.cells {
            let line_ends = (row - last.0) as usize;
            let tabs = if row == last.0 { column - last.1 } else { column } as usize;
            if text.len().saturating_add(line_ends).saturating_add(tabs) > self.limit {
                return Err(Refusal::TooLarge);
            }
            text.extend(std::iter::repeat_n('\n', line_ends));
            text.extend(std::iter::repeat_n('\t', tabs));
            text.push_str(&cell);
            last = (row, column);
        }
        Ok(text + "\n")
    }
}

/// A cell as [`Dialect`](crate::text::Dialect) reads it back.
fn delimited(text: &str) -> String {
    let text = text.trim_matches('\t').replace("\r\n", "\r").replace('\n', "\r");
    if text.contains(['\t', '\r', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
