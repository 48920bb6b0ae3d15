//! Results as rows: the input's cells, then the form, the tapes, the features and the notes.

use wazn::Script;
use wazn::internal::{Answer, Field, Frozen, Snippet, Word, find_name};

use super::arguments::Rows;
use super::output::Shape;
use super::stream::Sheet;
use super::{Failure, Result};

#[derive(Clone, Copy)]
enum Column {
    Field(Field),
    Note(usize),
    Unimorph,
    Unlisted,
}

pub struct Layout {
    pub shape: Shape,
    /// Those after the input's.
    columns: Vec<Column>,
    script: Script,
    /// The names of each feature's values.
    values: Vec<Vec<Snippet>>,
}

impl Layout {
    /// A column of the input is not given again.
    pub fn new(frozen: &Frozen, inputs: &[String], arguments: &Rows) -> Result<Self> {
        let vocabulary = frozen.vocabulary();
        if arguments.unimorph && vocabulary.unimorph.is_empty() {
            return Err(Failure::Input("this grammar has no `unimorph` statement".into()));
        }
        let form = ("form", Column::Field(Field::Tape(vocabulary.form_tape())));
        let fields = vocabulary.fields().map(|field| (vocabulary.field_name(field), Column::Field(field)));
        let notes =
            frozen.note_names().iter().enumerate().map(|(at, name)| (name.as_str(), Column::Note(at)));
        let tags = arguments.unimorph.then_some(("unimorph", Column::Unimorph));
        let all = [form]
            .into_iter()
            .chain(fields)
            .chain(notes)
            .chain(tags)
            .chain(arguments.wording.guess.then_some(("unlisted", Column::Unlisted)));
        let (names, columns): (Vec<&str>, _) =
            all.filter(|(name, _)| find_name(name, inputs.iter().map(String::as_str)).is_none()).unzip();
        let names = inputs.iter().cloned().chain(names.into_iter().map(String::from)).collect();
        let features = &vocabulary.features;
        let snippets = |at: usize| {
            (0..=features.0[at].values.len())
                .map(|value| Snippet::new(features.value_name(at, value as u8)))
                .collect()
        };
        Ok(Self {
            values: (0..features.count()).map(snippets).collect(),
            shape: Shape::new(names, arguments.format),
            columns,
            script: arguments.wording.script,
        })
    }

    /// Appends a row for each word that `sheet` has found, or else one with only the input.
    pub fn write<'a>(&self, inputs: &[impl AsRef<str>], answer: Answer<'a>, sheet: &mut Sheet<'a>) {
        let Sheet { text, found, notes, .. } = sheet;
        let start = text.len();
        inputs.iter().enumerate().for_each(|(at, cell)| self.shape.text_cell(at, text, cell.as_ref()));
        let input = start..text.len();
        if found.words().is_empty() {
            (0..self.columns.len()).for_each(|at| self.shape.cell(inputs.len() + at, text, |_| {}));
        }

        for (number, word) in found.words().iter().enumerate() {
            if number > 0 {
                text.extend_from_within(input.clone());
            }
            // An unlisted root may be spelt like a listed one, and has not its gloss.
            if answer.is_unlisted {
                notes.clear()
            } else {
                answer.frozen.find_notes(word, notes)
            }
            self.write_word(word, inputs.len(), answer, notes, text);
        }
    }

    fn write_word(
        &self,
        word: &Word,
        first: usize,
        Answer { frozen, is_unlisted }: Answer,
        notes: &[(usize, &str)],
        text: &mut Vec<u8>,
    ) {
        let (shape, vocabulary) = (&self.shape, frozen.vocabulary());
        for (at, column) in (first..).zip(&self.columns) {
            match *column {
                Column::Field(Field::Tape(tape)) => {
                    shape.cell(at, text, |text| frozen.write(word, tape, self.script, text))
                }
                Column::Field(Field::Feature(feature)) => {
                    let value = self.values[feature].get(word.values[feature] as usize);
                    shape.cell(at, text, |text| value.into_iter().for_each(|value| value.append_to(text)));
                }
                Column::Note(wanted) => shape.cell(at, text, |text| {
                    for (count, (_, note)) in notes.iter().filter(|(note, _)| *note == wanted).enumerate() {
                        if count > 0 {
                            text.extend(b"; ");
                        }
                        shape.append(text, note);
                    }
                }),
                Column::Unimorph => shape.text_cell(at, text, &vocabulary.unimorph_tags(&word.values)),
                Column::Unlisted => shape.text_cell(at, text, if is_unlisted { "yes" } else { "" }),
            }
        }
    }
}
