//! Matching a pattern by trying every way.

use std::collections::BTreeSet;

use crate::grammar::{BOUNDARY, Pattern, Symbol, Tuple};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item<'a> {
    Symbol(Symbol),
    Tuple(&'a Tuple),
    MorphemeEdge,
    WordEdge,
}

pub fn items(symbols: &[Symbol]) -> Vec<Item<'static>> {
    symbols
        .iter()
        .map(|&symbol| if symbol == BOUNDARY { Item::MorphemeEdge } else { Item::Symbol(symbol) })
        .collect()
}

/// Whether a rewrite rule's left context holds after `surface`, which starts a morpheme too.
pub fn holds_after_surface(left: &Pattern, surface: &[Symbol]) -> bool {
    holds_before(left, &items(&[&[BOUNDARY], surface].concat()))
}

/// Whether its right context holds before `surface`, which ends one.
pub fn holds_before_surface(right: &Pattern, surface: &[Symbol]) -> bool {
    holds_after(right, &items(&[surface, &[BOUNDARY]].concat()))
}

/// Where a match of `pattern` that starts at `start` can end.
pub fn ends(pattern: &Pattern, items: &[Item], start: usize) -> BTreeSet<usize> {
    let from = |part: &Pattern, starts: &BTreeSet<usize>| {
        starts.iter().flat_map(|&at| ends(part, items, at)).collect()
    };
    let one = |fits: bool| fits.then_some(start + 1).into_iter().collect();
    match (pattern, items.get(start)) {
        (Pattern::Symbols(symbols), Some(Item::Symbol(symbol))) => one(symbols.contains(symbol)),
        (Pattern::Tuple(sets), Some(Item::Tuple(tuple))) => one(sets
            .iter()
            .zip(*tuple)
            .all(|(set, symbol)| set.as_ref().is_none_or(|set| set.contains(symbol)))),
        (Pattern::Any, Some(Item::Symbol(_) | Item::Tuple(_)))
        | (Pattern::MorphemeBoundary, Some(Item::MorphemeEdge))
        | (Pattern::WordBoundary, Some(Item::WordEdge)) => one(true),
        (Pattern::Sequence(parts), _) => {
            parts.iter().fold([start].into(), |starts, part| from(part, &starts))
        }
        (Pattern::Union(parts), _) => parts.iter().flat_map(|part| ends(part, items, start)).collect(),
        (Pattern::Intersection(parts), _) => {
            parts.iter().map(|part| ends(part, items, start)).reduce(|a, b| &a & &b).unwrap_or_default()
        }
        (Pattern::Difference(a, b), _) => &ends(a, items, start) - &ends(b, items, start),
        (Pattern::Star(inner), _) => {
            let mut reached = BTreeSet::from([start]);
            loop {
                let further: BTreeSet<usize> = from(inner, &reached);
                if further.is_subset(&reached) {
                    return reached;
                }
                reached.extend(further);
            }
        }
        _ => BTreeSet::new(),
    }
}

/// Whether `items`, all of a word before some place, end in a match.
pub fn holds_before(pattern: &Pattern, items: &[Item]) -> bool {
    let ends_in_match =
        |items: &Vec<Item>| (0..=items.len()).any(|at| ends(pattern, items, at).contains(&items.len()));
    readings(pattern, &[&[Item::WordEdge], items].concat()).iter().any(ends_in_match)
}

/// Whether `items`, all of a word after some place, begin with a match.
pub fn holds_after(pattern: &Pattern, items: &[Item]) -> bool {
    readings(pattern, &[items, &[Item::WordEdge]].concat())
        .iter()
        .any(|items| !ends(pattern, items, 0).is_empty())
}

/// `items` with any of the morpheme boundaries overlooked.
fn readings<'a>(pattern: &Pattern, items: &[Item<'a>]) -> Vec<Vec<Item<'a>>> {
    let names_edge = pattern.names_boundary();
    items.iter().fold(vec![Vec::new()], |mut readings, &item| {
        let with_item: Vec<_> = readings.iter().map(|reading| [reading, &[item][..]].concat()).collect();
        if item != Item::MorphemeEdge {
            return with_item;
        }
        if names_edge {
            readings.extend(with_item);
        }
        readings
    })
}
