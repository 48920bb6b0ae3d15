//! `wazn paradigm`.

use std::io::{self, IsTerminal};

use super::arguments::Paradigm;
use super::destination::Destination;
use super::messages::{report, say, with_advice};
use super::terms::{QueryAndWord, query_and_word};
use super::{Result, Verdict};

pub fn run(arguments: &Paradigm) -> Result {
    let machine = arguments.source.machine_with(&arguments.wording)?;
    let destination =
        Destination::new(arguments.html.as_deref(), &arguments.source.inputs(machine.workbench()?))?;
    let QueryAndWord { query, word } = query_and_word(&arguments.terms, None, "paradigm", &machine)?;
    let paradigms = machine.paradigms(&query, word)?;
    if let Some(reason) = &paradigms.reason {
        say(format!("no result: {}", with_advice(reason)));
        return Ok(Verdict::Negative);
    }
    paradigms.warning.iter().for_each(report);
    let text = if arguments.html.is_some() {
        paradigms.to_html()
    } else if io::stdout().is_terminal() {
        format!("{paradigms:#}")
    } else {
        paradigms.to_string()
    };
    destination.write_text(&text)?;
    Ok(Verdict::Success)
}
