//! Running the stages, and saying which of them passed a limit.

use super::{Purpose, Surface};
use crate::automata::{Calculus, EPSILON, Fsa, Outcome, Overflow, pair};
use crate::error::{Diagnostic, Error, ErrorKind, Result, Severity};
use crate::grammar::{Grammar, NOTHING, Pieces, Script, Sources, Step, Symbol};
use crate::lexicon::Walker;
use crate::limits::Limits;
use crate::rewrite::{self, Caveat, Construction, Stage};
use crate::rules::{Constraints, Strategy};
use crate::text::{Report, Span};

pub struct Compiler<'a> {
    pub grammar: &'a Grammar,
    pub sources: &'a Sources,
    pub calculus: Calculus,
    pub strategy: Strategy,
    pub construction: Construction,
    /// Is told of each stage as it begins.
    pub progress: &'a dyn Fn(&str),
}

/// A compiled cascade.
#[derive(Default)]
pub struct Rewrites {
    /// One for each step.
    pub transducers: Vec<Fsa>,
    pub stages: Vec<Stage>,
    pub warnings: Vec<Diagnostic>,
}

impl Rewrites {
    pub fn machines(&self) -> impl Iterator<Item = &Fsa> {
        self.stages.iter().map(|stage| &stage.transducer)
    }
}

impl<'a> Compiler<'a> {
    pub fn new(grammar: &'a Grammar, sources: &'a Sources, limits: &Limits) -> Self {
        let (calculus, (strategy, construction)) =
            (Calculus::new(limits.states, limits.time), Default::default());
        Self { grammar, sources, calculus, strategy, construction, progress: &|_| {} }
    }

    /// Runs one stage, whose name completes "while …".
    pub fn stage<T>(&self, name: &str, job: impl FnOnce() -> Outcome<T>) -> Result<T> {
        (self.progress)(name);
        job().map_err(|overflow| overflow.during(name))
    }

    pub fn warning(&self, span: Span, message: String) -> Diagnostic {
        Report::new(&self.sources.files).locate(Severity::Warning, span, message)
    }

    pub fn constraints(&self, pieces: &Pieces) -> Result<Constraints> {
        self.stage("compiling the contexts of the partition rules", || {
            Constraints::new(self.grammar, pieces, &self.calculus.aside())
        })
    }

    pub fn walker<'b>(&'b self, pieces: &'b Pieces) -> Result<Walker<'b>> {
        self.stage("building the lexicon's tries", || Walker::new(self.grammar, pieces, &self.calculus))
    }

    /// The minimal machine of the partition rules with the lexicon.
    pub fn partitions(&self, constraints: &Constraints, walker: &mut Walker) -> Result<Fsa> {
        self.stage("applying the partition rules to the lexicon", || {
            self.strategy.compile(constraints, walker)
        })
    }

    /// All stages but freezing. With `unlisted`, the sublexica hold their shapes for unlisted entries.
    pub fn surface(&self, unlisted: bool, purpose: Purpose) -> Result<(Surface, Vec<Diagnostic>)> {
        let pieces = Pieces::of(self.grammar);
        let (constraints, mut walker) = (self.constraints(&pieces)?, self.walker(&pieces)?);
        if unlisted {
            self.stage("building the shapes of unlisted entries", || walker.admit_unlisted())?;
        }
        let partitions = self.partitions(&constraints, &mut walker)?;
        let rewrites = self.rewrites(&self.grammar.cascade)?;
        let surface = self.stage("applying the rewrite rules to the words", || {
            Surface::new(&partitions, &walker, &rewrites, purpose)
        })?;
        Ok((surface, rewrites.warnings))
    }

    pub fn rewrites(&self, steps: &[Step]) -> Result<Rewrites> {
        let (vocabulary, mut rewrites) = (&self.grammar.vocabulary, Rewrites::default());
        for step in steps {
            let name = step.name();
            let (transducer, caveats) =
                self.stage(&format!("compiling `{}`", name.value), || match step {
                    Step::Rewrite(rule) => {
                        rewrite::compile(rule, vocabulary.symbols.count(), self.construction, &self.calculus)
                    }
                    Step::TwoLevel { grammar, symbols, .. } => {
                        Ok((self.two_level(grammar, symbols)?, Vec::new()))
                    }
                })?;
            rewrites.transducers.push(transducer);
            rewrites.warnings.extend(caveats.into_iter().map(|caveat| {
                self.warning(name.span, match caveat {
                    Caveat::Filters(input) => format!(
                        "this obligatory rule feeds itself for ever, and so acts as a filter: \"{}\" has no output; \
                         the mode `once` inserts only once",
                        vocabulary.write(&input, Script::Native)
                    ),
                    Caveat::Inexact(rank) => format!(
                        "constraint {} of this rule is not exact: some candidates pass that are not the best; try a higher `permute`",
                        rank + 1
                    ),
                })
            }));
        }
        rewrites.stages = self.stage("joining blocks of rules", || {
            rewrite::stages(steps, &rewrites.transducers, &self.calculus)
        })?;
        Ok(rewrites)
    }

    /// The romanisation as one transducer, if the grammar has rules for it.
    pub fn romanisation(&self) -> Result<(Option<Fsa>, Vec<Diagnostic>)> {
        let rewrites = self.rewrites(&self.grammar.romanisation)?;
        let mut machines = rewrites.machines();
        let whole = machines.next().map(|first| {
            self.stage("composing the romanisation", || self.calculus.compose_all(first, machines))
        });
        Ok((whole.transpose()?, rewrites.warnings))
    }

    /// A two-tape grammar as a transducer over the `symbols` of the grammar that applies it.
    fn two_level(&self, grammar: &Grammar, symbols: &[Symbol]) -> Outcome {
        let (pieces, calculus) = (Pieces::of(grammar), &self.calculus);
        let constraints = Constraints::new(grammar, &pieces, calculus)?;
        let machine = self.strategy.compile(&constraints, &mut Walker::new(grammar, &pieces, calculus)?)?;
        let (form, mut builder) = (grammar.vocabulary.form_tape(), machine.states_only());
        for (source, arc) in machine.all_arcs() {
            let centre = if arc.label <= pieces.count() { &pieces.centre(arc.label)[..] } else { &[] };

            let pairs = centre.iter().flat_map(|tuple| {
                let outputs = [symbols[tuple[form] as usize]].into_iter().chain(std::iter::repeat(NOTHING));
                let inputs =
                    grammar.as_listed(&[tuple[1 - form]]).into_iter().map(|symbol| symbols[symbol as usize]);
                inputs.chain([EPSILON]).zip(outputs).map(|(input, output)| pair(input, output))
            });
            builder.add_path(source, &pairs.collect::<Vec<_>>(), arc.target);
        }
        calculus.minimal(&builder.finish())
    }
}

impl Overflow {
    /// The refusal, where `stage` completes "while …".
    pub fn during(self, stage: &str) -> Error {
        Error::new(
            ErrorKind::Limit,
            match self {
                Self::States(limit) => {
                    format!("a machine grew past {limit} states while {stage}; --max-states raises the limit")
                }
                Self::Time(limit) => format!(
                    "{} seconds ran out while {stage}; --max-seconds raises the limit",
                    limit.as_secs_f64()
                ),
                Self::Format => format!(
                    "the grammar has more different outputs than a compiled file can hold, found while {stage}"
                ),
                Self::Markers => format!(
                    "too many contexts overlap while {stage}; divide the rule, or use --rewrite gerdemann"
                ),
            },
        )
    }
}
