//! What a query can name, for a program that offers its user a choice.

use indexmap::IndexSet;

use super::Machine;
use crate::error::Result;
use crate::grammar::{Field, Grammar, Symbol};

/// A tape or a feature that results show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct QueryField {
    /// As a query and a result have it.
    pub name: String,
    /// Whether it is a tape, and not a feature.
    pub is_tape: bool,
    /// A feature's values, or what the lexicon lists on a tape. A tape of several morphemes has none.
    pub values: Vec<String>,
    /// Whether a query that is silent on it gets only some of its values, as with a clitic.
    pub has_default: bool,
}

impl Machine {
    /// The tapes and the features that a [query](Machine#queries) can name, in the order of their declaration.
    pub fn query_fields(&self) -> Result<Vec<QueryField>> {
        let grammar = self.workbench()?.declarations()?;
        let frozen = self.listed();
        let vocabulary = frozen.vocabulary();
        let mut fields = Vec::new();
        for field in vocabulary.shown_fields() {
            let name = vocabulary.field_name(field).to_owned();
            match field {
                Field::Tape(tape) => {
                    let written = |form| frozen.written(form, tape, self.settings.script);
                    let forms = listed_on(tape, grammar);
                    let values = forms.iter().map(Vec::as_slice).map(written).collect();
                    fields.push(QueryField { name, is_tape: true, values, has_default: false });
                }
                Field::Feature(feature) => fields.push(QueryField {
                    name,
                    is_tape: false,
                    values: vocabulary.features.0[feature].values.clone(),
                    has_default: vocabulary.defaults.restricts(feature, &vocabulary.features),
                }),
                Field::Lemma | Field::Sublexicon(_) => {}
            }
        }
        Ok(fields)
    }
}

/// The forms of the entries, and the roots and patterns of the lexemes.
fn listed_on(tape: usize, grammar: &Grammar) -> IndexSet<Vec<Symbol>> {
    let mut forms = IndexSet::new();
    if grammar.vocabulary.tapes[tape].has_several_morphemes {
        return forms;
    }
    for sublexicon in grammar.sublexica() {
        if sublexicon.tape == tape {
            forms.extend(sublexicon.entries.iter().map(|entry| entry.form.clone()));
        }
        let Some(class) = &sublexicon.class else { continue };
        if sublexicon.tape == tape {
            forms.extend(class.written.iter().map(|lexeme| lexeme.root.clone()));
        } else if let Some(at) = sublexicon.further_tapes.iter().position(|&further| further == tape) {
            let shapes = class.shapes(&grammar.vocabulary.features);
            forms.extend(shapes.into_iter().map(|mut shape| shape.forms.swap_remove(at)));
        }
    }
    forms.retain(|form| !form.is_empty());
    forms
}
