//! Finding the entries of a path's morphemes. Homographs make several results of one path.

use std::ops::Range;

use super::file::Section;
use super::{EntryId, Frozen, Word};
use crate::automata::Interner;
use crate::compile::Emitted;
use crate::grammar::{ABSENT, NOTHING, Symbol, Value};

/// The morphemes of a word, tape by tape, with their symbols end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Morphemes {
    symbols: Vec<Symbol>,
    parts: Vec<MorphemePart>,
}

/// What a morpheme has on one tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct MorphemePart {
    tape: usize,
    sublexicon: usize,
    symbols: Range<usize>,
}

impl Morphemes {
    pub fn clear(&mut self) {
        self.symbols.clear();
        self.parts.clear();
    }

    /// Takes in what a path says of `wanted`. The items of one tape must come together.
    #[inline]
    pub fn read(&mut self, said: Emitted, wanted: usize) {
        match said {
            Emitted::Symbol { tape, symbol } if tape == wanted => self.symbols.push(symbol),
            Emitted::MorphemeEnd { tape, sublexicon } if tape == wanted => {
                let start = self.parts.last().map_or(0, |last| last.symbols.end);
                self.parts.push(MorphemePart { tape, sublexicon, symbols: start..self.symbols.len() });
            }
            _ => {}
        }
    }

    /// Fills this with the main tape of a path. Its own `records` are given from the last to the first.
    pub fn read_main_tape(&mut self, records: &[u32], machine: &Frozen) {
        self.clear();
        let section = machine.words(Section::Own);
        for &record in records.iter().rev() {
            section.record(record).for_each(|said| self.read(said, machine.own_tapes[0]));
        }
    }

    pub fn extend(&mut self, other: &Self) {
        let shift = self.symbols.len();
        self.symbols.extend(&other.symbols);
        let shifted = |part: &MorphemePart| MorphemePart {
            symbols: part.symbols.start + shift..part.symbols.end + shift,
            ..*part
        };
        self.parts.extend(other.parts.iter().map(shifted));
    }

    /// What each morpheme of `sublexicon` has on `tape`.
    #[inline]
    pub fn of(&self, sublexicon: usize, tape: usize) -> impl Iterator<Item = &[Symbol]> {
        let parts = self.parts.iter().filter(move |part| part.tape == tape && part.sublexicon == sublexicon);
        parts.map(|part| &self.symbols[part.symbols.clone()])
    }
}

/// Which sets of features allow a word's values, as far as that was asked.
#[derive(Default)]
struct Verdicts(Vec<Option<bool>>);

impl Verdicts {
    /// Keeping more would cost more memory than it saves time.
    const MOST_KEPT: usize = 1024;

    #[inline]
    fn allows(&mut self, set: u32, values: &[Value], machine: &Frozen) -> bool {
        let work_out = || machine.entry_set(set).allows(values);
        let at = set as usize;
        if at >= Self::MOST_KEPT {
            return work_out();
        } else if at >= self.0.len() {
            self.0.resize(at + 1, None);
        }
        *self.0[at].get_or_insert_with(work_out)
    }
}

/// What a skeleton contributes to finding the entries. Thousands of skeletons share a few of these, which
/// stay in the processor's cache.
#[derive(Default, PartialEq, Eq, Hash)]
struct Clue {
    /// The morphemes whose sublexicon has entries in the table, by tape and then from the left. Each is
    /// given as its sublexicon, and the number of morphemes of that before it.
    listed: Vec<(usize, usize)>,
    /// What those have off the main tape.
    morphemes: Morphemes,
    /// The word's values for the features that their entries restrict.
    values: Vec<Value>,
}

#[derive(Default)]
pub struct Clues {
    all: Interner<Clue>,
    verdicts: Vec<Verdicts>,
}

impl Clues {
    /// The number of the clue of a skeleton, whose shared records have `said` this.
    pub fn add(&mut self, said: &[Emitted], skeleton: &Word, machine: &Frozen) -> u32 {
        let vocabulary = machine.vocabulary();
        let mut clue = Clue { values: vec![ABSENT; skeleton.values.len()], ..Clue::default() };
        for wanted in vocabulary.lexical_tapes() {
            for &item in said {
                let Emitted::MorphemeEnd { tape, sublexicon } = item else { continue };
                if tape != wanted {
                    continue;
                }
                let Some(listed) = machine.listed_sublexicon(sublexicon) else { continue };
                if vocabulary.sublexica[sublexicon].tapes[0] == tape {
                    let nth = clue.listed.iter().filter(|(earlier, _)| *earlier == sublexicon).count();
                    clue.listed.push((sublexicon, nth));
                    listed
                        .features
                        .iter()
                        .for_each(|&feature| clue.values[feature] = skeleton.values[feature]);
                }
            }
        }
        for part in skeleton
            .morphemes
            .parts
            .iter()
            .filter(|part| machine.listed_sublexicon(part.sublexicon).is_some())
        {
            clue.morphemes.symbols.extend(&skeleton.morphemes.symbols[part.symbols.clone()]);
            clue.morphemes
                .read(Emitted::MorphemeEnd { tape: part.tape, sublexicon: part.sublexicon }, part.tape);
        }
        let number = self.all.intern(clue);
        self.verdicts.resize_with(self.all.count(), Verdicts::default);
        number
    }
}

/// Buffers that are used again for each path.
#[derive(Default)]
pub struct Identifier {
    /// Those of the main tape. The clue has the others.
    pub main: Morphemes,
    key: Vec<Symbol>,
    candidates: Vec<EntryId>,
    /// The ways to choose an entry for each morpheme so far, as parts of the caller's list.
    pub choices: Vec<Range<usize>>,
}

impl Identifier {
    /// Adds to `entries` each way to choose them for the path, and notes in `choices` where those are.
    #[inline]
    pub fn identify(&mut self, clues: &mut Clues, number: u32, machine: &Frozen, entries: &mut Vec<EntryId>) {
        let clue = &clues.all[number];
        let verdicts = &mut clues.verdicts[number as usize];
        self.choices.clear();
        self.choices.push(entries.len()..entries.len());
        for &(sublexicon, nth) in &clue.listed {
            self.key.clear();
            for &tape in &machine.vocabulary().sublexica[sublexicon].tapes {
                let morphemes = if tape == machine.own_tapes[0] { &self.main } else { &clue.morphemes };
                self.key.extend(morphemes.of(sublexicon, tape).nth(nth).unwrap_or_default());
                self.key.push(NOTHING);
            }
            self.key.pop();
            self.candidates.clear();
            for (set, entry) in machine.listed(sublexicon, &self.key) {
                if verdicts.allows(set, &clue.values, machine) && !self.candidates.contains(&entry) {
                    self.candidates.push(entry);
                }
            }
            extend_choices(&mut self.choices, &self.candidates, entries, machine.limits.results);
        }
    }
}

/// Makes each of `choices` one for each of `candidates`. Just one more than `most` are kept.
#[inline]
fn extend_choices(
    choices: &mut Vec<Range<usize>>,
    candidates: &[EntryId],
    entries: &mut Vec<EntryId>,
    most: usize,
) {
    match (&mut choices[..], candidates) {
        (_, []) => return,
        // The usual case: the one choice stands last, and can grow in place.
        ([only], &[candidate]) if only.end == entries.len() => {
            entries.push(candidate);
            only.end += 1;
            return;
        }
        _ => {}
    }
    let count = choices.len();
    for at in 0..count {
        for &candidate in candidates {
            if choices.len() - count <= most {
                let start = entries.len();
                entries.extend_from_within(choices[at].clone());
                entries.push(candidate);
                choices.push(start..entries.len());
            }
        }
    }
    choices.drain(..count);
}
