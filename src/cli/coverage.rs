//! How much of a running text was analysed.

use std::collections::HashMap;

use super::messages::say;

/// The different unknown words that are counted. Past it the rarest are forgotten.
const MOST_UNKNOWN: usize = 100_000;
const COMMONEST_SHOWN: usize = 10;

#[derive(Default)]
pub struct Coverage {
    words: usize,
    misses: usize,
    unknown: HashMap<String, usize>,
}

impl Coverage {
    pub fn add(&mut self, words: usize, misses: impl Iterator<Item = String>) {
        self.words += words;
        for word in misses {
            self.misses += 1;
            *self.unknown.entry(word).or_default() += 1;
        }
        for rarest in 1.. {
            if self.unknown.len() <= MOST_UNKNOWN {
                break;
            }
            self.unknown.retain(|_, count| *count > rarest);
        }
    }

    pub fn sum_up(self, could_guess: bool) {
        let known = self.words - self.misses;
        say(format!(
            "coverage: {known} of {} words ({:.1}%)",
            self.words,
            100.0 * known as f64 / self.words.max(1) as f64
        ));
        let mut unknown: Vec<_> =
            self.unknown.into_iter().map(|(word, count)| (std::cmp::Reverse(count), word)).collect();
        unknown.sort_unstable();
        if !unknown.is_empty() {
            say(format!(
                "commonest unknown words{}:",
                if could_guess { " (--guess proposes analyses)" } else { "" }
            ));
        }
        unknown.iter().take(COMMONEST_SHOWN).for_each(|(count, word)| say(format!("{:>7}  {word}", count.0)));
    }
}
