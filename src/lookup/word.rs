//! Results, in buffers that are used again for each word.

use super::layout::Words;
use super::spelling::Typed;
use crate::grammar::{FeatureSet, Field, NOTHING, Query, Symbol, Value, Vocabulary};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word {
    pub values: Vec<Value>,
    /// On a lexical tape, [`NOTHING`] stands between two morphemes.
    pub tapes: Vec<Vec<Symbol>>,
}

impl Word {
    /// The query that asks for this word's tapes and values.
    pub fn as_query(&self) -> Query {
        let plain = |symbols: &Vec<Symbol>| {
            Some(symbols.iter().copied().filter(|&symbol| symbol != NOTHING).collect())
        };
        Query { tapes: self.tapes.iter().map(plain).collect(), features: FeatureSet::of_word(&self.values) }
    }

    pub fn fits(&self, query: &Query) -> bool {
        query.features.allows_all(&self.values)
            && (0..self.tapes.len()).all(|tape| self.fits_in(query, Field::Tape(tape)))
    }

    pub fn fits_in(&self, query: &Query, field: Field) -> bool {
        match field {
            Field::Tape(tape) => query.tapes[tape]
                .iter()
                .all(|wanted| self.tapes[tape].iter().filter(|&&s| s != NOTHING).eq(wanted)),
            Field::Feature(feature) => query.features.allows(feature, self.values[feature]),
        }
    }
}

#[derive(Default)]
pub struct Found {
    /// Those from `count` on are spare.
    words: Vec<Word>,
    count: usize,
    /// There are more results than the limit allows.
    pub is_capped: bool,
    pub(super) typed: Typed,
    pub(super) path: Vec<u32>,
}

impl Found {
    pub fn words(&self) -> &[Word] {
        &self.words[..self.count]
    }

    pub fn retain(&mut self, keep: impl FnMut(&Word) -> bool) {
        self.words.truncate(self.count);
        self.words.retain(keep);
        self.count = self.words.len();
    }

    pub fn clear(&mut self) {
        (self.count, self.is_capped) = (0, false);
    }

    /// Adds the word that the outputs on `self.path` make.
    pub(super) fn add_path(&mut self, outputs: Words, vocabulary: &Vocabulary) {
        if self.count == self.words.len() {
            self.words.push(Word::default());
        }
        let word = &mut self.words[self.count];
        self.count += 1;
        word.values.resize(vocabulary.features.count(), 0);
        word.tapes.resize_with(vocabulary.tapes.len(), Vec::new);
        word.tapes.iter_mut().for_each(Vec::clear);
        for &output in &self.path {
            let (values, symbols) = outputs.output(output);
            for (feature, value) in values.halves() {
                word.values.get_mut(feature).into_iter().for_each(|slot| *slot = value as Value & 127);
            }
            for (tape, symbol) in symbols.halves() {
                // A boundary counts only after a symbol.
                let is_needed = |tape: &&mut Vec<Symbol>| {
                    symbol != NOTHING || tape.last().is_some_and(|&last| last != NOTHING)
                };
                word.tapes.get_mut(tape).filter(is_needed).into_iter().for_each(|tape| tape.push(symbol));
            }
        }
        for tape in &mut word.tapes {
            tape.pop_if(|last| *last == NOTHING);
        }
    }

    /// Orders the words by their features, drops repeats, and keeps at most `limit`.
    pub(super) fn settle(&mut self, limit: usize) {
        let words = &mut self.words[..self.count];
        if words.len() > 1 {
            let size = |word: &Word| word.tapes.iter().map(Vec::len).sum::<usize>();
            words.sort_unstable_by(|a, b| {
                a.values.cmp(&b.values).then_with(|| size(a).cmp(&size(b))).then_with(|| a.cmp(b))
            });
            self.count = 1;
            for at in 1..words.len() {
                if words[at] != words[self.count - 1] {
                    words.swap(at, self.count);
                    self.count += 1;
                }
            }
        }
        self.is_capped |= self.count > limit;
        self.count = self.count.min(limit);
    }
}
