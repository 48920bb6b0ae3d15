//! Cutting the machine of all words after each letter.
//!
//! `kataba` becomes the steps `k`, `a t`, `a b` and `a` with the end of the word. A step has no letter where
//! many stems meet many endings, since each stem would else have a step for each ending.

use super::stepped::{StepLabel, Stepped};
use crate::automata::{Arc, Calculus, EPSILON, Fsa, Interner, Label, Outcome, State};
use crate::compile::Surface;
use crate::grammar::Vocabulary;
use crate::lookup::spelling::{Characters, Letter, Marks, Pointing, SILENT, Unit, WORD_END};
use crate::lookup::{Contexts, Emitted};

/// A state is kept, and not copied into the steps through it, if that saves this many.
const LEAST_SAVING: usize = 10;
/// After this many arcs, or at this depth, the search for a state's next letters stops short.
const WIDEST: usize = 2000;
const DEEPEST: usize = 24;

/// A unit of a label, or something that it says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LabelPart {
    Says(u32),
    Marks(Pointing),
    Letter(Letter),
    Contexts(Contexts),
}

/// What a path has passed since its last letter, but for its output.
#[derive(Clone, Copy, Default)]
struct Passed {
    pointing: Pointing,
    repeated: Marks,
    contexts: Contexts,
    depth: usize,
}

/// Cuts the paths of a [`Surface`] after each letter.
struct Cutter<'a> {
    surface: &'a Surface,
    /// The tokens of each label, and then those that were left over after a letter.
    tokens: Interner<Vec<LabelPart>>,
    tokens_of: Vec<u32>,
    is_kept: Vec<bool>,
    stepped: Stepped,
    said: Vec<u32>,
    budget: usize,
}

/// A state of the surface machine, and the tokens still to be passed before it. `None` is the end.
type Cut = Option<(State, u32)>;

impl Stepped {
    pub fn new(
        surface: &Surface,
        characters: &Characters,
        vocabulary: &Vocabulary,
        calculus: &Calculus,
    ) -> Outcome<Self> {
        let mut tokens = Interner::starting_with(Vec::new());
        let labels = surface.all_labels();
        let tokens_of: Vec<u32> = labels
            .map(|label| tokens.intern(tokenised(&surface.labels[label], characters, vocabulary)))
            .collect();
        let is_silent = |label: Label| {
            !tokens[tokens_of[label]].iter().any(|token| matches!(token, LabelPart::Letter(_)))
        };
        let silent: Vec<bool> = surface.all_labels().map(is_silent).collect();
        let fsa = &surface.fsa;
        let is_kept = kept_states(fsa, &silent);
        let stepped = Self::empty();
        let mut cutter = Cutter { surface, tokens, tokens_of, is_kept, stepped, said: Vec::new(), budget: 0 };
        let fsa = calculus.explore(Some((State::START, 0)), |&cut, moves| {
            let Some((state, pending)) = cut else { return Ok(true) };
            cutter.budget = WIDEST;
            cutter.pass(pending, state, Passed::default(), moves);
            calculus.check(0, cutter.stepped.outputs.volume())?;
            Ok(false)
        })?;
        cutter.stepped.with_words(fsa, calculus)
    }
}

/// For each state, whether steps end there. Passing over one that has `i` arcs without a letter leading
/// in, and `o` steps leading on, makes `i × o` steps in place of `i + o`.
fn kept_states(fsa: &Fsa, is_silent: &[bool]) -> Vec<bool> {
    let mut incoming = vec![0_usize; fsa.state_count()];
    for (_, arc) in fsa.all_arcs().filter(|(_, arc)| is_silent[arc.label]) {
        incoming[arc.target] += 1;
    }
    let Some(order) = fsa.leaves_first() else {
        let on_cycles = fsa.among_cycles(|label| is_silent[label]);
        let is_kept =
            |state: State| on_cycles[state] || saving(incoming[state], fsa.arcs(state).len()) >= LEAST_SAVING;
        return fsa.states().map(is_kept).collect();
    };
    let mut is_kept = vec![false; fsa.state_count()];
    let mut steps = vec![0_usize; fsa.state_count()];
    for state in order {
        let steps_through = |arc: &Arc| {
            let is_passed = is_silent[arc.label] && !is_kept[arc.target];
            if is_passed { steps[arc.target] } else { 1 }
        };
        let onward =
            fsa.arcs(state).iter().map(steps_through).fold(fsa.is_final(state).into(), usize::saturating_add);
        steps[state] = onward;
        is_kept[state] = saving(incoming[state], onward) >= LEAST_SAVING;
    }
    is_kept
}

fn saving(incoming: usize, onward: usize) -> usize {
    incoming.saturating_mul(onward).saturating_sub(incoming.saturating_add(onward))
}

/// What a label says of the lexical tapes is put off to its last letter. An inserted letter before
/// that one is then the same step for every radical that may follow.
///
/// A mark that a spelling rule adds must be typed. Else every word would be found in that spelling too.
fn tokenised(said: &[u32], characters: &Characters, vocabulary: &Vocabulary) -> Vec<LabelPart> {
    let units_of = |symbol| characters.units(&vocabulary.symbols.get(symbol).spelling).unwrap_or_default();
    let mut tokens = Vec::new();
    let mut analysis = Vec::new();
    let mut last_letter = 0;
    let mut untyped = Vec::new();
    for &packed in said {
        let emitted = Emitted::unpack(packed);
        if let Emitted::Contexts(contexts) = emitted {
            analysis.push(LabelPart::Contexts(contexts));
            continue;
        } else if let Emitted::Untyped(symbol) = emitted {
            untyped.extend(units_of(symbol));
            tokens.push(LabelPart::Says(packed));
            continue;
        }
        let Some(symbol) = emitted.typed(vocabulary.form_tape()) else {
            analysis.push(LabelPart::Says(packed));
            continue;
        };
        let units = units_of(symbol);
        if units.iter().any(|unit| matches!(unit, Unit::Letter(_))) {
            last_letter = tokens.len();
        }
        tokens.push(LabelPart::Says(packed));
        tokens.extend(units.into_iter().map(|unit| match unit {
            Unit::Letter(letter) => LabelPart::Letter(letter),
            Unit::Mark(mark) if emitted == Emitted::Typed(symbol) && !untyped.contains(&unit) => {
                LabelPart::Marks(Pointing::compulsory(mark))
            }
            Unit::Mark(mark) => LabelPart::Marks(Pointing::of(mark, vocabulary.symbols.get(symbol))),
        }));
    }
    tokens.splice(last_letter..last_letter, analysis);
    tokens
}

impl Cutter<'_> {
    /// Passes `tokens` and goes on from `state`, up to the next letter on each path.
    fn pass(&mut self, tokens: u32, state: State, mut passed: Passed, moves: &mut Vec<(Label, Cut)>) {
        let said = self.said.len();
        let fsa = &self.surface.fsa;
        let mut letter = None;
        for (at, &token) in self.tokens[tokens].iter().enumerate() {
            match token {
                LabelPart::Says(packed) => self.said.push(packed),
                LabelPart::Marks(more) => {
                    passed.repeated |= passed.pointing.all & more.all;
                    passed.pointing = passed.pointing.and(more);
                }
                LabelPart::Contexts(own) => passed.contexts = passed.contexts & own,
                LabelPart::Letter(found) => {
                    letter = Some((found, self.tokens[tokens][at + 1..].to_vec()));
                    break;
                }
            }
        }
        let depth = passed.depth;
        self.budget = self.budget.saturating_sub(1);
        if let Some((letter, rest)) = letter {
            let rest = if rest.is_empty() { 0 } else { self.tokens.intern(rest) };
            moves.push((self.label(letter, passed), Some((state, rest))));
        } else if depth > 0 && (self.is_kept[state] || depth > DEEPEST || self.budget == 0) {
            moves.push((self.label(SILENT, passed), Some((state, 0))));
        } else {
            if fsa.is_final(state) {
                moves.push((self.label(WORD_END, passed), None));
            }
            for arc in fsa.arcs(state) {
                self.pass(
                    self.tokens_of[arc.label],
                    arc.target,
                    Passed { depth: depth + 1, ..passed },
                    moves,
                );
            }
        }
        self.said.truncate(said);
    }

    /// ε for a step that reads and says nothing.
    fn label(&mut self, letter: Letter, Passed { pointing, repeated, contexts, .. }: Passed) -> Label {
        if letter == SILENT && self.said.is_empty() && pointing.all == 0 && contexts == Contexts::ALL {
            return EPSILON;
        }
        let Stepped { steps, pointings, outputs, .. } = &mut self.stepped;
        let pointing = pointings.intern(pointing);
        steps.intern(StepLabel { letter, pointing, repeated, contexts, output: outputs.intern(&self.said) })
    }
}
