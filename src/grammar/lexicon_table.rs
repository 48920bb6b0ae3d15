//! Entries from a table whose header names a tape or sublexicon, and features.

use super::declarations::RESERVED;
use super::entries::Assembly;
use super::{Entry, Field, IgnoredColumn};
use crate::syntax::Name;
use crate::text::{Cell, Header, Row, Span, abridged, near_miss};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Form(usize),
    Feature(usize),
    Note(usize),
    Unnamed,
}

impl Assembly<'_> {
    pub fn add_table(&mut self, file: usize) {
        let (report, vocabulary) = (self.scope.report, self.scope.vocabulary);
        let (text, shown) = (&report.files[file].text, &report.files[file].shown);
        let sublexica: Vec<String> = self.lexicon.sublexica.iter().map(|one| one.name.clone()).collect();
        let names: Vec<&str> = vocabulary.field_names().chain(sublexica.iter().map(String::as_str)).collect();
        let Some(header) = Header::find(text, &names) else {
            return report.error(Span::new(file, 0..0), "this table is empty");
        };
        header.titles(shown, text).into_iter().for_each(|message| report.note(message));
        let (mut columns, mut notes) = (Vec::new(), Vec::new());
        for cell in &header.row.cells {
            let name = Name { value: cell.value(), span: Span::new(file, cell.range.clone()) };
            let column = self.column(&name);
            let is_form = |column: &Column| matches!(column, Column::Form(_));
            if column != Column::Unnamed && columns.contains(&column)
                || is_form(&column) && columns.iter().any(is_form)
            {
                report
                    .error(name.span, "a table has one column for each feature or note, and one for a tape");
            } else if let Column::Note(_) = column {
                let slip = near_miss(&name.value, names.iter().copied())
                    .map(|near| format!(" (or is it `{near}`?)"));
                notes.push(abridged(&name.value) + &slip.unwrap_or_default());
            }
            columns.push(column);
        }
        let Some(sublexicon) =
            columns.iter().find_map(|c| if let Column::Form(at) = c { Some(*at) } else { None })
        else {
            let tapes: Vec<&str> =
                vocabulary.lexical_tapes().iter().map(|&tape| &*vocabulary.tapes[tape].name).collect();
            let message = format!("the header names no sublexicon and no tape ({})", tapes.join(", "));
            return report.error(Span::new(file, header.row.range), message);
        };
        if !notes.is_empty() {
            report
                .note(format!("{shown}: these columns are notes, which no rule reads: {}", notes.join(", ")));
        }
        let written = header.names();
        let mut ignored: Vec<IgnoredColumn> = (0..columns.len())
            .filter(|&at| matches!(columns[at], Column::Note(_)))
            .map(|at| IgnoredColumn::new(at, &written, vocabulary))
            .collect();
        for row in header.rows(text, header.row.range.end) {
            ignored.iter_mut().for_each(|column| column.see(&row.cells[column.at], vocabulary));
            if let Some(entry) = self.entry(&row, &columns, file) {
                self.add(sublexicon, entry);
            }
        }
        ignored
            .iter()
            .filter_map(|column| column.advice(shown, vocabulary))
            .for_each(|advice| report.note(advice));
    }

    fn column(&mut self, name: &Name) -> Column {
        let (report, vocabulary) = (self.scope.report, self.scope.vocabulary);
        match (vocabulary.field(&name.value), self.find_sublexicon(&name.value)) {
            // An affix and its feature may share a name; a table is then about another sublexicon.
            (Ok(Field::Feature(feature)), _) => Column::Feature(feature),
            (_, Some(sublexicon)) => Column::Form(sublexicon),
            (Ok(Field::Tape(tape)), _) if !vocabulary.tapes[tape].is_surface => {
                let sublexica = &self.lexicon.sublexica;
                match (0..sublexica.len()).filter(|&at| sublexica[at].tape == tape).collect::<Vec<_>>()[..] {
                    [] => Column::Form(self.new_sublexicon(name, tape)),
                    [only] => Column::Form(only),
                    ref several => {
                        let names: Vec<&str> = several.iter().map(|&at| &*sublexica[at].name).collect();
                        report.error(
                            name.span,
                            format!("name one of this tape's sublexica: {}", names.join(", ")),
                        );
                        Column::Form(several[0])
                    }
                }
            }
            _ if name.value.is_empty() => Column::Unnamed,
            (field, _) if field.is_ok() || RESERVED.contains(&name.value.as_str()) => {
                Column::Note(self.note(&format!("{}_note", name.value)))
            }
            _ => Column::Note(self.note(&name.value)),
        }
    }

    fn entry(&self, row: &Row, columns: &[Column], file: usize) -> Option<Entry> {
        let (report, vocabulary) = (self.scope.report, self.scope.vocabulary);
        let (span, features) = (Span::new(file, row.range.clone()), &vocabulary.features);
        if let Some(fault) = &row.fault {
            return report.fail(span, fault);
        }
        if let Some(doubt) = row.doubt {
            report.warn(span, doubt);
        }
        let mut entry = Entry { form: Vec::new(), features: features.anything(), notes: Vec::new(), span };
        let mut read = |cell: &Cell, column: Column| match (column, cell.text.trim()) {
            (Column::Form(_), _) if cell.value().is_empty() => {
                Err("this entry has no form; write 0 for an empty one".into())
            }
            (Column::Form(at), text) => self.form(text, at).map(|form| entry.form = form),
            (_, "") => Ok(()),
            (Column::Feature(_), _) if cell.value().is_empty() => Ok(()),
            (Column::Feature(at), _) => {
                features.mask(at, &cell.value(), false).map(|mask| entry.features.0[at] = mask)
            }
            (Column::Note(at), text) => {
                entry.notes.push((at, crate::text::nfc(text.to_owned())));
                Ok(())
            }
            (Column::Unnamed, _) => Err("this cell's column has no name".into()),
        };
        for (cell, &column) in row.cells.iter().zip(columns) {
            report.accept(Span::new(file, cell.range.clone()), read(cell, column));
        }
        Some(entry)
    }
}
