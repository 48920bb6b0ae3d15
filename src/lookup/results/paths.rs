//! Paths from the start of the machine to its end, with the fingerprints that identify their results.
//!
//! `yaktubna` is indicative, subjunctive and jussive. Its three paths are held as one *stem*, the part up to
//! the end of `ktub`, with a list of three [endings](super::endings).

use super::endings::{Ending, EndingList, Endings};
use crate::grammar::{MOST_TAPES, Symbol};
use crate::lookup::containers::extent::Extent;
use crate::lookup::file::fingerprints;
use crate::lookup::writing::glyphs::Glyph;
use crate::lookup::{Contexts, Frozen};

/// The outputs of a path's arcs.
#[derive(Clone, Copy)]
pub struct Path<'a> {
    /// These hold all of its main tape.
    pub stem: &'a [u32],
    pub ending: &'a [u32],
    /// What those have of the form, if one glyph can hold that.
    pub ending_form: &'a Glyph,
}

impl Path<'_> {
    #[inline]
    pub fn outputs(self) -> impl Iterator<Item = u32> {
        self.stem.iter().chain(self.ending).copied()
    }
}

/// Tell the results of one machine apart that are written differently.
#[derive(Clone, Copy)]
pub struct Fingerprints {
    /// That of the values and the spelling rules.
    pub values: u64,
    /// That of those and of all tapes but the main one and the form's.
    pub inflection: u64,
}

#[derive(Clone, Copy)]
pub struct StemPath {
    /// In [`Paths::outputs`].
    pub outputs: Extent,
    /// In [`Paths::morphemes`]: all of a word's that may have entries.
    pub morphemes: Extent,
    /// The fingerprint of its values and spelling rules.
    values: u64,
    /// The same of what it has on the main tape, and on all others but the form's.
    pub main_tape: u64,
    other_tapes: u64,
    /// Its form may differ from what is typed for it with all points.
    pub may_differ: bool,
    /// That of its values, or a little more.
    pub weight: f64,
    pub contexts: Contexts,
    pub endings: EndingList,
}

impl StemPath {
    /// Those of its path with `ending`.
    #[inline]
    pub fn fingerprints(&self, ending: &Ending) -> Fingerprints {
        let values = self.values.wrapping_add(ending.values);
        Fingerprints { values, inflection: values ^ ending.other_tapes.after(self.other_tapes) }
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
    pub stems: Vec<StemPath>,
    pub outputs: Vec<u32>,
    /// Those of a stem are by tape, and then from the left.
    pub morphemes: Vec<Listed>,
    /// There are no more paths than this.
    pub count: usize,
    /// The form of some path may have a mark twice on a letter.
    pub may_repeat: bool,
    /// They were read from a word that has all its points, once each and in the order of NFC.
    pub is_typed_in_full: bool,
    /// The search that has added them has found all there are.
    pub is_whole: bool,
    /// Paths with other symbols on the main tape are not added.
    pub only_root: Option<Vec<Symbol>>,
}

impl Paths {
    #[inline]
    pub fn clear(&mut self) {
        self.stems.clear();
        self.outputs.clear();
        self.morphemes.clear();
        self.count = 0;
        self.may_repeat = false;
        self.is_typed_in_full = false;
        self.is_whole = false;
    }

    /// Adds the one path with these `outputs`.
    pub fn add(&mut self, outputs: impl IntoIterator<Item = u32>, machine: &Frozen) {
        let start = self.outputs.len();
        self.outputs.extend(outputs);
        self.add_stem(start, Contexts::ALL, EndingList::EMPTY_ENDING, machine);
    }

    /// Adds the paths of the stem whose outputs `write` appends, with each ending of `list` that fits its
    /// `contexts`.
    #[inline]
    pub fn add_with_endings(
        &mut self,
        write: impl FnOnce(&mut Vec<u32>),
        contexts: Contexts,
        list: EndingList,
        endings: &Endings,
        machine: &Frozen,
    ) {
        if !list.has_any_after(contexts) {
            return;
        }
        let start = self.outputs.len();
        write(&mut self.outputs);
        if !list.is_listed {
            return self.add_stem(start, contexts, list, machine);
        }
        let stem = self.outputs.split_off(start);
        for (_, ending) in endings.after(contexts, list) {
            self.add(stem.iter().chain(endings.outputs_of(ending)).copied(), machine);
        }
    }

    /// Adds the stem that has the outputs from `start` on.
    #[inline(never)]
    fn add_stem(&mut self, start: usize, contexts: Contexts, endings: EndingList, machine: &Frozen) {
        if self.only_root.as_ref().is_some_and(|root| !machine.has_on_main_tape(&self.outputs[start..], root))
        {
            return self.outputs.truncate(start);
        }
        let decoded = machine.decoded();
        let first_morpheme = self.morphemes.len();
        let mut values = 0_u64;
        let mut main_tape = 0;
        let mut other_tapes = 0;
        let mut may_differ = false;
        let mut weight = 1.0;
        let mut may_repeat = endings.repeats;
        for output in self.outputs[start..].iter().map(|&number| decoded.output(number)) {
            values = values.wrapping_add(output.values);
            main_tape = fingerprints::with_record(main_tape, output.main_tape);
            other_tapes = fingerprints::with_record(other_tapes, output.other_tapes);
            weight *= f64::from(output.weight);
            may_repeat |= output.may_repeat;
            may_differ |= output.may_differ;
        }
        self.add_morphemes(start, machine);
        self.count += endings.count();
        self.may_repeat |= may_repeat;
        self.stems.push(StemPath {
            outputs: Extent::since(start, &self.outputs),
            morphemes: Extent::since(first_morpheme, &self.morphemes),
            values,
            main_tape,
            other_tapes,
            may_differ,
            weight,
            contexts,
            endings,
        });
    }

    /// Adds the listed morphemes of the outputs from `start` on.
    #[inline]
    fn add_morphemes(&mut self, start: usize, machine: &Frozen) {
        let decoded = machine.decoded();
        let first = self.morphemes.len();
        // For each tape, the number that the symbols of its present morpheme make.
        let mut numbers = [0; MOST_TAPES];
        for &output in &self.outputs[start..] {
            for part in decoded.key_parts(decoded.output(output)) {
                let tape = usize::from(part.tape) % MOST_TAPES;
                numbers[tape] = part.digits.after(numbers[tape]);
                let Some(end) = part.listed_end else { continue };
                let own =
                    fingerprints::of_part(end.sublexicon.into(), tape, std::mem::take(&mut numbers[tape]));
                match self.morphemes[first..].iter_mut().rfind(|morpheme| morpheme.tape == end.owner) {
                    Some(begun) if !end.is_first => begun.fingerprint = begun.fingerprint.wrapping_add(own),
                    _ => self.morphemes.push(Listed { fingerprint: own, tape: end.owner }),
                }
            }
        }
        let morphemes = &mut self.morphemes[first..];
        morphemes.sort_by_key(|morpheme| morpheme.tape);
        morphemes.iter().for_each(|morpheme| machine.prefetch_bucket_place(morpheme.fingerprint));
    }

    #[inline]
    pub fn path<'a>(&'a self, stem: &StemPath, ending: &'a Ending, endings: &'a Endings) -> Path<'a> {
        Path {
            stem: stem.outputs.of(&self.outputs),
            ending: endings.outputs_of(ending),
            ending_form: &ending.form,
        }
    }

    pub fn iter<'a>(&'a self, endings: &'a Endings) -> impl Iterator<Item = Path<'a>> {
        self.stems.iter().flat_map(move |stem| {
            endings
                .after(stem.contexts, stem.endings)
                .map(move |(_, ending)| self.path(stem, ending, endings))
        })
    }
}
