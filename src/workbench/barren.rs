//! Entries that are in no word.

use crate::automata::Outcome;
use crate::compile::{Compiler, Emitted, Surface};
use crate::error::Diagnostic;
use crate::grammar::Entry;
use crate::lexicon::Walker;
use crate::text::Span;

/// The entries that are named, before the rest are only counted.
const MOST_NAMED: usize = 50;

/// Where a path is, with regard to the slot of the entry that is looked for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    Before,
    /// With this much of the entry's form matched.
    Inside(usize),
    After,
}

/// `surface` must name its slots.
pub fn barren_entries(surface: &Surface, walker: &Walker, compiler: &Compiler) -> Outcome<Vec<Diagnostic>> {
    let (grammar, mut warnings, mut count) = (compiler.grammar, Vec::new(), 0);
    for (at, sublexicon) in grammar.lexicon.iter().flat_map(|lexicon| &lexicon.sublexica).enumerate() {
        for entry in &sublexicon.entries {
            let has_slot = |slot| walker.sublexica_of(slot).contains(&at);
            let has_word =
                compiler.calculus.reaches_final((0, Stage::Before), |&(state, stage), moves| {
                    for arc in surface.fsa.arcs(state) {
                        let mut said = surface.labels[arc.label].iter().copied().map(Emitted::unpack);
                        let stage = said.try_fold(stage, |stage, said| {
                            next(stage, said, entry, sublexicon.tape, has_slot)
                        });
                        moves.extend(stage.map(|stage| (arc.label, (arc.target, stage))));
                    }
                    Ok(surface.fsa.is_final(state) && stage == Stage::After)
                })?;
            count += usize::from(!has_word);
            if !has_word && count <= MOST_NAMED {
                let form = grammar.vocabulary.write_on(&entry.form, sublexicon.tape);
                warnings.push(
                    compiler.warning(
                        entry.span,
                        format!("the {} entry `{form}` yields no word", sublexicon.name),
                    ),
                );
            }
        }
    }
    warnings.extend((count > MOST_NAMED).then(|| {
        compiler.warning(Span::NOWHERE, format!("{} more entries yield no word", count - MOST_NAMED))
    }));
    Ok(warnings)
}

/// `None` if a word that says this cannot hold `entry`.
fn next(
    stage: Stage,
    said: Emitted,
    entry: &Entry,
    own_tape: usize,
    has_slot: impl Fn(usize) -> bool,
) -> Option<Stage> {
    match (said, stage) {
        (Emitted::Value { feature, value }, _) => entry.features.allows(feature, value).then_some(stage),
        (Emitted::Slot(slot), Stage::Before) if has_slot(slot) => Some(Stage::Inside(0)),
        (Emitted::Symbol { tape, symbol }, Stage::Inside(at)) if tape == own_tape => {
            (entry.form.get(at) == Some(&symbol)).then_some(Stage::Inside(at + 1))
        }
        (Emitted::MorphemeEnd, Stage::Inside(at)) => (at == entry.form.len()).then_some(Stage::After),
        _ => Some(stage),
    }
}
