//! Words laid out in the tables that the grammar declares.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use super::pattern_names::PatternNames;
use crate::grammar::{ABSENT, Grammar, ParadigmLayout, Script, Value};
use crate::lookup::{Answer, Column, EntryId, SymbolWord};

/// The tables of one entry. It is displayed as [`Paradigms`](crate::report::Paradigms) is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Paradigm {
    /// The lemma or the root, and the features that no table lays out, with two spaces between each two.
    pub heading: String,
    /// The gloss and the like, with ` · ` between each two.
    pub notes: String,
    /// Those that have any forms.
    pub grids: Vec<Grid>,
}

/// One table of a paradigm.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grid {
    /// As the grammar has it.
    pub title: String,
    /// The values that each column stands for.
    pub columns: Vec<String>,
    /// Those that have any forms.
    pub rows: Vec<GridRow>,
}

/// One row of a [`Grid`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GridRow {
    /// The values that it stands for.
    pub name: String,
    /// The forms in each column.
    pub cells: Vec<Vec<String>>,
}

type Axis = [(usize, Vec<Value>)];

/// Words of different entries stand apart, and so do those that differ in a feature that no table lays out.
pub fn lay_out_paradigms(
    grammar: &Grammar,
    answer: Answer,
    words: &[SymbolWord],
    script: Script,
) -> Vec<Paradigm> {
    let frozen = answer.frozen;
    let vocabulary = &grammar.vocabulary;
    let features = &vocabulary.features;
    let is_laid_out = |&feature: &usize| {
        let mentions = |one: &ParadigmLayout| {
            one.condition.restricts(feature, features)
                || one.rows.iter().chain(&one.columns).any(|(own, _)| *own == feature)
        };
        grammar.paradigms.is_empty() || grammar.paradigms.iter().any(mentions)
    };
    let shown = (0..features.count()).filter(|&feature| !features.is_hidden(feature));
    let (laid_out, own): (Vec<usize>, Vec<usize>) = shown.partition(is_laid_out);
    let names = PatternNames::new(grammar);
    let mut entries: IndexMap<(String, Vec<EntryId>), Vec<&SymbolWord>> = IndexMap::new();
    for word in words {
        let has_lexeme = names.has_lexeme(word);
        let mut heading = vec![match frozen.lemma_note() {
            Some(_) if has_lexeme => frozen.lemma(word, answer.is_unlisted, script),
            _ => frozen.text(word, grammar.main_tape(), script),
        }];
        let valued = own.iter().filter(|&&feature| word.values[feature] != ABSENT);
        heading.extend(valued.map(|&feature| features.term(feature, word.values[feature])));
        if answer.is_unlisted {
            heading.push("(unlisted)".into());
        }
        let homograph = if has_lexeme { frozen.with_lemmas(&word.entries) } else { Vec::new() };
        entries.entry((heading.join("  "), homograph)).or_default().push(word);
    }
    // What no table has a cell for is listed, so that nothing is lost.
    let rows = laid_out
        .iter()
        .map(|&feature| (feature, features.list(feature, "*|-").unwrap_or_default()))
        .collect();
    let title = if grammar.paradigms.is_empty() { "Forms" } else { "Other forms" };
    let rest =
        ParadigmLayout { title: title.into(), condition: features.anything(), rows, columns: Vec::new() };
    let paradigm = |((heading, _), words): ((String, _), Vec<&SymbolWord>)| {
        let has_cell = |layout: &ParadigmLayout, word: &SymbolWord| {
            layout.condition.allows_all(&word.values) && cell_of(layout, word).is_some()
        };
        let chosen = |layout: &ParadigmLayout| {
            words.iter().copied().filter(|word| has_cell(layout, word)).collect::<Vec<_>>()
        };
        let unplaced = words
            .iter()
            .copied()
            .filter(|word| !grammar.paradigms.iter().any(|layout| has_cell(layout, word)))
            .collect();
        let filled =
            grammar.paradigms.iter().map(|layout| (layout, chosen(layout))).chain([(&rest, unplaced)]);
        let form = |word: &SymbolWord| frozen.text(word, vocabulary.form_tape(), script);
        let grids = filled
            .filter(|(_, words)| !words.is_empty())
            .map(|(layout, words)| grid(layout, &words, grammar, form))
            .collect();
        Paradigm { heading, notes: notes(&words, &names, answer, script), grids }
    };
    entries.into_iter().map(paradigm).collect()
}

/// The lemma, unless that is the heading, and the other notes. Then a lexeme's root and patterns.
fn notes(words: &[&SymbolWord], names: &PatternNames, answer: Answer, script: Script) -> String {
    let frozen = answer.frozen;
    let has_lexeme = names.has_lexeme(words[0]);
    let mut numbers: Vec<usize> =
        (0..frozen.note_names().len()).filter(|&note| Some(note) != frozen.lemma_note()).collect();
    if let Some(lemma) = frozen.lemma_note()
        && !has_lexeme
    {
        numbers.insert(0, lemma);
    }
    let mut parts: Vec<String> =
        numbers.into_iter().map(|note| Column::Note(note).text(words[0], answer, script)).collect();
    if has_lexeme {
        let roots: IndexSet<String> =
            words.iter().map(|word| frozen.text(word, frozen.main_tape(), script)).collect();
        parts.extend(roots);
        let patterns: IndexSet<&str> = words.iter().filter_map(|word| names.of(word)).collect();
        parts.push(Vec::from_iter(patterns).join(", "));
    }
    parts.retain(|part| !part.is_empty());
    parts.join(" · ")
}

/// The positions of a word's values on the two axes.
fn cell_of(layout: &ParadigmLayout, word: &SymbolWord) -> Option<(Vec<usize>, Vec<usize>)> {
    let along = |axis: &Axis| {
        axis.iter()
            .map(|(feature, values)| values.iter().position(|&value| value == word.values[*feature]))
            .collect::<Option<_>>()
    };
    along(&layout.rows).zip(along(&layout.columns))
}

fn grid(
    layout: &ParadigmLayout,
    words: &[&SymbolWord],
    grammar: &Grammar,
    form: impl Fn(&SymbolWord) -> String,
) -> Grid {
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
        let cell = |&column| forms.get(column).into_iter().flatten().cloned().collect();
        GridRow { name: name(&layout.rows, row), cells: columns.iter().map(cell).collect() }
    };
    Grid {
        title: layout.title.clone(),
        columns: columns.iter().map(|column| name(&layout.columns, column)).collect(),
        rows: cells.iter().map(row).collect(),
    }
}
