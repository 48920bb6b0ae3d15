//! `[lexemes.NAME]` in a TOML lexicon. `docs/lexemes.md` describes it.

use std::sync::Arc;

use indexmap::IndexMap;
use toml::{Spanned, Value};

use super::assembly::Assembly;
use super::lexicon_toml::{LexiconFile, Sorted};
use super::toml_rows::{Row, Table, Text, TomlCell};
use crate::automata::Interner;
use crate::grammar::lexicon::lexeme::{RegularStem, Role, WholeShape};
use crate::grammar::query::MOST_MORPHEME_TERMS;
use crate::grammar::statements::declarations::choice;
use crate::grammar::{
    LEMMA, LEMMA_FIELD, LexemeClass, OpenEntry, Pattern, Shape, StemSpelling, Strings, Symbol, WrittenLexeme,
    WrittenStem,
};
use crate::syntax::Name;
use crate::text::{Span, clean, find_name, unknown};

/// Each costs a few terms of a query.
const MOST_STEM_TAPES: usize = MOST_MORPHEME_TERMS / 2;

#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct LexemesTable {
    tapes: Vec<Text>,
    features: Table,
    usual: Table,
    cited: Vec<Table>,
    stems: IndexMap<Text, Table>,
    pattern_columns: Vec<Text>,
    patterns: Vec<Spanned<Row>>,
    endings: Vec<Spanned<Row>>,
    whole: Vec<Table>,
    unlisted: Vec<Table>,
    regular: Vec<Table>,
    notes: Vec<Text>,
    shared: Table,
    columns: Vec<Text>,
    entries: Vec<Spanned<Row>>,
}

/// Reads rows into the sublexicon of lexemes with this number.
struct ClassReader<'a, 'b> {
    assembly: &'a Assembly<'b>,
    class: LexemeClass,
    /// The root's first.
    tapes: Vec<usize>,
}

impl LexiconFile {
    pub fn add_lexemes(&self, assembly: &mut Assembly) {
        for (name, table) in &self.lexemes {
            let Some(index) = self.lexeme_sublexicon(&self.name(name), table, assembly) else { continue };
            let notes: Vec<Name> = table.notes.iter().map(|note| self.name(note)).collect();
            notes.iter().for_each(|note| assembly.declare_note(note));
            if !table.cited.is_empty() {
                let citations = table.cited.iter().map(|one| assembly.features_in(self.cells(one))).collect();
                assembly.lexicon.sublexica[index].citations = citations;
            }
            let sublexicon = &mut assembly.lexicon.sublexica[index];
            let class = sublexicon.class.take().unwrap_or_default();
            let tapes = sublexicon.tapes().collect();
            let mut reader = ClassReader { assembly, class, tapes };
            self.read_class(table, &mut reader);
            let shared = self.cells(&table.shared);
            let mut sets = Interner::default();
            for row in &table.entries {
                if let Some(cells) = self.row(row, &table.columns, LEMMA_FIELD, reader.assembly.scope.report)
                    && let Some(lexeme) =
                        reader.lexeme(shared.iter().cloned().chain(cells).collect(), &notes, self.span(row))
                {
                    let features = sets.shared(lexeme.features);
                    Arc::make_mut(&mut reader.class.written).push(WrittenLexeme { features, ..lexeme });
                }
            }
            let unlisted: Vec<OpenEntry> =
                table.unlisted.iter().filter_map(|row| reader.unlisted_stem(self.cells(row))).collect();
            let class = reader.class;
            let sublexicon = &mut assembly.lexicon.sublexica[index];
            sublexicon.class = Some(class);
            sublexicon.unlisted_stems.extend(unlisted);
        }
    }

    fn lexeme_sublexicon(&self, name: &Name, table: &LexemesTable, assembly: &mut Assembly) -> Option<usize> {
        let report = assembly.scope.report;
        let vocabulary = assembly.scope.vocabulary;
        let mut tapes = Vec::new();
        for tape_name in table.tapes.iter().map(|tape| self.name(tape)) {
            let tape = choice("tape", &tape_name, vocabulary.tape_names(), report)?;
            if vocabulary.tapes[tape].is_surface || tapes.contains(&tape) || tapes.len() == MOST_STEM_TAPES {
                return report.fail(
                    tape_name.span,
                    format!("a stem is on up to {MOST_STEM_TAPES} different lexical tapes"),
                );
            }
            tapes.push(tape);
        }
        if let Some(index) = assembly.find_sublexicon(&name.value) {
            let known = &assembly.lexicon.sublexica[index];
            if known.class.is_none() || !tapes.is_empty() && !known.tapes().eq(tapes) {
                return report.fail(
                    name.span,
                    "this name is taken by a sublexicon of another kind, or on other tapes",
                );
            }
            return Some(index);
        }
        let Some((&root, further)) = tapes.split_first() else {
            let classes =
                assembly.lexicon.sublexica.iter().filter(|one| one.class.is_some()).map(|one| &*one.name);
            let cause = unknown("class of lexemes", &name.value, classes);
            return report.fail(name.span, format!("{cause}; a new one needs `tapes = […]`"));
        };
        let index = assembly.new_sublexicon(name, root);
        let anything = vocabulary.features.anything();
        let lemma = Role {
            name: LEMMA_FIELD.into(),
            features: anything.clone(),
            replaces_lemma: false,
            is_suppletive: false,
        };
        let sublexicon = &mut assembly.lexicon.sublexica[index];
        sublexicon.further_tapes = further.to_vec();
        sublexicon.citations = vec![anything.clone()];
        sublexicon.class = Some(LexemeClass {
            usual: anything.clone(),
            features: anything,
            roles: vec![lemma],
            ..LexemeClass::default()
        });
        Some(index)
    }

    fn read_class(&self, table: &LexemesTable, reader: &mut ClassReader) {
        let scope = reader.assembly.scope;
        let features = reader.assembly.features_in(self.cells(&table.features));
        reader.class.features = reader.class.features.overruled_by(&features, &scope.vocabulary.features);
        let usual = reader.assembly.features_in(self.cells(&table.usual));
        reader.class.usual = reader.class.usual.overruled_by(&usual, &scope.vocabulary.features);
        for (name, role) in &table.stems {
            reader.add_role(self.name(name), self.cells(role));
        }
        let shapes = |rows: &[Spanned<Row>]| -> Vec<Shape> {
            let cells =
                rows.iter().filter_map(|row| self.row(row, &table.pattern_columns, "name", scope.report));
            cells.filter_map(|cells| reader.shape(cells)).collect()
        };
        let patterns = shapes(&table.patterns);
        let endings = shapes(&table.endings);
        reader.class.patterns.extend(patterns);
        reader.class.endings.extend(endings);
        for row in &table.whole {
            let shape = reader.whole_shape(self.cells(row));
            reader.class.whole_shapes.extend(shape);
        }
        for row in &table.regular {
            let stem = reader.regular_stem(self.cells(row));
            reader.class.regular.extend(stem);
        }
    }
}

impl ClassReader<'_, '_> {
    fn tape_names(&self) -> Vec<&str> {
        self.tapes.iter().map(|&tape| &*self.assembly.scope.vocabulary.tapes[tape].name).collect()
    }

    /// The string that each cell has on its one of `tapes`. A missing one is empty.
    fn strings(&self, cells: &[Option<TomlCell>], tapes: &[usize]) -> Option<Strings> {
        let scope = self.assembly.scope;
        let read = |(cell, &tape): (&Option<TomlCell>, &usize)| match cell {
            Some(cell) => {
                scope.report.accept(cell.span, scope.vocabulary.read_entry(&cell.text().value, tape))
            }
            None => Some(Vec::new()),
        };
        cells.iter().zip(tapes).map(read).collect()
    }

    fn add_role(&mut self, name: Name, cells: Vec<TomlCell>) {
        let scope = self.assembly.scope;
        if scope.vocabulary.field(&name.value).is_ok() || name.value == "stem" {
            return scope.report.error(name.span, format!("the name `{}` is taken", name.value));
        }
        let Sorted { special, features, .. } =
            self.assembly.sort_rule_cells(cells, &["replaces_lemma", "suppletive"]);
        let is_set = |at: usize| {
            let truth =
                |cell: &TomlCell| choice("value", &cell.text(), ["false", "true"].into_iter(), scope.report);
            special[at].as_ref().and_then(truth) == Some(1)
        };
        let role = Role { name: name.value, features, replaces_lemma: is_set(0), is_suppletive: is_set(1) };
        match self.class.find_role(&role.name) {
            Some(known) => self.class.roles[known] = role,
            None => self.class.roles.push(role),
        }
    }

    fn shape(&self, cells: Vec<TomlCell>) -> Option<Shape> {
        let keys = [&["name"], &self.tape_names()[1..]].concat();
        let Sorted { special, features, .. } = self.assembly.sort_rule_cells(cells, &keys);
        let name = special[0].as_ref().map(|cell| clean(&cell.text().value).into_owned()).unwrap_or_default();
        Some(Shape { name, forms: self.strings(&special[1..], &self.tapes[1..])?, features })
    }

    /// Each tape's cell names a definition of the grammar.
    fn whole_shape(&self, cells: Vec<TomlCell>) -> Option<WholeShape> {
        let Sorted { special, features, .. } = self.assembly.sort_rule_cells(cells, &self.tape_names());
        let pattern = |cell: &Option<TomlCell>| match cell {
            Some(cell) => self.assembly.scope.defined_strings(&cell.text()),
            None => Some(Pattern::EMPTY),
        };
        Some(WholeShape { forms: special.iter().map(pattern).collect::<Option<_>>()?, features })
    }

    fn unlisted_stem(&self, cells: Vec<TomlCell>) -> Option<OpenEntry> {
        let shape = self.whole_shape(cells)?;
        let features = self.class.with_pattern(&shape.features, &self.assembly.scope.vocabulary.features);
        Some(OpenEntry { forms: shape.forms, features })
    }

    fn regular_stem(&self, cells: Vec<TomlCell>) -> Option<RegularStem> {
        let scope = self.assembly.scope;
        let Sorted { special, features, .. } =
            self.assembly.sort_rule_cells(cells, &["if", "unless_listed", "if_listed", "name", "unless"]);
        let features_in = |cell: &Option<TomlCell>| match cell.as_ref()? {
            cell @ TomlCell { value: Value::Table(table), .. } => {
                Some(self.assembly.features_in(cell.inner(table)))
            }
            cell => scope.report.fail(cell.span, format!("`{}` is a table of features", cell.key.value)),
        };
        let role = |cell: &Option<TomlCell>| {
            let roles = self.class.roles.iter().map(|role| role.name.as_str());
            choice("kind of stem", &cell.as_ref()?.text(), roles, scope.report)
        };
        let [condition, unless_listed, if_listed, name, unless] = std::array::from_fn(|at| &special[at]);
        let mut stem = RegularStem {
            condition: features_in(condition).unwrap_or_else(|| scope.vocabulary.features.anything()),
            unless: features_in(unless),
            unless_listed: role(unless_listed),
            if_listed: role(if_listed),
            pattern: None,
            features,
        };
        if let Some(cell) = name {
            let names = self.class.patterns.iter().map(|pattern| pattern.name.as_str());
            let name = clean(&cell.text().value).into_owned();
            let first =
                names.clone().position(|known| known == name).or_else(|| find_name(&name, names.clone()));
            stem.pattern =
                Some(first.or_else(|| scope.report.fail(cell.span, unknown("pattern", &name, names)))?);
        }
        Some(stem)
    }

    fn lexeme(&self, cells: Vec<TomlCell>, own_notes: &[Name], span: Span) -> Option<WrittenLexeme> {
        let report = self.assembly.scope.report;
        let roles = self.class.roles.iter().map(|role| role.name.as_str());
        let keys: Vec<&str> = roles.chain(["stem", self.tape_names()[0]]).collect();
        let Sorted { mut special, features, notes, weight } =
            self.assembly.sort_cells(cells, &keys, own_notes);
        let root = self.strings(&[special.pop()?], &self.tapes)?.pop()?;
        let own_stem = special.pop()?;
        let lemma =
            special[LEMMA].as_ref().map(TomlCell::text).filter(|lemma| !lemma.value.trim().is_empty());
        let lemma = lemma.or_else(|| report.fail(span, "this lexeme has no `lemma`"))?;
        if own_stem.is_some() {
            special[LEMMA] = own_stem;
        }
        let stems = special.iter().map(|cell| self.stems(cell.as_ref()?, &root)).collect();
        Some(WrittenLexeme { lemma, root, features, stems, notes, weight, span })
    }

    /// A cell holds printed stems, tables, or an array of both.
    fn stems(&self, cell: &TomlCell, root: &[Symbol]) -> Option<Vec<WrittenStem>> {
        match &cell.value {
            Value::Array(values) => {
                let inner = values.iter().map(|value| TomlCell { value: value.clone(), ..cell.clone() });
                Some(inner.filter_map(|cell| self.stems(&cell, root)).flatten().collect())
            }
            Value::Table(table) => Some(Vec::from_iter(self.stem_table(cell.inner(table), root, cell.span))),
            _ => WrittenStem::printed(&cell.text().value, cell.span),
        }
    }

    fn stem_table(&self, cells: Vec<TomlCell>, root: &[Symbol], span: Span) -> Option<WrittenStem> {
        let keys = [vec!["printed"], self.tape_names()].concat();
        let Sorted { special, features, .. } = self.assembly.sort_rule_cells(cells, &keys);
        let on_tapes = &special[1..];
        let spelling = match &special[0] {
            Some(printed) if on_tapes.iter().all(Option::is_none) => {
                StemSpelling::Printed(printed.text().value)
            }
            None if on_tapes.iter().any(Option::is_some) => {
                let mut strings = self.strings(on_tapes, &self.tapes)?;
                if on_tapes[0].is_none() {
                    strings[0] = root.to_vec();
                }
                StemSpelling::OnTapes(strings)
            }
            _ => return self.assembly.scope.report.fail(span, "a stem has either `printed` or its tapes"),
        };
        Some(WrittenStem { spelling, features: Some(features), span })
    }
}
