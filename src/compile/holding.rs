//! Saying a morpheme whole, at its end.
//!
//! `kataba` and `kātaba` have the patterns `c1vc2vc3` and `c1vːc2vc3`. If a path said each symbol as it
//! came, look-up would follow a path for each pattern that could start so. Holding the symbols back
//! lets words that start alike share one.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::surface::Labels;
use super::{Purpose, Surface};
use crate::automata::{Label, Outcome, SliceInterner, State};
use crate::grammar::Symbol;
use crate::lexicon::Walker;
use crate::lookup::Emitted;

/// Holding the morphemes of a tape with more different ones would cost too many states.
const MOST_HELD: usize = 3000;

struct Holder<'a> {
    words: &'a Surface,
    walker: &'a Walker<'a>,
    purpose: Purpose,
    /// For each tape, the beginnings of morphemes that are worth holding.
    beginnings: Vec<FxHashSet<&'a [Symbol]>>,
    /// Strings of packed [`Emitted`], both those that are said and those that are held.
    strings: SliceInterner,
}

pub fn with_whole_morphemes(words: &Surface, walker: &Walker, purpose: Purpose) -> Outcome<Surface> {
    let beginnings =
        (0..walker.grammar.vocabulary.tapes.len()).map(|tape| beginnings(tape, walker, purpose)).collect();
    let mut holder =
        Holder { words, walker, purpose, beginnings, strings: SliceInterner::starting_with(&[]) };
    let mut labels = Labels::starting_with(&[]);
    let mut steps = FxHashMap::default();
    let fsa = walker.calculus.explore((State::START, 0), |&(state, held), moves| {
        for arc in words.fsa.arcs(state) {
            let (label, held) = *steps.entry((held, arc.label)).or_insert_with(|| {
                let (said, held) = holder.step(held, arc.label);
                (labels.intern(&said), held)
            });
            moves.push((label, (arc.target, held)));
        }
        Ok(words.fsa.is_final(state))
    })?;
    Ok(Surface { fsa, labels })
}

/// For look-up, a whole stem is not worth holding: it is one of thousands, and as long as its word.
fn beginnings<'a>(tape: usize, walker: &Walker<'a>, purpose: Purpose) -> FxHashSet<&'a [Symbol]> {
    let grammar = walker.grammar;
    if tape == grammar.main_tape() {
        return FxHashSet::default();
    }
    let used: BTreeSet<usize> =
        walker.all_slots().flat_map(|slot| walker.sublexica_of(slot)).copied().collect();
    let mut forms = FxHashSet::default();
    for sublexicon in used.into_iter().map(|at| &grammar.sublexica()[at]) {
        let Some(at) = sublexicon.tapes().position(|own| own == tape) else { continue };
        let entries =
            sublexicon.entries.iter().filter(|entry| purpose != Purpose::LookUp || !entry.is_whole_stem());
        forms.extend(entries.filter_map(|entry| entry.forms().nth(at)));
    }
    if purpose == Purpose::LookUp && forms.len() > MOST_HELD {
        return FxHashSet::default();
    }
    forms.into_iter().flat_map(|form| (1..=form.len()).map(move |length| &form[..length])).collect()
}

impl Holder<'_> {
    /// What `label` says after the string `held`, and the string that is held then.
    fn step(&mut self, held: u32, label: Label) -> (Vec<u32>, u32) {
        let mut held = self.strings[held].to_vec();
        let mut said = Vec::new();
        for emitted in self.words.said(label) {
            match emitted {
                Emitted::Symbol { tape, .. } if !self.beginnings[tape].is_empty() => {
                    held.push(emitted.pack());
                    // By tape, with the end of the morpheme last.
                    held.sort_by_key(|&packed| {
                        (packed >> 16, matches!(Emitted::unpack(packed), Emitted::MorphemeEnd { .. }))
                    });
                    let on_tape = |packed: &u32| Emitted::unpack(*packed).symbol_on(tape);
                    let beginning: Vec<Symbol> = held.iter().filter_map(on_tape).collect();
                    if !self.beginnings[tape].contains(&beginning[..]) {
                        said.extend(held.extract_if(.., |packed| on_tape(packed).is_some()));
                    }
                }
                Emitted::Slot(_) | Emitted::WordEnd => {
                    said.append(&mut held);
                    if let Emitted::Slot(slot) = emitted
                        && self.purpose == Purpose::LookUp
                    {
                        held = self.ends_of(slot);
                    }
                }
                _ => said.push(emitted.pack()),
            }
        }
        (said, self.strings.intern(&held))
    }

    /// What ends a morpheme of `slot`, by tape.
    fn ends_of(&self, slot: usize) -> Vec<u32> {
        let mut ends = Vec::new();
        for &sublexicon in self.walker.sublexica_of(slot) {
            let tapes = self.walker.grammar.sublexica()[sublexicon].tapes();
            ends.extend(tapes.map(|tape| Emitted::MorphemeEnd { tape, sublexicon }.pack()));
        }
        ends.sort_unstable();
        ends
    }
}
