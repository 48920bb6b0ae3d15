//! Patterns as automata.

use crate::automata::{Calculus, EPSILON, Fsa, Label, Outcome, State};
use crate::grammar::{OPEN, Pattern, Tuple};

/// The label for `+` in the automaton of a context.
pub const MORPHEME_EDGE: Label = Label(u32::MAX - 1);
const WORD_EDGE: Label = Label(u32::MAX);

/// An alphabet to read patterns over.
pub struct Regular<'a> {
    pub calculus: &'a Calculus,
    /// What `.` stands for, in rising order.
    pub alphabet: &'a [Label],
    /// Where the labels stand for tuples, label `n` is `tuples[n - 1]`.
    pub tuples: &'a [Tuple],
}

impl Regular<'_> {
    pub fn language(&self, pattern: &Pattern) -> Outcome {
        let parts = || pattern.parts().iter().map(|part| self.language(part)).collect::<Outcome<Vec<_>>>();
        match pattern {
            Pattern::Symbols(symbols) => {
                let is_known =
                    |symbol: &Label| *symbol >= OPEN || self.alphabet.binary_search(symbol).is_ok();
                Ok(Fsa::one_of(symbols.iter().copied().filter(is_known)))
            }
            Pattern::Tuple(_) => Ok(Fsa::one_of(
                Label::FIRST
                    .onwards()
                    .zip(self.tuples)
                    .filter(|(_, tuple)| pattern.fits(tuple))
                    .map(|(label, _)| label),
            )),
            Pattern::Any => Ok(Fsa::one_of(self.alphabet.iter().copied())),
            Pattern::MorphemeBoundary => Ok(Fsa::string(&[MORPHEME_EDGE])),
            Pattern::WordBoundary => Ok(Fsa::string(&[WORD_EDGE])),
            Pattern::Sequence(_) => Ok(Fsa::concat(parts()?)),
            Pattern::Union(_) => self.calculus.minimal(&Fsa::union(parts()?)),
            Pattern::Intersection(_) => {
                let mut parts = parts()?;
                self.calculus.intersect_all(parts.remove(0), parts.into_iter().map(Ok))
            }
            Pattern::Difference(a, b) => self.calculus.difference(&self.language(a)?, &self.language(b)?),
            Pattern::Star(inner) => Ok(self.language(inner)?.star()),
            Pattern::Cross(input, _) => self.language(input),
        }
    }

    /// A pattern over pairs, in which a symbol alone stands for itself on both sides.
    pub fn relation(&self, pattern: &Pattern) -> Outcome {
        let parts = || pattern.parts().iter().map(|part| self.relation(part)).collect::<Outcome<Vec<_>>>();
        match pattern {
            Pattern::Cross(input, output) => {
                self.calculus.cross(&self.language(input)?, &self.language(output)?)
            }
            Pattern::Sequence(_) => Ok(Fsa::concat(parts()?)),
            Pattern::Union(_) => Ok(Fsa::union(parts()?)),
            Pattern::Star(inner) => Ok(self.relation(inner)?.star()),
            _ => Ok(self.language(pattern)?.identity()),
        }
    }

    /// The beginnings of words that end in a match: a left context, whole.
    pub fn before(&self, pattern: &Pattern) -> Outcome {
        let edged =
            self.calculus.minimal(&Fsa::concat([self.anything(), self.across_morphemes(pattern)?]))?;
        let inside =
            edged.step(State::START, WORD_EDGE).map_or_else(Fsa::nothing, |start| edged.starting_at(start));
        self.without_word_edges(&inside)
    }

    /// The ends of words that begin with a match: a right context, whole.
    pub fn after(&self, pattern: &Pattern) -> Outcome {
        let edged =
            self.calculus.minimal(&Fsa::concat([self.across_morphemes(pattern)?, self.anything()]))?;
        let may_end = |state| edged.step(state, WORD_EDGE).is_some_and(|end| edged.is_final(end));
        self.without_word_edges(&edged.with_finals(may_end))
    }

    /// The words that hold a match.
    pub fn holding(&self, pattern: &Pattern) -> Outcome {
        self.words_in(&Fsa::concat([self.anything(), self.language(pattern)?, self.anything()]))
    }

    /// The words that end in a match whose last part is `#`.
    pub fn ending_at_edge(&self, pattern: &Pattern) -> Outcome {
        self.words_in(&Fsa::concat([self.anything(), self.language(pattern)?]))
    }

    /// The words that are in `edged` with `#` on both sides.
    fn words_in(&self, edged: &Fsa) -> Outcome {
        let word =
            [Fsa::string(&[WORD_EDGE]), Fsa::any_string(self.alphabet.to_vec()), Fsa::string(&[WORD_EDGE])];
        let found = self.calculus.intersect(&Fsa::concat(word), edged)?;
        self.calculus.minimal(&found.relabel(|label| [if label == WORD_EDGE { EPSILON } else { label }]))
    }

    /// A context looks across morpheme boundaries, and sees only those that it names.
    fn across_morphemes(&self, pattern: &Pattern) -> Outcome {
        Ok(self.calculus.minimal(&self.language(pattern)?)?.insert(&[MORPHEME_EDGE]))
    }

    fn anything(&self) -> Fsa {
        Fsa::any_string(self.alphabet.iter().copied().chain([MORPHEME_EDGE, WORD_EDGE]))
    }

    fn without_word_edges(&self, fsa: &Fsa) -> Outcome {
        self.calculus.minimal(&fsa.relabel(|label| (label != WORD_EDGE).then_some(label)))
    }
}
