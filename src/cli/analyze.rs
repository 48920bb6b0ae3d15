//! `wazn analyze`.

use std::path::Path;

use wazn::table::{self, Input, Summary, TableWriter};

use super::arguments::{AnalysisFormat, Analyze, Format};
use super::messages::{say, with_advice};
use super::{Failure, Result, Verdict, tables};

pub fn run(arguments: &Analyze) -> Result {
    let wording = &arguments.rows.wording;
    let machine = arguments
        .source
        .machine_with(wording)?
        .with_exact_points(arguments.exact)
        .with_strict_spelling(arguments.strict)
        .with_best(arguments.best.map(usize::from));
    let writer = writer(arguments)?;
    let is_text = writer.running_text;
    let summary = writer.analyze(&machine, inputs(arguments)?)?;
    if is_text {
        if !summary.is_cut_short {
            sum_up(&summary, machine.can_guess() && !wording.guess);
        }
    } else if let Some([word]) = arguments.listed_words()
        && summary.misses > 0
    {
        say(format!("no result: {}; `wazn explain` says more", with_advice(&machine.why_not_analyzed(word))));
        return Ok(Verdict::Negative);
    }
    Ok(Verdict::Success)
}

fn writer(arguments: &Analyze) -> Result<TableWriter<'static>> {
    let mut writer = arguments.rows.writer(match arguments.format {
        Some(AnalysisFormat::Table) => Some(Format::Table),
        Some(AnalysisFormat::Tsv) => Some(Format::Tsv),
        Some(AnalysisFormat::Json) => Some(Format::Json),
        Some(AnalysisFormat::Conllu) | None => None,
    });
    writer.running_text = arguments.text;
    if arguments.format == Some(AnalysisFormat::Conllu) {
        if arguments.best.is_some_and(|most| most.get() > 1) {
            return Err(Failure::Input("CoNLL-U holds one analysis of each word; leave --best out".into()));
        } else if !arguments.rows.columns.is_empty() {
            return Err(Failure::Input("CoNLL-U has columns of its own; leave --columns out".into()));
        }
        writer.format = table::Format::Conllu;
        writer.running_text = true;
    }
    Ok(writer)
}

fn inputs(arguments: &Analyze) -> Result<Vec<Input>> {
    let Some(words) = arguments.listed_words() else {
        return arguments.files().iter().map(|path| tables::input(path)).collect();
    };
    if let Some(name) = words.iter().find(|word| names_a_file(word)) {
        let name = name.replace(char::is_control, "?");
        say(format!("note: `{name}` is analysed as it stands; to read that file, write --file {name}"));
    }
    Ok(vec![Input::words(words.to_vec())])
}

fn names_a_file(argument: &str) -> bool {
    let path = Path::new(argument);
    path.is_file() || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
}

fn sum_up(summary: &Summary, could_guess: bool) {
    let known = summary.inputs - summary.misses;
    let percent = 100.0 * known as f64 / summary.inputs.max(1) as f64;
    say(format!("coverage: {known} of {} words ({percent:.1}%)", summary.inputs));
    if !summary.commonest_unknown.is_empty() {
        say(format!(
            "commonest unknown words{}:",
            if could_guess { " (--guess proposes analyses)" } else { "" }
        ));
    }
    for (word, count) in &summary.commonest_unknown {
        say(format!("{count:>7}  {word}"));
    }
}
