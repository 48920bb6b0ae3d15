//! The JSON interface: what can be asked, and the parts that several answers share.

mod grammar;
mod readings;
mod study;
mod text;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use serde_json::{Value, json};
use wazn::{Diagnostic, Machine, Remedy};

use self::Answerer::{AtOnce, OnAWorker};
use super::edition::Editions;
use super::parameters::Parameters;
use super::problem::Problem;
use crate::cli::messages::with_advice;

type Answered = Result<Value, Problem>;

#[derive(Clone, Copy)]
pub enum Answerer {
    /// It does no work, and so answers however busy the workers are.
    AtOnce(fn(&Editions) -> Value),
    OnAWorker(fn(&Question) -> Answered),
}

pub struct Endpoint {
    name: &'static str,
    pub parameters: &'static [&'static str],
    pub answerer: Answerer,
}

static ENDPOINTS: [Endpoint; 11] = [
    Endpoint { name: "status", parameters: &[], answerer: AtOnce(grammar::status) },
    Endpoint { name: "check", parameters: &[], answerer: AtOnce(grammar::check) },
    Endpoint { name: "fields", parameters: &[], answerer: OnAWorker(grammar::fields) },
    Endpoint { name: "text", parameters: &["text", "guess"], answerer: OnAWorker(text::text) },
    Endpoint { name: "analyze", parameters: &["word", "guess"], answerer: OnAWorker(readings::analyze) },
    Endpoint { name: "generate", parameters: &["query", "guess"], answerer: OnAWorker(readings::generate) },
    Endpoint {
        name: "entries",
        parameters: &["root", "lemma", "guess"],
        answerer: OnAWorker(readings::entries),
    },
    Endpoint { name: "morphs", parameters: &["word", "guess"], answerer: OnAWorker(study::morphs) },
    Endpoint {
        name: "derivation",
        parameters: &["word", "query", "reading", "guess"],
        answerer: OnAWorker(study::derivation),
    },
    Endpoint {
        name: "paradigm",
        parameters: &["word", "query", "reading", "script", "guess"],
        answerer: OnAWorker(study::paradigm),
    },
    Endpoint {
        name: "explain",
        parameters: &["word", "query", "expect", "guess"],
        answerer: OnAWorker(study::explain),
    },
];

pub fn endpoint(name: &str) -> Option<&'static Endpoint> {
    ENDPOINTS.iter().find(|endpoint| endpoint.name == name)
}

pub fn names() -> String {
    ENDPOINTS.iter().map(|endpoint| endpoint.name).collect::<Vec<_>>().join(", ")
}

/// A request, with the machine that is to answer it.
pub struct Question {
    machine: Machine,
    parameters: Parameters,
    interrupt: Arc<AtomicBool>,
}

impl Question {
    pub fn new(machine: &Machine, parameters: Parameters, guesses: bool, interrupt: Arc<AtomicBool>) -> Self {
        let ranked = machine.clone().with_best(Some(usize::MAX));
        Self {
            machine: ranked.with_guessing(guesses).with_interrupt(Arc::clone(&interrupt)),
            parameters,
            interrupt,
        }
    }
}

fn diagnostic_json(diagnostic: &Diagnostic) -> Value {
    // A client can turn guessing on by itself. Other remedies take a flag of the command.
    let guess_may_help = diagnostic.remedy() == Some(Remedy::Guess);
    let place = diagnostic.location().zip(diagnostic.quotation()).map(|((file, line, column), parts)| {
        let [before, marked, after] = parts;
        json!({ "file": file, "line": line, "column": column, "before": before, "marked": marked, "after": after })
    });
    json!({
        "severity": diagnostic.severity().to_string(),
        "message": if guess_may_help { diagnostic.message().to_owned() } else { with_advice(diagnostic) },
        "guess_may_help": guess_may_help,
        "place": place,
    })
}

fn diagnostics_json(diagnostics: &[Diagnostic]) -> Vec<Value> {
    diagnostics.iter().map(diagnostic_json).collect()
}
