//! Results as rows: the input's cells, then the form, the tapes, the features and the notes.

use wazn::Script;
use wazn::internal::{Answer, Field, Frozen, Skeleton, find_name};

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
#[derive(Clone, Copy, PartialEq, Eq)]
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
    varying: Vec<(usize, Varying)>,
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
        let has_notes = arguments.notes || Format::chosen(arguments.format) == Format::Table;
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
        let varying = (inputs.len()..).zip(&columns).filter_map(|(at, column)| {
            if let Column::Varying(one) = column { Some((at, *one)) } else { None }
        });
        Ok(Self {
            varying: varying.collect(),
            shape: Shape::new(names, arguments.format),
            columns,
            script: arguments.wording.script,
            inputs: inputs.len(),
            has_notes,
        })
    }

    /// Appends a row for each word that `sheet` has found, or else one with only the input.
    pub fn write<'a>(&self, inputs: &[impl AsRef<str>], answer: Answer<'a>, sheet: &mut Sheet<'a>) {
        let (Sheet { text, found, notes, .. }, Self { shape, script, .. }, frozen) =
            (sheet, self, answer.frozen);
        let start = text.len();
        inputs.iter().enumerate().for_each(|(at, cell)| shape.text_cell(at, text, cell.as_ref()));
        let input = start..text.len();
        if found.count() == 0 {
            (0..self.columns.len()).for_each(|at| shape.cell(self.inputs + at, text, |_| {}));
        }
        let mut form = 0..0;
        for number in 0..found.count() {
            if number > 0 {
                text.extend_from_within(input.clone());
            }
            let repeats_form = found.repeats_form(number);
            let (skeleton, own) = found.parts(number);
            if skeleton.ends.is_empty() {
                self.print(skeleton, answer);
            }
            // An unlisted root may be spelt like a listed one, and has not its gloss.
            if answer.is_unlisted || !self.has_notes {
                notes.clear()
            } else {
                frozen.find_notes(skeleton, own[0], notes)
            }
            let mut copied = 0;
            for (&(at, column), &end) in self.varying.iter().zip(&skeleton.ends) {
                if end > copied {
                    text.extend_from_slice(&skeleton.printed[std::mem::replace(&mut copied, end)..end]);
                }
                let start = text.len();
                if repeats_form && column == Varying::Own(1) {
                    text.extend_from_within(form.clone());
                    continue;
                }
                shape.cell(at, text, |text| match column {
                    Varying::Own(own_tape) => {
                        frozen.write(own[own_tape], frozen.own_tapes[own_tape], *script, text)
                    }
                    Varying::Note(wanted) => {
                        for (count, (_, note)) in notes.iter().filter(|(note, _)| *note == wanted).enumerate()
                        {
                            if count > 0 {
                                text.extend(b"; ");
                            }
                            if frozen.has_plain_notes {
                                text.extend_from_slice(note.as_bytes())
                            } else {
                                shape.append(text, note)
                            }
                        }
                    }
                });
                if column == Varying::Own(1) {
                    form = start..text.len();
                }
            }
            text.extend_from_slice(&skeleton.printed[copied..]);
        }
    }

    /// Prints the cells that depend on the skeleton alone, and marks where each other cell goes.
    fn print(
        &self,
        Skeleton { word, printed, ends, .. }: &mut Skeleton,
        Answer { frozen, is_unlisted }: Answer,
    ) {
        let (shape, vocabulary) = (&self.shape, frozen.vocabulary());
        for (at, column) in (self.inputs..).zip(&self.columns) {
            match *column {
                Column::Varying(_) => ends.push(printed.len()),
                Column::Field(Field::Tape(tape)) => {
                    shape.text_cell(at, printed, &frozen.text(word, tape, self.script))
                }
                Column::Field(Field::Feature(feature)) => shape.text_cell(
                    at,
                    printed,
                    vocabulary.features.value_name(feature, word.values[feature]),
                ),
                Column::Unimorph => shape.text_cell(at, printed, &vocabulary.unimorph_tags(&word.values)),
                Column::Unlisted => shape.text_cell(at, printed, if is_unlisted { "yes" } else { "" }),
            }
        }
    }
}
