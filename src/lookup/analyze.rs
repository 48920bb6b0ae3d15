//! Analysis: along the trails of a word, or where those are too many, by the careful search.

use super::search::Forms;
use super::typed::refuse_if_long;
use super::{Found, Frozen};
use crate::error::Result;
use crate::grammar::{Points, Query, Script, Symbol};
use crate::text::is_mark;

/// How a typed word is held against the forms.
#[derive(Clone, Copy, Debug, Default)]
pub struct Matching {
    pub points: Points,
    /// Spellings that change a letter are not read.
    pub is_strict: bool,
    pub script: Script,
}

impl Matching {
    pub fn new(is_exact: bool, is_strict: bool) -> Self {
        Self {
            points: if is_exact { Points::Complete } else { Points::Optional },
            is_strict,
            script: Script::Native,
        }
    }

    pub fn strict(points: Points) -> Self {
        Self { points, is_strict: true, script: Script::Native }
    }
}

impl Frozen {
    /// Fills `found` with the analyses of `word`. A word that cannot be read has none.
    pub fn analyze(&self, word: &str, matching: Matching, found: &mut Found) -> Result<()> {
        self.analyze_with(word, matching, None, found)
    }

    /// The same, without most of those that have other symbols on the `main_tape`.
    pub fn analyze_with(
        &self,
        word: &str,
        matching: Matching,
        main_tape: Option<&[Symbol]>,
        found: &mut Found,
    ) -> Result<()> {
        let points = matching.points;
        found.clear();
        refuse_if_long(word)?;
        let word = &*self.vocabulary().in_native(word, matching.script);
        self.take_hints(word, matching, found);
        let mut trails = std::mem::take(&mut found.trails);
        let followed =
            trails.follow(self, &[word], points).and_then(|()| trails.gather(self, 0, points, found));
        found.trails = trails;
        found.matching = Some(matching);
        if followed.is_none() {
            found.clear();
            self.search(None, Forms::Typed(&self.spellings_of(word, points)?), found)?;
        }
        if let Some(symbols) = main_tape {
            found.keep_paths_with(symbols, self);
        }
        found.settle(self);
        Ok(())
    }

    /// Notes what the way in which `word` is typed says about its results.
    #[inline]
    fn take_hints(&self, word: &str, matching: Matching, found: &mut Found) {
        let vocabulary = self.vocabulary();
        let is_point = |c: char| is_mark(c) && !vocabulary.passes_over(c);
        found.has_cutoffs =
            matching.points == Points::Optional && !vocabulary.cutoffs.is_empty() && !word.contains(is_point);
        found.cues.clear();
        found.cues.extend((0..vocabulary.cues.len()).filter(|&at| word.contains(vocabulary.cues[at].typed)));
    }

    /// Does most of the work for some words together, which is faster than one by one.
    pub fn look_ahead(&self, words: &[&str], matching: Matching, found: &mut Found) {
        found.reset();
        found.matching = Some(matching);
        if self.vocabulary().transliteration(matching.script).is_some() {
            return;
        }
        let mut trails = std::mem::take(&mut found.trails);
        let mut spans = Vec::with_capacity(words.len());
        if trails.follow(self, words, matching.points).is_some() {
            for word in 0..words.len() {
                let start = found.paths();
                spans.push(trails.gather(self, word, matching.points, found).map(|()| start..found.paths()));
            }
        }
        found.trails = trails;
        found.keep(spans, self);
    }

    /// As [`Frozen::analyze`], for number `at` of the `words` that were last looked ahead at.
    #[inline]
    pub fn analyze_among(
        &self,
        words: &[&str],
        at: usize,
        matching: Matching,
        found: &mut Found,
    ) -> Result<()> {
        self.take_hints(words[at], matching, found);
        if found.recall(at, self) { Ok(()) } else { self.analyze(words[at], matching, found) }
    }

    /// Fills `found` with the analyses of `word` that fit `query`. The limit on results counts only those.
    pub fn analyze_within(
        &self,
        query: &Query,
        word: &str,
        matching: Matching,
        found: &mut Found,
    ) -> Result<()> {
        found.clear();
        found.matching = Some(matching);
        let word = &*self.vocabulary().in_native(word, matching.script);
        self.take_hints(word, matching, found);
        found.has_cutoffs = false;
        found.wanted = query.lemma.as_deref().map(|lemma| self.entries_of_lemma(lemma)).transpose()?;
        self.search(Some(query), Forms::Typed(&self.spellings_of(word, matching.points)?), found)?;
        found.settle(self);
        Ok(())
    }
}
