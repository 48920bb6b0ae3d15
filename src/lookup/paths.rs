//! Paths from the start of the machine to its end, each with the fingerprints that identify its results.

use super::Frozen;
use super::endings::Ending;
use super::extent::Extent;
use super::fingerprints;
use crate::grammar::{MOST_TAPES, Symbol};

#[derive(Clone, Copy)]
pub struct Path {
    /// In [`Paths::outputs`].
    pub outputs: Extent,
    /// So many of those come before its [ending](super::endings).
    pub stem_length: u32,
    /// In [`Paths::morphemes`].
    pub morphemes: Extent,
    /// The fingerprint of its values and spelling rules.
    pub values: u64,
    /// The same of what it has on all tapes but the main one and the form's.
    pub other_tapes: u64,
    /// That of its values, or a little more.
    pub weight: f64,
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
    /// The search that has added them has found all there are.
    pub is_whole: bool,
    /// Paths with other symbols on the main tape are not added.
    pub only_root: Option<Vec<Symbol>>,
}

impl Paths {
    #[inline]
    pub fn clear(&mut self) {
        self.all.clear();
        self.outputs.clear();
        self.morphemes.clear();
        self.is_whole = false;
    }

    /// Adds the path with these `outputs`.
    pub fn add(&mut self, outputs: &[u32], machine: &Frozen) {
        if self.admits(outputs, machine) {
            let path = self.summary(outputs, machine);
            self.push(path, outputs, &[]);
        }
    }

    /// Adds a path for each of `endings`, with the outputs of `stem` before it.
    #[inline]
    pub fn add_with_endings<'a>(
        &mut self,
        stem: &[u32],
        endings: impl Iterator<Item = (&'a Ending, &'a [u32])>,
        machine: &Frozen,
    ) {
        if !self.admits(stem, machine) {
            return;
        }
        let of_stem = self.summary(stem, machine);
        for (ending, outputs) in endings {
            let path = if ending.is_listed {
                self.summary(&[stem, outputs].concat(), machine)
            } else {
                Path {
                    values: of_stem.values.wrapping_add(ending.values),
                    other_tapes: ending.other_tapes.after(of_stem.other_tapes),
                    weight: of_stem.weight * ending.weight,
                    ..of_stem
                }
            };
            self.push(path, stem, outputs);
        }
    }

    #[inline]
    fn admits(&self, outputs: &[u32], machine: &Frozen) -> bool {
        self.only_root.as_ref().is_none_or(|root| machine.has_on_main_tape(outputs, root))
    }

    #[inline]
    fn push(&mut self, path: Path, stem: &[u32], ending: &[u32]) {
        let start = self.outputs.len();
        self.outputs.extend_from_slice(stem);
        self.outputs.extend_from_slice(ending);
        let outputs = Extent::since(start, &self.outputs);
        self.all.push(Path { outputs, stem_length: stem.len() as u32, ..path });
    }

    /// All but the outputs of a path that has these `outputs`. Its morphemes are added.
    #[inline(never)]
    fn summary(&mut self, outputs: &[u32], machine: &Frozen) -> Path {
        let decoded = machine.decoded();
        let first_morpheme = self.morphemes.len();
        let mut values = 0_u64;
        let mut other_tapes = 0;
        let mut weight = 1.0;
        // For each tape, the number that the symbols of its present morpheme make.
        let mut numbers = [0; MOST_TAPES];
        for output in outputs.iter().map(|&number| decoded.output(number)) {
            values = values.wrapping_add(output.values);
            other_tapes = fingerprints::with_record(other_tapes, output.tapes.others);
            weight *= f64::from(output.weight);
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
        morphemes.iter().for_each(|morpheme| machine.prefetch_bucket_place(morpheme.fingerprint));
        let morphemes = Extent::since(first_morpheme, &self.morphemes);
        Path { outputs: Extent::default(), stem_length: 0, morphemes, values, other_tapes, weight }
    }

    /// The outputs of each path.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.all.iter().map(|path| path.outputs.of(&self.outputs))
    }
}
