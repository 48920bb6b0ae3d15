//! The table of the words of one query, or of a batch of them.

use super::batch::{BatchRow, Columns, Content, QueryTable, Refusal};
use super::columns::Task;
use super::output::Output;
use super::stream::{Stream, Turn, Worker};
use super::{Input, Summary, TableWriter};
use crate::api::Machine;
use crate::error::{Diagnostic, Result};
use crate::grammar::{Query, Terms};
use crate::lookup::{Answer, PreparedQuery};
use crate::rows::{Layout, RowBuffers};
use crate::text::Row;

impl TableWriter<'_> {
    /// Writes a row for each word of a [query](Machine#queries), or else one that is empty.
    pub fn generate(mut self, machine: &Machine, query: &[(&str, &str)]) -> Result<Summary> {
        let query = machine.terms(query)?.query;
        let layout = self.layout(machine, Task::Generation, &[])?;
        let mut buffers = RowBuffers::default();
        let answer = machine.find(&mut buffers.found, |frozen, found| frozen.generate(&query, found))?;
        let count = buffers.found.count();
        if buffers.found.is_capped() {
            self.notifier.say(Diagnostic::capped("this query", count));
        }
        layout.complete(0, "", answer, &mut buffers);
        let mut output = Output::new(&mut *self.out, &layout.format, self.for_terminal);
        output.write(&buffers.text)?;
        let is_cut_short = output.pipe.is_closed;
        output.finish()?;
        Ok(Summary { inputs: 1, misses: usize::from(count == 0), is_cut_short, ..Summary::default() })
    }

    /// The same for each row of a `table` whose header names tapes and features. The terms of `query` hold for
    /// all. A row of the output starts with the cells of its input.
    pub fn generate_batch(
        mut self,
        machine: &Machine,
        table: Input,
        query: &[(&str, &str)],
    ) -> Result<Summary> {
        let terms = machine.terms(query)?;
        let vocabulary = machine.listed().vocabulary();
        let (mut table, columns) =
            QueryTable::open(table.0.open(machine.options())?, vocabulary, &self.notifier)?;
        let mut names = columns.names.clone();
        if let Some(at) = columns.form {
            names[at] = "given_form".into();
        }
        let job =
            BatchJob { machine, terms, columns, layout: self.layout(machine, Task::Generation, &names)? };
        let mut stream = Stream::new(&mut self, &job.layout.format);
        while !stream.is_closed()
            && let Some(rows) = table.next_lines(vocabulary, stream.notifier())?
        {
            stream.answer(&rows, &|turn, worker| job.answer(turn, worker))?;
        }
        stream.finish()
    }
}

struct BatchJob<'a> {
    machine: &'a Machine,
    terms: Terms,
    columns: Columns,
    layout: Layout,
}

impl<'a> BatchJob<'a> {
    fn answer(&self, Turn { group, at, .. }: Turn<BatchRow>, worker: &mut Worker) {
        let columns = &self.columns;
        let listed = self.machine.listed();
        let Worker { buffers, cells, .. } = worker;
        if at == 0 {
            cells.read(group, columns);
            let queries: Vec<_> = (0..group.len()).map(|at| cells.query(at)).collect();
            listed.generate_ahead(&queries, &mut buffers.ahead, &mut buffers.found);
            buffers.prefetch_templates();
        }
        let BatchRow { line, ref content } = group[at];
        match content {
            Content::Plain(text) => {
                if let Some(PreparedQuery { query, .. }) = cells.query(at) {
                    let outcome = self.machine.find(&mut buffers.found, |frozen, found| {
                        frozen.generate_among(query, at, &mut buffers.ahead, found)
                    });
                    let answer = self.report(outcome, line, worker);
                    worker.count_miss();
                    let buffers = &mut worker.buffers;
                    let start = buffers.text.len();
                    let separator = columns.header.dialect.separator();
                    self.layout.format.plain_cells(text, separator, columns.names.len(), &mut buffers.text);
                    self.layout.complete(start, "", answer, buffers);
                } else if let Some(row) = columns.header.rows(text, 0).next()
                    && let Some(query) = self.answer_cells(&row, line, worker)
                {
                    worker.cells.learn(text, &row, &query, columns, listed);
                }
            }
            Content::Divided(row) => drop(self.answer_cells(row, line, worker)),
        }
    }

    /// Gives the query of `row` too, if it makes one.
    fn answer_cells(&self, row: &Row, line: usize, worker: &mut Worker) -> Option<Query> {
        let columns = &self.columns;
        let mut answer = Answer::listed(self.machine.listed());
        worker.buffers.found.clear();
        worker.warnings.extend(columns.doubt(line, row));
        let query = columns.query(row, &self.terms, answer.frozen.vocabulary());
        match &query {
            Ok(query) => {
                let found = &mut worker.buffers.found;
                let outcome = self.machine.find(found, |frozen, found| frozen.generate(query, found));
                answer = self.report(outcome, line, worker);
            }
            Err(Refusal::NoWord(cause)) => {
                worker.warnings.push(Diagnostic::warning(format!("{}: {cause}", columns.place(line))))
            }
            Err(Refusal::Mistake(cause)) => {
                worker.mistakes.push(columns.mistake(line, Diagnostic::error(cause)))
            }
        }
        worker.count_miss();
        self.layout.write(&row.cells, answer, &mut worker.buffers);
        query.ok()
    }

    /// Notes what has gone wrong with the query of a `line`.
    fn report(&self, outcome: Result<Answer<'a>>, line: usize, worker: &mut Worker) -> Answer<'a> {
        let found = &worker.buffers.found;
        if found.is_capped() {
            worker.warnings.push(Diagnostic::capped(&self.columns.place(line), found.count()));
        }
        outcome.unwrap_or_else(|error| {
            worker.mistakes.push(self.columns.mistake(line, error.cause().clone()));
            Answer::listed(self.machine.listed())
        })
    }
}
