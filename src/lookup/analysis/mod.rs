//! Analysis: by the [`path_finder`], or where a word has too many paths for that, by the exhaustive search.

pub mod beginnings;
pub mod clusters;
pub mod path_finder;
pub mod reader;
pub mod repeated_marks;
pub mod romanise;
pub mod running_text;
pub mod spelling;
pub mod typed;

use self::typed::refuse_if_long;
use super::generation::exhaustive::Forms;
use super::{Frozen, Results};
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
    /// Only the likeliest result will be used, so those that cannot be it may be left out.
    pub wants_likeliest: bool,
}

impl Matching {
    pub fn new(is_exact: bool, is_strict: bool) -> Self {
        Self {
            points: if is_exact { Points::Complete } else { Points::Optional },
            is_strict,
            ..Self::default()
        }
    }

    pub fn strict(points: Points) -> Self {
        Self { points, is_strict: true, ..Self::default() }
    }
}

impl Frozen {
    /// Fills `found` with the analyses of `word`. A word that cannot be read has none.
    pub fn analyze(&self, word: &str, matching: Matching, found: &mut Results) -> Result<()> {
        let points = matching.points;
        found.clear();
        refuse_if_long(word)?;
        let word = &*self.vocabulary().in_native(word, matching.script);
        self.take_hints(word, matching, found);
        let Results { cache, paths, .. } = found;
        let own = cache.for_new_search(self);
        own.path_finder.follow(&[word], points, self, &mut own.endings, std::slice::from_mut(paths));
        found.matching = Some(matching);
        if !found.paths.is_whole {
            found.clear();
            self.search(None, Forms::Typed(&self.spellings_of(word, points)?), found)?;
        }
        found.settle(self);
        Ok(())
    }

    /// The same for fitting a stem, which has hundreds of analyses. Those that have other symbols on the
    /// `main_tape` are left out. Those with the same values come in any order, and some twice.
    pub fn analyze_roughly(
        &self,
        word: &str,
        matching: Matching,
        main_tape: Option<&[Symbol]>,
        found: &mut Results,
    ) -> Result<()> {
        found.paths.only_root = main_tape.map(<[Symbol]>::to_vec);
        found.leaves_ties = true;
        let outcome = self.analyze(word, matching, found);
        found.paths.only_root = None;
        found.leaves_ties = false;
        outcome
    }

    /// Notes what the way in which `word` is typed says about its results.
    #[inline]
    pub fn take_hints(&self, word: &str, matching: Matching, found: &mut Results) {
        let vocabulary = self.vocabulary();
        let is_point = |c: char| is_mark(c) && !vocabulary.passes_over(c);
        found.has_cutoffs =
            matching.points == Points::Optional && !vocabulary.cutoffs.is_empty() && !word.contains(is_point);
        found.cues.clear();
        found.cues.extend((0..vocabulary.cues.len()).filter(|&at| word.contains(vocabulary.cues[at].typed)));
    }

    /// Fills `found` with the analyses of `word` that fit `query`. The limit on results counts only those.
    pub fn analyze_within(
        &self,
        query: &Query,
        word: &str,
        matching: Matching,
        found: &mut Results,
    ) -> Result<()> {
        found.clear();
        found.cache.for_new_search(self);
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
