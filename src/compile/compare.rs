//! The strategies side by side, and the proof that they agree.

use std::time::{Duration, Instant};

use super::Compiler;
use crate::automata::{Calculus, Counts, Fsa, Interner, Label, input_of, output_of};
use crate::error::{Error, Result};
use crate::grammar::{Grammar, Pieces, Sources};
use crate::lexicon::Boundary;
use crate::limits::Limits;
use crate::rewrite::Construction;
use crate::rules::Strategy;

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
    machines: Vec<Fsa>,
    boundaries: Vec<Boundary>,
}

pub struct Comparison {
    pub rows: Vec<Row>,
    /// A string on which two rows differ.
    pub difference: Option<String>,
}

/// Compiles the partition rules with the lexicon, from the checked grammar to the minimal machine.
fn run_strategy(compiler: &Compiler) -> Row {
    let (mut predicted, mut boundaries) = (None, Vec::new());
    let mut row = timed(compiler.strategy.name(), compiler, || {
        let pieces = Pieces::of(compiler.grammar);
        let (constraints, mut walker) = (compiler.constraints(&pieces)?, compiler.walker(&pieces)?);
        predicted = compiler.strategy.predicted(&constraints);
        compiler.calculus.restart_counts();
        let machine = compiler.partitions(&constraints, &mut walker)?;
        boundaries = walker.boundaries.iter().cloned().collect();
        Ok(vec![machine])
    });
    (row.predicted, row.boundaries) = (predicted, boundaries);
    row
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
    Row { name, time, size, counts, predicted: None, machines, boundaries: Vec::new() }
}

/// The run of the strategy or construction with this name.
pub fn measure(name: &str, grammar: &Grammar, sources: &Sources, limits: &Limits) -> Option<Row> {
    let compiler = Compiler::new(grammar, sources, limits);
    if let Some(&strategy) = Strategy::ALL.iter().find(|one| one.name() == name) {
        return Some(run_strategy(&Compiler { strategy, ..compiler }));
    }
    let &construction = Construction::ALL.iter().find(|one| one.name() == name)?;
    Some(run_construction(&Compiler { construction, ..compiler }))
}

/// The same, with the median time of several runs if they are short.
fn measure_steadily(name: &str, grammar: &Grammar, sources: &Sources, limits: &Limits) -> Option<Row> {
    let row = measure(name, grammar, sources, limits)?;
    let mut times = vec![row.time];
    while row.size.is_ok() && times.len() < MOST_RUNS && times.iter().sum::<Duration>() < ENOUGH_TIME {
        times.push(measure(name, grammar, sources, limits)?.time);
    }
    times.sort_unstable();
    Some(Row { time: (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2, ..row })
}

/// Runs every strategy if the grammar has partition rules, and every construction if it has
/// rewrite rules. Each has `limits` to itself.
pub fn compare(
    grammar: &Grammar,
    sources: &Sources,
    limits: &Limits,
    progress: &(dyn Fn(&str) + Sync),
) -> Result<Comparison> {
    let run = |name: &str| {
        progress(&format!("compiling with {name}"));
        measure_steadily(name, grammar, sources, limits)
    };
    let has_rewrites =
        !grammar.other_cascades.is_empty() || grammar.cascade.iter().any(|step| step.rewrite().is_some());
    let strategies = Strategy::ALL.iter().filter(|_| !grammar.rules.is_empty() || !has_rewrites);
    let mut rows: Vec<Row> = strategies.filter_map(|one| run(one.name())).collect();
    let others: Vec<Row> =
        Construction::ALL.iter().filter(|_| has_rewrites).filter_map(|one| run(one.name())).collect();
    progress("proving the machines equivalent");
    let (calculus, pieces) = (Calculus::new(limits.states, None), Pieces::of(grammar));
    let name = |symbol| grammar.show_surface_symbol(symbol);
    let piece = |label: Label| {
        if label <= pieces.count() { grammar.show_centre(pieces.centre(label)) } else { "+".into() }
    };
    // Each run numbers its boundaries in the order in which it met them.
    let mut shared = Interner::default();
    for row in &mut rows {
        let labels: Vec<Label> = (0..=pieces.count())
            .chain(row.boundaries.drain(..).map(|one| pieces.count() + 1 + shared.intern(one)))
            .collect();
        row.machines =
            row.machines.iter().map(|machine| machine.relabel(|label| [labels[label as usize]])).collect();
    }
    let difference = match first_difference(&rows, piece, &calculus)? {
        None => first_difference(
            &others,
            |label| format!("{}:{}", name(input_of(label)), name(output_of(label))),
            &calculus,
        )?,
        found => found,
    };
    rows.extend(others);

    Ok(Comparison { rows, difference })
}

fn first_difference(
    rows: &[Row],
    show: impl Fn(Label) -> String,
    calculus: &Calculus,
) -> Result<Option<String>> {
    let mut finished = rows.iter().filter(|row| row.size.is_ok());
    let Some(first) = finished.next() else { return Ok(None) };
    for (other, (a, b)) in
        finished.flat_map(|row| first.machines.iter().zip(&row.machines).map(move |two| (row, two)))
    {
        if let Some(labels) =
            calculus.distinguish(a, b).map_err(|overflow| overflow.during("comparing the machines"))?
        {
            let string = labels.into_iter().map(show).collect::<Vec<_>>().join(" | ");
            return Ok(Some(format!("only one of {} and {} accepts {string}", first.name, other.name)));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn machines_that_differ_are_told_apart_by_a_string() {
        let row = |name, machine| Row {
            name,
            time: Duration::ZERO,
            size: Ok((0, 0)),
            counts: Counts::default(),
            predicted: None,
            machines: vec![machine],
            boundaries: Vec::new(),
        };
        let rows = [
            row("one", Fsa::string(&[1])),
            row("other", Fsa::union([Fsa::string(&[1]), Fsa::string(&[2, 3])])),
        ];
        let found = first_difference(&rows, |label| label.to_string(), &Calculus::new(100, None)).unwrap();
        assert_eq!(found.unwrap(), "only one of one and other accepts 2 | 3");
    }
}
