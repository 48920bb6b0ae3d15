//! The results of a word or a query, which the page calls readings.

use std::collections::{BTreeMap, HashMap};

use indexmap::IndexMap;
use serde_json::{Map, Value, json};
use wazn::{Diagnostic, ErrorKind, Machine, Script, Word, Words};

use super::{Answered, Question, diagnostic_json};
use crate::cli::serve::parameters::Parameters;
use crate::cli::serve::problem::Problem;
use crate::cli::terms::typed_query;

/// What gives a list of readings.
pub enum Subject<'a> {
    Word(&'a str),
    Query(&'a str),
}

impl<'a> Subject<'a> {
    pub fn of(parameters: &'a Parameters) -> Result<Self, Problem> {
        match (parameters.get("word"), parameters.get("query")) {
            (Some(word), None) => Ok(Self::Word(word)),
            (None, Some(query)) => Ok(Self::Query(query)),
            _ => Err(Problem::bad_request("give either the parameter `word` or `query`")),
        }
    }

    /// They come in the same order in every script.
    pub fn readings(&self, machine: &Machine) -> wazn::Result<Words> {
        match self {
            Self::Word(word) => machine.analyze(word.trim()),
            Self::Query(query) => machine.generate(&typed_query(query, machine)),
        }
    }

    fn why_not(&self, machine: &Machine) -> wazn::Result<Diagnostic> {
        match self {
            Self::Word(word) => Ok(machine.why_not_analyzed(word)),
            Self::Query(query) => machine.why_not_generated(&typed_query(query, machine)),
        }
    }
}

/// An id is a checksum of the reading's fields without what an edit is likely to change: the form, the lemma,
/// which is a form too, and the gloss. So a derivation stays open while its rules are mended.
pub fn ids(readings: &[Word]) -> Vec<String> {
    let mut counts: HashMap<u32, usize> = HashMap::new();
    let mut ids = Vec::new();
    for reading in readings {
        let fields = reading.fields().filter(|(name, _)| !matches!(*name, "lemma" | "gloss" | "spelling"));
        let described: String = fields.flat_map(|(name, value)| [name, "=", value, "\n"]).collect();
        let checksum = crc32fast::hash(described.as_bytes());
        let count = counts.entry(checksum).or_default();
        *count += 1;
        ids.push(if *count == 1 { format!("{checksum:08x}") } else { format!("{checksum:08x}-{count}") });
    }
    ids
}

fn romanised(machine: &Machine) -> Machine {
    machine.clone().with_script(Script::Latin)
}

/// `latin` is the same reading in romanisation.
pub fn reading_json(id: &str, reading: &Word, latin: &Word) -> Value {
    json!({
        "id": id,
        "form": reading.form(),
        "fields": Map::from_iter(reading.fields().map(|(name, value)| (name.into(), value.into()))),
        "romanised": { "form": latin.form(), "lemma": latin.get("lemma"), "root": latin.get("root") },
        "is_unlisted": reading.is_unlisted(),
    })
}

pub fn analyze(question: &Question) -> Answered {
    listing(&Subject::Word(question.parameters.required("word")?), &question.machine)
}

pub fn generate(question: &Question) -> Answered {
    listing(&Subject::Query(question.parameters.required("query")?), &question.machine)
}

fn listing(subject: &Subject, machine: &Machine) -> Answered {
    let readings = subject.readings(machine)?;
    let latin = subject.readings(&romanised(machine))?;
    let reason = if readings.is_empty() { Some(subject.why_not(machine)?) } else { None };
    let ids = ids(&readings);
    let listed =
        ids.iter().zip(readings.iter().zip(&latin)).map(|(id, (own, latin))| reading_json(id, own, latin));
    Ok(json!({
        "readings": Vec::from_iter(listed),
        "is_capped": readings.is_capped(),
        "reason": reason.as_ref().map(diagnostic_json),
    }))
}

/// The words of a dictionary that have a root or a lemma. Text that can be neither has none.
pub fn entries(question: &Question) -> Answered {
    let parameters = &question.parameters;
    let term = match (parameters.get("root"), parameters.get("lemma")) {
        (Some(root), None) => ("root", root.trim()),
        (None, Some(lemma)) => ("lemma", lemma.trim()),
        _ => return Err(Problem::bad_request("give either the parameter `root` or `lemma`")),
    };
    let none = json!({ "entries": [], "is_capped": false });
    // As terms, these would ask for all words.
    if matches!(term, (_, "" | "*")) {
        return Ok(none);
    }
    let words = match question.machine.generate(&[term]) {
        Err(error) if error.kind() == ErrorKind::Query => return Ok(none),
        outcome => outcome?,
    };
    let latin = romanised(&question.machine).generate(&[term])?;
    let mut entries: IndexMap<(&str, Option<&str>), Vec<usize>> = IndexMap::new();
    for (at, word) in words.iter().enumerate() {
        entries.entry((headword(word), word.get("gloss"))).or_default().push(at);
    }
    let entry_json = |own: &Vec<usize>| {
        let first = &words[own[0]];
        let is_shared =
            |&(name, value): &(&str, &str)| own.iter().all(|&at| words[at].get(name) == Some(value));
        json!({
            "headword": headword(first),
            "romanised": latin.get(own[0]).map(headword),
            "fields": BTreeMap::from_iter(first.fields().filter(is_shared)),
            "is_unlisted": first.is_unlisted(),
        })
    };
    Ok(json!({ "entries": Vec::from_iter(entries.values().map(entry_json)), "is_capped": words.is_capped() }))
}

fn headword(word: &Word) -> &str {
    word.get("lemma").unwrap_or(word.form())
}
