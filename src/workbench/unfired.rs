//! Rewrite rules that could have given an expected form, and lacked their context.
//!
//! Each change of each rule is forced, in turn, at each place where its centre matches, and the later
//! rules run as usual. If `n -> d / _ V` leaves `indin` alone where `iddin` is expected, forcing it at
//! the first `n` gives that form, and its right context `V` is what failed.

use std::ops::Range;

use super::derive::Study;
use super::expected::{Distance, Expected};
use crate::automata::{Alignment, Fsa, Outcome, State};
use crate::grammar::{
    BOUNDARY, Direction, Part, Pattern, Regular, Rewrite, Step, Symbol, joined, without_boundaries,
};
use crate::interpreter::{PartitionedWord, holds_after_surface, holds_before_surface};
use crate::rewrite::StagePlan;

/// The rules that are named, where several would do equally well.
const MOST_NAMED: usize = 2;
/// The outputs that are tried of a change, or of the later rules, where there are many.
const MOST_OUTPUTS: usize = 16;

pub struct Unfired {
    /// One for each rule.
    pub lines: Vec<String>,
    /// They would give the expected form itself, and not just a nearer one.
    pub gives_form: bool,
}

/// One application that did not happen.
struct Forced<'a> {
    rule: &'a Rewrite,
    part: &'a Part,
    /// The word has the features that the part asks for.
    condition_holds: bool,
    /// What its contexts are held against.
    before: Vec<Symbol>,
    after: Vec<Symbol>,
    input: Vec<Symbol>,
    output: Vec<Symbol>,
    /// What the stage would have given.
    result: Vec<Symbol>,
}

impl Forced<'_> {
    fn left_holds(&self) -> bool {
        holds_after_surface(&self.part.left, &self.before)
    }

    fn right_holds(&self) -> bool {
        holds_before_surface(&self.part.right, &self.after)
    }

    /// Lower for one that was nearer to happening. A side that is written and holds speaks for it.
    fn remoteness(&self) -> usize {
        let of_side = |pattern: &Pattern, holds: bool| match holds {
            false => 3,
            true => usize::from(*pattern == Pattern::EMPTY),
        };
        of_side(&self.part.left, self.left_holds())
            + of_side(&self.part.right, self.right_holds())
            + if self.condition_holds { 0 } else { 3 }
    }
}

impl Study<'_> {
    /// The rules that would bring a word nearest to the `expected` one. `form` accepts just its own.
    pub(super) fn unfired_rules(
        &self,
        derivation: &PartitionedWord,
        form: &Fsa,
        expected: &Expected,
    ) -> Outcome<Unfired> {
        let history = self.history_with_boundaries(derivation, Some(form))?;
        let stages = self.stages_for(&derivation.values);
        let now = expected.distance(&history[history.len() - 1]);
        let mut helpful = Vec::new();
        for (number, (stage, two)) in self.rewrites.stages.iter().zip(history.windows(2)).enumerate() {
            for step in &self.grammar.cascade[stage.plan.steps.clone()] {
                let Step::Rewrite(rule) = step else { continue };
                for forced in self.forced_applications(rule, &stage.plan, derivation, &two[0], &two[1])? {
                    if let Some(distance) =
                        self.distance_after(&stages[number + 1..], &forced.result, expected)?
                        && distance.is_nearer_than(now)
                    {
                        helpful.push(((distance, forced.remoteness()), forced));
                    }
                }
            }
        }
        let Some(best) = helpful.iter().map(|(rank, _)| *rank).min() else {
            return Ok(Unfired { lines: Vec::new(), gives_form: false });
        };
        helpful.retain(|(rank, _)| *rank == best);
        helpful.dedup_by_key(|(_, forced)| forced.rule.name.span);
        let gives_form = best.0.as_asked == 0;
        let lines =
            helpful.iter().take(MOST_NAMED).map(|(_, forced)| self.describe(forced, gives_form)).collect();
        Ok(Unfired { lines, gives_form })
    }

    /// `rule` has turned `input` into `output`, and each of these is one more application.
    fn forced_applications<'a>(
        &self,
        rule: &'a Rewrite,
        plan: &StagePlan,
        derivation: &PartitionedWord,
        input: &[Symbol],
        output: &[Symbol],
    ) -> Outcome<Vec<Forced<'a>>> {
        let alignment = Alignment::between(input, output);
        let mut all = Vec::new();
        for part in &rule.parts {
            for (range, replacement) in self.matches(part, input)? {
                let done_before = &output[..alignment.wanted_length(range.start)];
                let done_after = &output[alignment.wanted_length(range.end)..];
                // The output no longer shows the boundaries that this stage has erased.
                let has_erased = plan.input.has_boundaries && !plan.keeps_boundaries;
                let result = [done_before, &replacement, done_after].concat();
                let before = if rule.direction == Direction::LeftToRight && !has_erased {
                    done_before
                } else {
                    &input[..range.start]
                };
                let after = if rule.direction == Direction::RightToLeft && !has_erased {
                    done_after
                } else {
                    &input[range.end..]
                };
                all.push(Forced {
                    rule,
                    part,
                    before: before.to_vec(),
                    after: after.to_vec(),
                    condition_holds: part
                        .condition
                        .as_ref()
                        .is_none_or(|words| words.allows_all(&derivation.values)),
                    input: input[range].to_vec(),
                    result: if plan.keeps_boundaries {
                        joined(result.split(|&symbol| symbol == BOUNDARY))
                    } else {
                        without_boundaries(&result)
                    },
                    output: without_boundaries(&replacement),
                });
            }
        }
        Ok(all)
    }

    /// The stretches of `string` that the centre of `part` matches, with what it makes of them.
    fn matches(&self, part: &Part, string: &[Symbol]) -> Outcome<Vec<(Range<usize>, Vec<Symbol>)>> {
        let calculus = &self.compiler.calculus;
        let alphabet = self.grammar.vocabulary.symbols.all();
        let centre = calculus
            .minimal(&Regular { calculus, alphabet: &alphabet, tuples: &[] }.relation(&part.centre)?)?;
        let domain = calculus.minimal(&centre.domain())?;
        let mut matches = Vec::new();
        for start in 0..=string.len() {
            for end in start..=string.len() {
                let stretch = &string[start..end];
                let matched = without_boundaries(stretch);
                let Some(state) = domain.run(State::START, &matched) else { break };
                if !domain.is_final(state)
                    || stretch.first() == Some(&BOUNDARY)
                    || stretch.last() == Some(&BOUNDARY)
                {
                    continue;
                }
                for mut output in
                    calculus.image(&Fsa::string(&matched), &centre)?.strings().take(MOST_OUTPUTS)
                {
                    if stretch.contains(&BOUNDARY) {
                        output.push(BOUNDARY);
                    }
                    matches.push((start..end, output));
                }
            }
        }
        Ok(matches)
    }

    /// How near to the `expected` word the `later` stages bring `string`.
    fn distance_after(
        &self,
        later: &[&Fsa],
        string: &[Symbol],
        expected: &Expected,
    ) -> Outcome<Option<Distance>> {
        let mut strings = Fsa::string(string);
        for stage in later {
            strings = self.compiler.calculus.image(&strings, stage)?;
        }
        Ok(strings.strings().take(MOST_OUTPUTS).map(|form| expected.distance(&form)).min())
    }

    fn describe(&self, forced: &Forced, gives_form: bool) -> String {
        let written = |pattern: &Pattern| self.source_text(forced.rule.written_sides[pattern]);
        let seen = |symbols: &[Symbol], edge: &str| {
            if symbols.is_empty() { edge.into() } else { self.quoted(symbols) }
        };
        let mut failures = Vec::new();
        if let Some(condition) = &forced.part.condition
            && !forced.condition_holds
        {
            failures.push(format!(
                "it is only for words with {}",
                self.grammar.vocabulary.features.show(condition)
            ));
        }
        if !forced.left_holds() {
            let before = seen(&forced.before, "the start of the word");
            failures.push(format!("its left context `{}` fails after {before}", written(&forced.part.left)));
        }
        if !forced.right_holds() {
            let after = seen(&forced.after, "the end of the word");
            failures
                .push(format!("its right context `{}` fails before {after}", written(&forced.part.right)));
        }
        if failures.is_empty() {
            failures.push("its mode, a constraint or another application rules that out".into());
        }
        let change = match (&forced.input[..], &forced.output[..]) {
            ([], output) => format!("inserting {}", self.quoted(output)),
            (input, []) => format!("deleting {}", self.quoted(input)),
            (input, output) => format!("turning {} into {}", self.quoted(input), self.quoted(output)),
        };
        format!(
            "the rewrite rule `{}` ({}) could make {} by {change}, but {}",
            forced.rule.name.value,
            self.position(forced.rule.name.span),
            if gives_form { "the difference" } else { "part of the difference" },
            failures.join(", and ")
        )
    }
}
