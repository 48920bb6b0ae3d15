//! Analysis: along the trails of a word, or where those are too many, by the careful search.

use super::typed::refuse_if_long;
use super::{Found, Frozen};
use crate::error::Result;
use crate::grammar::Query;

impl Frozen {
    /// Fills `found` with the analyses of `word`. A word that cannot be read has none.
    pub fn analyze(&self, word: &str, exact: bool, found: &mut Found) -> Result<()> {
        found.clear();
        refuse_if_long(word)?;
        let mut trails = std::mem::take(&mut found.trails);
        let followed =
            trails.follow(self, &[word], exact).and_then(|()| trails.gather(self, 0, exact, found));
        found.trails = trails;
        if followed.is_none() {
            self.search(None, Some(&self.spellings_of(word, exact)?), found)?;
        }
        found.settle(self);
        Ok(())
    }

    /// Does most of the work for some words together, which is faster than one by one.
    pub fn look_ahead(&self, words: &[&str], exact: bool, found: &mut Found) {
        found.reset();
        let (mut trails, mut spans) = (std::mem::take(&mut found.trails), Vec::with_capacity(words.len()));
        if trails.follow(self, words, exact).is_some() {
            for word in 0..words.len() {
                let start = found.paths();
                spans.push(trails.gather(self, word, exact, found).map(|()| start..found.paths()));
            }
        }
        found.trails = trails;
        found.keep(spans, self);
    }

    /// As [`Frozen::analyze`], for number `at` of the `words` that were last looked ahead at.
    #[inline]
    pub fn analyze_among(&self, words: &[&str], at: usize, exact: bool, found: &mut Found) -> Result<()> {
        if found.recall(at, self) { Ok(()) } else { self.analyze(words[at], exact, found) }
    }

    /// Fills `found` with the analyses of `word` that fit `query`. The limit on results counts only those.
    pub fn analyze_within(&self, query: &Query, word: &str, exact: bool, found: &mut Found) -> Result<()> {
        self.search(Some(query), Some(&self.spellings_of(word, exact)?), found)?;
        found.settle(self);
        Ok(())
    }
}
