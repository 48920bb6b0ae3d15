//! `wazn compare`.

use std::time::Duration;

use wazn::Strategy;
use wazn::internal::{Comparison, Opened, Phase, Row, compare};

use super::arguments::{Compare, Format};
use super::compile::study_aloud;
use super::messages::{self, say};
use super::output::{Output, Shape};
use super::{Result, Verdict};

/// How long each strategy gets, unless the user says.
const TIME_FOR_EACH: Duration = Duration::from_secs(60);
const COLUMNS: [&str; 10] = [
    "strategy",
    "seconds",
    "states",
    "arcs",
    "largest",
    "intersections",
    "determinisations",
    "predicted_intersections",
    "predicted_determinisations",
    "status",
];
/// These follow with `--literal`.
const PHASE_COLUMNS: [&str; 11] = [
    "rules_seconds",
    "rules_states",
    "rules_arcs",
    "lexicon_seconds",
    "lexicon_states",
    "lexicon_arcs",
    "intersection_seconds",
    "intersection_states",
    "intersection_arcs",
    "rules_intersections",
    "rules_determinisations",
];

pub fn run(arguments: &Compare) -> Result {
    let mut options = arguments.source.options();
    options.limits.time.get_or_insert(TIME_FOR_EACH);
    let mut strategies = Strategy::ALL.to_vec();
    let mut names = COLUMNS.to_vec();
    if arguments.literal {
        strategies.extend(Strategy::LITERAL);
        names.extend(PHASE_COLUMNS);
    }
    let opened = Opened::new(&arguments.source.grammar, &options)?;
    let comparison = study_aloud(&opened, &options, |compiler| {
        compare(&strategies, compiler.grammar, compiler.sources, &options.limits, compiler.progress)
    })?;
    let count = names.len();
    let shape = Shape::new(names.into_iter().map(String::from).collect(), Format::chosen(arguments.format));
    let mut text = Vec::new();
    for row in &comparison.rows {
        for (at, cell) in cells(row).iter().chain(&phase_cells(&row.phases)).take(count).enumerate() {
            shape.text_cell(at, &mut text, cell);
        }
    }
    let mut output = Output::new(&shape);
    output.write(&text)?;
    output.finish()?;
    say(conclusion(&comparison));
    Ok(Verdict::of(comparison.difference.is_none()))
}

fn seconds(time: Duration) -> String {
    format!("{:.6}", time.as_secs_f64())
}

/// Both are empty if there are none.
fn two_cells(numbers: Option<(usize, usize)>) -> [String; 2] {
    numbers.map(|(first, second)| [first.to_string(), second.to_string()]).unwrap_or_default()
}

/// Those of [`COLUMNS`].
fn cells(Row { name, time, size, counts, predicted, .. }: &Row) -> Vec<String> {
    let mut cells = vec![name.to_string(), seconds(*time)];
    cells.extend(two_cells(size.clone().ok()));
    cells.extend(
        [counts.largest, counts.intersections, counts.determinisations].map(|count| count.to_string()),
    );
    cells.extend(two_cells(*predicted));
    cells.push(match size {
        Ok(_) => "ok".into(),
        Err(error) => format!("limit: {}", messages::cause(error)),
    });
    cells
}

/// Those of [`PHASE_COLUMNS`].
fn phase_cells(phases: &[Phase]) -> Vec<String> {
    let of_phase = |phase: &Phase| [seconds(phase.time), phase.states.to_string(), phase.arcs.to_string()];
    let mut cells: Vec<String> =
        (0..3).flat_map(|at| phases.get(at).map(of_phase).unwrap_or_default()).collect();
    cells.extend(two_cells(
        phases.first().map(|rules| (rules.counts.intersections, rules.counts.determinisations)),
    ));
    cells
}

fn conclusion(Comparison { rows, difference }: &Comparison) -> String {
    let finished = rows.iter().filter(|row| row.size.is_ok()).count();
    match difference {
        Some(difference) => format!("the machines differ: {difference}"),
        None if finished == rows.len() => "the machines are equivalent".into(),
        None if finished > 1 => {
            "the machines that were finished are equivalent; the others passed a limit".into()
        }
        None => "too few machines were finished to compare them".into(),
    }
}
