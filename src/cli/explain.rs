//! `wazn explain`.

use super::arguments::Explain;
use super::destination::Destination;
use super::messages::{say, with_advice};
use super::terms::{QueryAndWord, query_and_word};
use super::{Result, Verdict};

pub fn run(arguments: &Explain) -> Result {
    let machine = arguments.source.machine_with(&arguments.wording)?;
    let destination =
        Destination::new(arguments.svg.as_deref(), &arguments.source.inputs(machine.workbench()?))?;
    let expected = arguments.expect.as_deref();
    let QueryAndWord { query, word } = query_and_word(&arguments.terms, expected, "explain", &machine)?;
    let machine = machine.with_exact_points(arguments.exact);
    let explanation = match expected {
        Some(form) => machine.explain_expected(&query, form)?,
        None => machine.explain(&query, word)?,
    };
    let reason = explanation.reason.as_ref().map(with_advice);
    let derivations = &explanation.derivations;
    if arguments.svg.is_none() {
        let reason = reason.iter().map(|reason| format!("{reason}\n"));
        let parts: Vec<String> = reason.chain(derivations.iter().map(ToString::to_string)).collect();
        destination.write_text(&parts.join("\n"))?;
    } else {
        reason.iter().for_each(say);
        if !derivations.is_empty() {
            destination.write_text(&explanation.to_svg())?;
        }
    }
    if explanation.results > derivations.len() {
        say(format!(
            "note: these are {} of {} results; a narrower query shows the others",
            derivations.len(),
            explanation.results
        ));
    }
    Ok(Verdict::of(explanation.results > 0))
}
