//! `wazn generate`.

use std::path::Path;

use wazn::internal::{Answer, Found, Opened, Query, Study, TableRow, Terms};
use wazn::{Machine, Options};

use super::arguments::Generate;
use super::batch::{QueryTable, Refusal};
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
    if found.is_capped {
        say(messages::capped("this query", found.count()));
    } else if found.count() == 0 {
        let reason = Opened::from(machine).study(options, |compiler| {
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

fn batch<'a>(
    path: &Path,
    terms: &Terms,
    machine: &'a Machine,
    arguments: &Generate,
    options: &Options,
) -> Result {
    let listed = Answer::listed(machine);
    let (mut table, columns) = QueryTable::open(path, listed.frozen.vocabulary(), options)?;
    let mut names = columns.names.clone();
    if let Some(at) = columns.form {
        names[at] = "given_form".into();
    }
    let layout = Layout::new(listed.frozen, Task::Generation, &names, arguments.format, &arguments.rows)?;
    let answer = |rows: &[(usize, TableRow)], at: usize, sheet: &mut Sheet<'a>| {
        let (line, row) = &rows[at];
        let place = || columns.place(*line);
        let mut answer = listed;
        sheet.found.clear();
        sheet.warnings.extend(columns.doubt(*line, row));
        match columns.query(row, terms, listed.frozen.vocabulary()) {
            Ok(query) => match Answer::find(
                machine,
                arguments.rows.wording.guess,
                &mut sheet.found,
                |frozen, found| frozen.generate(&query, found),
            ) {
                Ok(given) => answer = given,
                Err(error) => sheet.errors.push(columns.mistake(*line, messages::cause(&error))),
            },
            Err(Refusal::NoWord(cause)) => sheet.warnings.push(format!("warning: {}: {cause}", place())),
            Err(Refusal::Mistake(cause)) => sheet.errors.push(columns.mistake(*line, &cause)),
        }
        if sheet.found.is_capped {
            sheet.warnings.push(messages::capped(&place(), sheet.found.count()));
        }
        layout.write(&row.cells, answer, sheet);
    };
    let mut stream = Stream::new(&layout.shape);
    while !stream.is_closed()
        && let Some(rows) = table.next_rows(listed.frozen.vocabulary())?
    {
        stream.answer(&rows, &answer)?;
    }
    stream.finish()
}
