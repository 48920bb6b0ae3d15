//! The machine as a two-tape transducer in AT&T text, for foma and HFST.
//!
//! Above stand the symbols of the main lexical tape, and a tag `+name=value` for each feature and
//! for each morpheme of another tape. Below stands the form, in NFC.

use std::collections::BTreeSet;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::att_side::{MOST_MARKS, Side};
use crate::automata::{EPSILON, Fsa, IdInterner, Interner, Label, Outcome, State};
use crate::compile::{Compiler, Purpose, Surface};
use crate::error::{Diagnostic, Result};
use crate::grammar::{Grammar, Script, Symbol};
use crate::lookup::Emitted;
use crate::text::Span;

/// A minimal transducer, to be written for other programs.
#[derive(Debug)]
pub struct Transducer {
    pub(super) fsa: Fsa,
    /// The two sides of each label. An empty side is ε.
    pub(super) pairs: IdInterner<Label, (String, String)>,
    pub(super) warning: Option<Diagnostic>,
}

pub fn att(compiler: &Compiler) -> Result<Transducer> {
    let surface = compiler.surface(Purpose::Export)?;
    let translation = Translation::new(compiler.grammar, &surface);
    compiler.stage("building the transducer", || translation.of(&surface, compiler))
}

struct Translation<'a> {
    grammar: &'a Grammar,
    main_tape: usize,
    upper: Side,
    lower: Side,
    pairs: IdInterner<Label, (String, String)>,
}

/// The text of each side that is not written yet.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Held {
    above: String,
    below: String,
}

impl<'a> Translation<'a> {
    fn new(grammar: &'a Grammar, surface: &Surface) -> Self {
        let vocabulary = &grammar.vocabulary;
        let main_tape = grammar.main_tape();
        let said: BTreeSet<u32> =
            surface.all_labels().flat_map(|label| surface.labels[label].iter().copied()).collect();
        let mut above = Vec::new();
        let mut below = Vec::new();
        for packed in said {
            match Emitted::unpack(packed) {
                Emitted::Symbol { tape, symbol } if tape == main_tape => {
                    above.push(vocabulary.write_on(&[symbol], tape))
                }
                Emitted::Symbol { tape, symbol } if tape == vocabulary.form_tape() => {
                    below.push(vocabulary.write(&[symbol], Script::Native))
                }
                _ => {}
            }
        }
        let has_cycles = surface.fsa.leaves_first().is_none();
        Self {
            grammar,
            main_tape,
            upper: Side::upper(&above, has_cycles),
            lower: Side::lower(&below, has_cycles),
            pairs: IdInterner::starting_with(Default::default()),
        }
    }

    fn of(mut self, surface: &Surface, compiler: &Compiler) -> Outcome<Transducer> {
        let calculus = &compiler.calculus;
        let words = calculus.minimal(&surface.fsa)?;
        let mut held = Interner::starting_with(Held::default());
        let mut queues = Interner::starting_with(Vec::new());
        let mut known = FxHashMap::default();
        // A state of `words`, or `None` after the end; what is held; and the pairs still to be written.
        let fsa = calculus.explore((Some(State::START), 0, 0), |&(state, holding, queue), moves| {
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
        let warning = (self.upper.has_overflowed || self.lower.has_overflowed).then(|| {
            let message = format!(
                "this grammar can put more than {MOST_MARKS} marks on a letter, and foma and HFST may miss such words"
            );
            compiler.warning(Span::NOWHERE, message)
        });
        Ok(Transducer { fsa: calculus.minimal(&fsa)?, pairs: self.pairs, warning })
    }

    /// The pairs that can be written once a label has `said` this.
    fn translate(&mut self, said: &[u32], held: &mut Held, is_last: bool) -> Vec<Label> {
        let vocabulary = &self.grammar.vocabulary;
        let mut above = Vec::new();
        // The symbols of one tape that a label says together are a whole morpheme.
        for run in said.chunk_by(Emitted::share_field) {
            let symbols: Vec<Symbol> =
                run.iter().filter_map(|&packed| Emitted::unpack(packed).symbol()).collect();
            let (name, value) = match Emitted::unpack(run[0]) {
                Emitted::Symbol { tape, .. } if tape == vocabulary.form_tape() => {
                    held.below += &vocabulary.write(&symbols, Script::Native);
                    continue;
                }
                Emitted::Symbol { tape, .. } if tape == self.main_tape => {
                    held.above += &vocabulary.write_on(&symbols, tape);
                    continue;
                }
                Emitted::Symbol { tape, .. } => {
                    (&*vocabulary.tapes[tape].name, vocabulary.write_on(&symbols, tape))
                }
                Emitted::Value { feature, value } if !vocabulary.features.is_hidden(feature) => (
                    vocabulary.features.name(feature),
                    vocabulary.features.value_name(feature, value).to_owned(),
                ),
                _ => continue,
            };
            if !value.is_empty() {
                above.extend(self.upper.rest(&mut held.above));
                above.push(format!("+{name}={value}").replace(' ', "_"));
            }
        }
        let below = if is_last {
            above.extend(self.upper.rest(&mut held.above));
            self.lower.rest(&mut held.below)
        } else {
            above.extend(self.upper.settled(&mut held.above));
            self.lower.settled(&mut held.below)
        };
        let side = |symbols: &[String], at: usize| symbols.get(at).cloned().unwrap_or_default();
        (0..above.len().max(below.len()))
            .map(|at| self.pairs.intern((side(&above, at), side(&below, at))))
            .collect()
    }
}

impl Transducer {
    /// It is there if foma and HFST may miss some words.
    pub fn warning(&self) -> Option<&Diagnostic> {
        self.warning.as_ref()
    }

    /// Writes it in AT&T text, for foma and HFST.
    pub fn write_att(&self, out: &mut dyn Write) -> io::Result<()> {
        let pairs: Vec<String> = self.pairs.iter().map(|(above, below)| line_ending(above, below)).collect();
        for state in self.fsa.states() {
            for arc in self.fsa.arcs(state) {
                writeln!(out, "{state}\t{}{}", arc.target, pairs[arc.label])?;
            }
            if self.fsa.is_final(state) {
                writeln!(out, "{state}")?;
            }
        }
        Ok(())
    }
}

/// What follows the target on an arc's line.
///
/// foma divides a line at tabs and needs a space as it is. HFST divides it at any white space, needs
/// `@_SPACE_@`, and reads five fields. So an arc with a space is written for both: HFST's fields and a
/// weight come first, where foma takes them for an idle tail of the target's number.
fn line_ending(above: &str, below: &str) -> String {
    let [above, below] = [above, below].map(|side| if side.is_empty() { "@0@" } else { side });
    let for_foma = format!("\t{above}\t{below}");
    if !for_foma.contains(' ') {
        return for_foma;
    }
    let [above, below] = [above, below].map(|side| side.replace(' ', "@_SPACE_@"));
    format!(" {above} {below} 0{for_foma}")
}
