//! Glosses and other notes: a hash table beside the machine, from a tape's morpheme to its entries.
//!
//! The section is `[n, n + 1 bucket starts, records…]`. A record is `[tape, length, symbols…, set of
//! features, count, (note, text start, text end)…]`.

use super::Word;
use super::layout::Words;
use crate::automata::Interner;
use crate::grammar::{FeatureSet, Lexicon, NOTHING, Symbol};

/// FNV-1a on words. It is part of the file format.
fn hash(tape: usize, form: &[Symbol]) -> usize {
    let mixed =
        form.iter().fold(0x811C_9DC5 ^ tape as u32, |hash, symbol| (hash ^ symbol).wrapping_mul(0x0100_0193));
    mixed as usize
}

/// The section, its text, and each tape that has notes, with whether an empty entry of it has.
pub fn build(lexicon: &Lexicon, sets: &mut Interner<FeatureSet>) -> (Vec<u32>, String, Vec<(usize, bool)>) {
    let entries = lexicon.sublexica.iter().flat_map(|one| one.entries.iter().map(|entry| (one.tape, entry)));
    let noted: Vec<_> = entries.filter(|(_, entry)| !entry.notes.is_empty()).collect();
    let (mut buckets, mut text) = (vec![Vec::new(); noted.len() | 1], String::new());
    let mut tapes = std::collections::BTreeMap::new();
    for &(tape, entry) in &noted {
        *tapes.entry(tape).or_default() |= entry.form.is_empty();
        let record: &mut Vec<u32> = &mut buckets[hash(tape, &entry.form) % (noted.len() | 1)];
        let set = sets.intern(entry.features.clone()) * 4 * entry.features.0.len() as u32;
        record.extend(
            [tape as u32, entry.form.len() as u32]
                .iter()
                .chain(&entry.form)
                .chain(&[set, entry.notes.len() as u32]),
        );
        for (note, value) in &entry.notes {
            record.extend([*note, text.len(), text.len() + value.len()].map(|number| number as u32));
            text.push_str(value);
        }
    }
    let mut section = vec![buckets.len() as u32, buckets.len() as u32 + 2];
    buckets.iter().for_each(|bucket| section.push(section[section.len() - 1] + bucket.len() as u32));
    section.extend(buckets.concat());
    (section, text, tapes.into_iter().collect())
}

pub struct Notes<'a> {
    pub table: Words<'a>,
    pub sets: Words<'a>,
    pub text: &'a str,
    pub tapes: &'a [(usize, bool)],
}

impl<'a> Notes<'a> {
    /// Calls `found` with the number and text of each note of the entries that `word` is made of.
    pub fn of(&self, word: &Word, mut found: impl FnMut((usize, &'a str))) {
        for &(tape, has_empty) in self.tapes {
            let morphemes = word
                .tapes
                .get(tape)
                .into_iter()
                .flat_map(|symbols| symbols.split(|&symbol| symbol == NOTHING));
            for form in morphemes.filter(|form| !form.is_empty()).chain(has_empty.then_some(&[][..])) {
                let bucket = 1 + hash(tape, form) % self.table.get(0).max(1) as usize;
                let (mut at, end) = (
                    self.table.get(bucket) as usize,
                    self.table.0.len().min(self.table.get(bucket + 1) as usize),
                );
                while at < end {
                    let key = self.table.counted(at as u32 + 1);
                    let after = at + 2 + key.0.len();
                    let notes = self.table.part(after + 2, 3 * self.table.get(after + 1) as usize);
                    let set = self.sets.part(self.table.get(after) as usize, 4 * word.values.len());
                    if self.table.get(at) as usize == tape
                        && key.iter().eq(form.iter().copied())
                        && set.allows(&word.values)
                    {
                        for [note, start, end] in
                            notes.0.as_chunks().0.iter().map(|three| three.map(u32::from_le_bytes))
                        {
                            found((
                                note as usize,
                                self.text.get(start as usize..end as usize).unwrap_or_default(),
                            ));
                        }
                    }
                    at = after + 2 + notes.0.len();
                }
            }
        }
    }
}
