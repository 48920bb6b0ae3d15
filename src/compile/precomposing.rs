//! Composing the stages of a cascade ahead, for just the strings that words can have.
//!
//! A rule guesses at an application before it has seen the right context. In a lazy composition the
//! guesses of all rules multiply, and nearly all are dead ends. Composed one by one, each stage is
//! trimmed before the next. That stays small if it is done only for strings in which each two
//! neighbours stand side by side in some word: the Arabic verb's rules make about 1,000
//! states, and compile four times as fast for it.

use std::collections::BTreeMap;

use crate::automata::{Arc, Builder, Calculus, EPSILON, Fsa, Outcome, Overflow, State, output_of, pair};
use crate::grammar::Symbol;
use crate::rewrite::END;

/// A composition that needs more is left to be made lazily.
const MOST_STATES: usize = 20_000;

/// A set of the states of [`neighbourly_strings`]: the start, and one for each class of last symbol.
type Lasts = u128;

fn state_after(symbol: Symbol) -> State {
    State(1 + symbol.0 % (Lasts::BITS - 1))
}

fn only(state: State) -> Lasts {
    1 << state.0
}

/// Fewer transducers that do what `stages` do to the strings of `forms`.
pub fn precomposed(stages: &[&Fsa], forms: &Fsa, calculus: &Calculus) -> Outcome<Vec<Fsa>> {
    let bounded = calculus.with_at_most(MOST_STATES);
    let mut done = Vec::new();
    let mut so_far = calculus.minimal(forms)?.identity();
    let mut written = outputs(&so_far);
    for &stage in stages {
        if only_copies(stage, &written) {
            continue;
        }
        match bounded.compose(&so_far, stage) {
            Ok(both) => so_far = both,
            Err(Overflow::States(_)) => done.push(std::mem::replace(&mut so_far, stage.clone())),
            Err(other) => return Err(other),
        }
        written = outputs(&so_far);
    }
    done.push(so_far);
    Ok(done)
}

/// The symbols that `transducer` can write.
fn outputs(transducer: &Fsa) -> Vec<Symbol> {
    let mut is_written = Vec::new();
    for symbol in transducer.all_arcs().map(|(_, arc)| output_of(arc.label).index()) {
        if symbol >= is_written.len() {
            is_written.resize(symbol + 1, false);
        }
        is_written[symbol] = true;
    }
    (1..is_written.len()).filter(|&symbol| is_written[symbol]).map(Symbol::at).collect()
}

/// Whether `stage` plainly does nothing to strings of `symbols`, as when its rule is for other words.
fn only_copies(stage: &Fsa, symbols: &[Symbol]) -> bool {
    let is_copied = |&symbol: &Symbol| {
        stage.arcs_reading(State::START, symbol)
            == [Arc { label: pair(symbol, symbol), target: State::START }]
    };
    stage.is_final(State::START)
        && stage.arcs_reading(State::START, EPSILON).is_empty()
        && symbols.iter().all(is_copied)
}

/// Holds all forms of `words`, and knows of a string only which symbol came last. `inputs` has each
/// label's part of a form.
pub fn neighbourly_strings(words: &Fsa, inputs: &[Vec<Symbol>]) -> Fsa {
    let mut lasts: Vec<Lasts> = vec![0; words.state_count()];
    lasts[State::START] = only(State::START);
    // For each label, what can come before it.
    let mut before: Vec<Lasts> = vec![0; inputs.len()];
    let mut pending = vec![State::START];
    while let Some(state) = pending.pop() {
        for arc in words.arcs(state) {
            before[arc.label] |= lasts[state];
            let last = inputs[arc.label].last().map_or(lasts[state], |&symbol| only(state_after(symbol)));
            if last & !lasts[arc.target] != 0 {
                lasts[arc.target] |= last;
                pending.push(arc.target);
            }
        }
    }
    let mut sources = BTreeMap::<Symbol, Lasts>::new();
    for (input, mut last) in inputs.iter().zip(before).filter(|(_, last)| *last != 0) {
        for &symbol in input {
            *sources.entry(symbol).or_default() |= last;
            last = only(state_after(symbol));
        }
    }
    let mut builder = Builder::with_states(Lasts::BITS as usize);
    for (symbol, states) in sources {
        for state in (0..Lasts::BITS).map(State).filter(|&state| states & only(state) != 0) {
            if symbol == END {
                builder.set_final(state, true);
            } else {
                builder.add_arc(state, symbol, state_after(symbol));
            }
        }
    }
    builder.finish()
}
