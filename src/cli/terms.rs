//! The arguments that make a query, and a word among them.

use std::ops::Range;

use wazn::Machine;

use super::{Failure, Result};

/// Terms are `name=value`, `name!=value`, or a value that only one feature has.
pub fn query<'a>(terms: impl IntoIterator<Item = &'a str>) -> Vec<(&'a str, &'a str)> {
    terms.into_iter().map(|term| term.split_once('=').unwrap_or(("", term))).collect()
}

/// The terms of a query that is typed on one line. A value may have spaces in it if it is a lemma, or if it is
/// spelt out, as in `root=k t b`.
pub fn typed_query<'a>(line: &'a str, machine: &Machine) -> Vec<(&'a str, &'a str)> {
    let mut terms: Vec<Range<usize>> = Vec::new();
    for word in line.split_whitespace() {
        let start = word.as_ptr().addr() - line.as_ptr().addr();
        let end = start + word.len();
        let continues = |term: &str| {
            let is_symbol = word.chars().count() <= 2;
            (term.starts_with("lemma=") || term.contains('=') && is_symbol) && !word.contains('=')
        };
        match terms.last_mut() {
            Some(last) if continues(&line[last.clone()]) && !machine.has_value(word) => last.end = end,
            _ => terms.push(start..end),
        }
    }
    query(terms.into_iter().map(|term| &line[term]))
}

pub struct QueryAndWord<'a> {
    pub query: Vec<(&'a str, &'a str)>,
    pub word: Option<&'a str>,
}

/// A bare argument is the word, unless it is a feature's value or the word is `named` otherwise.
pub fn query_and_word<'a>(
    arguments: &'a [String],
    named: Option<&'a str>,
    command: &str,
    machine: &Machine,
) -> Result<QueryAndWord<'a>> {
    let mut terms = Vec::new();
    let mut words = Vec::from_iter(named);
    let mut bare = Vec::new();
    for argument in arguments.iter().map(String::as_str) {
        match argument.strip_prefix("form=") {
            Some(word) => words.push(word),
            None if argument.contains('=') => terms.push(argument),
            None => bare.push(argument),
        }
    }
    let word_is_named = !words.is_empty();
    // For `paradigm` a lone value is always a term, as the released command has it.
    let may_be_word = arguments.len() == 1 && command == "explain";
    for argument in bare {
        if word_is_named || machine.has_value(argument) && !(may_be_word && is_word(argument, machine)) {
            terms.push(argument);
        } else {
            words.push(argument);
        }
    }
    if let Some(second) = words.get(1) {
        let second = second.escape_debug();
        return Err(Failure::Input(format!(
            "{command} takes one word, and `{second}` is a second; a query is NAME=VALUE"
        )));
    }
    Ok(QueryAndWord { query: query(terms), word: words.pop() })
}

fn is_word(text: &str, machine: &Machine) -> bool {
    let plain = machine.clone().with_guessing(false).with_script(wazn::Script::Native);
    plain.analyze(text).is_ok_and(|analyses| !analyses.is_empty())
}
