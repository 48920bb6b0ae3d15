//! Lexemes from a table whose header has `lemma`, and any of the root's tape, further stems and features.

use std::sync::Arc;

use super::assembly::Assembly;
use crate::grammar::{
    ABSENT, FeatureSet, Field, LEMMA, LEMMA_FIELD, LexemeClass, Weight, WrittenLexeme, WrittenStem,
};
use crate::syntax::Name;
use crate::text::{Header, Row, Span, find_name, nfc};

#[derive(Clone, PartialEq, Eq)]
enum LexemeColumn {
    Root(usize),
    /// The lemma, or a further kind of stem, by its name.
    Stem(String),
    Feature(usize),
    Note(usize),
    Unnamed,
}

impl Assembly<'_> {
    /// The kinds of stem of all classes, `lemma` among them.
    pub fn role_names(&self) -> Vec<String> {
        let names = self.lexicon.classes().flat_map(|(_, class)| &class.roles).map(|role| role.name.clone());
        names.collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    /// A table of roots can have a column `lemma` too. It is known by a feature that no lexeme can have,
    /// such as a verb's measure, or else by having only notes, and those after its roots.
    pub fn is_of_lexemes(&self, header: &Header) -> bool {
        let vocabulary = self.scope.vocabulary;
        let names = header.names();
        let position = |name: &str| find_name(name, names.iter().map(String::as_str));
        let roles = self.role_names();
        if roles.is_empty() {
            return false;
        }
        let Some(lemma) = position(LEMMA_FIELD) else { return false };
        let is_form = |name: &String| match vocabulary.field(name) {
            Ok(field) => matches!(field, Field::Tape(_)),
            Err(_) => self.find_sublexicon(name).is_some(),
        };
        let Some(form) = names.iter().position(is_form) else { return true };
        if roles.iter().any(|role| role != LEMMA_FIELD && position(role).is_some()) {
            return true;
        }
        let features: Vec<usize> = (0..vocabulary.features.count())
            .filter(|&at| position(vocabulary.features.name(at)).is_some())
            .collect();
        let is_foreign = |&feature: &usize| {
            self.lexicon.classes().all(|(_, class)| class.features.allowed(feature).eq([ABSENT]))
        };
        let is_root = |(at, _): (usize, _)| {
            vocabulary.field(&names[form]) == Ok(Field::Tape(self.lexicon.sublexica[at].tape))
        };
        self.lexicon.classes().any(is_root)
            && !features.iter().any(is_foreign)
            && (lemma < form || !features.is_empty())
    }

    /// `known` are the names that a column may have been meant to have.
    pub fn add_lexeme_table(&mut self, file: usize, header: &Header, known: &[&str]) {
        let report = self.scope.report;
        let mut columns = Vec::new();
        let mut notes = Vec::new();
        let weights = self.column_of_weights(header, file);
        for (at, cell) in header.row.cells.iter().enumerate() {
            let name = cell.value();
            let column = self.lexeme_column(&name);
            if column != LexemeColumn::Unnamed && columns.contains(&column) {
                report.error(Span::new(file, cell.range.clone()), "the header has this column already");
            } else if matches!(column, LexemeColumn::Note(_)) && weights != Some(at) {
                notes.push(name);
            }
            columns.push(column);
        }
        self.name_notes(file, &notes, known);
        for row in header.rows(&report.files[file].text, header.row.range.end) {
            if let Some((sublexicon, lexeme)) = self.lexeme(&row, &columns, file)
                && let Some(class) = &mut self.lexicon.sublexica[sublexicon].class
            {
                let weight = weights.and_then(|at| Weight::parse(&row.cells[at].text).ok());
                Arc::make_mut(&mut class.written).push(WrittenLexeme { weight, ..lexeme });
                if self.lexicon.lexeme_tables.last().is_none_or(|(last, _)| *last != file) {
                    self.lexicon.lexeme_tables.push((file, sublexicon));
                }
            }
        }
    }

    fn lexeme_column(&mut self, name: &str) -> LexemeColumn {
        let mut roles = self.role_names();
        if let Some(at) = find_name(name, roles.iter().map(String::as_str)) {
            return LexemeColumn::Stem(roles.swap_remove(at));
        }
        match self.scope.vocabulary.field(name) {
            Ok(Field::Feature(feature)) => LexemeColumn::Feature(feature),
            Ok(Field::Tape(tape))
                if self.lexicon.classes().any(|(at, _)| self.lexicon.sublexica[at].tape == tape) =>
            {
                LexemeColumn::Root(tape)
            }
            _ if name.is_empty() => LexemeColumn::Unnamed,
            _ => LexemeColumn::Note(self.note(name)),
        }
    }

    /// The lexeme of `row`, with the first class that admits its features.
    fn lexeme(&self, row: &Row, columns: &[LexemeColumn], file: usize) -> Option<(usize, WrittenLexeme)> {
        let report = self.scope.report;
        let vocabulary = self.scope.vocabulary;
        let span = self.sound_row(row, file)?;
        let lemma = Name { value: String::new(), span };
        let features = vocabulary.features.anything();
        let mut lexeme = WrittenLexeme {
            lemma,
            root: Vec::new(),
            features,
            stems: Vec::new(),
            notes: Vec::new(),
            weight: None,
            span,
        };
        let mut stems = Vec::new();
        for (cell, column) in row.cells.iter().zip(columns).filter(|(cell, _)| !cell.is_blank()) {
            let span = Span::new(file, cell.range.clone());
            match column {
                LexemeColumn::Root(tape) => {
                    lexeme.root = report.accept(span, vocabulary.read_entry(&cell.value(), *tape))?
                }
                LexemeColumn::Stem(role) => stems.push((role, Name { value: cell.value(), span })),
                LexemeColumn::Feature(at) => {
                    lexeme.features.0[*at] =
                        report.accept(span, vocabulary.features.mask(*at, &cell.value(), false))?
                }
                LexemeColumn::Note(at) => lexeme.notes.push((*at, nfc(cell.text.trim().to_owned()))),
                LexemeColumn::Unnamed => report.error(span, "this cell's column has no name"),
            }
        }
        let (sublexicon, class) = self.class_for(&lexeme.features, span)?;
        lexeme.stems.resize(class.roles.len(), None);
        for (role, text) in stems {
            let at = class
                .find_role(role)
                .or_else(|| report.fail(text.span, format!("a lexeme of this kind has no {role}")))?;
            lexeme.stems[at] = WrittenStem::printed(&text.value, text.span);
            if at == LEMMA {
                lexeme.lemma = text;
            }
        }
        if lexeme.stems[LEMMA].is_none() {
            return report.fail(span, "this lexeme has no lemma");
        }
        Some((sublexicon, lexeme))
    }

    fn class_for(&self, given: &FeatureSet, span: Span) -> Option<(usize, &LexemeClass)> {
        let (_, first) = self.lexicon.classes().next()?;
        let found = self.lexicon.classes().find(|(_, class)| class.features.clash(given).is_none());
        found.or_else(|| self.scope.report.fail(span, first.refusal(given, &self.scope.vocabulary.features)?))
    }
}
