//! Entries from a table whose header names a tape or sublexicon, and features.

use super::assembly::Assembly;
use crate::grammar::{Entry, Field, IgnoredColumn, WEIGHT_KEY, Weight};
use crate::syntax::Name;
use crate::text::{Cell, Header, Row, Span, abridged, find_name, near_miss};

#[derive(Clone, Copy, PartialEq, Eq)]
enum TableColumn {
    Form(usize),
    Feature(usize),
    Note(usize),
    Unnamed,
}

impl Assembly<'_> {
    pub fn add_table(&mut self, file: usize) {
        let report = self.scope.report;
        let vocabulary = self.scope.vocabulary;
        let text = &report.files[file].text;
        let shown = &report.files[file].shown;
        let sublexica: Vec<String> = self.lexicon.sublexica.iter().map(|one| one.name.clone()).collect();
        let roles = self.role_names();
        let names: Vec<&str> =
            vocabulary.field_names().chain(sublexica.iter().chain(&roles).map(String::as_str)).collect();
        let Some(header) = Header::find(text, &names) else {
            return report.error(Span::new(file, 0..0), "this table is empty");
        };
        header.titles(shown, text).into_iter().for_each(|message| report.note(message));
        if self.is_of_lexemes(&header) {
            return self.add_lexeme_table(file, &header, &names);
        }
        let mut columns = Vec::new();
        let mut notes = Vec::new();
        let weights = self.column_of_weights(&header, file);
        for (at, cell) in header.row.cells.iter().enumerate() {
            let name = Name { value: cell.value(), span: Span::new(file, cell.range.clone()) };
            let column = match self.column(&name) {
                TableColumn::Feature(feature) if self.is_older_note(feature, at, &header, text) => {
                    TableColumn::Note(self.note(&name.value))
                }
                column => column,
            };
            let is_form = |column: &TableColumn| matches!(column, TableColumn::Form(_));
            if column != TableColumn::Unnamed && columns.contains(&column)
                || is_form(&column) && columns.iter().any(is_form)
            {
                report
                    .error(name.span, "a table has one column for each feature or note, and one for a tape");
            } else if matches!(column, TableColumn::Note(_)) && weights != Some(at) {
                notes.push(name.value);
            }
            columns.push(column);
        }
        let Some(sublexicon) =
            columns.iter().find_map(|c| if let TableColumn::Form(at) = c { Some(*at) } else { None })
        else {
            let tapes: Vec<&str> =
                vocabulary.lexical_tapes().iter().map(|&tape| &*vocabulary.tapes[tape].name).collect();
            let message = format!("the header names no sublexicon and no tape ({})", tapes.join(", "));
            return report.error(Span::new(file, header.row.range), message);
        };
        self.name_notes(file, &notes, &names);
        let written = header.names();
        let mut ignored: Vec<IgnoredColumn> = (0..columns.len())
            .filter(|&at| matches!(columns[at], TableColumn::Note(_)) && weights != Some(at))
            .map(|at| IgnoredColumn::new(at, &written, vocabulary))
            .collect();
        for row in header.rows(text, header.row.range.end) {
            ignored.iter_mut().for_each(|column| column.see(&row.cells[column.at], vocabulary));
            if let Some(entry) = self.entry(&row, &columns, file) {
                let weight = weights.and_then(|at| Weight::parse(&row.cells[at].text).ok());
                self.add(sublexicon, Entry { weight, ..entry });
            }
        }
        ignored
            .iter()
            .filter_map(|column| column.advice(shown, vocabulary))
            .for_each(|advice| report.note(advice));
    }

    /// It is shown as a note too.
    pub fn column_of_weights(&self, header: &Header, file: usize) -> Option<usize> {
        if self.scope.vocabulary.field(WEIGHT_KEY).is_ok() {
            None
        } else {
            Weight::column(header, file, self.scope.report)
        }
    }

    /// Tells the user which columns are `notes`, and which of the `known` names one may be a slip for.
    pub fn name_notes(&self, file: usize, notes: &[String], known: &[&str]) {
        let report = self.scope.report;
        let named = |note: &String| match near_miss(note, known.iter().copied()) {
            Some(near) if find_name(note, [near].into_iter()).is_none() => {
                format!("{} (or is it `{near}`?)", abridged(note))
            }
            _ => abridged(note),
        };
        if !notes.is_empty() {
            let listed = notes.iter().map(named).collect::<Vec<_>>().join(", ");
            report.note(format!(
                "{}: these columns are notes, which no rule reads: {listed}",
                report.files[file].shown
            ));
        }
    }

    /// A table may be older than `feature`, and have a note of that name in column number `at`.
    fn is_older_note(&self, feature: usize, at: usize, header: &Header, text: &str) -> bool {
        let features = &self.scope.vocabulary.features;
        let is_foreign =
            |row: Row| !row.cells[at].is_blank() && features.listed(feature, &row.cells[at].value()).is_err();
        features.yields(feature) && header.rows(text, header.row.range.end).any(is_foreign)
    }

    fn column(&mut self, name: &Name) -> TableColumn {
        let report = self.scope.report;
        let vocabulary = self.scope.vocabulary;
        match (vocabulary.field(&name.value), self.find_sublexicon(&name.value)) {
            // An affix and its feature may share a name; a table is then about another sublexicon.
            (Ok(Field::Feature(feature)), _) => TableColumn::Feature(feature),
            (_, Some(sublexicon)) if self.lexicon.sublexica[sublexicon].class.is_none() => {
                TableColumn::Form(sublexicon)
            }
            (Ok(Field::Tape(tape)), _) if !vocabulary.tapes[tape].is_surface => {
                let sublexica = &self.lexicon.sublexica;
                match (0..sublexica.len())
                    .filter(|&at| sublexica[at].tape == tape && sublexica[at].class.is_none())
                    .collect::<Vec<_>>()[..]
                {
                    [] => TableColumn::Form(self.new_sublexicon(name, tape)),
                    [only] => TableColumn::Form(only),
                    ref several => {
                        let names: Vec<&str> = several.iter().map(|&at| &*sublexica[at].name).collect();
                        report.error(
                            name.span,
                            format!("name one of this tape's sublexica: {}", names.join(", ")),
                        );
                        TableColumn::Form(several[0])
                    }
                }
            }
            _ if name.value.is_empty() => TableColumn::Unnamed,

            _ => TableColumn::Note(self.note(&name.value)),
        }
    }

    /// The place of `row`, unless it could not be read.
    pub fn sound_row(&self, row: &Row, file: usize) -> Option<Span> {
        let span = Span::new(file, row.range.clone());
        if let Some(fault) = &row.fault {
            return self.scope.report.fail(span, fault);
        }
        if let Some(doubt) = row.doubt {
            self.scope.report.warn(span, doubt);
        }
        Some(span)
    }

    fn entry(&self, row: &Row, columns: &[TableColumn], file: usize) -> Option<Entry> {
        let report = self.scope.report;
        let vocabulary = self.scope.vocabulary;
        let features = &vocabulary.features;
        let mut entry = Entry::new(Vec::new(), features.anything(), self.sound_row(row, file)?);
        let mut read = |cell: &Cell, column: TableColumn| match (column, cell.text.trim()) {
            (TableColumn::Form(_), _) if cell.value().is_empty() => {
                Err("this entry has no form; write 0 for an empty one".into())
            }
            (TableColumn::Form(at), text) => self.form(text, at).map(|form| entry.form = form),
            (_, "") => Ok(()),
            (TableColumn::Feature(_), _) if cell.value().is_empty() => Ok(()),
            (TableColumn::Feature(at), _) => {
                features.mask(at, &cell.value(), false).map(|mask| entry.features.0[at] = mask)
            }
            (TableColumn::Note(at), text) => {
                entry.notes.push((at, crate::text::nfc(text.to_owned())));
                Ok(())
            }
            (TableColumn::Unnamed, _) => Err("this cell's column has no name".into()),
        };
        for (cell, &column) in row.cells.iter().zip(columns) {
            report.accept(Span::new(file, cell.range.clone()), read(cell, column));
        }
        Some(entry)
    }
}
