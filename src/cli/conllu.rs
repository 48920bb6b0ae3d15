//! `wazn analyze --format conllu`.

use std::io::Write;

use wazn::internal::{Answer, ConlluWriter, Matching, abridged};
use wazn::{Machine, Options};

use super::arguments::Analyze;
use super::coverage::Coverage;
use super::destination::Stdout;
use super::input::Input;
use super::{Failure, Result, Verdict};

pub fn write(machine: &Machine, arguments: &Analyze, matching: Matching, options: &Options) -> Result {
    let listed = Answer::listed(machine).frozen;
    let guesses = arguments.rows.wording.guess;
    if listed.vocabulary().conllu.is_empty() {
        return Err(Failure::Input("this grammar has no `conllu` statement".into()));
    } else if arguments.best.is_some_and(|most| most.get() > 1) {
        return Err(Failure::Input("CoNLL-U holds one analysis of each word; leave --best out".into()));
    } else if !arguments.rows.columns.is_empty() {
        return Err(Failure::Input("CoNLL-U has columns of its own; leave --columns out".into()));
    }
    let mut writer = ConlluWriter::new(machine, matching, guesses);
    writer.has_notes = arguments.rows.notes;
    writer.has_unimorph = arguments.rows.unimorph;
    let mut coverage = Coverage::default();
    let mut out = Stdout::default();
    // Tells whether more is wanted.
    let mut take = |text: &str| -> Result<bool> {
        let sentences = writer.sentences(text)?;
        coverage.add(sentences.words, sentences.unknown.into_iter().map(abridged));
        out.write_all(sentences.text.as_bytes())?;
        out.flush()?;
        Ok(!out.is_closed)
    };
    if let Some(words) = arguments.listed_words() {
        take(&words.join(" "))?;
    } else {
        for path in arguments.files() {
            let mut input = Input::open(&path, options)?;
            while let Some(lines) = input.next_run(false)? {
                if !take(&lines)? {
                    return Ok(Verdict::Success);
                }
            }
        }
    }
    coverage.sum_up(listed.can_guess() && !guesses);
    Ok(Verdict::Success)
}
