//! `wazn check` and `wazn test`.

use std::io::{self, Write};

use wazn::Severity;
use wazn::report::{Census, TestCase, TestReport};

use super::arguments::{Check, Test};
use super::destination::Stdout;
use super::messages::report;
use super::{Failure, Result, Verdict, tables};

pub fn check(arguments: &Check) -> Result {
    let workbench = arguments.source.workbench()?;
    let notices = workbench.check()?;
    notices.iter().for_each(report);
    let warnings = notices.iter().filter(|notice| notice.is_warning()).count();
    let census = workbench.census()?;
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
    let machine = arguments.source.machine()?;
    let TestReport { cases, notices, .. } = match &arguments.table {
        Some(path) => machine.test_table(tables::input(path)?)?,
        None => machine.test_examples()?,
    };
    notices.iter().for_each(report);
    let has_bad_rows = notices.iter().any(|notice| notice.severity() == Severity::Error);
    if cases.is_empty() {
        let cause = match &arguments.table {
            None => "the grammar has no `example`",
            Some(_) if has_bad_rows => "no row of the table is a sound query",
            Some(_) => "the table has no rows",
        };
        return Err(Failure::Input(format!("there is nothing to test: {cause}")));
    }
    let mut out = io::BufWriter::new(Stdout::default());
    let limit = arguments.source.options().limits.results;
    for case in cases.iter().filter(|case| !case.passes()) {
        write_case(case, limit, &mut out)?;
    }
    let passes = |case: &&TestCase| case.passes() || arguments.allow_surplus && case.missing.is_empty();
    let passed = cases.iter().filter(passes).count();
    let missing: usize = cases.iter().map(|case| case.missing.len()).sum();
    let surplus: usize = cases.iter().map(|case| case.surplus.len()).sum();
    let or_more = if cases.iter().any(|case| case.is_capped) { " or more" } else { "" };
    writeln!(
        out,
        "{passed} of {} queries pass; forms missing: {missing}, surplus: {surplus}{or_more}",
        cases.len()
    )?;
    out.flush()?;
    Ok(if has_bad_rows { Verdict::BadInput } else { Verdict::of(passed == cases.len()) })
}

fn write_case(case: &TestCase, limit: usize, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}: {}", case.place, case.query)?;
    if !case.missing.is_empty() {
        writeln!(out, "  missing: {}", case.missing.join(" "))?;
    }
    if case.is_capped {
        writeln!(
            out,
            "  surplus: not all known, as the query is capped at {limit} results; --max-results raises the limit"
        )?;
    } else if !case.surplus.is_empty() {
        writeln!(out, "  surplus: {}", case.surplus.join(" "))?;
    }
    Ok(())
}
