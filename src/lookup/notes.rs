//! Glosses and other notes: a hash table beside the machine, from a tape's morpheme to its entries.
//!
//! The section is `[n, n + 1 bucket bounds, groups…]`. A group is `[tape, length, notes, symbols…]`
//! and then `[set of features, name, text start, text end]` for each note.

use indexmap::IndexMap;

use super::file::Section;
use super::layout::{Words, section_of};
use super::{Frozen, Word};
use crate::automata::Interner;
use crate::grammar::{FeatureSet, Lexicon, NOTHING, Symbol};
use crate::text::printable;

/// FNV-1a on words. It is part of the file format.
fn hash(tape: usize, form: &[Symbol]) -> u32 {
    form.iter().fold(0x811C_9DC5 ^ tape as u32, |hash, symbol| (hash ^ symbol).wrapping_mul(0x0100_0193))
}

/// The section, its text, and each tape that has notes, with whether an empty entry of it has.
pub fn build(lexicon: &Lexicon, sets: &mut Interner<FeatureSet>) -> (Vec<u32>, String, Vec<(usize, bool)>) {
    let (mut groups, mut text) = (IndexMap::<(usize, &[Symbol]), Vec<u32>>::new(), String::new());
    for (tape, entry) in
        lexicon.sublexica.iter().flat_map(|one| one.entries.iter().map(|entry| (one.tape, entry)))
    {
        for (note, value) in &entry.notes {
            let record =
                [sets.intern(entry.features.clone()) as usize, *note, text.len(), text.len() + value.len()];
            groups.entry((tape, &entry.form)).or_default().extend(record.map(|number| number as u32));
            text.push_str(value);
        }
    }
    let (mut buckets, mut tapes) =
        (vec![Vec::new(); 2 * groups.len() + 1], std::collections::BTreeMap::new());
    for (&(tape, form), notes) in &groups {
        *tapes.entry(tape).or_default() |= form.is_empty();
        let head = [tape, form.len(), notes.len() / 4].map(|number| number as u32);
        buckets[hash(tape, form) as usize % (2 * groups.len() + 1)].extend([&head, form, notes].concat());
    }
    let section = section_of(&[buckets.len() as u32], buckets.iter().map(Vec::as_slice));
    (section, text, tapes.into_iter().collect())
}

/// The notes of the entries that have `form` on `tape`.
#[inline]
fn find<'a>(table: Words<'a>, tape: usize, form: &[Symbol]) -> Option<&'a [[[u8; 4]; 4]]> {
    let bucket = 1 + hash(tape, form).checked_rem(table.get(0))? as usize;
    let mut rest = table.bounded(bucket).0;
    loop {
        let ([own_tape, length, count], tail) = rest.split_first_chunk()?;
        let (key, tail) = tail.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        let (notes, tail) = tail.split_at_checked((u32::from_le_bytes(*count) as usize).checked_mul(4)?)?;
        let is_same = |(own, symbol): (&[u8; 4], &Symbol)| u32::from_le_bytes(*own) == *symbol;
        if u32::from_le_bytes(*own_tape) as usize == tape
            && key.len() == form.len()
            && key.iter().zip(form).all(is_same)
        {
            return Some(notes.as_chunks().0);
        }
        rest = tail;
    }
}

impl Frozen {
    /// The text of all notes, and whether it is free of control characters. Most runs never ask.
    fn note_text(&self) -> &(String, bool) {
        self.note_text.get_or_init(|| {
            let text = encoding_rs::UTF_8.decode_without_bom_handling(self.section(Section::NoteText)).0;
            let is_plain = printable(&text) == text;
            (text.into_owned(), is_plain)
        })
    }

    pub fn has_plain_notes(&self) -> bool {
        self.note_text().1
    }

    /// Fills `notes` with those of the entries in a word, each once, with its place in
    /// [`Frozen::note_names`]. `main` is the word's main tape, which a skeleton lacks.
    pub(super) fn find_notes<'a>(
        &'a self,
        word: &Word,
        main: &[Symbol],
        verdicts: &mut Verdicts,
        notes: &mut Vec<(usize, &'a str)>,
    ) {
        notes.clear();
        let (width, (note_text, _)) = (4 * word.values.len(), self.note_text());
        let mut add = |tape: usize, form: &[Symbol]| {
            let listed = find(self.words(Section::Notes), tape, form).unwrap_or_default();
            for [set, note, start, end] in listed.iter().map(|words| words.map(u32::from_le_bytes)) {
                let allows =
                    || self.words(Section::Sets).part(set as usize * width, width).allows(&word.values);
                if verdicts.of(set, allows) {
                    let note =
                        (note as usize, note_text.get(start as usize..end as usize).unwrap_or_default());
                    if !notes.contains(&note) {
                        notes.push(note);
                    }
                }
            }
        };
        for &(tape, has_empty) in &self.header.noted_tapes {
            let symbols = if tape == self.own_tapes[0] {
                main
            } else {
                word.tapes.get(tape).map_or(&[][..], Vec::as_slice)
            };
            symbols
                .split(|&symbol| symbol == NOTHING)
                .filter(|form| !form.is_empty())
                .for_each(|form| add(tape, form));
            if has_empty {
                add(tape, &[]);
            }
        }
    }

    /// The text of each note of `word`.
    pub fn note_texts(&self, word: &Word) -> Vec<String> {
        let mut notes = Vec::new();
        self.find_notes(word, &word.tapes[self.own_tapes[0]], &mut Verdicts::default(), &mut notes);
        let text = |wanted| {
            notes
                .iter()
                .filter(|(note, _)| *note == wanted)
                .map(|(_, text)| *text)
                .collect::<Vec<_>>()
                .join("; ")
        };
        (0..self.note_names().len()).map(text).collect()
    }
}

/// Which of the first sets allow a word's values, as far as that was asked. The sets of entries with
/// notes are the first.
#[derive(Default)]
pub struct Verdicts {
    known: u64,
    allowing: u64,
}

impl Verdicts {
    #[inline]
    fn of(&mut self, set: u32, work_out: impl FnOnce() -> bool) -> bool {
        let bit = 1_u64.checked_shl(set).unwrap_or(0);
        if self.known & bit != 0 {
            return self.allowing & bit != 0;
        }
        let allows = work_out();
        (self.known, self.allowing) = (self.known | bit, self.allowing | if allows { bit } else { 0 });
        allows
    }
}
