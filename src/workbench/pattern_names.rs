//! The pattern of a lexeme's stem, as grammarians write it.

use crate::grammar::{Grammar, Shape, Sublexicon};
use crate::lookup::SymbolWord;

/// Each sublexicon of lexemes, with its number and its shapes.
pub struct PatternNames<'a>(Vec<(usize, &'a Sublexicon, Vec<Shape>)>);

impl<'a> PatternNames<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let with_shapes = |(at, one): (usize, &'a Sublexicon)| {
            Some((at, one, one.class.as_ref()?.shapes(&grammar.vocabulary.features)))
        };
        Self(grammar.sublexica().iter().enumerate().filter_map(with_shapes).collect())
    }

    pub fn has_lexeme(&self, word: &SymbolWord) -> bool {
        self.0.iter().any(|(at, sublexicon, _)| word.morphemes.of(*at, sublexicon.tape).next().is_some())
    }

    /// `None` for a whole stem, and for a word without a lexeme.
    pub fn of(&self, word: &SymbolWord) -> Option<&str> {
        self.0.iter().find_map(|(at, sublexicon, shapes)| {
            let forms = sublexicon.further_tapes.iter().map(|&tape| word.morphemes.of(*at, tape).next());
            let forms: Vec<_> = forms.collect::<Option<_>>()?;
            let shape = shapes.iter().find(|shape| !shape.name.is_empty() && shape.forms == forms)?;
            Some(shape.name.as_str())
        })
    }
}
