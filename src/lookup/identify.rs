//! Finding the entries of a path's morphemes. Homographs make several results of one path.

use std::ops::Range;

use super::file::Section;
use super::skeletons::Skeleton;
use super::{EntryId, Frozen};
use crate::compile::Emitted;
use crate::grammar::{NOTHING, Symbol, Value};

/// The morphemes of a word, tape by tape, with their symbols end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Morphemes {
    symbols: Vec<Symbol>,
    parts: Vec<MorphemePart>,
}

/// What a morpheme has on one tape.
#[derive(Clone, Debug, PartialEq, Eq)]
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
pub struct Verdicts(Vec<Option<bool>>);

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

/// Buffers that are used again for each path.
#[derive(Default)]
pub struct Identifier {
    /// Those of the main tape. The skeleton has the others.
    pub main: Morphemes,
    key: Vec<Symbol>,
    candidates: Vec<EntryId>,
    /// The ways to choose an entry for each morpheme so far, as parts of the caller's list.
    choices: Vec<Range<usize>>,
}

impl Identifier {
    /// Adds to `entries` each way to choose them for the path, and tells where those are.
    #[inline]
    pub fn identify(
        &mut self,
        skeleton: &mut Skeleton,
        machine: &Frozen,
        entries: &mut Vec<EntryId>,
    ) -> &[Range<usize>] {
        let Skeleton { word, verdicts, .. } = skeleton;
        self.choices.clear();
        self.choices.push(entries.len()..entries.len());
        let on = |tape: usize| if tape == machine.own_tapes[0] { &self.main } else { &word.morphemes };
        for (sublexicon, nth) in listed_morphemes(&self.main, &word.morphemes, machine) {
            self.key.clear();
            for &tape in &machine.vocabulary().sublexica[sublexicon].tapes {
                self.key.extend(on(tape).of(sublexicon, tape).nth(nth).unwrap_or_default());
                self.key.push(NOTHING);
            }
            self.key.pop();
            self.candidates.clear();
            for (set, entry) in machine.listed(sublexicon, &self.key) {
                if verdicts.allows(set, &word.values, machine) && !self.candidates.contains(&entry) {
                    self.candidates.push(entry);
                }
            }
            extend_choices(&mut self.choices, &self.candidates, entries, machine.limits.results);
        }
        &self.choices
    }
}

/// The morphemes whose sublexicon has entries in the table, by tape and then from the left. Each is
/// given as its sublexicon, and the number of morphemes of that before it.
#[inline]
fn listed_morphemes<'a>(
    main: &'a Morphemes,
    others: &'a Morphemes,
    machine: &'a Frozen,
) -> impl Iterator<Item = (usize, usize)> {
    let before_main = others.parts.partition_point(|part| part.tape < machine.own_tapes[0]);
    let (earlier, later) = others.parts.split_at(before_main);
    [earlier, &main.parts, later].into_iter().flat_map(move |parts| {
        let listed = parts
            .iter()
            .enumerate()
            .filter(|(_, part)| machine.listed_tape(part.sublexicon) == Some(part.tape));
        listed.map(|(at, part)| {
            let is_alike =
                |other: &&MorphemePart| other.tape == part.tape && other.sublexicon == part.sublexicon;
            (part.sublexicon, parts[..at].iter().filter(is_alike).count())
        })
    })
}

/// Makes each of `choices` one for each of `candidates`. Just one more than `most` are kept.
#[inline]
fn extend_choices(
    choices: &mut Vec<Range<usize>>,
    candidates: &[EntryId],
    entries: &mut Vec<EntryId>,
    most: usize,
) {
    if candidates.is_empty() {
        return;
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
