//! The machine as a two-tape transducer in AT&T text, for foma and HFST.
//!
//! Above stand the symbols of the main lexical tape, and a tag `+name=value` for each feature and
//! for each morpheme of another tape. Below stands the form, in NFC.

use std::io::{self, Write};

use crate::automata::{EPSILON, Fsa, Interner, Label, Outcome, SliceInterner, State};
use crate::compile::{Compiler, Emitted, Surface};
use crate::error::Result;
use crate::grammar::{ABSENT, Grammar, Symbol};
use crate::text::{is_mark, nfc};

pub struct Att {
    pub fsa: Fsa,
    /// The two sides of each label. An empty side is ε.
    pub pairs: Interner<(String, String)>,
}

/// What has been said and cannot be written yet.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Held {
    /// The unfinished morphemes of the tapes that become tags.
    morphemes: Vec<(usize, Symbol)>,
    /// Marks that may still be reordered, and their letter if they may join it.
    cluster: String,
}

/// foma reads these marks as one symbol with the character before them.
fn is_glued(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36F}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}' | '\u{20D0}'..='\u{20FF}' | '\u{FE20}'..='\u{FE2F}')
}

pub fn att(compiler: &Compiler) -> Result<Att> {
    let (surface, _) = compiler.surface(false, true)?;
    let is_slot = |packed: &u32| matches!(Emitted::unpack(*packed), Emitted::Slot(_));
    let mut labels = SliceInterner::default();
    let plain = |label| {
        labels
            .intern(&Vec::from_iter(surface.labels[label].iter().copied().filter(|packed| !is_slot(packed))))
    };
    let merged: Vec<Label> = (0..surface.labels.count() as Label).map(plain).collect();
    let surface = Surface { fsa: surface.fsa.relabel(|label| [merged[label as usize]]), labels };
    compiler.stage("building the transducer", || Translation::new(compiler.grammar).of(&surface, compiler))
}

struct Translation<'a> {
    grammar: &'a Grammar,
    main_tape: usize,
    /// Some mark can join the letter before it.
    holds_letters: bool,
    pairs: Interner<(String, String)>,
}

impl<'a> Translation<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let symbols = &grammar.vocabulary.symbols;
        let joins = |c: char| {
            is_glued(c)
                || unicode_normalization::is_nfc_quick([c].into_iter())
                    != unicode_normalization::IsNormalized::Yes
        };
        let holds_letters =
            symbols.all().into_iter().any(|symbol| symbols.get(symbol).spelling.starts_with(joins));
        Self {
            grammar,
            main_tape: grammar.main_tape(),
            holds_letters,
            pairs: Interner::starting_with(Default::default()),
        }
    }

    fn of(mut self, surface: &Surface, compiler: &Compiler) -> Outcome<Att> {
        let (calculus, mut held, mut queues) = (
            &compiler.calculus,
            Interner::starting_with(Held::default()),
            Interner::starting_with(Vec::new()),
        );
        let (words, mut known) = (calculus.minimal(&surface.fsa)?, rustc_hash::FxHashMap::default());
        // A state of `words`, or `None` after the end; what is held; and the pairs still to be written.
        let fsa = calculus.explore((Some::<State>(0), 0, 0), |&(state, holding, queue), moves| {
            if let Some((&first, rest)) = queues[queue].clone().split_first() {
                moves.push((first, (state, holding, queues.intern(rest.to_vec()))));
                return Ok(false);
            }
            let Some(state) = state else { return Ok(true) };
            let arcs = words.arcs(state).iter().map(|arc| (arc.label, Some(arc.target)));
            for (label, target) in arcs.chain(words.is_final(state).then_some((EPSILON, None))) {
                let (first, holding, queue) = *known.entry((holding, label)).or_insert_with(|| {
                    let mut next = held[holding].clone();
                    let labels = self.translate(&surface.labels[label], &mut next, target.is_none());
                    let (first, rest) = labels.split_first().unwrap_or((&EPSILON, &[]));
                    (*first, held.intern(next), queues.intern(rest.to_vec()))
                });
                moves.push((first, (target, holding, queue)));
            }
            Ok(false)
        })?;
        Ok(Att { fsa: calculus.minimal(&fsa)?, pairs: self.pairs })
    }

    fn translate(&mut self, said: &[u32], held: &mut Held, is_last: bool) -> Vec<Label> {
        let (vocabulary, mut above) = (&self.grammar.vocabulary, Vec::new());
        let spelling = |symbol| &*vocabulary.symbols.get(symbol).spelling;
        let tag = |name: &str, value: &str| format!("+{name}={value}").replace(' ', "_");
        for emitted in said.iter().copied().map(Emitted::unpack) {
            match emitted {
                Emitted::Symbol { tape, symbol } if tape == vocabulary.form_tape() => {
                    held.cluster += spelling(symbol)
                }
                Emitted::Symbol { tape, symbol } if tape == self.main_tape => {
                    above.extend(characters(spelling(symbol)))
                }
                Emitted::Symbol { tape, symbol } if self.grammar.lexicon.is_none() => {
                    above.push(tag(&vocabulary.tapes[tape].name, &vocabulary.write_on(&[symbol], tape)))
                }
                Emitted::Symbol { tape, symbol } => {
                    held.morphemes.insert(held.morphemes.partition_point(|one| one.0 <= tape), (tape, symbol))
                }
                Emitted::Value { value: ABSENT, .. } | Emitted::Slot(_) => {}
                Emitted::Value { feature, value } => above.push(tag(
                    vocabulary.features.name(feature),
                    vocabulary.features.value_name(feature, value),
                )),
                Emitted::MorphemeEnd => {
                    for morpheme in std::mem::take(&mut held.morphemes).chunk_by(|a, b| a.0 == b.0) {
                        let (tape, symbols): (_, Vec<Symbol>) =
                            (morpheme[0].0, morpheme.iter().map(|one| one.1).collect());
                        let text = vocabulary.write_on(&symbols, tape);
                        above.extend((!text.is_empty()).then(|| tag(&vocabulary.tapes[tape].name, &text)));
                    }
                }
            }
        }
        let mut text = nfc(std::mem::take(&mut held.cluster));
        if !is_last {
            let last_letter = text.char_indices().rfind(|&(_, c)| !is_mark(c));
            held.cluster = text.split_off(
                last_letter.map_or(0, |(at, c)| if self.holds_letters { at } else { at + c.len_utf8() }),
            );
        }
        let below = characters(&text);
        let side = |symbols: &[String], at: usize| symbols.get(at).cloned().unwrap_or_default();
        (0..above.len().max(below.len()))
            .map(|at| self.pairs.intern((side(&above, at), side(&below, at))))
            .collect()
    }
}

/// `text` in the symbols that foma would read it as.
fn characters(text: &str) -> Vec<String> {
    let mut symbols: Vec<String> = Vec::new();
    for c in text.chars() {
        match symbols.last_mut() {
            Some(last) if is_glued(c) => last.push(c),
            _ => symbols.push(c.into()),
        }
    }
    symbols
}

impl Att {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let side =
            |symbol: &str| if symbol.is_empty() { "@0@".into() } else { symbol.replace(' ', "@_SPACE_@") };
        let pairs: Vec<String> =
            self.pairs.iter().map(|(above, below)| format!("{}\t{}", side(above), side(below))).collect();
        for state in self.fsa.states() {
            for arc in self.fsa.arcs(state) {
                writeln!(out, "{state}\t{}\t{}", arc.target, pairs[arc.label as usize])?;
            }
            if self.fsa.is_final(state) {
                writeln!(out, "{state}")?;
            }
        }
        Ok(())
    }
}
