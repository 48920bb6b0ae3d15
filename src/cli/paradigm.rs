//! `wazn paradigm`.

use unicode_width::UnicodeWidthStr;
use wazn::Machine;
use wazn::internal::{
    Answer, Conjugation, Found, Grid, Matching, Opened, Query, Word, abridged, conjugate, html, printable,
};

use super::arguments::Paradigm;
use super::destination::Destination;
use super::messages::say;
use super::output::aligned_row;
use super::terms::terms_and_word;
use super::{Result, Verdict, generate};

pub fn run(arguments: &Paradigm) -> Result {
    let options = arguments.source.options();
    let machine = arguments.source.machine(&options)?;
    let opened = Opened::of(&machine)?;
    let destination = Destination::new(arguments.html.as_deref(), &arguments.source.inputs(&opened))?;
    let script = machine.script(&arguments.wording.script)?;
    let (terms, word) =
        terms_and_word(&arguments.terms, None, "paradigm", Answer::listed(&machine).frozen, script)?;
    let guesses = arguments.wording.guess;
    let mut found = Found::default();
    let (answer, words) = match &word {
        Some(word) => relatives(&machine, word, &terms.query, guesses, &mut found)?,
        None => {
            let answer = generate::single(&machine, &terms.query, guesses, &mut found, &options)?;
            (answer, found.words(answer.frozen))
        }
    };
    if words.is_empty() {
        return Ok(Verdict::Negative);
    }
    let conjugations = conjugate(&opened.declarations(&options)?, answer, &words, script);
    let text = if arguments.html.is_some() {
        html(&conjugations)
    } else {
        conjugations.iter().map(plain).collect::<Vec<_>>().join("\n")
    };
    destination.write_text(&text)?;
    Ok(Verdict::Success)
}

/// The words of `query` that are forms of the same entry as `word`. Says why, if there are none.
fn relatives<'a>(
    machine: &'a Machine,
    word: &str,
    query: &Query,
    guesses: bool,
    found: &mut Found,
) -> Result<(Answer<'a>, Vec<Word>)> {
    let answer = Answer::find(machine, guesses, found, |frozen, found| {
        frozen.analyze(word, Matching::default(), found)
    })?;
    if found.count() == 0 {
        let advice = if answer.frozen.can_guess() && !guesses {
            "; --guess tries roots that the lexicon lacks"
        } else {
            ""
        };
        say(format!("no result: no entries and rules give `{}`{advice}", abridged(word)));
        return Ok((answer, Vec::new()));
    }
    let words = answer.frozen.relatives(word, query, found)?;
    if words.is_empty() {
        say(format!(
            "no result: no form of `{}` has {}",
            abridged(word),
            answer.frozen.vocabulary().show_query(query)
        ));
    }
    Ok((answer, words))
}

fn plain(Conjugation { heading, notes, grids }: &Conjugation) -> String {
    let notes = if notes.is_empty() { String::new() } else { format!("{}\n", printable(notes)) };
    format!("{heading}\n{notes}{}", grids.iter().map(table).collect::<String>())
}

fn table(grid: &Grid) -> String {
    let header = [String::new()].into_iter().chain(grid.columns.iter().cloned()).collect();
    let row = |(name, cells): &(String, Vec<indexmap::IndexSet<String>>)| {
        [name.clone()]
            .into_iter()
            .chain(cells.iter().map(|forms| Vec::from_iter(forms.iter().cloned()).join(" / ")))
            .collect()
    };
    let rows: Vec<Vec<String>> = [header].into_iter().chain(grid.rows.iter().map(row)).collect();
    let widths: Vec<usize> = (0..=grid.columns.len())
        .map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0))
        .collect();
    let lines =
        rows.iter().map(|row| aligned_row(&row.iter().map(String::as_str).collect::<Vec<_>>(), &widths));
    format!(
        "\n{}\n{}",
        printable(&grid.title),
        lines.filter(|line| line != "\n").map(|line| format!("  {line}")).collect::<String>()
    )
}
