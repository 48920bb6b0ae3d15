//! A typed word as an automaton of the strings of symbols that it can stand for.

use super::clusters::LONGEST_WORD;
use super::spelling::{self, Letter, Marks, Unit, WORD_END};
use crate::automata::{Calculus, Fsa, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::grammar::{Points, Symbol};
use crate::lookup::Frozen;
use crate::text::abridged;

/// A letter, or the end of the word, with the marks before it in sorted order.
struct CountedCluster {
    marks: Vec<Marks>,
    letter: Letter,
}

/// A cluster's position, and those of its marks that no symbol has matched yet.
type TypedPlace = (usize, Vec<Marks>);

pub fn refuse_if_long(word: &str) -> Result<()> {
    if word.len() <= LONGEST_WORD {
        return Ok(());
    }
    let message = format!("`{}` is longer than {LONGEST_WORD} bytes, and is no word", abridged(word));
    Err(Error::new(ErrorKind::Limit, message))
}

impl Frozen {
    /// The character for which `word` is neither in the script nor in the romanisation.
    pub fn foreign_character(&self, word: &str) -> Option<char> {
        let in_script = spelling::readings(word, &self.header.characters, self.vocabulary()).err()?;
        let in_romanisation = self.foreign_to_romanisation(word)?;
        // The word is meant in whichever reads further.
        [in_script, in_romanisation].into_iter().max_by_key(|&foreign| word.find(foreign))
    }

    /// The strings of symbols that `word` can stand for, as a minimal automaton.
    pub fn spellings_of(&self, word: &str, points: Points) -> Result<Fsa> {
        refuse_if_long(word)?;
        let calculus = Calculus::new(self.limits.states, None);
        let variants = spelling::variants(word, self.vocabulary());
        let in_script: Option<Vec<_>> = variants.iter().map(|text| self.clusters(text)).collect();
        let all = match in_script {
            Some(readings) => readings.iter().map(|typed| self.spelt_as(typed, points, &calculus)).collect(),
            None => self.romanised_as(word, points, &calculus).map(|fsa| vec![fsa]),
        };
        all.and_then(|all| calculus.minimal(&Fsa::union(all)))
            .map_err(|overflow| overflow.during("reading the word"))
    }

    /// A mark that was typed twice counts once, unless the grammar can repeat it.
    fn clusters(&self, text: &str) -> Option<Vec<CountedCluster>> {
        let repeated = self.header.repeated_marks;
        let mut clusters = Vec::new();
        let mut marks = Vec::new();
        for unit in self.header.characters.units(text).ok()?.into_iter().chain([Unit::Letter(WORD_END)]) {
            match unit {
                Unit::Mark(mark) if mark & repeated == 0 && marks.contains(&mark) => {}
                Unit::Mark(mark) => marks.push(mark),
                Unit::Letter(letter) => {
                    marks.sort_unstable();
                    clusters.push(CountedCluster { marks: std::mem::take(&mut marks), letter });
                }
            }
        }
        Some(clusters)
    }

    fn spelt_as(&self, typed: &[CountedCluster], points: Points, calculus: &Calculus) -> Outcome {
        let symbols = &self.vocabulary().symbols;
        let units = |symbol: Symbol| {
            Some((symbol, self.header.characters.units(&symbols.get(symbol).spelling).ok()?))
        };
        let spelt: Vec<(Symbol, Vec<Unit>)> = symbols.all().into_iter().filter_map(units).collect();
        let mut marks_held = 0;
        calculus.explore((0, typed[0].marks.clone()), |place, moves| {
            for (symbol, units) in &spelt {
                let may_lack_marks = symbols.get(*symbol).may_lack_marks(points);
                let mut places = vec![place.clone()];
                for &unit in units {
                    places =
                        places.iter().flat_map(|place| pass(typed, place, unit, may_lack_marks)).collect();
                }
                marks_held += places.iter().map(|(_, marks)| marks.len()).sum::<usize>();
                moves.extend(places.into_iter().map(|next| (*symbol, next)));
            }
            calculus.check(0, marks_held)?;
            Ok(typed[place.0].letter == WORD_END && place.1.is_empty())
        })
    }
}

/// Where one unit of a symbol's spelling can lead.
fn pass(
    typed: &[CountedCluster],
    (at, unmatched): &TypedPlace,
    unit: Unit,
    may_lack_marks: bool,
) -> Vec<TypedPlace> {
    let mut places = Vec::new();
    match unit {
        Unit::Letter(letter) if letter == typed[*at].letter && unmatched.is_empty() => {
            places.push((at + 1, typed[at + 1].marks.clone()));
        }
        Unit::Letter(_) => {}
        Unit::Mark(mark) => {
            if let Ok(position) = unmatched.binary_search(&mark) {
                let mut rest = unmatched.clone();
                rest.remove(position);
                places.push((*at, rest));
            }
            if may_lack_marks {
                places.push((*at, unmatched.clone()));
            }
        }
    }
    places
}
