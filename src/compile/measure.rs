//! The time, the size and the operations of one strategy or construction.

use std::time::{Duration, Instant};

use super::Compiler;
use super::pipeline::{RULES_ALONE, RULES_WITH_LEXICON};
use crate::automata::{Counts, Fsa};
use crate::error::{Error, Result};
use crate::grammar::{Grammar, Pieces, Sources};
use crate::lexicon::Boundary;
use crate::limits::Limits;
use crate::rewrite::Construction;
use crate::rules::{Gram, Lex, PaddedRules, Paper, Strategy};

/// A short run is at the mercy of cold caches and of other programs. It is repeated this often, or
/// until so much time has gone into it.
const MOST_RUNS: usize = 5;
const ENOUGH_TIME: Duration = Duration::from_millis(500);

/// One strategy's or one construction's run.
pub struct Row {
    pub name: &'static str,
    pub time: Duration,
    /// The states and arcs of the minimal machines, or the limit that was passed.
    pub size: Result<(usize, usize)>,
    pub counts: Counts,
    /// Intersections and determinisations by Figure 4 of Kiraz (1997).
    pub predicted: Option<(usize, usize)>,
    /// Those that a literal strategy has finished: the rules, the lexicon, and their intersection.
    pub phases: Vec<Phase>,
    pub(super) machines: Vec<Fsa>,
    pub(super) boundaries: Vec<Boundary>,
}

/// One of the three phases of a literal strategy, with the minimal automaton that it makes.
pub struct Phase {
    pub time: Duration,
    pub states: usize,
    pub arcs: usize,
    /// Those of the whole run, up to the end of this phase.
    pub counts: Counts,
}

/// What a strategy's run tells beside its machine, even if it passes a limit.
#[derive(Default)]
struct Record {
    predicted: Option<(usize, usize)>,
    phases: Vec<Phase>,
    boundaries: Vec<Boundary>,
}

/// Compiles the partition rules with the lexicon, from the checked grammar to the minimal machine.
fn run_strategy(compiler: &Compiler) -> Row {
    let mut record = Record::default();
    let row = timed(compiler.strategy.name(), compiler, || {
        let pieces = Pieces::of(compiler.grammar);
        let machine = match compiler.strategy.paper() {
            Some(paper) => rules_first(paper, &pieces, compiler, &mut record)?,
            None => lexicon_first(&pieces, compiler, &mut record)?,
        };
        Ok(vec![machine])
    });
    let Record { predicted, phases, boundaries } = record;
    Row { predicted, phases, boundaries, ..row }
}

fn lexicon_first(pieces: &Pieces, compiler: &Compiler, record: &mut Record) -> Result<Fsa> {
    let constraints = compiler.constraints(pieces)?;
    let mut walker = compiler.walker(pieces)?;
    let contexts = constraints.all.iter().map(|one| one.contexts.len()).sum();
    record.predicted = compiler.strategy.predicted(constraints.all.len(), contexts);
    compiler.calculus.restart_counts();
    let machine =
        compiler.stage(RULES_WITH_LEXICON, || compiler.strategy.compile(&constraints, &mut walker))?;
    record.boundaries = walker.boundaries.iter().cloned().collect();
    Ok(machine)
}

fn rules_first(paper: Paper, pieces: &Pieces, compiler: &Compiler, record: &mut Record) -> Result<Fsa> {
    let calculus = &compiler.calculus;
    let mut started = Instant::now();
    let mut end_phase = |fsa: &Fsa| {
        let time = std::mem::replace(&mut started, Instant::now()).elapsed();
        let counts = calculus.counts();
        record.phases.push(Phase { time, states: fsa.state_count(), arcs: fsa.arc_count(), counts });
    };
    let padded = compiler.stage(RULES_ALONE, || PaddedRules::new(compiler.grammar, pieces, calculus))?;
    let (rules, contexts) = padded.rules_and_contexts();
    record.predicted = compiler.strategy.predicted(rules, contexts);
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
fn run_construction(compiler: &Compiler) -> Row {
    timed(compiler.construction.name(), compiler, || {
        let mut transducers = Vec::new();
        for steps in [&compiler.grammar.cascade].into_iter().chain(compiler.grammar.other_cascades.values()) {
            transducers.extend(compiler.rewrites(steps)?.steps.into_iter().flat_map(|step| step.transducers));
        }
        Ok(transducers)
    })
}

fn timed(name: &'static str, compiler: &Compiler, job: impl FnOnce() -> Result<Vec<Fsa>>) -> Row {
    let started = Instant::now();
    let (machines, time) = (job(), started.elapsed());
    let sum = |all: &Vec<Fsa>| (all.iter().map(Fsa::state_count).sum(), all.iter().map(Fsa::arc_count).sum());
    let size = machines.as_ref().map(sum).map_err(Error::clone);
    let (counts, machines) = (compiler.calculus.counts(), machines.unwrap_or_default());
    Row { name, time, size, counts, predicted: None, phases: Vec::new(), machines, boundaries: Vec::new() }
}

/// The run of the strategy or construction with this name.
pub fn measure(name: &str, grammar: &Grammar, sources: &Sources, limits: &Limits) -> Option<Row> {
    let compiler = Compiler::new(grammar, sources, limits);
    if let Some(&strategy) = Strategy::ALL.iter().chain(Strategy::LITERAL).find(|one| one.name() == name) {
        return Some(run_strategy(&Compiler { strategy, ..compiler }));
    }
    let &construction = Construction::ALL.iter().find(|one| one.name() == name)?;
    Some(run_construction(&Compiler { construction, ..compiler }))
}

/// The same, but of several runs if they are short the one with the median time.
pub fn measure_steadily(name: &str, grammar: &Grammar, sources: &Sources, limits: &Limits) -> Option<Row> {
    let mut rows = vec![measure(name, grammar, sources, limits)?];
    let spent = |rows: &[Row]| rows.iter().map(|row| row.time).sum::<Duration>();
    while rows[0].size.is_ok() && rows.len() < MOST_RUNS && spent(&rows) < ENOUGH_TIME {
        rows.push(measure(name, grammar, sources, limits)?);
    }
    rows.sort_by_key(|row| row.time);
    Some(rows.swap_remove((rows.len() - 1) / 2))
}
