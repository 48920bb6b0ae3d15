//! What a query may have meant by a lemma or a root that the lexicon lacks.

use indexmap::IndexSet;

use crate::error::Result;
use crate::grammar::{Query, Script};
use crate::lookup::{Found, Frozen, Matching, Word};

const MOST_SUGGESTED: usize = 4;

/// A word is often typed for its root: `qāl` for `qwl`, `md` for `mdd`. This is the end of a message
/// that names the roots of that word.
pub fn roots(machine: &Frozen, query: &Query) -> Result<String> {
    let tape = machine.own_tapes[0];
    let Some(asked) = &query.tapes[tape] else { return Ok(String::new()) };
    let vocabulary = machine.vocabulary();
    let typed = vocabulary.write(asked, Script::Native);
    let root = |word: &Word| machine.text(word, tape, Script::Native);
    let roots = of_analyses(&typed, machine, root)?;
    Ok(advice(&vocabulary.tapes[tape].name, roots))
}

/// The same for an inflected word that is typed as a lemma.
pub fn lemmas(machine: &Frozen, typed: &str) -> Result<String> {
    let Some(note) = machine.lemma_note() else { return Ok(String::new()) };
    let lemmas = of_analyses(typed, machine, |word| machine.note(&word.entries, note, Script::Native))?;
    Ok(advice("lemma", lemmas))
}

/// The different texts that `show` gives for the analyses of `typed`. If some are in the form of
/// a dictionary, those are all.
fn of_analyses(typed: &str, machine: &Frozen, show: impl Fn(&Word) -> String) -> Result<IndexSet<String>> {
    let mut found = Found::default();
    machine.analyze(typed, Matching::default(), &mut found)?;
    let mut words = found.words(machine);
    if words.iter().any(|word| machine.is_citation(word)) {
        words.retain(|word| machine.is_citation(word));
    }
    Ok(words.iter().map(show).filter(|text| !text.is_empty()).collect())
}

fn advice(field: &str, values: IndexSet<String>) -> String {
    let terms: Vec<String> =
        values.iter().take(MOST_SUGGESTED).map(|value| format!("{field}={value}")).collect();
    if terms.is_empty() { String::new() } else { format!("; that is a word of {}", terms.join(" or ")) }
}
