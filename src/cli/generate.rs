//! `wazn generate`.

use std::path::Path;

use wazn::internal::{Answer, Found, Opened, PreparedQuery, Query, Study, TableRow, Terms};
use wazn::{Machine, Options};

use super::arguments::Generate;
use super::batch::{BatchRow, Columns, Content, QueryTable, Refusal};
use super::messages::{self, say};
use super::output::Output;
use super::rows::{Layout, Task};
use super::stream::{Sheet, Stream};
use super::terms::terms;
use super::{Result, Verdict};

pub fn run(arguments: &Generate) -> Result {
    let options = arguments.source.options();
    let machine = arguments.source.machine(&options)?;
    let frozen = Answer::listed(&machine).frozen;
    let terms =
        terms(&arguments.terms, frozen.vocabulary(), machine.script(&arguments.rows.wording.script)?)?;
    if let Some(path) = &arguments.batch {
        return batch(path, &terms, &machine, arguments, &options);
    }
    let layout = Layout::new(frozen, Task::Generation, &[], arguments.format, &arguments.rows)?;
    let mut sheet = Sheet::default();
    let answer = single(&machine, &terms.query, arguments.rows.wording.guess, &mut sheet.found, &options)?;
    layout.write(&[""; 0], answer, &mut sheet);
    let mut output = Output::new(&layout.shape);
    output.write(&sheet.text)?;
    output.finish()?;
    Ok(Verdict::of(sheet.found.count() > 0))
}

/// Answers one query, and says why if it has no result or too many.
pub fn single<'a>(
    machine: &'a Machine,
    query: &Query,
    guesses: bool,
    found: &mut Found,
    options: &Options,
) -> Result<Answer<'a>> {
    let answer = Answer::find(machine, guesses, found, |frozen, found| frozen.generate(query, found))?;
    if found.is_capped() {
        say(messages::capped("this query", found.count()));
    } else if found.count() == 0 {
        let reason = Opened::of(machine)?.study(options, |compiler| {
            Study::new(compiler, answer.is_unlisted)?.why_not(Answer::listed(machine).frozen, query)
        });
        // The search for a reason may pass a limit that the query did not.
        say(format!(
            "no result: {}",
            reason.map_or_else(
                |error| format!("no reason was found, as {}", messages::cause(&error)),
                |one| one.cause
            )
        ));
    }
    Ok(answer)
}

fn batch(path: &Path, terms: &Terms, machine: &Machine, arguments: &Generate, options: &Options) -> Result {
    let listed = Answer::listed(machine);
    let (mut table, columns) = QueryTable::open(path, listed.frozen.vocabulary(), options)?;
    let mut names = columns.names.clone();
    if let Some(at) = columns.form {
        names[at] = "given_form".into();
    }
    let layout = Layout::new(listed.frozen, Task::Generation, &names, arguments.format, &arguments.rows)?;
    let batch = Batch { machine, guesses: arguments.rows.wording.guess, terms, columns, layout };
    let mut stream = Stream::new(&batch.layout.shape, arguments.rows.threads);
    while !stream.is_closed()
        && let Some(rows) = table.next_lines(listed.frozen.vocabulary())?
    {
        stream.answer(&rows, &|rows, at, sheet| batch.answer(rows, at, sheet))?;
    }
    stream.finish()
}

struct Batch<'a> {
    machine: &'a Machine,
    guesses: bool,
    terms: &'a Terms,
    columns: Columns,
    layout: Layout,
}

impl<'a> Batch<'a> {
    /// Answers number `at` of a group of `rows`.
    fn answer(&self, rows: &[BatchRow], at: usize, sheet: &mut Sheet<'a>) {
        let columns = &self.columns;
        let listed = Answer::listed(self.machine).frozen;
        if at == 0 {
            sheet.cells.read(rows, columns);
            let queries: Vec<_> = (0..rows.len()).map(|at| sheet.cells.query(at)).collect();
            listed.generate_ahead(&queries, &mut sheet.ahead, &mut sheet.found);
            sheet.prefetch_templates();
        }
        let BatchRow { line, ref content } = rows[at];
        match content {
            Content::Plain(text) => {
                if let Some(PreparedQuery { query, .. }) = sheet.cells.query(at) {
                    let outcome =
                        Answer::find(self.machine, self.guesses, &mut sheet.found, |frozen, found| {
                            frozen.generate_among(query, at, &mut sheet.ahead, found)
                        });
                    let answer = self.report(outcome, line, sheet);
                    let start = sheet.text.len();
                    let separator = columns.header.dialect.separator();
                    self.layout.shape.plain_cells(text, separator, columns.names.len(), &mut sheet.text);
                    self.layout.complete(start, "", answer, sheet);
                } else if let Some(row) = columns.header.rows(text, 0).next()
                    && let Some(query) = self.answer_cells(&row, line, sheet)
                {
                    sheet.cells.learn(text, &row, &query, columns, listed);
                }
            }
            Content::Divided(row) => drop(self.answer_cells(row, line, sheet)),
        }
    }

    /// Gives the query of `row` too, if it makes one.
    fn answer_cells(&self, row: &TableRow, line: usize, sheet: &mut Sheet<'a>) -> Option<Query> {
        let columns = &self.columns;
        let mut answer = Answer::listed(self.machine);
        sheet.found.clear();
        sheet.warnings.extend(columns.doubt(line, row));
        let query = columns.query(row, self.terms, answer.frozen.vocabulary());
        match &query {
            Ok(query) => answer = self.report(self.generate(query, &mut sheet.found), line, sheet),
            Err(Refusal::NoWord(cause)) => {
                sheet.warnings.push(format!("warning: {}: {cause}", columns.place(line)))
            }
            Err(Refusal::Mistake(cause)) => sheet.errors.push(columns.mistake(line, cause)),
        }
        self.layout.write(&row.cells, answer, sheet);
        query.ok()
    }

    fn generate(&self, query: &Query, found: &mut Found) -> wazn::Result<Answer<'a>> {
        Answer::find(self.machine, self.guesses, found, |frozen, found| frozen.generate(query, found))
    }

    /// Notes what has gone wrong with the query of a `line`.
    fn report(&self, outcome: wazn::Result<Answer<'a>>, line: usize, sheet: &mut Sheet) -> Answer<'a> {
        if sheet.found.is_capped() {
            sheet.warnings.push(messages::capped(&self.columns.place(line), sheet.found.count()));
        }
        outcome.unwrap_or_else(|error| {
            sheet.errors.push(self.columns.mistake(line, messages::cause(&error)));
            Answer::listed(self.machine)
        })
    }
}
