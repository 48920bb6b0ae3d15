//! The time, the size and the operations of one strategy or construction.

use std::time::{Duration, Instant};

use super::Compiler;
use super::pipeline::{RULES_ALONE, RULES_WITH_LEXICON};
use crate::automata::{Calculus, Counts, Fsa};
use crate::error::{Error, Result};
use crate::grammar::Pieces;
use crate::lexicon::Boundary;
use crate::limits::Limits;
use crate::rewrite::Construction;
use crate::rules::{Gram, Lex, PaddedRules, Paper, Strategy};

/// One strategy's or one construction's run.
#[derive(Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// That of the strategy or construction.
    pub name: &'static str,
    /// Until it finished or passed a limit.
    pub time: Duration,
    /// That of the minimal machines together, or the limit that was passed.
    pub size: Result<Size>,
    /// The most states that any step needed.
    pub largest: usize,
    /// Those that were done.
    pub operations: Operations,
    /// Those that Figure 4 of Kiraz (1997) predicts.
    pub predicted: Option<Operations>,
    /// Those that a literal strategy has finished: the rules, the lexicon, and their intersection.
    pub phases: Vec<Phase>,
    pub(super) machines: Vec<Fsa>,
    pub(super) boundaries: Vec<Boundary>,
}

/// One of the three phases of a literal strategy.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Phase {
    /// That of this phase alone.
    pub time: Duration,
    /// That of the minimal automaton that it makes.
    pub size: Size,
    /// Those of the whole run, up to the end of this phase.
    pub operations: Operations,
}

/// How large a machine is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// How many states it has.
    pub states: usize,
    /// How many arcs it has.
    pub arcs: usize,
}

/// The costly operations of a construction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operations {
    /// Subtractions and compositions count too.
    pub intersections: usize,
    /// Those of an automaton that was deterministic already do not count.
    pub determinisations: usize,
}

impl Size {
    fn of(machines: &[Fsa]) -> Self {
        Self {
            states: machines.iter().map(Fsa::state_count).sum(),
            arcs: machines.iter().map(Fsa::arc_count).sum(),
        }
    }
}

impl Operations {
    fn done_by(calculus: &Calculus) -> Self {
        let Counts { intersections, determinisations, .. } = calculus.counts();
        Self { intersections, determinisations }
    }

    /// Figure 4 of Kiraz (1997), for so many `rules` with so many `contexts` in all.
    fn predicted(strategy: Strategy, rules: usize, contexts: usize) -> Option<Self> {
        match strategy {
            Strategy::Fast => None,
            Strategy::Ekp | Strategy::EkpStepwise | Strategy::EkpLiteral => {
                Some(Self { intersections: 1 + contexts, determinisations: 1 + contexts })
            }
            Strategy::Kk | Strategy::KkLiteral => Some(Self {
                intersections: rules.saturating_sub(1) + 3 * contexts,
                determinisations: 8 * contexts,
            }),
        }
    }
}

/// What a strategy's run tells beside its machine, even if it passes a limit.
#[derive(Default)]
struct RunRecord {
    predicted: Option<Operations>,
    phases: Vec<Phase>,
    boundaries: Vec<Boundary>,
}

/// Compiles the partition rules with the lexicon, from the checked grammar to the minimal machine.
pub fn measure_strategy(strategy: Strategy, compiler: &Compiler, limits: &Limits) -> Measurement {
    let compiler = &Compiler { strategy, ..compiler.afresh(limits) };
    let mut record = RunRecord::default();
    let row = timed(compiler.strategy.name(), compiler, || {
        let pieces = Pieces::of(compiler.grammar);
        let machine = match compiler.strategy.paper() {
            Some(paper) => rules_first(paper, &pieces, compiler, &mut record)?,
            None => lexicon_first(&pieces, compiler, &mut record)?,
        };
        Ok(vec![machine])
    });
    let RunRecord { predicted, phases, boundaries } = record;
    Measurement { predicted, phases, boundaries, ..row }
}

fn lexicon_first(pieces: &Pieces, compiler: &Compiler, record: &mut RunRecord) -> Result<Fsa> {
    let constraints = compiler.constraints(pieces)?;
    let mut walker = compiler.walker(pieces)?;
    let contexts = constraints.all.iter().map(|one| one.contexts.len()).sum();
    record.predicted = Operations::predicted(compiler.strategy, constraints.all.len(), contexts);
    compiler.calculus.restart_counts();
    let machine =
        compiler.stage(RULES_WITH_LEXICON, || compiler.strategy.compile(&constraints, &mut walker))?;
    record.boundaries = walker.boundaries.iter().cloned().collect();
    Ok(machine)
}

fn rules_first(paper: Paper, pieces: &Pieces, compiler: &Compiler, record: &mut RunRecord) -> Result<Fsa> {
    let calculus = &compiler.calculus;
    let mut started = Instant::now();
    let mut end_phase = |fsa: &Fsa| {
        let time = std::mem::replace(&mut started, Instant::now()).elapsed();
        let size = Size::of(std::slice::from_ref(fsa));
        record.phases.push(Phase { time, size, operations: Operations::done_by(calculus) });
    };
    let padded = compiler.stage(RULES_ALONE, || PaddedRules::new(compiler.grammar, pieces, calculus))?;
    let (rules, contexts) = padded.rules_and_contexts();
    record.predicted = Operations::predicted(compiler.strategy, rules, contexts);
    let gram = compiler.stage(RULES_ALONE, || Gram::new(padded, paper, calculus))?;
    end_phase(&gram.fsa);
    let mut walker = compiler.walker(pieces)?;
    let lexicon =
        compiler.stage("building the cross product of the sublexica", || Lex::new(&gram, &walker))?;
    end_phase(&lexicon.fsa);
    let words = compiler.stage(RULES_WITH_LEXICON, || lexicon.intersect(calculus))?;
    end_phase(&words);
    let machine = compiler
        .stage(RULES_WITH_LEXICON, || walker.agreeing_last(|walker| lexicon.without_marks(&words, walker)))?;
    record.boundaries = walker.boundaries.iter().cloned().collect();
    Ok(machine)
}

/// Compiles each rewrite rule to its minimal transducer.
pub fn measure_construction(construction: Construction, compiler: &Compiler, limits: &Limits) -> Measurement {
    let compiler = &Compiler { construction, ..compiler.afresh(limits) };
    timed(compiler.construction.name(), compiler, || {
        let mut transducers = Vec::new();
        for steps in [&compiler.grammar.cascade].into_iter().chain(compiler.grammar.other_cascades.values()) {
            transducers.extend(compiler.rewrites(steps)?.steps.into_iter().flat_map(|step| step.transducers));
        }
        Ok(transducers)
    })
}

fn timed(name: &'static str, compiler: &Compiler, job: impl FnOnce() -> Result<Vec<Fsa>>) -> Measurement {
    let started = Instant::now();
    let machines = job();
    Measurement {
        name,
        time: started.elapsed(),
        size: machines.as_deref().map(Size::of).map_err(Error::clone),
        largest: compiler.calculus.counts().largest,
        operations: Operations::done_by(&compiler.calculus),
        predicted: None,
        phases: Vec::new(),
        machines: machines.unwrap_or_default(),
        boundaries: Vec::new(),
    }
}
