//! What typed characters stand for.

use serde::{Deserialize, Serialize};

use crate::grammar::{FeatureSet, Value, Vocabulary};
use crate::text::{clean, is_mark, nfc};

/// A character that is typed for another.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fold {
    pub typed: char,
    /// At least one. A word is tried with each, and other text takes the first.
    pub meant: Vec<String>,
    /// The letters that it must follow, marks aside. Empty for any.
    pub after: Vec<char>,
    /// `None` for all tapes, and for words.
    pub tape: Option<usize>,
}

impl Fold {
    pub fn applies_on(&self, tape: usize) -> bool {
        self.tape.is_none_or(|only| only == tape)
    }
}

/// A character that says something of the whole word, wherever it is typed: a plural sign, for one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cue {
    pub typed: char,
    /// The word is in one of these.
    pub words: Vec<FeatureSet>,
}

impl Cue {
    pub fn allows(&self, values: &[Value]) -> bool {
        self.words.iter().any(|words| words.allows_all(values))
    }
}

impl Vocabulary {
    fn folds_of(&self, typed: char, tape: usize) -> impl Iterator<Item = &Fold> {
        self.folds.iter().filter(move |fold| fold.typed == typed && fold.applies_on(tape))
    }

    /// Whether a fold can change `typed` in a word.
    pub fn is_folded(&self, typed: char) -> bool {
        self.folds_of(typed, self.form_tape()).next().is_some()
    }

    /// Whether `typed` stands for nothing, wherever it is in a word.
    pub fn passes_over(&self, typed: char) -> bool {
        let folds = || self.folds_of(typed, self.form_tape());
        folds().any(|fold| fold.after.is_empty()) && folds().all(|fold| fold.meant == [""])
    }

    /// Each character of clean `text`, with the fold that it has there.
    pub fn with_folds(&self, text: &str, tape: usize) -> impl Iterator<Item = (char, Option<&Fold>)> {
        let mut letter = None;
        text.chars().map(move |c| {
            let fits =
                |fold: &&Fold| fold.after.is_empty() || letter.is_some_and(|it| fold.after.contains(&it));
            let fold = self.folds_of(c, tape).find(fits);
            if !is_mark(c) {
                letter = Some(c);
            }
            (c, fold)
        })
    }

    /// Typed text as the grammar would have it on `tape`.
    pub fn folded(&self, text: &str, tape: usize) -> String {
        let mut folded = String::with_capacity(text.len());
        for (c, fold) in self.with_folds(&clean(text), tape) {
            match fold {
                Some(fold) => folded.push_str(&fold.meant[0]),
                None => folded.push(c),
            }
        }
        nfc(folded)
    }
}
