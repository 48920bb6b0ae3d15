//! `wazn paradigm`.

use unicode_width::UnicodeWidthStr;
use wazn::internal::{Conjugation, Found, Grid, Opened, conjugate, html, printable};

use super::arguments::Paradigm;
use super::destination::Destination;
use super::output::aligned_row;
use super::{Result, Verdict, generate};

pub fn run(arguments: &Paradigm) -> Result {
    let (options, mut found) = (arguments.source.options(), Found::default());
    let machine = arguments.source.machine(&options)?;
    let opened = Opened::from(&machine);
    let destination = Destination::new(arguments.html.as_deref(), &arguments.source.inputs(&opened))?;
    let query =
        generate::terms(&arguments.terms, wazn::internal::Answer::listed(&machine).frozen.vocabulary())?
            .query;
    let answer = generate::single(&machine, &query, arguments.wording.guess, &mut found, &options)?;
    if found.count() == 0 {
        return Ok(Verdict::Negative);
    }
    let conjugations = opened.study(&options, |compiler| {
        Ok(conjugate(compiler.grammar, answer, &found.words(answer.frozen), arguments.wording.script))
    })?;
    let text = if arguments.html.is_some() {
        html(&conjugations)
    } else {
        conjugations.iter().map(plain).collect::<Vec<_>>().join("\n")
    };
    destination.write_text(&text)?;
    Ok(Verdict::Success)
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
