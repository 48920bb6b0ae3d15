//! `wazn check` and `wazn test`.

use std::io::{self, Write};
use std::path::Path;

use indexmap::IndexMap;
use wazn::Options;
use wazn::internal::{
    Answer, Census, Expectation, Found, Opened, Terms, TestOutcome, Vocabulary, examples_of, printable,
};

use super::arguments::{Check, Test};
use super::batch::{QueryTable, Refusal};
use super::destination::Stdout;
use super::messages::{Mistakes, say};
use super::{Failure, Result, Verdict};

pub fn check(arguments: &Check) -> Result {
    let options = arguments.source.options();
    let (notices, census) =
        Opened::new(&arguments.source.grammar, &options)?.study(&options, wazn::internal::check)?;
    notices.iter().for_each(say);
    let warnings = notices.iter().filter(|notice| notice.is_warning()).count();
    let Census { partition_rules, rewrite_rules, entries, exceptions, irregular_entries, .. } = census;
    let mut out = Stdout::default();
    writeln!(
        out,
        "partition rules: {partition_rules}, rewrite rules: {rewrite_rules}, entries: {entries}, \
         exceptions: {exceptions} for {irregular_entries} forms, warnings: {warnings}"
    )?;
    if census.lexemes > 0 {
        let Census { lexemes, whole_stems, unused_roots, .. } = census;
        writeln!(
            out,
            "lexemes: {lexemes}, whole stems: {whole_stems}, lemmas with a root that no pattern fits: {unused_roots}"
        )?;
    }
    Ok(Verdict::of(warnings == 0 || !arguments.deny_warnings))
}

pub fn test(arguments: &Test) -> Result {
    let options = arguments.source.options();
    let machine = arguments.source.machine(&options)?;
    let frozen = Answer::listed(&machine).frozen;
    let (expectations, verdict) = match &arguments.table {
        Some(path) => attested(path, frozen.vocabulary(), &options)?,
        None => {
            (Opened::of(&machine)?.study(&options, |compiler| Ok(examples_of(compiler)))?, Verdict::Success)
        }
    };
    if expectations.is_empty() {
        let cause = match (&arguments.table, verdict) {
            (None, _) => "the grammar has no `example`",
            (_, Verdict::Success) => "the table has no rows",
            _ => "no row of the table is a sound query",
        };
        return Err(Failure::Input(format!("there is nothing to test: {cause}")));
    }
    let mut out = io::BufWriter::new(Stdout::default());
    let mut found = Found::default();
    let (mut failed, mut missed, mut extra) = (0, 0, 0);
    let mut any_is_capped = false;
    for expectation in &expectations {
        let TestOutcome { missing, surplus, is_capped } = expectation.test(frozen, &mut found)?;
        let may_have_surplus = !surplus.is_empty() || is_capped;
        if !missing.is_empty() || may_have_surplus {
            writeln!(out, "{}: {}", expectation.place, frozen.vocabulary().show_query(&expectation.query))?;
        }
        if !missing.is_empty() {
            writeln!(out, "  missing: {}", printable(&missing.join(" ")))?;
        }
        if is_capped {
            any_is_capped = true;
            let limit = options.limits.results;
            writeln!(
                out,
                "  surplus: not all known, as the query is capped at {limit} results; --max-results raises the limit"
            )?;
        } else if !surplus.is_empty() {
            writeln!(out, "  surplus: {}", printable(&surplus.join(" ")))?;
        }
        failed += usize::from(!missing.is_empty() || may_have_surplus && !arguments.allow_surplus);
        (missed, extra) = (missed + missing.len(), extra + surplus.len());
    }
    let or_more = if any_is_capped { " or more" } else { "" };
    writeln!(
        out,
        "{} of {} queries pass; forms missing: {missed}, surplus: {extra}{or_more}",
        expectations.len() - failed,
        expectations.len()
    )?;
    out.flush()?;
    Ok(verdict.max(Verdict::of(failed == 0)))
}

/// Rows with one query make one expectation. An empty form expects none.
fn attested(path: &Path, vocabulary: &Vocabulary, options: &Options) -> Result<(Vec<Expectation>, Verdict)> {
    let (mut table, columns) = QueryTable::open(path, vocabulary, options)?;
    let form =
        columns.form.ok_or_else(|| Failure::Input(format!("{} has no column named `form`", columns.file)))?;
    let no_terms =
        Terms { query: vocabulary.default_query(), given: Vec::new(), script: wazn::Script::Native };
    let mut expectations = IndexMap::new();
    let mut mistakes = Mistakes::default();
    while let Some(rows) = table.next_rows(vocabulary)? {
        for (line, row) in rows {
            columns.doubt(line, &row).into_iter().for_each(say);
            match columns.query(&row, &no_terms, vocabulary) {
                Ok(query) => {
                    let place = format!("{}:{line}", columns.file);
                    let new =
                        Expectation { query: query.clone(), forms: Vec::new(), place, is_read_only: false };
                    let forms = &mut expectations.entry(query).or_insert(new).forms;
                    if !row.cells[form].is_blank() {
                        forms.push(row.cells[form].value());
                    }
                }
                Err(Refusal::NoWord(cause) | Refusal::Mistake(cause)) => {
                    mistakes.add(columns.mistake(line, &cause))
                }
            }
        }
    }
    Ok((expectations.into_values().collect(), mistakes.finish()))
}
