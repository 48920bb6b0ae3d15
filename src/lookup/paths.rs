//! Paths from the start of the machine to its end, each with the fingerprints that identify its results.

use std::ops::Range;

use super::Frozen;
use super::fingerprints;
use crate::grammar::{MOST_TAPES, Symbol};

#[derive(Clone)]
pub struct Path {
    /// In [`Paths::outputs`].
    pub outputs: Range<usize>,
    /// In [`Paths::morphemes`].
    pub morphemes: Range<usize>,
    /// The fingerprint of its values and spelling rules.
    pub values: u64,
    /// The same of what it has on all tapes but the main one and the form's.
    pub other_tapes: u64,
}

impl Path {
    /// The fingerprint of all that it has but its main tape and its form.
    #[inline]
    pub fn skeleton(&self) -> u64 {
        self.values ^ self.other_tapes
    }
}

/// A morpheme of a sublexicon that has entries in the table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Listed {
    pub fingerprint: u64,
    /// The first of its tapes.
    tape: u8,
}

#[derive(Default)]
pub struct Paths {
    pub all: Vec<Path>,
    /// The number of each arc's.
    pub outputs: Vec<u32>,
    /// Those of a path are by tape, and then from the left.
    pub morphemes: Vec<Listed>,
    /// The form of some path may have a mark twice on a letter.
    pub may_repeat: bool,
    /// Paths with other symbols on the main tape are not added.
    pub only_root: Option<Vec<Symbol>>,
}

impl Paths {
    #[inline]
    pub fn clear(&mut self) {
        self.all.clear();
        self.outputs.clear();
        self.morphemes.clear();
        self.may_repeat = false;
    }

    /// Adds the path whose outputs `write` appends.
    #[inline]
    pub fn add(&mut self, machine: &Frozen, write: impl FnOnce(&mut Vec<u32>)) {
        let first_output = self.outputs.len();
        write(&mut self.outputs);
        if self
            .only_root
            .as_ref()
            .is_none_or(|root| machine.has_on_main_tape(&self.outputs[first_output..], root))
        {
            self.summarise(first_output, machine);
        } else {
            self.outputs.truncate(first_output);
        }
    }

    fn summarise(&mut self, first_output: usize, machine: &Frozen) {
        let decoded = machine.decoded();
        let first_morpheme = self.morphemes.len();
        let mut values = 0_u64;
        let mut other_tapes = 0;
        let mut last_may_repeat = false;
        // For each tape, the number that the symbols of its present morpheme make.
        let mut numbers = [0; MOST_TAPES];
        for output in self.outputs[first_output..].iter().map(|&number| decoded.output(number)) {
            values = values.wrapping_add(output.values);
            other_tapes = fingerprints::with_record(other_tapes, output.tapes.others);
            self.may_repeat |= last_may_repeat | output.repeats;
            last_may_repeat = output.may_repeat;
            for part in decoded.key_parts(output) {
                let tape = usize::from(part.tape) % MOST_TAPES;
                numbers[tape] = part.digits.after(numbers[tape]);
                let Some(end) = part.listed_end else { continue };
                let own =
                    fingerprints::of_part(end.sublexicon.into(), tape, std::mem::take(&mut numbers[tape]));
                match self.morphemes[first_morpheme..].iter_mut().rfind(|morpheme| morpheme.tape == end.owner)
                {
                    Some(begun) if !end.is_first => begun.fingerprint = begun.fingerprint.wrapping_add(own),
                    _ => self.morphemes.push(Listed { fingerprint: own, tape: end.owner }),
                }
            }
        }
        let morphemes = &mut self.morphemes[first_morpheme..];
        morphemes.sort_by_key(|morpheme| morpheme.tape);
        morphemes.iter().for_each(|morpheme| machine.prefetch_listing(morpheme.fingerprint));
        self.all.push(Path {
            outputs: first_output..self.outputs.len(),
            morphemes: first_morpheme..self.morphemes.len(),
            values,
            other_tapes,
        });
    }

    /// The outputs of each path.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.all.iter().map(|path| &self.outputs[path.outputs.clone()])
    }
}
