//! Running text, with the likeliest reading of each word.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::Ordering;

use serde_json::{Value, json};
use wazn::{ErrorKind, Searcher, Word};

use super::{Answered, Question};
use crate::cli::serve::problem::Problem;

/// The tokens are the words and the stretches between them, so that together they are the text.
pub fn text(question: &Question) -> Answered {
    let text = question.parameters.required("text")?;
    let mut searcher = question.machine.searcher();
    let mut known: HashMap<&str, Value> = HashMap::new();
    let mut tokens = Vec::new();
    let mut end = 0;
    for place in question.machine.find_words(text) {
        if question.interrupt.load(Ordering::Relaxed) {
            return Err(Problem::bad_request("the request was given up"));
        }
        if end < place.start {
            tokens.push(between_words(&text[end..place.start]));
        }
        end = place.end;
        let word = &text[place];
        if !known.contains_key(word) {
            known.insert(word, word_token(word, &mut searcher)?);
        }
        tokens.push(known[word].clone());
    }
    if end < text.len() {
        tokens.push(between_words(&text[end..]));
    }
    Ok(Value::from_iter([("tokens", tokens)]))
}

fn between_words(text: &str) -> Value {
    json!({ "text": text, "is_word": false })
}

fn word_token(word: &str, searcher: &mut Searcher) -> Answered {
    let readings: Vec<Word> = match searcher.analyze(word) {
        Ok(readings) => readings.into_iter().collect(),
        // What is too long to be a word is as unknown as any other text.
        Err(error) if error.kind() == ErrorKind::Limit => Vec::new(),
        Err(error) => return Err(error.into()),
    };
    let lemmas: HashSet<_> =
        readings.iter().map(|reading| (reading.get("lemma"), reading.get("gloss"))).collect();
    let likeliest = readings.first().map(|first| {
        json!({
            "form": first.form(),
            "lemma": first.get("lemma"),
            "root": first.get("root"),
            "gloss": first.get("gloss"),
            "is_unlisted": first.is_unlisted(),
        })
    });
    Ok(json!({ "text": word, "is_word": true, "lemmas": lemmas.len(), "likeliest": likeliest }))
}
