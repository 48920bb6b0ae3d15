//! Columns of text for a terminal.

use unicode_width::UnicodeWidthStr;

use super::is_right_to_left;

/// One line of a table, without the columns of width 0.
pub fn aligned_row(cells: &[&str], widths: &[usize], for_terminal: bool) -> String {
    // Without a mark between them, a terminal would swap two neighbouring right-to-left cells.
    let guard = if cells.iter().any(|cell| is_right_to_left(cell)) && for_terminal { "\u{200E}" } else { "" };
    let shown = cells.iter().zip(widths).filter(|(_, width)| **width > 0);
    let line: String = shown
        .map(|(cell, width)| {
            format!("{guard}{cell}{guard}{}", " ".repeat(width.saturating_sub(cell.width()) + 2))
        })
        .collect();
    line.trim_end_matches([' ', '\u{200E}']).to_owned() + "\n"
}
