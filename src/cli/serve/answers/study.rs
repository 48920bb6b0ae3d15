//! Answers about one reading: its morphs, its derivation and its paradigm.

use hyper::StatusCode;
use indexmap::IndexMap;
use serde_json::{Map, Value, json};
use wazn::report::{Derivation, Grid, GridRow, Morph, MorphKind, Paradigm, Partition, Rewriting, RuleSource};
use wazn::{Machine, Script, Word};

use super::readings::{Subject, ids, reading_json};
use super::{Answered, Question, diagnostic_json};
use crate::cli::serve::problem::Problem;
use crate::cli::terms::typed_query;

/// Each takes a search of its own, so the less likely readings of a word get no morphs.
const MOST_DIVIDED: usize = 200;

/// One of the readings of a word or a query.
struct Choice<'a> {
    subject: Subject<'a>,
    position: usize,
    id: String,
    reading: Word,
}

impl<'a> Choice<'a> {
    /// Without the parameter `reading`, it is the first.
    fn of(question: &'a Question) -> Result<Self, Problem> {
        let subject = Subject::of(&question.parameters)?;
        let wanted = question.parameters.get("reading");
        let readings = subject.readings(&question.machine)?;
        let mut ids = ids(&readings).into_iter().enumerate();
        let (position, id) =
            ids.find(|(_, id)| wanted.is_none_or(|wanted| id == wanted)).ok_or_else(no_reading)?;
        Ok(Self { subject, position, id, reading: readings[position].clone() })
    }

    /// The same reading in `script`.
    fn written_in(&self, script: Script, machine: &Machine) -> Result<Word, Problem> {
        if script == Script::Native {
            return Ok(self.reading.clone());
        }
        let readings = self.subject.readings(&machine.clone().with_script(script))?;
        readings.into_iter().nth(self.position).ok_or_else(no_reading)
    }

    fn json(&self, machine: &Machine) -> Answered {
        Ok(reading_json(&self.id, &self.reading, &self.written_in(Script::Latin, machine)?))
    }
}

fn no_reading() -> Problem {
    Problem::new(StatusCode::NOT_FOUND, "the grammar has no such reading")
}

pub fn morphs(question: &Question) -> Answered {
    let readings = Subject::Word(question.parameters.required("word")?).readings(&question.machine)?;
    let derivations = question.machine.derivations(&readings[..readings.len().min(MOST_DIVIDED)])?;
    let morphs: Map<_, _> = ids(&readings).into_iter().zip(derivations.iter().map(morphs_json)).collect();
    Ok(json!({ "morphs": morphs }))
}

pub fn derivation(question: &Question) -> Answered {
    let machine = &question.machine;
    let choice = Choice::of(question)?;
    let derivations = machine.derivations(std::slice::from_ref(&choice.reading))?;
    Ok(json!({ "reading": choice.json(machine)?, "derivation": derivations.first().map(derivation_json) }))
}

pub fn paradigm(question: &Question) -> Answered {
    let choice = Choice::of(question)?;
    let script = question.machine.script(question.parameters.get("script").unwrap_or("native"))?;
    let reading = choice.written_in(script, &question.machine)?;
    let paradigms = question.machine.clone().with_script(script).paradigms_around(&reading)?;
    Ok(json!({
        "reading": choice.json(&question.machine)?,
        "paradigms": Vec::from_iter(paradigms.entries.iter().map(paradigm_json)),
        "is_capped": paradigms.warning.is_some(),
    }))
}

pub fn explain(question: &Question) -> Answered {
    let Question { machine, parameters, .. } = question;
    let query = typed_query(parameters.get("query").unwrap_or_default(), machine);
    let explanation = match (parameters.get("word"), parameters.get("expect")) {
        (Some(_), Some(_)) => return Err(Problem::bad_request("give `word` or `expect`, but not both")),
        (None, Some(form)) => machine.explain_expected(&query, form)?,
        (None, None) if query.is_empty() => return Err(Problem::bad_request("give a `word` or a `query`")),
        (word, None) => machine.explain(&query, word)?,
    };
    Ok(json!({
        "results": explanation.results,
        "reason": explanation.reason.as_ref().map(diagnostic_json),
        "derivations": Vec::from_iter(explanation.derivations.iter().map(derivation_json)),
    }))
}

fn morphs_json(derivation: &Derivation) -> Value {
    derivation.morphs.iter().map(morph_json).collect()
}

fn morph_json(morph: &Morph) -> Value {
    let mut runs = Vec::new();
    let mut end = 0;
    for radical in &morph.radicals {
        runs.push((&morph.text[end..radical.start], false));
        runs.push((&morph.text[radical.clone()], true));
        end = radical.end;
    }
    runs.push((&morph.text[end..], false));
    runs.retain(|(text, _)| !text.is_empty());
    let kind = match morph.kind {
        MorphKind::Clitic => "clitic",
        MorphKind::Prefix => "prefix",
        MorphKind::Ending => "ending",
        _ => "stem",
    };
    let run_json = |(text, is_radical)| json!({ "text": text, "is_radical": is_radical });
    json!({ "kind": kind, "sublexicon": morph.sublexicon, "runs": Vec::from_iter(runs.into_iter().map(run_json)) })
}

fn derivation_json(derivation: &Derivation) -> Value {
    // In the order in which the diagram numbers them.
    let mut rules = IndexMap::new();
    for partition in derivation.partitions.iter().filter(|partition| partition.rule != "✗") {
        rules.entry(&partition.rule).or_insert(partition);
    }
    json!({
        "form": derivation.form,
        "features": derivation.features,
        "morphs": morphs_json(derivation),
        "svg": derivation.tapes_to_svg(),
        "rules": Vec::from_iter(rules.into_values().map(rule_json)),
        "steps": Vec::from_iter(derivation.steps.iter().map(step_json)),
    })
}

fn rule_json(Partition { rule, source, .. }: &Partition) -> Value {
    json!({ "name": rule, "source": source.as_ref().map(source_json) })
}

fn step_json(Rewriting { rule, result, sources, .. }: &Rewriting) -> Value {
    json!({ "name": rule, "result": result, "sources": Vec::from_iter(sources.iter().map(source_json)) })
}

fn source_json(RuleSource { name, place, text, .. }: &RuleSource) -> Value {
    json!({ "name": name, "place": place, "text": text })
}

fn paradigm_json(paradigm: &Paradigm) -> Value {
    json!({
        "heading": Vec::from_iter(paradigm.heading.split("  ")),
        "notes": Vec::from_iter(paradigm.notes.split(" · ").filter(|note| !note.is_empty())),
        "tables": Vec::from_iter(paradigm.grids.iter().map(table_json)),
    })
}

fn table_json(Grid { title, columns, rows, .. }: &Grid) -> Value {
    json!({ "title": title, "columns": columns, "rows": Vec::from_iter(rows.iter().map(row_json)) })
}

fn row_json(GridRow { name, cells, marked, .. }: &GridRow) -> Value {
    json!({ "name": name, "cells": cells, "marked": marked })
}
