//! `wazn compare`.

use std::time::Duration;

use wazn::Strategy;
use wazn::report::{Comparison, Measurement, Operations, Phase, Size};

use super::arguments::Compare;
use super::messages::{report, say, with_advice};
use super::{Result, Verdict, tables};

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
    let workbench = options.workbench(&arguments.source.grammar)?;
    workbench.notices()?.iter().for_each(report);
    let comparison = workbench.compare(&strategies)?;
    let rows: Vec<Vec<String>> =
        comparison.rows.iter().map(|row| [cells(row), phase_cells(&row.phases)].concat()).collect();
    tables::writer(arguments.format).write_rows(&names, &rows)?;
    say(conclusion(&comparison));
    Ok(Verdict::of(comparison.difference.is_none()))
}

fn seconds(time: Duration) -> String {
    format!("{:.6}", time.as_secs_f64())
}

fn size_cells(size: &Size) -> [String; 2] {
    [size.states.to_string(), size.arcs.to_string()]
}

fn operation_cells(operations: &Operations) -> [String; 2] {
    [operations.intersections.to_string(), operations.determinisations.to_string()]
}

/// Those of [`COLUMNS`].
fn cells(row: &Measurement) -> Vec<String> {
    let mut cells = vec![row.name.to_string(), seconds(row.time)];
    cells.extend(row.size.as_ref().map(size_cells).unwrap_or_default());
    cells.push(row.largest.to_string());
    cells.extend(operation_cells(&row.operations));
    cells.extend(row.predicted.as_ref().map(operation_cells).unwrap_or_default());
    cells.push(match &row.size {
        Ok(_) => "ok".into(),
        Err(error) => format!("limit: {}", with_advice(&error.diagnostics()[0])),
    });
    cells
}

/// Those of [`PHASE_COLUMNS`].
fn phase_cells(phases: &[Phase]) -> Vec<String> {
    let mut cells = Vec::new();
    for phase in (0..3).map(|at| phases.get(at)) {
        cells.push(phase.map(|phase| seconds(phase.time)).unwrap_or_default());
        cells.extend(phase.map(|phase| size_cells(&phase.size)).unwrap_or_default());
    }
    cells.extend(phases.first().map(|rules| operation_cells(&rules.operations)).unwrap_or_default());
    cells
}

fn conclusion(Comparison { rows, difference, .. }: &Comparison) -> String {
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
