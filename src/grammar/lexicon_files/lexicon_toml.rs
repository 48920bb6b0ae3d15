//! The TOML format of a lexicon. `docs/lexicon.md` describes it.

use indexmap::IndexMap;
use toml::{Spanned, Value};

use super::assembly::Assembly;
use super::features_toml::ResultsTable;
use super::lexeme_toml::LexemesTable;
use super::toml_rows::{Row, Table, Text, TomlCell};
use crate::grammar::lexicon::derived::DerivedTable;
use crate::grammar::lexicon::weights::{CutoffTable, weight_in};
use crate::grammar::lexicon::{Exception, IrregularStem};
use crate::grammar::statements::declarations::choice;
use crate::grammar::{Entry, FeatureSet, Symbol, WEIGHT_KEY, Weight};
use crate::syntax::Name;
use crate::text::{Report, Span, clean, find_name, nfc, unknown};

#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct LexiconFile {
    #[serde(skip)]
    pub file: usize,
    pub features: IndexMap<Text, Vec<Spanned<Value>>>,
    pub results: ResultsTable,
    pub defaults: Table,
    pub weights: IndexMap<Text, Table>,
    pub derived: Vec<DerivedTable>,
    pub cutoff: Vec<CutoffTable>,
    templates: IndexMap<String, Text>,
    sublexicon: IndexMap<Text, SublexiconTable>,
    pub lexemes: IndexMap<Text, LexemesTable>,
}

#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
struct SublexiconTable {
    tape: Option<Text>,
    /// The features of the form that is an entry's lemma.
    lemma: Option<Table>,
    notes: Vec<Text>,
    usual: Table,
    shared: Table,
    columns: Vec<Text>,
    entries: Vec<Spanned<Row>>,
    exceptions: Vec<Spanned<Row>>,
    unlisted: Vec<Spanned<Row>>,
}

impl LexiconFile {
    pub fn parse(file: usize, report: &Report) -> Option<Self> {
        match toml::from_str::<Self>(&report.files[file].text) {
            Ok(parsed) => Some(Self { file, ..parsed }),
            Err(error) => report.fail(Span::new(file, error.span().unwrap_or_default()), error.message()),
        }
    }

    pub fn add_templates(&self, assembly: &mut Assembly) {
        self.templates.values().for_each(|template| assembly.add_template(&self.name(template)));
    }

    pub fn add_sublexica(&self, assembly: &mut Assembly) {
        for (name, table) in &self.sublexicon {
            if let Some(index) = self.sublexicon(&self.name(name), table, assembly) {
                self.add_rows(index, table, assembly);
            }
        }
    }

    fn sublexicon(&self, name: &Name, table: &SublexiconTable, assembly: &mut Assembly) -> Option<usize> {
        let report = assembly.scope.report;
        let vocabulary = assembly.scope.vocabulary;
        let known = assembly.find_sublexicon(&name.value);
        if known.is_some_and(|index| assembly.lexicon.sublexica[index].class.is_some()) {
            return report.fail(name.span, format!("these are lexemes: write [lexemes.{}]", name.value));
        } else if known.is_some() && table.tape.is_none() {
            return known;
        }
        let tape_name = table.tape.as_ref().map_or(name.clone(), |tape| self.name(tape));
        let tape = match find_name(&tape_name.value, vocabulary.tape_names()) {
            Some(tape) if !vocabulary.tapes[tape].is_surface => tape,
            Some(_) => return report.fail(tape_name.span, "a sublexicon is on a lexical tape"),
            None if table.tape.is_some() => {
                return choice("tape", &tape_name, vocabulary.tape_names(), report);
            }
            None => {
                let names =
                    assembly.lexicon.sublexica.iter().map(|one| &*one.name).chain(vocabulary.tape_names());
                let cause = unknown("sublexicon or tape", &name.value, names);
                return report.fail(name.span, format!("{cause}; a new sublexicon needs `tape = \"…\"`"));
            }
        };
        match known {
            Some(index) if assembly.lexicon.sublexica[index].tape != tape => {
                report.fail(tape_name.span, "this sublexicon is on another tape already")
            }
            _ => Some(known.unwrap_or_else(|| assembly.new_sublexicon(name, tape))),
        }
    }

    fn add_rows(&self, index: usize, table: &SublexiconTable, assembly: &mut Assembly) {
        let report = assembly.scope.report;
        let own_notes: Vec<Name> = table.notes.iter().map(|note| self.name(note)).collect();
        own_notes.iter().for_each(|note| assembly.declare_note(note));
        if let Some(lemma) = &table.lemma {
            assembly.lexicon.sublexica[index].citations = vec![assembly.features_in(self.cells(lemma))];
        }
        assembly.add_usual(index, self.cells(&table.usual));
        let shared = self.cells(&table.shared);
        let tape = &assembly.scope.vocabulary.tapes[assembly.lexicon.sublexica[index].tape].name;
        let read = |row: &Spanned<Row>, extras: &[&str], assembly: &Assembly| {
            let cells = [shared.clone(), self.row(row, &table.columns, "form", report)?].concat();
            let mut sorted = assembly.sort_cells(cells, &[&["form", tape], extras].concat(), &own_notes);
            let extras =
                sorted.special.split_off(2).iter().map(|cell| cell.as_ref().map(TomlCell::text)).collect();
            let span = self.span(row);
            let form = sorted
                .special
                .into_iter()
                .flatten()
                .next()
                .or_else(|| report.fail(span, "this entry has no `form`"))?;
            Some(Cells {
                form: form.text(),
                features: sorted.features,
                notes: sorted.notes,
                weight: sorted.weight,
                extras,
                span,
            })
        };
        for row in &table.entries {
            if let Some(Cells { form, features, notes, weight, span, .. }) = read(row, &[], assembly)
                && let Some(form) = report.accept(form.span, assembly.form(&form.value, index))
            {
                assembly.add(index, Entry { notes, weight, ..Entry::new(form, features, span) });
            }
        }
        for row in &table.exceptions {
            if let Some(cells) = read(row, &["stem", "regular"], assembly) {
                assembly.add_exception(index, cells);
            }
        }
        for row in &table.unlisted {
            if let Some(cells) = read(row, &[], assembly) {
                assembly.add_shape(index, cells);
            }
        }
    }
}

/// The cells of one row of a sublexicon.
struct Cells {
    form: Name,
    features: FeatureSet,
    notes: Vec<(usize, String)>,
    weight: Option<Weight>,
    extras: Vec<Option<Name>>,
    span: Span,
}

/// The cells of any row, by kind.
pub struct Sorted {
    /// One for each of the special keys that were asked for.
    pub special: Vec<Option<TomlCell>>,
    pub features: FeatureSet,
    pub notes: Vec<(usize, String)>,
    pub weight: Option<Weight>,
}

impl Assembly<'_> {
    pub fn form(&self, text: &str, sublexicon: usize) -> Result<Vec<Symbol>, String> {
        self.scope.vocabulary.read_entry(text, self.lexicon.sublexica[sublexicon].tape)
    }

    /// Each key is one of `special`, a feature, a note or the weight.
    /// `own_notes` are those that the row's table declares.
    pub fn sort_cells(&self, cells: Vec<TomlCell>, special: &[&str], own_notes: &[Name]) -> Sorted {
        let report = self.scope.report;
        let features = &self.scope.vocabulary.features;
        let keys = special
            .iter()
            .copied()
            .chain(features.names())
            .chain(self.lexicon.notes.iter().map(String::as_str))
            .chain([WEIGHT_KEY]);
        let first_note = special.len() + features.count();
        let mut sorted = Sorted {
            special: vec![None; special.len()],
            features: features.anything(),
            notes: Vec::new(),
            weight: None,
        };
        for mut cell in cells {
            if own_notes.iter().any(|note| note.value == cell.key.value) {
                cell.key.value = self.note_name(&cell.key.value);
            }
            let text = cell.text().value;
            match choice("feature or note", &cell.key, keys.clone(), report) {
                None => {}
                Some(at) if at < special.len() => sorted.special[at] = Some(cell),
                Some(_) if text.trim().is_empty() => {}
                Some(at) if at < first_note => {
                    let feature = at - special.len();
                    if let Some(mask) = report.accept(cell.span, features.mask(feature, &clean(&text), false))
                    {
                        sorted.features.0[feature] = mask;
                    }
                }
                Some(at) if at == first_note + self.lexicon.notes.len() => {
                    sorted.weight = weight_in(&cell, report)
                }
                Some(at) => {
                    // A lexicon may show its weights as a note, or have a note of that name for other ends.
                    if self.lexicon.notes[at - first_note] == WEIGHT_KEY {
                        sorted.weight = Weight::parse(&text).ok();
                    }
                    sorted.notes.push((at - first_note, nfc(text)))
                }
            }
        }
        sorted
    }

    /// The same for a row that is no entry, and so has no notes.
    pub fn sort_rule_cells(&self, cells: Vec<TomlCell>, special: &[&str]) -> Sorted {
        let span = cells.first().map(|cell| cell.span).unwrap_or_default();
        let sorted = self.sort_cells(cells, special, &[]);
        if let Some((note, _)) = sorted.notes.first() {
            self.scope.report.error(
                span,
                format!("`{}` is a note, and only an entry has those", self.lexicon.notes[*note]),
            );
        } else if sorted.weight.is_some() {
            self.scope.report.error(span, "only an entry has a weight");
        }
        sorted
    }

    pub fn features_in(&self, cells: Vec<TomlCell>) -> FeatureSet {
        self.sort_rule_cells(cells, &[]).features
    }

    fn add_usual(&mut self, index: usize, cells: Vec<TomlCell>) {
        let features = &self.scope.vocabulary.features;
        let named: Vec<usize> =
            cells.iter().filter_map(|cell| find_name(&cell.key.value, features.names())).collect();
        let values = self.features_in(cells);
        let usual = &mut self.lexicon.sublexica[index].usual;
        usual.retain(|(feature, _)| !named.contains(feature));
        usual.extend(named.into_iter().map(|feature| (feature, values.0[feature])));
    }

    fn add_exception(&mut self, index: usize, cells: Cells) -> Option<()> {
        let report = self.scope.report;
        let vocabulary = self.scope.vocabulary;
        let form = report.accept(cells.form.span, self.form(&cells.form.value, index))?;
        let written = cells.extras[0]
            .as_ref()
            .or_else(|| report.fail(cells.span, "an exception needs a `stem`, or `stem = []` for none"))?;
        let keeps_regular = match &cells.extras[1] {
            Some(flag) => choice("value", flag, ["false", "true"].into_iter(), report)? == 1,
            None => false,
        };
        let mut stems = Vec::new();
        for text in written.value.split('|').filter(|text| !text.is_empty()) {
            let surface = report.accept(written.span, vocabulary.read(text, vocabulary.form_tape()))?;
            let tape = self.lexicon.sublexica[index].tape;
            self.lexicon.irregular_stems.push(IrregularStem { tape, form: form.clone(), surface });
            stems.push(vocabulary.symbols.last().plus(self.lexicon.irregular_stems.len() as u32));
        }
        self.lexicon.sublexica[index].exceptions.push(Exception {
            form,
            cells: cells.features,
            stems,
            keeps_regular,
        });
        Some(())
    }

    fn add_shape(&mut self, index: usize, cells: Cells) -> Option<()> {
        let scope = self.scope;
        let set = |name: &str| match (scope.class(name), scope.vocabulary.symbols.find(name)) {
            (Some(class), _) => Ok(class.to_vec()),
            (_, Some(symbol)) => Ok(vec![symbol]),
            _ => Err(unknown("symbol or class", name, scope.names())),
        };
        let sets = scope
            .report
            .accept(cells.form.span, clean(&cells.form.value).split_whitespace().map(set).collect())?;
        self.lexicon.sublexica[index].unlisted.push((sets, cells.features));
        Some(())
    }
}
