//! The machine as a two-tape transducer in AT&T text, for foma and HFST.
//!
//! Above stand the symbols of the main lexical tape, and a tag `+name=value` for each feature and
//! for each morpheme of another tape. Below stands the form, in NFC.

use std::io::{self, Write};

use crate::automata::{EPSILON, Fsa, Interner, Label, Outcome, State};
use crate::compile::{Compiler, Emitted, Purpose, Surface};
use crate::error::Result;
use crate::grammar::{Grammar, Script, Symbol};
use crate::text::{is_mark, nfc};

pub struct Att {
    pub fsa: Fsa,
    /// The two sides of each label. An empty side is ε.
    pub pairs: Interner<(String, String)>,
}

/// foma reads these marks as one symbol with the character before them.
fn is_glued(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36F}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}' | '\u{20D0}'..='\u{20FF}' | '\u{FE20}'..='\u{FE2F}')
}

pub fn att(compiler: &Compiler) -> Result<Att> {
    let (surface, _) = compiler.surface(false, Purpose::Export)?;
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
        let (calculus, mut held, mut queues) =
            (&compiler.calculus, Interner::starting_with(String::new()), Interner::starting_with(Vec::new()));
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
                let (first, holding, queue) =
                    *known.entry((holding, label, target.is_none())).or_insert_with(|| {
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

    /// `held` has marks that may still be reordered, and their letter if they may join it.
    fn translate(&mut self, said: &[u32], held: &mut String, is_last: bool) -> Vec<Label> {
        let (vocabulary, mut above) = (&self.grammar.vocabulary, Vec::new());
        let tag = |name: &str, value: &str| {
            (!value.is_empty()).then(|| format!("+{name}={value}").replace(' ', "_"))
        };
        // The symbols of one tape that a label says together are a whole morpheme.
        for run in said.chunk_by(Emitted::share_field) {
            let symbols: Vec<Symbol> =
                run.iter().filter_map(|&packed| Emitted::unpack(packed).symbol()).collect();
            match Emitted::unpack(run[0]) {
                Emitted::Symbol { tape, .. } if tape == vocabulary.form_tape() => {
                    *held += &vocabulary.write(&symbols, Script::Native)
                }
                Emitted::Symbol { tape, .. } if tape == self.main_tape => {
                    above.extend(characters(&vocabulary.write_on(&symbols, tape)))
                }
                Emitted::Symbol { tape, .. } => {
                    above.extend(tag(&vocabulary.tapes[tape].name, &vocabulary.write_on(&symbols, tape)))
                }
                Emitted::Value { feature, value } => above.extend(tag(
                    vocabulary.features.name(feature),
                    vocabulary.features.value_name(feature, value),
                )),
                Emitted::MorphemeEnd | Emitted::Slot(_) => {}
            }
        }
        let mut text = nfc(std::mem::take(held));
        if !is_last {
            let last_letter = text.char_indices().rfind(|&(_, c)| !is_mark(c));
            *held = text.split_off(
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
