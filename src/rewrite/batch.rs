//! What the constructions share: a rule's parts as automata, over as few symbols as will do.

use crate::automata::{Calculus, EPSILON, Fsa, Label, Outcome, State, input_of, output_of, pair};
use crate::grammar::{Regular, Rewrite, Symbol};

/// One `φ → ψ / λ _ ρ`. All four are minimal.
pub struct Part {
    pub centre: Fsa,
    /// φ.
    pub domain: Fsa,
    /// The whole word before an application.
    pub left: Fsa,
    /// The whole word after it.
    pub right: Fsa,
}

/// A rule that runs from left to right, or simultaneously.
pub struct Batch<'a> {
    pub rule: &'a Rewrite,
    pub parts: Vec<Part>,
    pub regular: Regular<'a>,
    pub calculus: &'a Calculus,
    pub alphabet: &'a [Symbol],
    /// Left contexts are matched on the input, and not on the output.
    pub simultaneous: bool,
}

/// Something that a rule's author would want to know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// An obligatory insertion feeds itself for ever, and so this input has no output.
    Filters(Vec<Symbol>),
    /// The violable constraint of this rank lets candidates through that are not the best.
    Inexact(usize),
}

impl Part {
    pub fn new(centre: Fsa, left: Fsa, right: Fsa, calculus: &Calculus) -> Outcome<Self> {
        Ok(Self { domain: calculus.minimal(&centre.domain())?, centre, left, right })
    }

    pub fn inserts(&self) -> bool {
        self.domain.is_final(State::START)
    }
}

/// `relation` with every label past `last` made ε, on both sides.
pub fn without_markers(relation: &Fsa, last: Symbol) -> Fsa {
    let plain = |label| if label > last { EPSILON } else { label };
    relation.relabel(|label| [pair(plain(input_of(label)), plain(output_of(label)))])
}

impl Batch<'_> {
    /// The labels after it are free for markers.
    pub fn last_symbol(&self) -> Label {
        self.alphabet.last().copied().unwrap_or(EPSILON)
    }
}
