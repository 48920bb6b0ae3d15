//! Glosses and other notes: a hash table beside the machine, from a tape's morpheme to its entries.
//!
//! The section is `[n, n + 1 bucket bounds, groups…]`. A group is `[tape, length, notes, symbols…]`
//! and then `[set of features, name, text start, text end]` for each note.

use indexmap::IndexMap;

use super::layout::{Words, section_of};
use crate::automata::Interner;
use crate::grammar::{FeatureSet, Lexicon, Symbol};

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
pub fn find<'a>(table: Words<'a>, tape: usize, form: &[Symbol]) -> Option<&'a [[[u8; 4]; 4]]> {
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

/// Which of the first sets allow a word's values, as far as that was asked. The sets of entries with
/// notes are the first.
#[derive(Default)]
pub struct Verdicts {
    known: u64,
    allowing: u64,
}

impl Verdicts {
    #[inline]
    pub fn of(&mut self, set: u32, work_out: impl FnOnce() -> bool) -> bool {
        let bit = 1_u64.checked_shl(set).unwrap_or(0);
        if self.known & bit != 0 {
            return self.allowing & bit != 0;
        }
        let allows = work_out();
        (self.known, self.allowing) = (self.known | bit, self.allowing | if allows { bit } else { 0 });
        allows
    }
}
