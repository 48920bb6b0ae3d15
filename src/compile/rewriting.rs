//! A cascade composed onto one tape of the machine of all words.

use rustc_hash::FxHashMap;

use super::lookahead::Lookahead;
use super::precomposing::{neighbourly_strings, precomposed};
use super::profiles::profiles;
use super::surface::Labels;
use super::{Rewrites, Surface};
use crate::automata::{Arc, Calculus, EPSILON, Fsa, Label, Outcome, State};
use crate::grammar::{BOUNDARY, Symbol, Vocabulary};
use crate::lookup::Emitted;
use crate::rewrite::{Cascade, END};

/// The cascade's size takes long to sum up, and is checked at one state in this many.
const VOLUME_INTERVAL: u32 = 64;

/// `words` with the output of `rewrites` on `tape`.
pub fn rewritten(words: &Surface, tape: usize, rewrites: &Rewrites, calculus: &Calculus) -> Outcome<Surface> {
    compose(words, tape, rewrites, calculus, |_, output| {
        output.iter().map(|&symbol| Emitted::Symbol { tape, symbol }).collect()
    })
}

/// `words` with further paths, on which they are typed as the rules of `spellings` allow.
///
/// Those rules write their number, as a symbol after the grammar's own, wherever they apply.
pub fn with_spellings(
    words: &Surface,
    spellings: &Rewrites,
    vocabulary: &Vocabulary,
    calculus: &Calculus,
) -> Outcome<Surface> {
    let tape = vocabulary.form_tape();
    let first_rule = vocabulary.symbols.last().next();
    compose(words, tape, spellings, calculus, |form, output| {
        let (typed, rules): (Vec<Symbol>, Vec<Symbol>) =
            output.iter().partition(|&&symbol| symbol < first_rule);
        let before = form.iter().zip(&typed).take_while(|(a, b)| a == b).count();
        let after =
            form[before..].iter().rev().zip(typed[before..].iter().rev()).take_while(|(a, b)| a == b).count();
        let plain = |&symbol: &Symbol| Emitted::Symbol { tape, symbol };
        let mut said: Vec<Emitted> =
            rules.iter().map(|rule| Emitted::Spelling(rule.index() - first_rule.index())).collect();
        said.extend(form[..before].iter().map(plain));
        said.extend(form[before..form.len() - after].iter().copied().map(Emitted::Untyped));
        said.extend(typed[before..typed.len() - after].iter().copied().map(Emitted::Typed));
        said.extend(form[form.len() - after..].iter().map(plain));
        said
    })
}

/// What a label that says `said` gives a cascade on `tape` to read.
/// What is inserted at a boundary stands before it.
pub fn cascade_input(
    said: impl Iterator<Item = Emitted> + Clone,
    tape: usize,
    has_boundaries: bool,
) -> Vec<Symbol> {
    let edge = |said| match said {
        Emitted::Slot(_) if has_boundaries => Some(BOUNDARY),
        Emitted::WordEnd => Some(END),
        _ => None,
    };
    said.clone().filter_map(|said| said.symbol_on(tape)).chain(said.filter_map(edge)).collect()
}

/// `describe` is given a label's symbols on `tape` and what the cascade writes for them. The new label
/// says its answer in their place.
fn compose(
    words: &Surface,
    tape: usize,
    rewrites: &Rewrites,
    calculus: &Calculus,
    describe: impl Fn(&[Symbol], &[Symbol]) -> Vec<Emitted>,
) -> Outcome<Surface> {
    let mut composer = Composer {
        words,
        tape,
        inputs: rewrites.inputs(words, tape),
        describe: &describe,
        labels: Labels::starting_with(&[]),
        calculus,
    };
    let conditions = rewrites.conditions();
    let mut parts: Vec<Fsa> = Vec::new();
    for profile in profiles(words, &conditions, calculus)? {
        let stages = rewrites.transducers(&|condition| profile.holds(condition));
        let fewer = precomposed(&stages, &neighbourly_strings(&profile.words, &composer.inputs), calculus)?;
        parts.push(composer.apply(&fewer, &profile.words)?);
        calculus.check(parts.iter().map(Fsa::state_count).sum(), parts.iter().map(Fsa::arc_count).sum())?;
    }
    let fsa = if parts.len() == 1 { parts.remove(0) } else { Fsa::union(parts).trim() };
    Ok(Surface { fsa, labels: composer.labels })
}

/// The label of the new machine, for a label of the old one and what the cascade writes for it.
type Describe<'a> = dyn Fn(&[Symbol], &[Symbol]) -> Vec<Emitted> + 'a;

struct Composer<'a> {
    words: &'a Surface,
    tape: usize,
    /// What each label of `words` gives a cascade to read.
    inputs: Vec<Vec<Symbol>>,
    describe: &'a Describe<'a>,
    /// Those of the new machine.
    labels: Labels,
    calculus: &'a Calculus,
}

impl Composer<'_> {
    /// `words` has the labels of [`Composer::words`].
    fn apply(&mut self, stages: &[Fsa], words: &Fsa) -> Outcome {
        let calculus = self.calculus;
        let mut cascade = Cascade::new(stages);
        let inputs: Vec<u32> = self.inputs.iter().map(|input| cascade.strings.intern(input)).collect();
        let mut lookahead = Lookahead::new(words, &inputs, &cascade);
        let mut labels = FxHashMap::default();
        // A state of the words, one of the cascade, and what a run that was cut short has still to read.
        let part = calculus.explore((State::START, State::START, 0), |&(state, inner, rest), moves| {
            let going_on = [Arc { label: EPSILON, target: state }];
            for arc in if rest == 0 { words.arcs(state) } else { &going_on } {
                let input = if rest == 0 { inputs[arc.label] } else { rest };
                for run in lookahead.runs(&mut cascade, inner, input, arc.target) {
                    let known = labels.entry((arc.label, run.written));
                    let label =
                        *known.or_insert_with(|| self.label(arc.label, &cascade.strings[run.written]));
                    moves.push((label, (arc.target, run.state, run.rest)));
                }
            }
            if state.0.is_multiple_of(VOLUME_INTERVAL) {
                calculus.check(0, cascade.volume())?;
            }
            Ok(rest == 0 && words.is_final(state))
        })?;
        Ok(part.trim())
    }

    fn label(&mut self, old: Label, written: &[Symbol]) -> Label {
        let read: Vec<Symbol> = self.words.said(old).filter_map(|said| said.symbol_on(self.tape)).collect();
        let others = self.words.said(old).filter(|said| said.symbol_on(self.tape).is_none());
        let said: Vec<u32> = others.chain((self.describe)(&read, written)).map(Emitted::pack).collect();
        self.labels.intern(&said)
    }
}
