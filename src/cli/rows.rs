//! Results as rows: the input's cells, then the form, the tapes, the features and the notes.

use wazn::Script;
use wazn::internal::{Answer, Field, Frozen, Word, find_name};

use super::arguments::{Format, Rows};
use super::output::Shape;
use super::stream::Sheet;
use super::{Failure, Result};

#[derive(Clone, Copy)]
enum Column {
    Field(Field),
    Unimorph,
    Unlisted,
    Varying(Varying),
}

/// A cell that is no part of a result's skeleton.
#[derive(Clone, Copy)]
enum Varying {
    /// The main tape, or with 1 the form.
    Own(usize),
    Note(usize),
}

pub struct Layout {
    pub shape: Shape,
    /// Those after the input's.
    columns: Vec<Column>,
    script: Script,
    /// How many columns the input has.
    inputs: usize,
    has_notes: bool,
    varying: Vec<Varying>,
}

impl Layout {
    /// A column of the input is not given again.
    pub fn new(frozen: &Frozen, inputs: &[String], arguments: &Rows) -> Result<Self> {
        let vocabulary = frozen.vocabulary();
        if arguments.unimorph && vocabulary.unimorph.is_empty() {
            return Err(Failure::Input("this grammar has no `unimorph` statement".into()));
        }
        let form = ("form", Column::Varying(Varying::Own(1)));
        let column = |field| {
            if field == Field::Tape(frozen.own_tapes[0]) {
                Column::Varying(Varying::Own(0))
            } else {
                Column::Field(field)
            }
        };
        let fields = vocabulary.fields().map(|field| (vocabulary.field_name(field), column(field)));
        let format = Format::chosen(arguments.format);
        let has_notes = arguments.notes || format == Format::Table;
        let notes = frozen
            .note_names()
            .iter()
            .filter(|_| has_notes)
            .enumerate()
            .map(|(at, name)| (name.as_str(), Column::Varying(Varying::Note(at))));
        let tags = arguments.unimorph.then_some(("unimorph", Column::Unimorph));
        let all = [form]
            .into_iter()
            .chain(fields)
            .chain(notes)
            .chain(tags)
            .chain(arguments.wording.guess.then_some(("unlisted", Column::Unlisted)));
        let (names, columns): (Vec<&str>, Vec<Column>) =
            all.filter(|(name, _)| find_name(name, inputs.iter().map(String::as_str)).is_none()).unzip();
        let names = inputs.iter().cloned().chain(names.into_iter().map(String::from)).collect();
        let varying = columns
            .iter()
            .filter_map(|column| if let Column::Varying(one) = column { Some(*one) } else { None });
        Ok(Self {
            varying: varying.collect(),
            shape: Shape::new(names, format),
            columns,
            script: arguments.wording.script,
            inputs: inputs.len(),
            has_notes,
        })
    }

    /// Appends a row for each word that `sheet` has found, or else one with only the input.
    pub fn write<'a>(&self, inputs: &[impl AsRef<str>], answer: Answer<'a>, sheet: &mut Sheet<'a>) {
        let start = sheet.text.len();
        inputs
            .iter()
            .enumerate()
            .for_each(|(at, cell)| self.shape.text_cell(at, &mut sheet.text, cell.as_ref()));
        self.complete(start, answer, sheet);
    }

    /// The same, where the text of `sheet` has the input's cells from `start` on.
    pub fn complete<'a>(&self, start: usize, answer: Answer<'a>, sheet: &mut Sheet<'a>) {
        let (Sheet { text, found, notes, templates, .. }, shape, frozen) =
            (sheet, &self.shape, answer.frozen);
        let (input, mut written, mut stem) = (start..text.len(), [0..0, 0..0], None);
        if found.count() == 0 {
            (0..self.columns.len()).for_each(|at| shape.text_cell(self.inputs + at, text, ""));
        }
        for number in 0..found.count() {
            if number > 0 {
                text.extend_from_within(input.clone());
            }
            // An unlisted root may be spelt like a listed one, and has not its gloss.
            if answer.is_unlisted || !self.has_notes {
                notes.clear()
            } else {
                found.notes(number, frozen, notes)
            }
            let result = found.printable(number);
            let repeats = stem.replace(result.stem) == Some(result.stem);
            let mut template = templates.get(result.skeleton, || self.print(found.skeleton(number), answer));
            for &column in &self.varying {
                template.copy(text);
                let start = text.len();
                match column {
                    Varying::Own(own) if repeats => text.extend_from_within(written[own].clone()),
                    Varying::Own(own) => {
                        result.write(frozen, own, self.script, text);
                        shape.escape_cell(start, text);
                        written[own] = start..text.len();
                    }
                    Varying::Note(wanted) => {
                        self.write_notes(wanted, notes, frozen, text);
                        shape.escape_cell(start, text);
                    }
                }
            }
            template.copy(text);
        }
    }

    fn write_notes(&self, wanted: usize, notes: &[(usize, &str)], frozen: &Frozen, text: &mut Vec<u8>) {
        for (count, (_, note)) in notes.iter().filter(|(note, _)| *note == wanted).enumerate() {
            if count > 0 {
                text.extend(b"; ");
            }
            if frozen.has_plain_notes() {
                text.extend_from_slice(note.as_bytes())
            } else {
                self.shape.append(text, note)
            }
        }
    }

    /// The cells that depend on the skeleton alone, and the places of the others.
    #[cold]
    fn print(&self, skeleton: &Word, Answer { frozen, is_unlisted }: Answer) -> (Vec<u8>, Vec<usize>) {
        let (shape, vocabulary, mut text, mut gaps) =
            (&self.shape, frozen.vocabulary(), Vec::new(), Vec::new());
        for (at, column) in (self.inputs..).zip(&self.columns) {
            shape.cell(at, &mut text, |text| match *column {
                Column::Varying(_) => gaps.push(text.len()),
                Column::Field(Field::Tape(tape)) => {
                    shape.append(text, &frozen.text(skeleton, tape, self.script))
                }
                Column::Field(Field::Feature(feature)) => {
                    shape.append(text, vocabulary.features.value_name(feature, skeleton.values[feature]))
                }
                Column::Unimorph => shape.append(text, &vocabulary.unimorph_tags(&skeleton.values)),
                Column::Unlisted => shape.append(text, if is_unlisted { "yes" } else { "" }),
            });
        }
        (text, gaps)
    }
}
