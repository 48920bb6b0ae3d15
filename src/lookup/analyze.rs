//! Analysis: depth first, a letter at a time.

use super::file::Section;
use super::layout::{Block, follower};
use super::search::{MOST_DEPTH, MOST_STEPS};
use super::spelling::{self, Letter, Marks, Pointing, SILENT, Typed, Unit, WORD_END};
use super::{Found, Frozen};
use crate::automata::{Calculus, Fsa, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::grammar::Symbol;
use crate::text::abridged;

/// In bytes. No language has such words, and a longer one could take long to refuse.
const LONGEST_WORD: usize = 2000;

/// An arc that fits the word, still to be followed.
#[derive(Clone, Copy)]
pub struct Branch {
    output: u32,
    target: u32,
    /// The arcs before this one on its path.
    depth: u16,
    /// The letters read after it, and those marks of the last one that are accounted for.
    read: u16,
    seen: Marks,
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

    /// `false` if the search is too long to be done this way.
    fn follow(&self, typed: &Typed, exact: bool, found: &mut Found) -> bool {
        let (states, mut branches) = (self.words(Section::States), std::mem::take(&mut found.branches));
        found.path.clear();
        let mut at = Branch { output: 0, target: 0, depth: 0, read: 0, seen: 0 };
        let mut steps = 0..MOST_STEPS;
        let is_done = loop {
            match typed.get(at.read as usize..) {
                _ if steps.next().is_none() || at.depth as usize > MOST_DEPTH => break false,
                Some(rest @ [_, ..]) => {
                    self.branch(Block::at(states, at.target), at, rest, exact, &mut branches)
                }
                _ => found.add_path(self),
            }
            let Some(next) = branches.pop() else { break true };
            found.path.truncate(next.depth as usize);
            found.path.push(next.output);
            at = Branch { depth: next.depth + 1, ..next };
        };
        branches.clear();
        found.branches = branches;
        is_done
    }

    /// Adds the arcs of `block` that fit the `rest` of the word.
    #[inline]
    fn branch(
        &self,
        block: Block,
        at: Branch,
        rest: &[(Marks, Letter)],
        exact: bool,
        branches: &mut Vec<Branch>,
    ) {
        let ((marks, letter), pointings) = (rest[0], &self.header.pointings);
        for (pointing, step) in block.reading(SILENT, 0) {
            let fitting = pointings.get(pointing).filter(|pointing| pointing.is_met(marks, exact));
            if let Some(pointing) = fitting.filter(|_| step.followers() & follower(letter) != 0) {
                branches.push(Branch {
                    output: step.output(),
                    target: step.target(),
                    seen: at.seen | pointing.all,
                    ..at
                });
            }
        }
        let (unseen, next) = (marks & !at.seen, rest.get(1).map(|&(_, next)| follower(next)));
        for (pointing, step) in block.reading(letter, block.first_reading(letter)) {
            let fits = |pointing: &Pointing| (unseen & !pointing.all == 0) & pointing.is_met(marks, exact);
            if pointings.get(pointing).is_some_and(fits)
                && next.is_none_or(|next| step.followers() & next != 0)
            {
                branches.push(Branch {
                    output: step.output(),
                    target: step.target(),
                    read: at.read + 1,
                    seen: 0,
                    ..at
                });
            }
        }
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
