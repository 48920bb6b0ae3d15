//! How much of the input had a result.

use std::collections::HashMap;

/// The different unknown words that are counted. Past it the rarest are forgotten.
const MOST_UNKNOWN: usize = 100_000;
const COMMONEST_KEPT: usize = 10;

/// How the writing of a table has gone.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// How many words or queries there were.
    pub inputs: usize,
    /// How many of them had no result.
    pub misses: usize,
    /// How many rows of a batch were bad input. They are misses too.
    pub mistakes: usize,
    /// In running text, the ten commonest words without an analysis, each with its count.
    pub commonest_unknown: Vec<(String, usize)>,
    /// The reader of the rows went away, and the rest of the input was left.
    pub is_cut_short: bool,
}

/// The words of running text that have no analysis, with their counts.
#[derive(Default)]
pub struct UnknownWords(HashMap<String, usize>);

impl UnknownWords {
    pub fn add(&mut self, words: impl Iterator<Item = String>) {
        for word in words {
            *self.0.entry(word).or_default() += 1;
        }
        for rarest in 1.. {
            if self.0.len() <= MOST_UNKNOWN {
                break;
            }
            self.0.retain(|_, count| *count > rarest);
        }
    }

    pub fn commonest(self) -> Vec<(String, usize)> {
        let mut counted = Vec::from_iter(self.0);
        counted.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        counted.truncate(COMMONEST_KEPT);
        counted
    }
}
