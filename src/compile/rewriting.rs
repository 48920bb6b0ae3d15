//! A cascade composed onto one tape of the machine of all words.

use rustc_hash::FxHashMap;

use super::lookahead::Lookahead;
use super::profiles::profiles;
use super::{Emitted, Rewrites, Surface};
use crate::automata::{Arc, Calculus, EPSILON, Fsa, Outcome, SliceInterner};
use crate::grammar::{BOUNDARY, Symbol, Vocabulary};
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
    let count = vocabulary.symbols.count();
    compose(words, tape, spellings, calculus, |form, output| {
        let (typed, rules): (Vec<Symbol>, Vec<Symbol>) = output.iter().partition(|&&symbol| symbol <= count);
        let before = form.iter().zip(&typed).take_while(|(a, b)| a == b).count();
        let after =
            form[before..].iter().rev().zip(typed[before..].iter().rev()).take_while(|(a, b)| a == b).count();
        let plain = |&symbol: &Symbol| Emitted::Symbol { tape, symbol };
        let mut said: Vec<Emitted> =
            rules.iter().map(|rule| Emitted::Spelling((rule - count - 1) as usize)).collect();
        said.extend(form[..before].iter().map(plain));
        said.extend(form[before..form.len() - after].iter().copied().map(Emitted::Untyped));
        said.extend(typed[before..typed.len() - after].iter().copied().map(Emitted::Typed));
        said.extend(form[form.len() - after..].iter().map(plain));
        said
    })
}

/// What a label that says `said` gives a cascade on `tape` to read.
pub fn cascade_input(said: impl Iterator<Item = Emitted>, tape: usize, has_boundaries: bool) -> Vec<Symbol> {
    let input = |said| match said {
        Emitted::Slot(_) if has_boundaries => Some(BOUNDARY),
        Emitted::WordEnd => Some(END),
        _ => said.symbol_on(tape),
    };
    said.filter_map(input).collect()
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
    let mut cascade = Cascade::new(&rewrites.variants());
    let input_of = |label| cascade_input(words.said(label), tape, rewrites.reads_boundaries());
    let inputs: Vec<u32> = words.all_labels().map(|label| cascade.strings.intern(&input_of(label))).collect();
    let mut labels = SliceInterner::starting_with(&[]);
    let mut known = FxHashMap::default();
    let mut relabelled = |label, written: u32, cascade: &Cascade| {
        *known.entry((label, written)).or_insert_with(|| {
            let read: Vec<Symbol> = words.said(label).filter_map(|said| said.symbol_on(tape)).collect();
            let others = words.said(label).filter(|said| said.symbol_on(tape).is_none());
            let said = others.chain(describe(&read, &cascade.strings[written]));
            labels.intern(&said.map(Emitted::pack).collect::<Vec<_>>())
        })
    };
    let conditions = rewrites.conditions();
    let mut parts: Vec<Fsa> = Vec::new();
    for profile in profiles(words, &conditions, calculus)? {
        let mut lookahead = Lookahead::new(&profile.words, &inputs, &cascade);
        let start = cascade.start(&|condition| profile.holds(condition));
        // A state of the words, one of the cascade, and what a run that was cut short has still to read.
        let part = calculus.explore((0, start, 0), |&(state, inner, rest), moves| {
            let going_on = [Arc { label: EPSILON, target: state }];
            for arc in if rest == 0 { profile.words.arcs(state) } else { &going_on } {
                let input = if rest == 0 { inputs[arc.label as usize] } else { rest };
                for run in lookahead.runs(&mut cascade, inner, input, arc.target) {
                    moves.push((
                        relabelled(arc.label, run.written, &cascade),
                        (arc.target, run.state, run.rest),
                    ));
                }
            }
            if state.is_multiple_of(VOLUME_INTERVAL) {
                calculus.check(0, cascade.volume())?;
            }
            Ok(rest == 0 && profile.words.is_final(state))
        })?;
        parts.push(part.trim());
        calculus.check(parts.iter().map(Fsa::state_count).sum(), parts.iter().map(Fsa::arc_count).sum())?;
    }
    let fsa = if parts.len() == 1 { parts.remove(0) } else { Fsa::union(parts).trim() };
    Ok(Surface { fsa, labels })
}
