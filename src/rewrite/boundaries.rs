//! Rewrite rules on strings that show their morpheme boundaries.
//!
//! A [`BOUNDARY`] is one more symbol to the constructions, and each part of a rule is changed so that
//! it looks across those that it does not name. With `+` for the boundary:
//!
//! ```text
//!     a b -> c              a + b   gives   c +        a boundary inside a match moves to its end
//!     0 -> i / t _ t        t + t   gives   t + i t    an insertion goes past the boundary,
//!     0 -> i / t _ + t      t + t   gives   t i + t    unless the context needs it ahead
//! ```
//!
//! Between two rules, no string has a boundary at its edge or two in a row.

use super::batch::Part;
use crate::automata::{Builder, Calculus, EPSILON, Fsa, Outcome, State, input_of, output_of, pair};
use crate::grammar::{BOUNDARY, MORPHEME_EDGE, Symbol};

/// How far a match has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Matched {
    Nothing,
    Symbols,
    /// A boundary was read last, and a symbol must follow.
    UpToBoundary,
    AcrossBoundary,
}

/// The parts that do the work of one: what it inserts, and what it replaces. The contexts have
/// [`MORPHEME_EDGE`] where they allow a boundary.
pub fn parts(centre: &Fsa, left: &Fsa, right: &Fsa, calculus: &Calculus) -> Outcome<Vec<Part>> {
    let as_symbol = |side: Fsa| {
        calculus.minimal(&side.relabel(|label| [if label == MORPHEME_EDGE { BOUNDARY } else { label }]))
    };
    // The edges of the word are boundaries too, though the string does not show them.
    let left = as_symbol(
        left.step(State::START, MORPHEME_EDGE).map_or_else(Fsa::nothing, |start| left.starting_at(start)),
    )?;
    let right = as_symbol(
        right.with_finals(|state| right.step(state, MORPHEME_EDGE).is_some_and(|end| right.is_final(end))),
    )?;
    let last_chance = calculus.difference(&right, &Fsa::concat([&Fsa::string(&[BOUNDARY]), &right]))?;
    let insertion = calculus.compose(&Fsa::empty_string(), centre)?;
    let mut parts = Vec::new();
    for (centre, right) in [(insertion, last_chance), (across_boundaries(centre, calculus)?, right)] {
        if !centre.accepts_nothing() {
            parts.push(Part::new(centre, left.clone(), right, calculus)?);
        }
    }
    Ok(parts)
}

/// `centre` on inputs that are not empty, and may have boundaries inside.
fn across_boundaries(centre: &Fsa, calculus: &Calculus) -> Outcome {
    // `None` is the state after the boundary has been written again.
    let relation = calculus.explore(Some((State::START, Matched::Nothing)), |&key, moves| {
        let Some((state, matched)) = key else { return Ok(true) };
        for arc in centre.arcs(state) {
            let next = match (matched, input_of(arc.label)) {
                (Matched::UpToBoundary, EPSILON) => continue,
                (_, EPSILON) => matched,
                (Matched::Nothing | Matched::Symbols, _) => Matched::Symbols,
                (Matched::UpToBoundary | Matched::AcrossBoundary, _) => Matched::AcrossBoundary,
            };
            moves.push((arc.label, Some((arc.target, next))));
        }
        if matches!(matched, Matched::Symbols | Matched::AcrossBoundary) {
            moves.push((pair(BOUNDARY, EPSILON), Some((state, Matched::UpToBoundary))));
        }
        if matched == Matched::AcrossBoundary && centre.is_final(state) {
            moves.push((pair(EPSILON, BOUNDARY), None));
        }
        Ok(matched == Matched::Symbols && centre.is_final(state))
    })?;
    calculus.minimal(&relation)
}

/// A transducer that knows no boundaries, made to copy each just before the symbol that follows it.
pub fn passing(transducer: &Fsa, last_symbol: Symbol, calculus: &Calculus) -> Outcome {
    let relation = calculus.explore((State::START, false), |&(state, is_after_boundary), moves| {
        for arc in transducer.arcs(state) {
            if !is_after_boundary || input_of(arc.label) != EPSILON {
                moves.push((arc.label, (arc.target, false)));
            }
        }
        moves.push((pair(BOUNDARY, BOUNDARY), (state, true)));
        Ok(!is_after_boundary && transducer.is_final(state))
    })?;
    calculus.compose(&relation, &tidying(last_symbol))
}

/// Drops the boundaries at the edges of a string, and makes one of several in a row.
pub fn tidying(last_symbol: Symbol) -> Fsa {
    let [start, inside, after_boundary, before_symbol] = [0, 1, 2, 3].map(State);
    let mut builder = Builder::with_states(4);
    for state in [start, inside, after_boundary] {
        builder.set_final(state, true);
        builder.add_arc(state, pair(BOUNDARY, EPSILON), if state == start { start } else { after_boundary });
    }
    builder.add_arc(after_boundary, pair(EPSILON, BOUNDARY), before_symbol);
    for state in [start, inside, before_symbol] {
        last_symbol.and_earlier().for_each(|symbol| builder.add_arc(state, pair(symbol, symbol), inside));
    }
    builder.finish()
}

/// `transducer` without the boundaries of its output.
pub fn erasing(transducer: &Fsa, calculus: &Calculus) -> Outcome {
    let erased = |label| [if output_of(label) == BOUNDARY { pair(input_of(label), EPSILON) } else { label }];
    calculus.minimal(&transducer.relabel(erased))
}
