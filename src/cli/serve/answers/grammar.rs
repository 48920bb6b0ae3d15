//! Answers about the grammar as a whole.

use serde_json::{Value, json};
use wazn::report::{QueryField, TestCase};

use super::{Answered, Question, diagnostics_json};
use crate::cli::serve::connection::LARGEST_REQUEST;
use crate::cli::serve::edition::{Compilation, Editions};

pub fn status(editions: &Editions) -> Value {
    let latest = editions.latest();
    let (state, errors) = match &latest.compilation {
        Compilation::Running => ("compiling", &[][..]),
        Compilation::Succeeded => ("ready", &[][..]),
        Compilation::Failed(error) => ("failed", error.diagnostics()),
    };
    json!({
        "grammar": editions.grammar.to_string_lossy(),
        "is_shipped": !latest.files.contains(&editions.grammar),
        "files": Vec::from_iter(latest.files.iter().map(|path| path.to_string_lossy())),
        "revision": latest.revision,
        "state": state,
        "errors": diagnostics_json(errors),
        "answering": latest.last_good.map(|edition| edition.revision),
        "largest_request": LARGEST_REQUEST,
    })
}

/// What is still being worked out is null.
pub fn check(editions: &Editions) -> Value {
    let Some(edition) = editions.latest().last_good else {
        return json!({ "revision": null, "warnings": null, "examples": null });
    };
    edition.begin_check();
    let warnings = edition.warnings.get().map(|outcome| match outcome {
        Ok(warnings) => diagnostics_json(warnings),
        Err(error) => diagnostics_json(error.diagnostics()),
    });
    let examples = edition.examples.get().map(|outcome| match outcome {
        Ok(report) => {
            let failing: Vec<_> = report.cases.iter().filter(|case| !case.passes()).map(case_json).collect();
            json!({ "count": report.cases.len(), "failing": failing, "errors": [] })
        }
        Err(error) => json!({ "count": 0, "failing": [], "errors": diagnostics_json(error.diagnostics()) }),
    });
    json!({ "revision": edition.revision, "warnings": warnings, "examples": examples })
}

fn case_json(case: &TestCase) -> Value {
    let TestCase { place, query, missing, surplus, is_capped, .. } = case;
    json!({ "place": place, "query": query, "missing": missing, "surplus": surplus, "is_capped": is_capped })
}

pub fn fields(question: &Question) -> Answered {
    let fields: Vec<_> = question.machine.query_fields()?.iter().map(field_json).collect();
    Ok(json!({ "fields": fields, "can_guess": question.machine.can_guess() }))
}

fn field_json(QueryField { name, is_tape, values, has_default, .. }: &QueryField) -> Value {
    json!({ "name": name, "is_tape": is_tape, "values": values, "has_default": has_default })
}
