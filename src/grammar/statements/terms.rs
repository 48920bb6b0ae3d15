//! The terms of examples, paradigms and tags, with their names resolved.

use super::declarations::choice;
use crate::grammar::rules::scope::Scope;
use crate::grammar::{Example, FeatureSet, Script, Value, Vocabulary};
use crate::syntax::{self, Term};

pub fn feature_set(terms: &[Term], scope: &Scope) -> FeatureSet {
    scope
        .condition(terms, None)
        .map_or_else(|| scope.vocabulary.features.anything(), |condition| condition.features)
}

/// `person=3|2|1` gives an order; `person` alone takes the declared one.
pub fn axis(terms: &[Term], scope: &Scope) -> Vec<(usize, Vec<Value>)> {
    let features = &scope.vocabulary.features;
    let resolve = |term: &Term| {
        let feature =
            choice("feature", term.name.as_ref().unwrap_or(&term.values), features.names(), scope.report)?;
        let listed = if term.name.is_some() { &term.values.value } else { "*|-" };
        Some((feature, scope.report.accept(term.values.span, features.list(feature, listed))?))
    };
    terms.iter().filter_map(resolve).collect()
}

pub fn resolve_example(example: &syntax::Example, vocabulary: &Vocabulary, scope: &Scope) -> Option<Example> {
    let mut terms = Vec::new();
    for term in &example.query {
        let name = match &term.name {
            Some(name) => &name.value,
            None => scope.vocabulary.features.name(scope.feature_of(term)?),
        };
        terms.push((Some(name), term.negated, &*term.values.value));
    }
    match vocabulary.query(terms, Script::Native) {
        Ok(terms) => Some(Example {
            query: terms.query,
            forms: example.forms.iter().map(|form| form.value.clone()).collect(),
            span: example.span,
            is_read_only: false,
        }),
        Err((at, cause)) => {
            let Term { name, values, .. } = &example.query[at];
            scope.report.fail(name.as_ref().unwrap_or(values).span.to(values.span), cause)
        }
    }
}
