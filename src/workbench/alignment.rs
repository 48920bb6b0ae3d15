//! Which symbol of a string became which of another.
//!
//! A transducer says what a rule makes of a word, but not of each symbol. So the two strings are aligned at the
//! least cost. [`Alignment`](crate::automata::Alignment) gives all replacements one cost; here it is cheaper to
//! replace a letter by a letter, and a point by a point:
//!
//! ```text
//!     q H u l      H is written with a letter, and so is ū
//!     q ū · l
//! ```

use crate::grammar::{BOUNDARY, Symbol, Symbols};
use crate::text::is_mark;

/// The cost of adding or dropping a symbol.
const GAP: usize = 2;

/// For each symbol of `after`, the position in `before` of the one that it comes from. An added symbol has none.
pub fn sources(before: &[Symbol], after: &[Symbol], symbols: &Symbols) -> Vec<Option<usize>> {
    // `costs[i][j]` is that of aligning `before[i..]` with `after[j..]`.
    let mut costs = vec![vec![0; after.len() + 1]; before.len() + 1];
    let paired = |costs: &[Vec<usize>], i: usize, j: usize| {
        Some(replacement_cost(*before.get(i)?, *after.get(j)?, symbols)? + costs[i + 1][j + 1])
    };
    let dropped = |costs: &[Vec<usize>], i: usize, j: usize| Some(costs.get(i + 1)?[j] + GAP);
    let added = |costs: &[Vec<usize>], i: usize, j: usize| Some(costs[i].get(j + 1)? + GAP);
    for i in (0..=before.len()).rev() {
        for j in (0..=after.len()).rev() {
            let choices = [paired(&costs, i, j), dropped(&costs, i, j), added(&costs, i, j)];
            costs[i][j] = choices.into_iter().flatten().min().unwrap_or(0);
        }
    }
    let mut sources = Vec::new();
    let mut i = 0;
    while sources.len() < after.len() {
        let j = sources.len();
        let least = Some(costs[i][j]);
        if paired(&costs, i, j) == least {
            sources.push(Some(i));
            i += 1;
        } else if dropped(&costs, i, j) == least {
            i += 1;
        } else {
            sources.push(None);
        }
    }
    sources
}

/// `None` if the one cannot become the other.
fn replacement_cost(old: Symbol, new: Symbol, symbols: &Symbols) -> Option<usize> {
    if old == new {
        return Some(0);
    }
    if old == BOUNDARY || new == BOUNDARY {
        return None;
    }
    let letters = |symbol| -> Vec<char> {
        let spelling = symbols.declared(symbol).map_or("", |declared| &declared.spelling);
        spelling.chars().filter(|&c| !is_mark(c)).collect()
    };
    let old_letters = letters(old);
    let new_letters = letters(new);
    if old_letters.iter().any(|letter| new_letters.contains(letter)) {
        Some(1)
    } else if old_letters.is_empty() == new_letters.is_empty() {
        Some(2)
    } else {
        Some(3)
    }
}
