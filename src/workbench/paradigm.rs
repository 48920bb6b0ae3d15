//! Words laid out in the tables that the grammar declares.

use std::collections::{BTreeMap, BTreeSet};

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
    /// The column of the word that [`Machine::paradigms_around`](crate::Machine::paradigms_around) was given, if
    /// it is in this row.
    pub marked: Option<usize>,
}

type Axis = [(usize, Vec<Value>)];

/// What the words of one paradigm have in common: its heading, and the entries that tell homographs apart.
type ParadigmKey = (String, Vec<EntryId>);

/// Whether a table of the grammar lays `feature` out. Without any, one list has all features.
pub fn is_in_tables(feature: usize, grammar: &Grammar) -> bool {
    let mentions = |one: &ParadigmLayout| {
        one.condition.restricts(feature, &grammar.vocabulary.features)
            || one.rows.iter().chain(&one.columns).any(|(own, _)| *own == feature)
    };
    grammar.paradigms.is_empty() || grammar.paradigms.iter().any(mentions)
}

/// Words of different entries stand apart, and so do those that differ in a feature that no table lays out.
/// The paradigm of the `marked` word comes first.
pub fn lay_out_paradigms(
    grammar: &Grammar,
    answer: Answer,
    words: &[SymbolWord],
    marked: Option<&SymbolWord>,
    script: Script,
) -> Vec<Paradigm> {
    let tables = Tables::new(grammar, answer, script);
    let mut entries: IndexMap<ParadigmKey, Vec<&SymbolWord>> = IndexMap::new();
    for word in words {
        entries.entry(tables.key_of(word)).or_default().push(word);
    }
    let mut paradigms = Vec::new();
    if let Some((key, words)) = marked.and_then(|word| entries.shift_remove_entry(&tables.key_of(word))) {
        paradigms.push(tables.paradigm(key, &words, marked));
    }
    paradigms.extend(entries.into_iter().map(|(key, words)| tables.paradigm(key, &words, None)));
    paradigms
}

struct Tables<'a> {
    grammar: &'a Grammar,
    answer: Answer<'a>,
    script: Script,
    names: PatternNames<'a>,
    /// The features that results show and no table lays out.
    in_headings: Vec<usize>,
    /// Lists what no table has a cell for, so that nothing is lost.
    rest: ParadigmLayout,
}

impl<'a> Tables<'a> {
    fn new(grammar: &'a Grammar, answer: Answer<'a>, script: Script) -> Self {
        let features = &grammar.vocabulary.features;
        let shown = (0..features.count()).filter(|&feature| !features.is_hidden(feature));
        let (laid_out, in_headings): (Vec<usize>, Vec<usize>) =
            shown.partition(|&feature| is_in_tables(feature, grammar));
        let with_all_values = |feature| (feature, features.list(feature, "*|-").unwrap_or_default());
        let rest = ParadigmLayout {
            title: if grammar.paradigms.is_empty() { "Forms" } else { "Other forms" }.into(),
            condition: features.anything(),
            rows: laid_out.into_iter().map(with_all_values).collect(),
            columns: Vec::new(),
        };
        Self { grammar, answer, script, names: PatternNames::new(grammar), in_headings, rest }
    }

    fn key_of(&self, word: &SymbolWord) -> ParadigmKey {
        let Answer { frozen, is_unlisted } = self.answer;
        let features = &self.grammar.vocabulary.features;
        let has_lexeme = self.names.has_lexeme(word);
        let mut heading = vec![match frozen.lemma_note() {
            Some(_) if has_lexeme => frozen.lemma(word, is_unlisted, self.script),
            _ => frozen.text(word, self.grammar.main_tape(), self.script),
        }];
        let valued = self.in_headings.iter().filter(|&&feature| word.values[feature] != ABSENT);
        heading.extend(valued.map(|&feature| features.term(feature, word.values[feature])));
        if is_unlisted {
            heading.push("(unlisted)".into());
        }
        let homograph = if has_lexeme { frozen.with_lemmas(&word.entries) } else { Vec::new() };
        (heading.join("  "), homograph)
    }

    fn paradigm(
        &self,
        (heading, _): ParadigmKey,
        words: &[&SymbolWord],
        marked: Option<&SymbolWord>,
    ) -> Paradigm {
        let layouts = &self.grammar.paradigms;
        let mut grids: Vec<Grid> = layouts.iter().map(|layout| self.grid(layout, words, marked)).collect();
        let is_unplaced = |word: &&SymbolWord| layouts.iter().all(|layout| cell_of(layout, word).is_none());
        let unplaced: Vec<_> = words.iter().copied().filter(is_unplaced).collect();
        grids.push(self.grid(&self.rest, &unplaced, marked.filter(is_unplaced)));
        grids.retain(|grid| !grid.rows.is_empty());
        Paradigm { heading, notes: notes(words, &self.names, self.answer, self.script), grids }
    }

    fn grid(&self, layout: &ParadigmLayout, words: &[&SymbolWord], marked: Option<&SymbolWord>) -> Grid {
        let vocabulary = &self.grammar.vocabulary;
        let mut cells: BTreeMap<Vec<usize>, BTreeMap<Vec<usize>, IndexSet<String>>> = BTreeMap::new();
        for word in words {
            let Some((row, column)) = cell_of(layout, word) else { continue };
            let form = self.answer.frozen.text(word, vocabulary.form_tape(), self.script);
            cells.entry(row).or_default().entry(column).or_default().insert(form);
        }
        let columns: BTreeSet<&Vec<usize>> = cells.values().flat_map(BTreeMap::keys).collect();
        let name = |axis: &Axis, positions: &[usize]| {
            let names = axis
                .iter()
                .zip(positions)
                .map(|((feature, values), &at)| vocabulary.features.value_name(*feature, values[at]));
            names.filter(|name| !name.is_empty()).collect::<Vec<_>>().join(" ")
        };
        let mark = marked.and_then(|word| cell_of(layout, word));
        let row = |(row, forms): (&Vec<usize>, &BTreeMap<_, IndexSet<String>>)| {
            let cell = |&column| forms.get(column).into_iter().flatten().cloned().collect();
            let marked = match &mark {
                Some((own_row, column)) if own_row == row && forms.contains_key(column) => {
                    columns.iter().position(|&known| known == column)
                }
                _ => None,
            };
            GridRow { name: name(&layout.rows, row), cells: columns.iter().map(cell).collect(), marked }
        };
        Grid {
            title: layout.title.clone(),
            columns: columns.iter().map(|column| name(&layout.columns, column)).collect(),
            rows: cells.iter().map(row).collect(),
        }
    }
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

/// The positions of a word's values on the two axes, if it belongs in this table.
fn cell_of(layout: &ParadigmLayout, word: &SymbolWord) -> Option<(Vec<usize>, Vec<usize>)> {
    if !layout.condition.allows_all(&word.values) {
        return None;
    }
    let along = |axis: &Axis| {
        axis.iter()
            .map(|(feature, values)| values.iter().position(|&value| value == word.values[*feature]))
            .collect::<Option<_>>()
    };
    along(&layout.rows).zip(along(&layout.columns))
}
