//! From lexemes as a lexicon writes them to their stems on the tapes.
//!
//! 1. [`fitting`] finds the pattern and vocalism of each stem that is given as a dictionary prints it.
//! 2. [`merging`] joins a lexeme that two files have.
//! 3. [`stems`] gives each stem its features, and adds the regular stems that no lexicon lists.

mod fitted;
mod fitting;
mod merging;
mod shapes;
mod spellers;
mod stems;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::fitted::Fitted;
use self::fitting::{Fitter, Remark};
use self::spellers::{Kind, PURPOSES, Speller, Spellers};
use crate::compile::Compiler;
use crate::error::{Diagnostic, Result};
use crate::grammar::{Entry, Grammar, Lexeme, LexemeClass, Vocabulary, WrittenLexeme};
use crate::limits::Limits;
use crate::parallel;
use crate::text::Report;

/// A thread takes at least this many lexemes at a time.
const LEAST_SHARE: usize = 250;
/// Within a share, fitting gains by what look-up remembers.
const MOST_SHARES: usize = 12;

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
            class.written = Arc::default();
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
    let included = included_grammars.iter().map(|grammar| compiler.of_other(grammar));
    let rule_sets: Vec<Compiler> = [compiler.aside()].into_iter().chain(included).collect();
    // All need the rules at once.
    rule_sets[0].rules()?;
    let of_class = |(sublexicon, class)| -> Result<(Lexemes, Vec<Remark>)> {
        let (fitted, remarks) = fit_all(&Spellers::new(&rule_sets, sublexicon, class, limits))?;
        Ok((with_stems(merging::merged(fitted), sublexicon, class, &compiler.grammar.vocabulary), remarks))
    };
    let report = Report::new(&compiler.sources.files);
    let mut all = Vec::new();
    for outcome in parallel::map(classes, of_class) {
        let (lexemes, remarks) = outcome?;
        all.push(lexemes);
        for remark in remarks {
            match remark {
                Remark::Error(span, message) => report.error(span, message),
                Remark::Warning(span, message) => report.warn(span, message),
            }
        }
    }
    Ok((all, report.finish()?))
}

fn share_of(lexemes: usize) -> usize {
    LEAST_SHARE.max(lexemes.div_ceil(MOST_SHARES))
}

fn with_stems(
    fitted: Vec<Fitted>,
    sublexicon: usize,
    class: &LexemeClass,
    vocabulary: &Vocabulary,
) -> Lexemes {
    let size = share_of(fitted.len());
    let firsts = (0..fitted.len()).step_by(size);
    let mut rest = fitted.into_iter();
    let shares = firsts.map(|first| (first, Vec::from_iter(rest.by_ref().take(size))));
    let shares = parallel::map(shares, |(first, lexemes)| {
        let mut share = stems::Share::default();
        for (number, lexeme) in (first..).zip(lexemes) {
            stems::add(lexeme, number, class, vocabulary, &mut share);
        }
        share
    });
    let mut all = Lexemes {
        sublexicon,
        lexemes: Vec::with_capacity(shares.iter().map(|share| share.lexemes.len()).sum()),
        stems: Vec::with_capacity(shares.iter().map(|share| share.stems.len()).sum()),
    };
    for share in shares {
        all.lexemes.extend(share.lexemes);
        all.stems.extend(share.stems);
    }
    all
}

fn fit_all(spellers: &Spellers) -> Result<(Vec<Fitted>, Vec<Remark>)> {
    let written = &spellers.class.written;
    if written.len() > LEAST_SHARE {
        // So many need both machines, and would else all wait for one after the other.
        let usual =
            [Kind::Patterned, Kind::Whole].map(|kind| Speller { kind, purpose: PURPOSES[0], rules: 0 });
        parallel::map(usual, |speller| spellers.machine(speller).is_ok());
    }
    let fit = |share: &[WrittenLexeme]| -> Result<(Vec<Fitted>, Vec<Remark>)> {
        let mut fitter = Fitter::new(spellers);
        let fitted = share.iter().filter_map(|one| fitter.lexeme(one).transpose()).collect::<Result<_>>()?;
        Ok((fitted, fitter.remarks))
    };
    let mut all = Vec::with_capacity(written.len());
    let mut remarks = Vec::new();
    for outcome in parallel::map(written.chunks(share_of(written.len())), fit) {
        let (fitted, more) = outcome?;
        all.extend(fitted);
        remarks.extend(more);
    }
    Ok((all, remarks))
}

/// Each with the number of its sublexicon.
fn classes_in_use(grammar: &Grammar) -> Vec<(usize, &LexemeClass)> {
    let Some(lexicon) = &grammar.lexicon else { return Vec::new() };
    lexicon.classes().filter(|&(sublexicon, _)| lexicon.is_in_a_template(sublexicon)).collect()
}
