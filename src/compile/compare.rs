//! The strategies side by side, and the proof that they agree.

use super::measure::{Row, measure_steadily};
use crate::automata::{Calculus, Interner, Label, input_of, output_of};
use crate::error::Result;
use crate::grammar::{Grammar, Pieces, Sources};
use crate::limits::Limits;
use crate::rewrite::Construction;
use crate::rules::Strategy;

pub struct Comparison {
    pub rows: Vec<Row>,
    /// A string on which two rows differ.
    pub difference: Option<String>,
}

/// Runs the `strategies` if the grammar has partition rules, and every construction if it has
/// rewrite rules. Each has `limits` to itself.
pub fn compare(
    strategies: &[Strategy],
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
    let strategies = if grammar.rules.is_empty() && has_rewrites { &[] } else { strategies };
    let constructions = if has_rewrites { Construction::ALL } else { &[] };
    let mut rows: Vec<Row> = strategies.iter().filter_map(|one| run(one.name())).collect();
    let others: Vec<Row> = constructions.iter().filter_map(|one| run(one.name())).collect();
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
    use std::time::Duration;

    use super::*;
    use crate::automata::{Counts, Fsa};

    #[test]
    fn machines_that_differ_are_told_apart_by_a_string() {
        let row = |name, machine| Row {
            name,
            time: Duration::ZERO,
            size: Ok((0, 0)),
            counts: Counts::default(),
            predicted: None,
            phases: Vec::new(),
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
