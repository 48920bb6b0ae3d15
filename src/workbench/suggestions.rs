//! What a query may have meant by a lemma, a root or a value that finds nothing.

use indexmap::IndexSet;

use crate::error::Result;
use crate::grammar::{Field, Query, Script};
use crate::lookup::{Frozen, Matching, Results, SymbolWord};

const MOST_SUGGESTED: usize = 4;

/// A word is often typed for its root: `qāl` for `qwl`, `md` for `mdd`. This is the end of a message
/// that names the roots of that word.
pub fn roots(machine: &Frozen, query: &Query) -> Result<String> {
    let tape = machine.main_tape();
    let Some(asked) = &query.tapes[tape] else { return Ok(String::new()) };
    let vocabulary = machine.vocabulary();
    let typed = vocabulary.write(asked, Script::Native);
    let root = |word: &SymbolWord| machine.text(word, tape, Script::Native);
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
fn of_analyses(
    typed: &str,
    machine: &Frozen,
    show: impl Fn(&SymbolWord) -> String,
) -> Result<IndexSet<String>> {
    let mut found = Results::default();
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

/// A value that two features have may be asked of the wrong one, as `li` is a verb's particle and a
/// noun's preposition. This names the term that has results in its place.
pub fn other_features(machine: &Frozen, query: &Query) -> Result<String> {
    let vocabulary = machine.vocabulary();
    let features = &vocabulary.features;
    let given = vocabulary.given_fields(query);
    let mut found = Results::default();
    for asked in (0..features.count()).filter(|&feature| given.contains(&Field::Feature(feature))) {
        let value = features.show_values(&query.features, asked);
        if value == "-" {
            continue;
        }
        for other in (0..features.count()).filter(|&feature| !given.contains(&Field::Feature(feature))) {
            let Ok(mask) = features.mask(other, &value, false) else { continue };
            let mut changed = query.clone();
            changed.features.0[asked] = vocabulary.defaults.0[asked];
            changed.features.0[other] = mask;
            vocabulary.lift_defaults(&mut changed, |field| {
                field == Field::Feature(other) || given.contains(&field)
            });
            machine.generate(&changed, &mut found)?;
            if found.count() > 0 {
                return Ok(format!("; did you mean {}={value}?", features.name(other)));
            }
        }
    }
    Ok(String::new())
}
