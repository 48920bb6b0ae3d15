//! Holding a grammar to the forms that it should give.

use super::Machine;
use crate::error::{Diagnostic, Result};
use crate::lookup::Results;
use crate::text::printable;
use crate::workbench::{Expectation, TestOutcome, examples_of};

/// What [`Machine::test_examples`] and [`Machine::test_table`] find.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestReport {
    /// One for each query, whether it passes or not.
    pub cases: Vec<TestCase>,
    /// What there is to say about the table. An error is a row that makes no query.
    pub notices: Vec<Diagnostic>,
}

/// A query, and how its forms differ from those that are expected.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestCase {
    /// The file and line that it comes from, as `file:line`.
    pub place: String,
    /// As it would be typed.
    pub query: String,
    /// The forms that are expected, and not generated. Control characters are spelt out.
    pub missing: Vec<String>,
    /// Those that are generated, and not expected.
    pub surplus: Vec<String>,
    /// The limit on results may hide further surplus forms. It hides no missing ones.
    pub is_capped: bool,
}

impl TestCase {
    /// Whether the query is known to give just the expected forms.
    pub fn passes(&self) -> bool {
        self.missing.is_empty() && self.surplus.is_empty() && !self.is_capped
    }
}

impl Machine {
    /// Tests the grammar's `example` statements.
    pub fn test_examples(&self) -> Result<TestReport> {
        let expectations = self.study(|compiler| Ok(examples_of(compiler)))?;
        Ok(TestReport { cases: self.test(expectations)?, notices: Vec::new() })
    }

    pub(crate) fn test(&self, expectations: impl IntoIterator<Item = Expectation>) -> Result<Vec<TestCase>> {
        let mut found = Results::default();
        let shown = |forms: Vec<String>| forms.iter().map(|form| printable(form).into_owned()).collect();
        let mut cases = Vec::new();
        for expectation in expectations {
            let TestOutcome { missing, surplus, is_capped } = expectation.test(self.listed(), &mut found)?;
            cases.push(TestCase {
                query: self.listed().vocabulary().show_query(&expectation.query),
                place: expectation.place,
                missing: shown(missing),
                surplus: shown(surplus),
                is_capped,
            });
        }
        Ok(cases)
    }
}
