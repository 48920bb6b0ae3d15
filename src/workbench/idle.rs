//! Rules that apply in no word.

use super::derive::Study;
use crate::automata::{Calculus, EPSILON, Fsa, Outcome, State, input_of, output_of};
use crate::compile::{Surface, profiles};
use crate::error::Diagnostic;
use crate::grammar::{Arrow, BOUNDARY, Case, Rewrite, Symbol};
use crate::lexicon::Walker;
use crate::rewrite::{END, Holds, tidying};
use crate::rules::{Constraints, Engine};

impl Study<'_> {
    /// A rule is idle if no word has its centre in its context. For a prohibition, that is asked of
    /// the words before any rule.
    pub(super) fn idle_partition_rules(&self, words: &Fsa, walker: &mut Walker) -> Outcome<Vec<Diagnostic>> {
        let grammar = self.grammar;
        let calculus = &self.compiler.calculus;
        let mut warnings = Vec::new();
        let mut unruled = None;
        for (rule, name) in grammar.rules.iter().enumerate() {
            let cases = grammar.cases.iter().filter(|case| case.rule == Some(rule));
            let prohibits = cases.clone().all(|case| case.arrow == Arrow::Prohibits);
            let uses: Vec<Case> =
                cases.map(|case| Case { arrow: Arrow::Prohibits, ..case.clone() }).collect();
            let uses = Constraints::of_cases(&uses, grammar, self.pieces, calculus)?;
            if prohibits && unruled.is_none() {
                unruled = Some(walker.machine()?);
            }
            let words = match &unruled {
                Some(unruled) if prohibits => unruled,
                _ => words,
            };
            let mut engine = Engine::new(&uses, self.pieces);
            let is_used =
                calculus.reaches_final((State::START, Engine::START), |&(state, unused), moves| {
                    for arc in words.arcs(state) {
                        let Some(unused) = engine.step(unused, arc.label, walker.boundary(arc.label)) else {
                            return Ok(true);
                        };
                        moves.push((arc.label, (arc.target, unused)));
                    }
                    Ok(words.is_final(state) && !engine.accepts(unused))
                })?;
            if !is_used {
                let message = format!(
                    "the rule `{}` can never apply: no word has its centre in its context",
                    name.value
                );
                warnings.push(self.compiler.warning(name.span, message));
            }
        }
        Ok(warnings)
    }

    /// `words` are as no rewrite rule has changed them.
    pub(super) fn idle_rewrite_rules(&self, words: &Surface) -> Outcome<Vec<Diagnostic>> {
        let calculus = &self.compiler.calculus;
        let inputs = self.rewrites.inputs(words, self.tape);
        let conditions = self.rewrites.conditions();
        let mut is_used = vec![false; self.cascade.len()];
        for profile in profiles(words, &conditions, calculus)? {
            let forms = forms_of(&profile.words, &inputs, calculus)?;
            self.mark_used(forms, &|condition| profile.holds(condition), &mut is_used)?;
        }
        let idle = self
            .cascade
            .iter()
            .zip(is_used)
            .filter(|(_, is_used)| !is_used)
            .filter_map(|(step, _)| step.rewrite());
        let warning = |rule: &Rewrite| {
            let message =
                format!("the rule `{}` can never apply: no word that reaches it is changed", rule.name.value);
            self.compiler.warning(rule.name.span, message)
        };
        Ok(idle.map(warning).collect())
    }

    /// Runs `forms` through the cascade, and marks each step that changes or filters one.
    fn mark_used(&self, mut forms: Fsa, holds: Holds, is_used: &mut [bool]) -> Outcome<()> {
        let rewrites = self.rewrites;
        let calculus = &self.compiler.calculus;
        if rewrites.reads_boundaries() {
            forms = calculus.image(&forms, &tidying(self.grammar.vocabulary.symbols.last()))?;
        }
        for stage in &rewrites.stages {
            if is_used[stage.plan.steps.start..].iter().all(|&is_used| is_used) {
                break;
            }
            let mut reached = forms.clone();
            for at in stage.plan.steps.clone() {
                let is_last = at + 1 == stage.plan.steps.end;
                if is_last && is_used[at] {
                    break;
                }
                let applied = calculus.compose(&reached.identity(), rewrites.steps[at].get(holds))?;
                let image = calculus.minimal(&applied.range())?;
                is_used[at] |= changes_a_string(&applied) || image != reached;
                // In a block, a rule may also see what an earlier one would have changed.
                if !is_last {
                    reached = calculus.minimal(&Fsa::union([reached, image]))?;
                }
            }
            forms = calculus.image(&forms, stage.variants.get(holds))?;
        }
        Ok(())
    }
}

/// Boundaries aside.
fn changes_a_string(relation: &Fsa) -> bool {
    let symbol = |label| if label == BOUNDARY { EPSILON } else { label };
    relation.all_arcs().any(|(_, arc)| symbol(input_of(arc.label)) != symbol(output_of(arc.label)))
}

/// The strings that `words` give a cascade to read, where `inputs` has that of each label.
fn forms_of(words: &Fsa, inputs: &[Vec<Symbol>], calculus: &Calculus) -> Outcome {
    let mut forms = words.states_only();
    for (source, arc) in words.all_arcs() {
        let input = &inputs[arc.label];
        forms.add_path(source, input.strip_suffix(&[END]).unwrap_or(input), arc.target);
    }
    calculus.minimal(&forms.finish())
}
