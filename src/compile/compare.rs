//! The strategies side by side, and the proof that they agree.

use std::time::Duration;

use super::Compiler;
use super::measure::{Measurement, measure_construction, measure_strategy};
use crate::automata::{Calculus, EPSILON, Interner, Label, input_of, output_of};
use crate::error::Result;
use crate::grammar::Pieces;
use crate::limits::Limits;
use crate::rewrite::Construction;
use crate::rules::Strategy;

/// A short run is at the mercy of cold caches and of other programs. It is repeated this often, or
/// until so much time has gone into it.
const MOST_RUNS: usize = 5;
const ENOUGH_TIME: Duration = Duration::from_millis(500);

/// What [`Workbench::compare`](crate::Workbench::compare) finds.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The strategies, and then the constructions.
    pub rows: Vec<Measurement>,
    /// Names a string on which two rows differ.
    pub difference: Option<String>,
}

/// Runs the `strategies` if the grammar has partition rules, and every construction if it has
/// rewrite rules. Each has `limits` to itself.
pub fn compare(strategies: &[Strategy], compiler: &Compiler, limits: &Limits) -> Result<Comparison> {
    let Compiler { grammar, progress, .. } = *compiler;
    let run = |name: &str, measure: &dyn Fn() -> Measurement| {
        progress(&format!("compiling with {name}"));
        median_run(measure)
    };
    let has_rewrites =
        !grammar.other_cascades.is_empty() || grammar.cascade.iter().any(|step| step.rewrite().is_some());
    let strategies = if grammar.rules.is_empty() && has_rewrites { &[] } else { strategies };
    let constructions = if has_rewrites { Construction::ALL } else { &[] };
    let mut rows: Vec<Measurement> =
        strategies.iter().map(|&one| run(one.name(), &|| measure_strategy(one, compiler, limits))).collect();
    let others: Vec<Measurement> = constructions
        .iter()
        .map(|&one| run(one.name(), &|| measure_construction(one, compiler, limits)))
        .collect();
    progress("proving the machines equivalent");
    let calculus = Calculus::new(limits.states, None);
    let pieces = Pieces::of(grammar);
    let name = |symbol| grammar.show_surface_symbol(symbol);
    let piece = |label: Label| {
        if label < pieces.end() { grammar.show_centre(pieces.centre(label)) } else { "+".into() }
    };
    // Each run numbers its boundaries in the order in which it met them.
    let mut shared = Interner::default();
    for row in &mut rows {
        let labels: Vec<Label> = EPSILON
            .until(pieces.end())
            .chain(row.boundaries.drain(..).map(|one| pieces.end().plus(shared.intern(one))))
            .collect();
        row.machines = row.machines.iter().map(|machine| machine.relabel(|label| [labels[label]])).collect();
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

/// Of several runs, if they are short, the one with the median time.
fn median_run(measure: &dyn Fn() -> Measurement) -> Measurement {
    let mut runs = vec![measure()];
    let spent = |runs: &[Measurement]| runs.iter().map(|run| run.time).sum::<Duration>();
    while runs[0].size.is_ok() && runs.len() < MOST_RUNS && spent(&runs) < ENOUGH_TIME {
        runs.push(measure());
    }
    runs.sort_by_key(|run| run.time);
    runs.swap_remove((runs.len() - 1) / 2)
}

fn first_difference(
    rows: &[Measurement],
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
    use crate::automata::Fsa;
    use crate::compile::{Operations, Size};

    #[test]
    fn machines_that_differ_are_told_apart_by_a_string() {
        let row = |name, machine| Measurement {
            name,
            time: Duration::ZERO,
            size: Ok(Size::default()),
            largest: 0,
            operations: Operations::default(),
            predicted: None,
            phases: Vec::new(),
            machines: vec![machine],
            boundaries: Vec::new(),
        };
        let rows = [
            row("one", Fsa::string(&[Label(1)])),
            row("other", Fsa::union([Fsa::string(&[Label(1)]), Fsa::string(&[Label(2), Label(3)])])),
        ];
        let found = first_difference(&rows, |label| label.to_string(), &Calculus::new(100, None)).unwrap();
        assert_eq!(found.unwrap(), "only one of one and other accepts 2 | 3");
    }
}
