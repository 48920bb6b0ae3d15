//! Compiling a list of ordered rules.

use indexmap::IndexSet;

use super::{Compiler, Surface, cascade_input};
use crate::automata::{EPSILON, Fsa, Label, Outcome, input_of, output_of, pair};
use crate::error::{Diagnostic, Result};
use crate::grammar::{
    FeatureSet, Grammar, NOTHING, Part, Pattern, Pieces, Regular, Rewrite, Script, Step, Symbol,
};
use crate::lexicon::Walker;
use crate::parallel;
use crate::rewrite::{self, Alphabet, Caveat, Stage, Variants};
use crate::rules::Constraints;
use crate::text::is_mark;

/// A spelling rule can make endlessly many changes. This many, the shortest, are taken to show its kind.
const MOST_CHANGES_READ: usize = 10_000;

/// A compiled cascade.
#[derive(Default)]
pub struct Rewrites {
    /// One for each step.
    pub steps: Vec<Variants>,
    pub stages: Vec<Stage>,
    pub warnings: Vec<Diagnostic>,
}

impl Rewrites {
    /// Those of each stage.
    pub fn variants(&self) -> Vec<&Variants> {
        self.stages.iter().map(|stage| &stage.variants).collect()
    }

    /// The transducer of each stage, as it is in some words.
    pub fn transducers(&self, holds: rewrite::Holds) -> Vec<&Fsa> {
        self.stages.iter().map(|stage| stage.variants.get(holds)).collect()
    }

    /// What each label of `words` gives this cascade to read on `tape`.
    pub fn inputs(&self, words: &Surface, tape: usize) -> Vec<Vec<Symbol>> {
        let input = |label| cascade_input(words.said(label), tape, self.reads_boundaries());
        words.all_labels().map(input).collect()
    }

    pub fn conditions(&self) -> Vec<FeatureSet> {
        let all: IndexSet<&FeatureSet> =
            self.stages.iter().flat_map(|stage| &stage.variants.conditions).collect();
        all.into_iter().cloned().collect()
    }

    pub fn reads_boundaries(&self) -> bool {
        self.stages.first().is_some_and(|stage| stage.plan.input.has_boundaries)
    }
}

impl Compiler<'_> {
    pub fn rewrites(&self, steps: &[Step]) -> Result<Rewrites> {
        self.rewrites_over(steps, self.grammar.vocabulary.symbols.last())
    }

    fn rewrites_over(&self, steps: &[Step], symbol_count: Symbol) -> Result<Rewrites> {
        let all_words = self.grammar.vocabulary.features.anything();
        let mut rewrites = Rewrites::default();
        for plan in rewrite::plan(steps, symbol_count) {
            let compiled = parallel::map(&steps[plan.steps.clone()], |step| {
                let compiler = self.aside();
                (compiler.variants(step, plan.input), compiler.calculus.counts())
            });
            for (outcome, counts) in compiled {
                self.calculus.add_counts(counts);
                let (variants, warnings) = outcome?;
                rewrites.steps.push(variants);
                rewrites.warnings.extend(warnings);
            }
            let stage = plan.join(steps, &rewrites.steps, &all_words, &self.calculus);
            rewrites.stages.push(stage.map_err(|overflow| overflow.during("joining blocks of rules"))?);
        }
        Ok(rewrites)
    }

    /// The transducers of `step`, and the warnings about it.
    fn variants(&self, step: &Step, input: Alphabet) -> Result<(Variants, Vec<Diagnostic>)> {
        let all_words = self.grammar.vocabulary.features.anything();
        let mut caveats = Vec::new();
        let conditions = step.rewrite().into_iter().flat_map(Rewrite::conditions);
        let variants = self.stage(&format!("compiling `{}`", step.name().value), || {
            Variants::new(conditions, &all_words, &self.calculus, |holds| {
                self.step(step, holds, input, &mut caveats)
            })
        })?;
        let messages: IndexSet<String> = caveats.into_iter().map(|caveat| self.advice(caveat)).collect();
        Ok((variants, messages.into_iter().map(|message| self.warning(step.name().span, message)).collect()))
    }

    /// The transducer of `step` in some words.
    pub fn step(
        &self,
        step: &Step,
        holds: rewrite::Holds,
        input: Alphabet,
        caveats: &mut Vec<Caveat>,
    ) -> Outcome {
        match step {
            Step::Rewrite(rule) => {
                let Some(rule) = rule.in_word(holds) else { return Ok(input.copying()) };
                let (transducer, more) = rewrite::compile(&rule, input, self.construction, &self.calculus)?;
                caveats.extend(more);
                Ok(transducer)
            }
            Step::TwoLevel { grammar, symbols, .. } => {
                let transducer = self.two_level(grammar, symbols)?;
                if input.has_boundaries {
                    rewrite::passing(&transducer, input.last_symbol, &self.calculus)
                } else {
                    Ok(transducer)
                }
            }
        }
    }

    fn advice(&self, caveat: Caveat) -> String {
        match caveat {
            Caveat::Filters(input) => format!(
                "this obligatory rule feeds itself for ever, and so acts as a filter: \"{}\" has no output; \
                 the mode `once` inserts only once",
                self.grammar.vocabulary.write(&input, Script::Native)
            ),
            Caveat::Inexact(rank) => format!(
                "constraint {} of this rule is not exact: some candidates pass that are not the best; try a higher `permute`",
                rank + 1
            ),
        }
    }

    /// All spelling rules as one optional rule, so that each sees the standard form. Rule `n` writes
    /// the `n + 1`th symbol after the grammar's own wherever it applies.
    ///
    /// It is compiled once, as if all conditions held, with a tag for each part. Where a condition fails, the
    /// paths with that tag are left out. Syriac's rules then compile five times as fast.
    pub(super) fn spellings(&self) -> Result<Option<Rewrites>> {
        let spellings = &self.grammar.spellings;
        let Some(first) = spellings.first() else { return Ok(None) };
        let last = self.grammar.vocabulary.symbols.last();
        let rules = spellings.iter().zip(last.next().onwards());
        let parts: Vec<(&Part, Symbol)> =
            rules.flat_map(|(rule, tag)| rule.parts.iter().map(move |part| (part, tag))).collect();
        let tagged = |(&(part, _), tag): (&(&Part, Symbol), Symbol)| Part {
            centre: Pattern::Sequence(vec![
                Pattern::EMPTY.cross(Pattern::string(&[tag])),
                part.centre.clone(),
            ]),
            condition: None,
            ..part.clone()
        };
        let together =
            Rewrite { parts: parts.iter().zip(last.next().onwards()).map(tagged).collect(), ..first.clone() };
        let mut rewrites = self.rewrites_over(&[Step::Rewrite(together)], last.plus(parts.len() as u32))?;
        let whole = &rewrites.stages[0].variants.transducers[0];
        let variant = |holds: rewrite::Holds| {
            let renamed = |label: Label| {
                let Some(at) = output_of(label).number_from(last.next()) else { return Some(label) };
                let Some(&(part, tag)) = parts.get(at as usize) else { return Some(label) };
                let applies = input_of(label) == EPSILON && part.condition.as_ref().is_none_or(holds);
                applies.then_some(pair(EPSILON, tag))
            };
            self.calculus.minimal(&whole.relabel(renamed))
        };
        let conditions = spellings.iter().flat_map(Rewrite::conditions);
        let all_words = self.grammar.vocabulary.features.anything();
        rewrites.stages[0].variants = self.stage(&format!("compiling `{}`", first.name.value), || {
            Variants::new(conditions, &all_words, &self.calculus, variant)
        })?;
        Ok(Some(rewrites))
    }

    /// Whether `rule` can change more than the marks of a word.
    pub fn changes_letters(&self, rule: &Rewrite) -> Result<bool> {
        let vocabulary = &self.grammar.vocabulary;
        let regular = Regular { calculus: &self.calculus, alphabet: &vocabulary.symbols.all(), tuples: &[] };
        let centres = Pattern::Union(rule.parts.iter().map(|part| part.centre.clone()).collect());
        let changes =
            self.stage("reading the spelling rules", || self.calculus.minimal(&regular.relation(&centres)?))?;
        let letters = |pairs: &[Label], side: fn(Label) -> Label| {
            let symbols: Vec<Symbol> = pairs.iter().copied().map(side).collect();
            vocabulary.write(&symbols, Script::Native).replace(is_mark, "")
        };
        Ok(changes
            .strings()
            .take(MOST_CHANGES_READ)
            .any(|pairs| letters(&pairs, input_of) != letters(&pairs, output_of)))
    }

    /// The romanisation as one transducer, if the grammar has rules for it.
    pub(super) fn romanisation(&self) -> Result<(Option<Fsa>, Vec<Diagnostic>)> {
        let rewrites = self.rewrites(&self.grammar.romanisation)?;
        let mut machines = rewrites.stages.iter().map(|stage| &stage.variants.transducers[0]);
        let whole = machines.next().map(|first| {
            self.stage("composing the romanisation", || self.calculus.compose_all(first, machines))
        });
        Ok((whole.transpose()?, rewrites.warnings))
    }

    /// For each declared script, the spelling rules that it writes as one obligatory rule, if it has any.
    pub(super) fn script_writers(&self) -> Result<Vec<Option<Fsa>>> {
        let grammar = self.grammar;
        let writer = |script: usize| {
            let Some(rules) = grammar.written_spellings.get(&script) else { return Ok(None) };
            let parts = rules.iter().flat_map(|rule| rule.parts.clone()).collect();
            let together = Rewrite { parts, optional: false, ..rules[0].clone() };
            let compiled = self.rewrites(&[Step::Rewrite(together)])?;
            Ok(compiled.stages.first().map(|stage| stage.variants.transducers[0].clone()))
        };
        (0..grammar.vocabulary.scripts.len()).map(writer).collect()
    }

    /// A two-tape grammar as a transducer over the `symbols` of the grammar that applies it.
    fn two_level(&self, grammar: &Grammar, symbols: &[Symbol]) -> Outcome {
        let pieces = Pieces::of(grammar);
        let calculus = &self.calculus;
        let constraints = Constraints::new(grammar, &pieces, calculus)?;
        let machine = self.strategy.compile(&constraints, &mut Walker::new(grammar, &pieces, calculus)?)?;
        let form = grammar.vocabulary.form_tape();
        let mut builder = machine.states_only();
        for (source, arc) in machine.all_arcs() {
            let centre = if arc.label < pieces.end() { &pieces.centre(arc.label)[..] } else { &[] };

            let pairs = centre.iter().flat_map(|tuple| {
                let outputs = [symbols[tuple[form]]].into_iter().chain(std::iter::repeat(NOTHING));
                let inputs = grammar.as_listed(&[tuple[1 - form]]).into_iter().map(|symbol| symbols[symbol]);
                inputs.chain([EPSILON]).zip(outputs).map(|(input, output)| pair(input, output))
            });
            builder.add_path(source, &pairs.collect::<Vec<_>>(), arc.target);
        }
        calculus.minimal(&builder.finish())
    }
}
