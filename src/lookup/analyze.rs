//! Analysis: along the trails of a word, or where those are too many, by the careful search.

use super::spelling::{self, Marks, Pointing, Typed, Unit, WORD_END};
use super::trails::LONGEST_WORD;
use super::{Found, Frozen};
use crate::automata::{Calculus, Fsa, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::grammar::Symbol;
use crate::text::abridged;

impl Frozen {
    /// Fills `found` with the analyses of `word`. A word that cannot be read has none.
    pub fn analyze(&self, word: &str, exact: bool, found: &mut Found) -> Result<()> {
        found.clear();
        if word.len() > LONGEST_WORD {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("`{}` is longer than {LONGEST_WORD} bytes, and is no word", abridged(word)),
            ));
        }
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

    /// The character for which `word` is neither in the script nor in the romanisation.
    pub fn foreign_character(&self, word: &str) -> Option<char> {
        let in_script = spelling::readings(word, &self.header.script, self.vocabulary()).err()?;
        let in_romanisation = self.foreign_to_romanisation(word)?;
        // The word is meant in whichever reads further.
        [in_script, in_romanisation].into_iter().max_by_key(|&foreign| word.find(foreign))
    }

    /// The strings of symbols that `word` can stand for, as a minimal automaton.
    pub fn spellings_of(&self, word: &str, exact: bool) -> Result<Fsa> {
        let calculus = Calculus::new(self.limits.states, None);
        let all = match spelling::readings(word, &self.header.script, self.vocabulary()) {
            Ok(readings) => readings.iter().map(|typed| self.spelt_as(typed, exact, &calculus)).collect(),
            Err(_) => self.romanised_as(word, exact, &calculus).map(|fsa| vec![fsa]),
        };
        all.and_then(|all| calculus.minimal(&Fsa::union(all)))
            .map_err(|overflow| overflow.during("reading the word"))
    }

    fn spelt_as(&self, typed: &Typed, exact: bool, calculus: &Calculus) -> Outcome {
        let vocabulary = self.vocabulary();
        let units = |symbol: Symbol| {
            Some((symbol, self.header.script.units(&vocabulary.symbols.get(symbol).spelling).ok()?))
        };
        let spelt: Vec<(Symbol, Vec<Unit>)> =
            vocabulary.symbols.all().into_iter().filter_map(units).collect();
        let pass = |(at, seen): (usize, Marks), unit: Unit, symbol: Symbol| {
            let &(marks, next) = typed.get(at)?;
            match unit {
                Unit::Mark(mark) => Pointing::default()
                    .with(mark, symbol, vocabulary)
                    .is_met(marks, exact)
                    .then_some((at, seen | mark & marks)),
                Unit::Letter(letter) => (letter == next && marks == seen).then_some((at + 1, 0)),
            }
        };
        calculus.explore((0, 0), |&place, moves| {
            for (symbol, units) in &spelt {
                moves.extend(
                    units
                        .iter()
                        .try_fold(place, |place, &unit| pass(place, unit, *symbol))
                        .map(|next| (*symbol, next)),
                );
            }
            Ok(typed.get(place.0) == Some(&(place.1, WORD_END)))
        })
    }
}
