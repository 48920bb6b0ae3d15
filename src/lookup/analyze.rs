//! Analysis: depth first, a letter at a time.

use super::file::Section;
use super::layout::{Block, Words, follower};
use super::search::{MOST_DEPTH, MOST_STEPS};
use super::spelling::{self, Letter, Marks, Pointing, SILENT, Typed, Unit, WORD_END};
use super::{Found, Frozen};
use crate::automata::{Calculus, Fsa, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::grammar::Symbol;
use crate::text::abridged;

/// In bytes. No language has such words, and a longer one could take long to refuse.
const LONGEST_WORD: usize = 2000;

struct Analysis<'a> {
    states: Words<'a>,
    pointings: &'a [Pointing],
    machine: &'a Frozen,
    typed: &'a [(Marks, Letter)],
    exact: bool,
    steps_left: usize,
}

impl Analysis<'_> {
    /// Goes on from `state` with letter number `at`, of whose marks `seen` are accounted for.
    /// `None` if the search is too long to be done this way.
    fn visit(&mut self, state: u32, at: usize, seen: Marks, found: &mut Found) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1).filter(|_| found.path.len() < MOST_DEPTH)?;
        let (block, &(marks, letter)) = (Block::at(self.states, state), self.typed.get(at)?);
        let mut arc = 0;
        while let Some((SILENT, pointing)) = block.key(arc) {
            let (pointing, step) = (self.pointings.get(pointing)?, block.step(arc)?);
            if pointing.is_met(marks, self.exact) && step.followers & follower(letter) != 0 {
                found.path.push(step.output);
                self.visit(step.target, at, seen | pointing.all, found)?;
                found.path.pop();
            }
            arc += 1;
        }
        let (unseen, mut arc) = (marks & !seen, block.first_reading(letter));
        while let Some((_, pointing)) = block.key(arc).filter(|&(own, _)| own == letter) {
            let pointing = self.pointings.get(pointing)?;
            if unseen & !pointing.all == 0 && pointing.is_met(marks, self.exact) {
                let step = block.step(arc)?;
                found.path.push(step.output);
                match self.typed.get(at + 1) {
                    Some(&(_, next)) if step.followers & follower(next) == 0 => {}
                    Some(_) => self.visit(step.target, at + 1, 0, found)?,
                    None => {
                        self.steps_left = self.steps_left.checked_sub(1)?;
                        found.add_path(self.machine);
                    }
                }
                found.path.pop();
            }
            arc += 1;
        }
        Some(())
    }
}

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
        let mut typed = std::mem::take(&mut found.typed);
        let is_done = if self.spelling.read_plain(word, &mut typed) {
            self.follow(&typed, exact, found)
        } else {
            let readings = spelling::readings(word, &self.header.script, self.vocabulary());
            // Text that is not in the script may be in the romanisation.
            readings.map_or(!self.has_latin_names(), |all| {
                all.iter().all(|typed| self.follow(typed, exact, found))
            })
        };
        found.typed = typed;
        if !is_done {
            self.search(None, Some(&self.spellings_of(word, exact)?), found)?;
        }
        found.settle(self.limits.results);
        Ok(())
    }

    /// `false` if the search had to be given up.
    fn follow(&self, typed: &Typed, exact: bool, found: &mut Found) -> bool {
        let (states, pointings) = (self.words(Section::States), &self.header.pointings);
        found.path.clear();
        Analysis { states, pointings, machine: self, typed, exact, steps_left: MOST_STEPS }
            .visit(0, 0, 0, found)
            .is_some()
    }

    /// The character for which `word` is neither in the script nor in the romanisation.
    pub fn foreign_character(&self, word: &str) -> Option<char> {
        let foreign = spelling::readings(word, &self.header.script, self.vocabulary()).err()?;
        self.vocabulary().symbols.read(&crate::text::clean(word)).is_err().then_some(foreign)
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
