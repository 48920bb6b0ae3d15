//! Paradigms as plain text.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::{Grid, Paradigm};
use crate::text::{aligned_row, printable};

impl fmt::Display for Paradigm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}", self.heading)?;
        if !self.notes.is_empty() {
            writeln!(f, "{}", printable(&self.notes))?;
        }
        self.grids.iter().try_for_each(|grid| write_grid(grid, f))
    }
}

fn write_grid(grid: &Grid, f: &mut fmt::Formatter) -> fmt::Result {
    let mut rows: Vec<Vec<String>> = vec![[&[String::new()], &grid.columns[..]].concat()];
    for row in &grid.rows {
        rows.push(
            [row.name.clone()].into_iter().chain(row.cells.iter().map(|forms| forms.join(" / "))).collect(),
        );
    }
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..=grid.columns.len()).map(width).collect();
    writeln!(f, "\n{}", printable(&grid.title))?;
    for row in &rows {
        let line = aligned_row(&Vec::from_iter(row.iter().map(String::as_str)), &widths, f.alternate());
        if line != "\n" {
            write!(f, "  {line}")?;
        }
    }
    Ok(())
}
