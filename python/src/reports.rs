//! The library's errors and reports, as the classes of `wazn._errors` and `wazn._reports`.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use wazn::report::{Derivation, Explanation, Grid, Paradigm, Paradigms};
use wazn::{Diagnostic, Error, ErrorKind, Limit, Remedy};

pub type Object<'py> = PyResult<Bound<'py, PyAny>>;

const ERRORS: &str = "wazn._errors";
const REPORTS: &str = "wazn._reports";

fn call<'py>(py: Python<'py>, module: &str, name: &str, arguments: impl PyCallArgs<'py>) -> Object<'py> {
    py.import(module)?.getattr(name)?.call1(arguments)
}

/// A library's remedy in terms of Python's arguments.
fn advice(remedy: Remedy) -> Option<&'static str> {
    Some(match remedy {
        Remedy::Raise(Limit::FileSize(_)) => "max_file_size= raises the limit",
        Remedy::Raise(Limit::Nesting(_)) => "max_nesting= raises the limit",
        Remedy::Raise(Limit::Expansion(_)) => "max_expansion= raises the limit",
        Remedy::Raise(Limit::States(_)) => "max_states= raises the limit",
        Remedy::Raise(Limit::Results(_)) => "max_results= raises the limit",
        Remedy::Raise(Limit::Time(_)) => "max_seconds= raises the limit",
        Remedy::NameEncoding => "encoding= names the right encoding",
        Remedy::AddAsLexicon => "lexicon= adds it to one",
        Remedy::UseGerdemann => "rewrite=\"gerdemann\" has no such limit",
        Remedy::Guess => "guess=True tries roots and stems that the lexicon lacks",
        _ => return None,
    })
}

fn with_advice(diagnostic: &Diagnostic) -> String {
    match diagnostic.remedy().and_then(advice) {
        Some(advice) => format!("{}; {advice}", diagnostic.message()),
        None => diagnostic.message().into(),
    }
}

pub fn diagnostics<'py>(py: Python<'py>, all: &[Diagnostic]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let converted = |one: &Diagnostic| {
        let file = one.location().map(|(file, _, _)| file);
        let line = one.location().map(|(_, line, _)| line);
        let column = one.location().map(|(_, _, column)| column);
        let severity = one.severity().to_string();
        call(py, ERRORS, "Diagnostic", (severity, with_advice(one), file, line, column, one.excerpt()))
    };
    all.iter().map(converted).collect()
}

pub fn exception(py: Python, error: &Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Io => "FileError",
        ErrorKind::Source => "GrammarError",
        ErrorKind::Query => "QueryError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::CompiledFile => "CompiledFileError",
        _ => "WaznError",
    };
    match diagnostics(py, error.diagnostics()).and_then(|all| call(py, ERRORS, class, (all,))) {
        Ok(exception) => PyErr::from_value(exception),
        Err(other) => other,
    }
}

pub fn warn(py: Python, message: &str) -> PyResult<()> {
    call(py, ERRORS, "warn", (message,)).map(drop)
}

pub fn paradigms<'py>(py: Python<'py>, found: &Paradigms) -> Object<'py> {
    if let Some(warning) = &found.warning {
        warn(py, &with_advice(warning))?;
    }
    let entries: PyResult<Vec<_>> = found.entries.iter().map(|entry| paradigm(py, entry)).collect();
    call(py, REPORTS, "Paradigms", (entries?, found.reason.as_ref().map(with_advice)))
}

fn paradigm<'py>(py: Python<'py>, entry: &Paradigm) -> Object<'py> {
    let table = |grid: &Grid| {
        let rows: Vec<&str> = grid.rows.iter().map(|row| row.name.as_str()).collect();
        let cells: Vec<_> = grid.rows.iter().map(|row| &row.cells).collect();
        call(py, REPORTS, "Table", (&grid.title, rows, &grid.columns, cells))
    };
    let tables: PyResult<Vec<_>> = entry.grids.iter().map(table).collect();
    call(py, REPORTS, "Paradigm", (&entry.heading, &entry.notes, tables?, entry.to_string(), entry.to_html()))
}

pub fn explanation<'py>(py: Python<'py>, found: &Explanation) -> Object<'py> {
    let derivations: PyResult<Vec<_>> = found.derivations.iter().map(|one| derivation(py, one)).collect();
    call(py, REPORTS, "Explanation", (found.results, derivations?, found.reason.as_ref().map(with_advice)))
}

fn derivation<'py>(py: Python<'py>, one: &Derivation) -> Object<'py> {
    let rules: Vec<&str> = one.partitions.iter().map(|partition| partition.rule.as_str()).collect();
    let steps: Vec<_> = one.steps.iter().map(|step| (&step.rule, &step.result)).collect();
    call(py, REPORTS, "Derivation", (&one.form, &one.features, rules, steps, one.to_string(), one.to_svg()))
}
