//! A spreadsheet's table as a sublexicon.

use std::path::Path;

use super::Imported;
use super::sublexicon::Sublexicon;
use crate::api::Options;
use crate::error::Result;
use crate::grammar::{self, Field, Grammar, LEMMA_FIELD};
use crate::text::{Header, Report, SourceFile, Span, TextFile, find_name, nfc};

/// Without a grammar to say what the features are, columns with these names are notes.
const USUAL_NOTES: [&str; 10] =
    ["gloss", "lemma", "meaning", "translation", "english", "note", "notes", "comment", "source", "weight"];

/// A table with a header, in CSV, TSV or a workbook. The column named `form` holds the forms and names the
/// sublexicon; by default that is `root`, or else the first. The others are features, but for `notes` and for
/// `gloss`, `lemma` and their like.
pub fn table(
    path: impl AsRef<Path>,
    form: Option<&str>,
    notes: &[String],
    options: &Options,
) -> Result<Imported> {
    TableImport { grammar: None, file: 0, form, notes }.run(path.as_ref(), options)
}

/// The same for a `grammar`, which says what the features are and checks the entries.
pub fn table_for(
    grammar: impl AsRef<Path>,
    path: impl AsRef<Path>,
    form: Option<&str>,
    options: &Options,
) -> Result<Imported> {
    let path = path.as_ref();
    let workbench = Options { lexica: vec![path.to_owned()], ..options.clone() }.workbench(grammar)?;
    let file = workbench.sources.files.len() - 1;
    let import = TableImport { grammar: Some(workbench.grammar()?), file, form, notes: &[] };
    let mut imported = import.run(path, options)?;
    // The grammar's reading of the table has said all that there is to say.
    imported.notices = workbench.notices()?.to_vec();
    imported.inputs.extend_from_slice(workbench.files());
    Ok(imported)
}

struct TableImport<'a> {
    /// Says which columns are features, and which holds the forms.
    grammar: Option<&'a Grammar>,
    /// The table's number among that grammar's files.
    file: usize,
    /// The column of the forms, which names the sublexicon.
    form: Option<&'a str>,
    notes: &'a [String],
}

impl TableImport<'_> {
    fn run(&self, path: &Path, options: &Options) -> Result<Imported> {
        let TextFile { shown, text, note, path } =
            TextFile::read(path, options.encoding, options.limits.file_size)?;
        let files = [SourceFile { key: String::new(), shown, text }];
        let report = Report::new(&files);
        let toml = self.sublexicon(&files[0], &report).map(|sublexicon| sublexicon.to_toml(""));
        let notices = report.finish_after(note.as_slice())?;
        Ok(Imported { toml: toml.unwrap_or_default(), notices, inputs: Vec::from_iter(path) })
    }

    /// The sublexicon of lexemes that the grammar has read the table into.
    fn lexemes(&self) -> Option<&grammar::Sublexicon> {
        let &(_, sublexicon) =
            self.grammar?.lexicon.as_ref()?.lexeme_tables.iter().find(|(file, _)| *file == self.file)?;
        Some(&self.grammar?.sublexica()[sublexicon])
    }

    /// The columns that hold a lexeme's root and stems.
    fn stem_names(&self) -> Vec<&str> {
        let Some((grammar, lexemes)) = self.grammar.zip(self.lexemes()) else { return Vec::new() };
        let roles = lexemes.class.iter().flat_map(|class| &class.roles).map(|role| role.name.as_str());
        roles.chain([grammar.vocabulary.tapes[lexemes.tape].name.as_str()]).collect()
    }

    /// The names that a column of forms may have.
    fn form_names(&self) -> Vec<&str> {
        if self.lexemes().is_some() {
            return vec![LEMMA_FIELD];
        }
        if let Some(form) = self.form {
            return vec![form];
        }
        let Some(grammar) = self.grammar else { return vec!["root"] };
        let sublexica = grammar.sublexica().iter().map(|one| &*one.name);
        let tapes =
            grammar.vocabulary.lexical_tapes().into_iter().map(|tape| &*grammar.vocabulary.tapes[tape].name);
        tapes
            .chain(sublexica)
            .filter(|name| !self.is_feature(name))
            .collect::<indexmap::IndexSet<_>>()
            .into_iter()
            .collect()
    }

    fn is_feature(&self, name: &str) -> bool {
        match self.grammar {
            Some(grammar) => matches!(grammar.vocabulary.field(name), Ok(Field::Feature(_))),
            None => {
                !USUAL_NOTES.contains(&name)
                    && find_name(name, self.notes.iter().map(String::as_str)).is_none()
            }
        }
    }

    /// A header that has only names of the user's own must not lose to a row whose gloss is `source`.
    fn header(&self, text: &str, known: &[&str]) -> Option<Header> {
        let found = Header::find(text, known)?;
        let first = Header::find(text, &[])?;
        let has_forms =
            found.names().iter().any(|name| find_name(name, self.form_names().into_iter()).is_some());
        Some(if has_forms || found.row.width() > first.row.width() { found } else { first })
    }

    fn sublexicon(&self, file: &SourceFile, report: &Report) -> Option<Sublexicon> {
        let forms = self.form_names();
        let features = self.grammar.iter().flat_map(|grammar| grammar.vocabulary.features.names());
        let known: Vec<&str> =
            forms.iter().copied().chain(features).chain(self.stem_names()).chain(USUAL_NOTES).collect();
        let header = self
            .header(&file.text, &known)
            .or_else(|| report.fail(Span::new(0, 0..0), "this table is empty"))?;
        header.titles(&file.shown, &file.text).into_iter().for_each(|message| report.note(message));
        let name = |written: &String| {
            find_name(written, known.iter().copied())
                .map_or_else(|| written.to_lowercase(), |at| known[at].to_owned())
        };
        let names: Vec<String> = header.names().iter().map(name).collect();
        let header_span = Span::new(0, header.row.range.clone());
        let is_free = self.grammar.is_none() && self.form.is_none();
        let form = names
            .iter()
            .position(|name| forms.contains(&name.as_str()))
            .or(names.iter().position(|name| is_free && !name.is_empty()));
        let form = form.or_else(|| {
            report.fail(header_span, format!("the header has no column for the forms: {}", forms.join(", ")))
        })?;
        let order: Vec<usize> = [form]
            .into_iter()
            .chain((0..names.len()).filter(|&at| at != form && !names[at].is_empty()))
            .collect();
        if order.iter().any(|&at| names[..at].contains(&names[at])) {
            report.error(header_span, "two columns have the same name");
        }
        let others = order[1..]
            .iter()
            .map(|&at| if names[at] == "form" { "form_note".into() } else { names[at].clone() });
        let notes = others
            .clone()
            .filter(|name| {
                name == "form_note" || !self.is_feature(name) && !self.stem_names().contains(&name.as_str())
            })
            .collect();
        let mut sublexicon = Sublexicon {
            name: self.lexemes().map_or(&names[form], |lexemes| &lexemes.name).clone(),
            holds_lexemes: self.lexemes().is_some(),
            columns: [if self.lexemes().is_some() { LEMMA_FIELD } else { "form" }.into()]
                .into_iter()
                .chain(others)
                .collect(),
            notes,
            rows: Default::default(),
        };
        for row in header.rows(&file.text, header.row.range.end) {
            if let Some(doubt) = row.doubt {
                report.warn(Span::new(0, row.range.clone()), doubt);
            }
            let unnamed =
                row.cells.iter().zip(&names).any(|(cell, name)| name.is_empty() && !cell.value().is_empty());
            let fault = row
                .fault
                .clone()
                .or(unnamed.then(|| "a cell of this row is in a column with no name".into()));
            if let Some(fault) = fault.or(row.cells[form]
                .value()
                .is_empty()
                .then(|| "this entry has no form; write 0 for an empty one".into()))
            {
                report.error(Span::new(0, row.range.clone()), fault);
            }
            let cell = |&at: &usize| {
                if at == form || self.is_feature(&names[at]) {
                    row.cells[at].value()
                } else {
                    nfc(row.cells[at].text.trim().into())
                }
            };
            sublexicon.rows.insert(order.iter().map(cell).collect());
        }
        Some(sublexicon)
    }
}
