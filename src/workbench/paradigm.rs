//! Words laid out in the tables that the grammar declares.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use crate::api::Answer;
use crate::grammar::{Grammar, Paradigm, Script, Value};
use crate::lookup::Word;

/// The tables of one entry.
pub struct Conjugation {
    pub heading: String,
    pub notes: String,
    pub grids: Vec<Grid>,
}

pub struct Grid {
    pub title: String,
    pub columns: Vec<String>,
    /// Each row's name, and the forms in each of its cells.
    pub rows: Vec<(String, Vec<IndexSet<String>>)>,
}

type Axis = [(usize, Vec<Value>)];

/// Words that differ in the main tape, or in a feature that no table lays out, stand apart.
pub fn conjugate(grammar: &Grammar, answer: Answer, words: &[Word], script: Script) -> Vec<Conjugation> {
    let (frozen, vocabulary, features) = (answer.frozen, &grammar.vocabulary, &grammar.vocabulary.features);
    let is_laid_out = |&feature: &usize| {
        let mentions = |one: &Paradigm| {
            one.condition.restricts(feature, features)
                || one.rows.iter().chain(&one.columns).any(|(own, _)| *own == feature)
        };
        grammar.paradigms.is_empty() || grammar.paradigms.iter().any(mentions)
    };
    let (laid_out, own): (Vec<usize>, Vec<usize>) = (0..features.count()).partition(is_laid_out);
    let mut entries: IndexMap<String, Vec<&Word>> = IndexMap::new();
    for word in words {
        let (tape, values) = (grammar.main_tape(), own.iter().filter(|&&feature| word.values[feature] != 0));
        let terms = values.map(|&feature| features.term(feature, word.values[feature]));
        let heading: Vec<String> = [frozen.text(word, tape, script)]
            .into_iter()
            .chain(terms)
            .chain(answer.is_unlisted.then(|| "(unlisted)".into()))
            .collect();
        entries.entry(heading.join("  ")).or_default().push(word);
    }
    // What no table has a cell for is listed, so that nothing is lost.
    let rows = laid_out
        .iter()
        .map(|&feature| (feature, features.list(feature, "*|-").unwrap_or_default()))
        .collect();
    let title = if grammar.paradigms.is_empty() { "Forms" } else { "Other forms" };
    let rest = Paradigm { title: title.into(), condition: features.anything(), rows, columns: Vec::new() };
    let conjugation = |(heading, words): (String, Vec<&Word>)| {
        let has_cell = |layout: &Paradigm, word: &Word| {
            layout.condition.allows_all(&word.values) && cell_of(layout, word).is_some()
        };
        let chosen = |layout: &Paradigm| {
            words.iter().copied().filter(|word| has_cell(layout, word)).collect::<Vec<_>>()
        };
        let unplaced = words
            .iter()
            .copied()
            .filter(|word| !grammar.paradigms.iter().any(|layout| has_cell(layout, word)))
            .collect();
        let filled =
            grammar.paradigms.iter().map(|layout| (layout, chosen(layout))).chain([(&rest, unplaced)]);
        let form = |word: &Word| frozen.text(word, vocabulary.form_tape(), script);
        let grids = filled
            .filter(|(_, words)| !words.is_empty())
            .map(|(layout, words)| grid(layout, &words, grammar, form))
            .collect();
        let mut notes = if answer.is_unlisted { Vec::new() } else { frozen.note_texts(words[0]) };
        notes.retain(|note| !note.is_empty());
        Conjugation { heading, notes: notes.join(" · "), grids }
    };
    entries.into_iter().map(conjugation).collect()
}

/// The positions of a word's values on the two axes.
fn cell_of(layout: &Paradigm, word: &Word) -> Option<(Vec<usize>, Vec<usize>)> {
    let along = |axis: &Axis| {
        axis.iter()
            .map(|(feature, values)| values.iter().position(|&value| value == word.values[*feature]))
            .collect::<Option<_>>()
    };
    along(&layout.rows).zip(along(&layout.columns))
}

fn grid(layout: &Paradigm, words: &[&Word], grammar: &Grammar, form: impl Fn(&Word) -> String) -> Grid {
    let mut cells: BTreeMap<Vec<usize>, BTreeMap<Vec<usize>, IndexSet<String>>> = BTreeMap::new();
    for (word, (row, column)) in words.iter().filter_map(|word| Some((word, cell_of(layout, word)?))) {
        cells.entry(row).or_default().entry(column).or_default().insert(form(word));
    }
    let columns: std::collections::BTreeSet<&Vec<usize>> = cells.values().flat_map(BTreeMap::keys).collect();
    let name = |axis: &Axis, positions: &[usize]| {
        let names = axis
            .iter()
            .zip(positions)
            .map(|((feature, values), &at)| grammar.vocabulary.features.value_name(*feature, values[at]));
        names.filter(|name| !name.is_empty()).collect::<Vec<_>>().join(" ")
    };
    let row = |(row, forms): (&Vec<usize>, &BTreeMap<_, IndexSet<String>>)| {
        (
            name(&layout.rows, row),
            columns.iter().map(|&column| forms.get(column).cloned().unwrap_or_default()).collect(),
        )
    };
    Grid {
        title: layout.title.clone(),
        columns: columns.iter().map(|column| name(&layout.columns, column)).collect(),
        rows: cells.iter().map(row).collect(),
    }
}
