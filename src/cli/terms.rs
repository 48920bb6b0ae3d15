//! The arguments that make a query, and a word among them.

use wazn::Script;
use wazn::internal::{Found, Frozen, Matching, Terms, Vocabulary, abridged, clean};

use super::{Failure, Result};

/// Terms are `name=value`, `name!=value`, or a value that only one feature has.
pub fn terms(terms: &[String], vocabulary: &Vocabulary, script: Script) -> Result<Terms> {
    let terms: Vec<_> = terms.iter().map(|term| clean(term)).collect();
    let parts = terms.iter().map(|term| match term.split_once('=') {
        Some((name, value)) => (Some(name.trim_end_matches('!')), name.ends_with('!'), value),
        None => (None, false, &**term),
    });
    vocabulary.query(parts, script).map_err(|(_, cause)| Failure::Input(cause))
}

/// A bare argument is the word, unless it is a feature's value or the word is `named` otherwise.
pub fn terms_and_word(
    arguments: &[String],
    named: Option<&str>,
    command: &str,
    frozen: &Frozen,
    script: Script,
) -> Result<(Terms, Option<String>)> {
    let vocabulary = frozen.vocabulary();
    let mut written_terms = Vec::new();
    let mut words = Vec::from_iter(named);
    let mut bare = Vec::new();
    for argument in arguments {
        match argument.strip_prefix("form=") {
            Some(word) => words.push(word),
            None if argument.contains('=') => written_terms.push(argument.clone()),
            None => bare.push(argument),
        }
    }
    let word_is_named = !words.is_empty();
    // For `paradigm` a lone value is always a term, as the released command has it.
    let may_be_word = arguments.len() == 1 && command == "explain";
    for argument in bare {
        let is_value = vocabulary.features.has_value(&clean(argument));
        if word_is_named || is_value && !(may_be_word && is_word(argument, frozen)) {
            written_terms.push(argument.clone());
        } else {
            words.push(argument);
        }
    }
    let terms = terms(&written_terms, vocabulary, script)?;
    if let Some(second) = words.get(1) {
        let second = abridged(second);
        return Err(Failure::Input(format!(
            "{command} takes one word, and `{second}` is a second; a query is NAME=VALUE"
        )));
    }
    Ok((terms, words.first().map(|word| vocabulary.in_native(word.trim(), script).into_owned())))
}

fn is_word(text: &str, frozen: &Frozen) -> bool {
    let mut found = Found::default();
    frozen.analyze(text, Matching::default(), &mut found).is_ok() && found.count() > 0
}
