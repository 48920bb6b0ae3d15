//! Holding a grammar to a table of attested forms.

use indexmap::IndexMap;

use super::Input;
use super::batch::{QueryTable, Refusal};
use super::notices::{Notifier, Tally};
use crate::api::{Machine, TestReport};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::grammar::{Script, Terms};
use crate::workbench::Expectation;

impl Machine {
    /// Tests a `table` of queries with a column `form`. Rows with the same query list its variants, and an empty
    /// form expects none.
    pub fn test_table(&self, table: Input) -> Result<TestReport> {
        let mut notices = Vec::new();
        let expectations = expectations(table, self, &Notifier::new(|notice| notices.push(notice)))?;
        Ok(TestReport { cases: self.test(expectations)?, notices })
    }
}

fn expectations(table: Input, machine: &Machine, notifier: &Notifier) -> Result<Vec<Expectation>> {
    let vocabulary = machine.listed().vocabulary();
    let (mut table, columns) = QueryTable::open(table.0.open(machine.options())?, vocabulary, notifier)?;
    let Some(form) = columns.form else {
        return Err(Error::new(ErrorKind::Source, format!("{} has no column named `form`", columns.file)));
    };
    let no_terms = Terms { query: vocabulary.default_query(), given: Vec::new(), script: Script::Native };
    let mut expectations = IndexMap::new();
    let mut tally = Tally::default();
    while let Some(rows) = table.next_rows(vocabulary, notifier)? {
        for (line, row) in rows {
            if let Some(doubt) = columns.doubt(line, &row) {
                notifier.say(doubt);
            }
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
                    tally.mistake(columns.mistake(line, Diagnostic::error(cause)), notifier)
                }
            }
        }
    }
    tally.finish(notifier);
    Ok(expectations.into_values().collect())
}
