//! From lexemes as a lexicon writes them to their stems on the tapes.
//!
//! 1. [`fitting`] finds the pattern and vocalism of each stem that is given as a dictionary prints it.
//! 2. [`merging`] joins a lexeme that two files have.
//! 3. [`stems`] gives each stem its features, and adds the regular stems that no lexicon lists.

mod fitted;
mod fitting;
mod merging;
mod shapes;
mod stems;
#[cfg(test)]
mod tests;

use crate::compile::Compiler;
use crate::error::{Diagnostic, Result};
use crate::grammar::{Entry, Grammar, Lexeme, LexemeClass};
use crate::limits::Limits;
use crate::text::Report;

/// What one sublexicon of lexemes holds.
pub struct Lexemes {
    sublexicon: usize,
    lexemes: Vec<Lexeme>,
    stems: Vec<Entry>,
}

impl Lexemes {
    pub fn put_into(self, grammar: &mut Grammar) {
        let Some(lexicon) = &mut grammar.lexicon else { return };
        let sublexicon = &mut lexicon.sublexica[self.sublexicon];
        sublexicon.lexemes = self.lexemes;
        sublexicon.entries = self.stems;
        if let Some(class) = &mut sublexicon.class {
            class.written = Vec::new();
        }
    }
}

/// The lexemes of each sublexicon that some template uses, and the warnings about them.
pub fn lexemes(compiler: &Compiler, limits: &Limits) -> Result<(Vec<Lexemes>, Vec<Diagnostic>)> {
    let classes = classes_in_use(compiler.grammar);
    if classes.is_empty() {
        return Ok((Vec::new(), Vec::new()));
    }
    let included_grammars = Grammar::with_included_rules(compiler.sources, limits);
    let included: Vec<Compiler> =
        included_grammars.iter().map(|grammar| compiler.of_other(grammar)).collect();
    let report = Report::new(&compiler.sources.files);
    let mut all = Vec::new();
    for (sublexicon, class) in classes {
        let mut fitter = fitting::Fitter::new(compiler, &included, sublexicon, class, limits, &report);
        let mut fitted = Vec::new();
        for written in &class.written {
            fitted.extend(fitter.lexeme(written)?);
        }
        let mut lexemes = Lexemes { sublexicon, lexemes: Vec::new(), stems: Vec::new() };
        for lexeme in merging::merged(fitted) {
            stems::add(lexeme, class, &compiler.grammar.vocabulary, &mut lexemes);
        }
        all.push(lexemes);
    }
    Ok((all, report.finish()?))
}

/// Each with the number of its sublexicon.
fn classes_in_use(grammar: &Grammar) -> Vec<(usize, &LexemeClass)> {
    let Some(lexicon) = &grammar.lexicon else { return Vec::new() };
    lexicon.classes().filter(|&(sublexicon, _)| lexicon.is_in_a_template(sublexicon)).collect()
}
