//! Results as rows: the input's cells, then the form, the tapes, the features and the notes.

use wazn::Script;
use wazn::internal::{Answer, Column, Extras, Frozen, Word, find_name, unknown};

use super::arguments::{Format, Rows};
use super::output::Shape;
use super::places::PlaceColumn;
use super::stream::Sheet;
use super::{Failure, Result};

/// A cell that is no part of a result's skeleton.
#[derive(Clone, Copy)]
enum Varying {
    /// The main tape, or with 1 the form.
    Own(usize),
    Note(usize),
    Place(PlaceColumn),
}

impl Varying {
    fn of(column: Column, frozen: &Frozen) -> Option<Self> {
        match column {
            Column::Tape(tape) if tape == frozen.own_tapes[0] => Some(Self::Own(0)),
            Column::Form => Some(Self::Own(1)),
            Column::Note(note) => Some(Self::Note(note)),
            _ => None,
        }
    }
}

/// What the rows answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Generation,
    Analysis,
    /// The rows end in these columns.
    RunningText(&'static [PlaceColumn]),
}

pub struct Layout {
    pub shape: Shape,
    /// Those after the input's.
    columns: Vec<Column>,
    script: Script,
    /// How many columns the input has.
    inputs: usize,
    varying: Vec<Varying>,
    places: Vec<PlaceColumn>,
}

impl Layout {
    /// A column of the input is not given again.
    pub fn new(
        frozen: &Frozen,
        task: Task,
        inputs: &[String],
        format: Option<Format>,
        arguments: &Rows,
    ) -> Result<Self> {
        if arguments.unimorph && frozen.vocabulary().unimorph.is_empty() {
            return Err(Failure::Input("this grammar has no `unimorph` statement".into()));
        }
        let format = Format::chosen(format);
        let extras = Extras {
            notes: arguments.notes || format == Format::Table || !arguments.columns.is_empty(),
            unimorph: arguments.unimorph,
            unlisted: arguments.wording.guess,
            spelling: task != Task::Generation,
        };
        let mut columns = Column::all(frozen, extras);
        columns.retain(|column| find_name(column.name(frozen), inputs.iter().map(String::as_str)).is_none());
        let mut places = if let Task::RunningText(places) = task { places.to_vec() } else { Vec::new() };
        if !arguments.columns.is_empty() {
            columns = chosen(&arguments.columns, &columns, inputs, &places, frozen)?;
            places.retain(|place| arguments.columns.iter().any(|name| name.trim() == place.name()));
        }
        let mut names: Vec<String> =
            inputs.iter().cloned().chain(columns.iter().map(|column| column.name(frozen).into())).collect();
        let mut varying: Vec<Varying> =
            columns.iter().filter_map(|&column| Varying::of(column, frozen)).collect();
        for &place in &places {
            let is_taken = names.iter().any(|name| name == place.name());
            names.push(format!("{}{}", if is_taken { "text_" } else { "" }, place.name()));
            varying.push(Varying::Place(place));
        }
        Ok(Self {
            varying,
            places,
            shape: Shape::new(names, format),
            columns,
            script: frozen.vocabulary().find_script(&arguments.wording.script).map_err(Failure::Input)?,
            inputs: inputs.len(),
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
        let Sheet { text, found, notes, templates, place, .. } = sheet;
        let shape = &self.shape;
        let frozen = answer.frozen;
        let input = start..text.len();
        // Where the row before has its main tape and its form, and which stem those are of.
        let mut written = [0..0, 0..0];
        let mut stem = None;
        let mut noted = None;
        if found.count() == 0 {
            (0..self.columns.len()).for_each(|at| shape.text_cell(self.inputs + at, text, ""));
            for (at, &column) in (self.inputs + self.columns.len()..).zip(&self.places) {
                shape.text_cell(at, text, &place.cell(column));
            }
        }
        for number in 0..found.count() {
            if number > 0 {
                text.extend_from_within(input.clone());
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
                    Varying::Place(column) => {
                        shape.append(text, &place.cell(column));
                        shape.escape_cell(start, text);
                    }
                    Varying::Note(note)
                        if answer.is_unlisted
                            || self.script != Script::Native
                            || found.has_own_lemma(number) && Some(note) == frozen.lemma_note() =>
                    {
                        shape.append(
                            text,
                            &Column::Note(note).text(&found.word(number, frozen), answer, self.script),
                        );
                        shape.escape_cell(start, text);
                    }
                    Varying::Note(note) => {
                        // `notes` still has the texts of the row before, which are mostly the same.
                        let wanted = Some((found.entries(number), note));
                        if std::mem::replace(&mut noted, wanted) != wanted {
                            frozen.find_notes(found.entries(number), note, notes);
                        }
                        self.write_notes(notes, frozen, text);
                        shape.escape_cell(start, text);
                    }
                }
            }
            template.copy(text);
        }
    }

    fn write_notes(&self, notes: &[&str], frozen: &Frozen, text: &mut Vec<u8>) {
        for (count, note) in notes.iter().enumerate() {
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
    fn print(&self, skeleton: &Word, answer: Answer) -> (Vec<u8>, Vec<usize>) {
        let mut text = Vec::new();
        let mut gaps = Vec::new();
        for (at, &column) in (self.inputs..).zip(&self.columns) {
            self.shape.cell(at, &mut text, |text| match Varying::of(column, answer.frozen) {
                Some(_) => gaps.push(text.len()),
                None => self.shape.append(text, &column.text(skeleton, answer, self.script)),
            });
        }
        for at in 0..self.places.len() {
            self.shape.cell(self.inputs + self.columns.len() + at, &mut text, |text| gaps.push(text.len()));
        }
        (text, gaps)
    }
}

/// Those of `columns` that are `wanted`, in that order. The other names are those of `inputs` and `places`.
fn chosen(
    wanted: &[String],
    columns: &[Column],
    inputs: &[String],
    places: &[PlaceColumn],
    frozen: &Frozen,
) -> Result<Vec<Column>> {
    let own = columns.iter().map(|column| column.name(frozen));
    let names = own.chain(inputs.iter().map(String::as_str)).chain(places.iter().map(|place| place.name()));
    let mut chosen = Vec::new();
    for name in wanted {
        let at = find_name(name.trim(), names.clone()).ok_or_else(|| {
            let cause = match name.trim() {
                "line" | "start" | "end" => format!("the column `{name}` comes with --text"),
                "file" => "the column `file` comes with --text and several of --file".into(),
                "unimorph" => "the column `unimorph` comes with --unimorph".into(),
                "unlisted" => "the column `unlisted` comes with --guess".into(),
                _ => unknown("column", name, names.clone()),
            };
            Failure::Input(cause)
        })?;
        if let Some(column) = columns.get(at)
            && !chosen.contains(column)
        {
            chosen.push(*column);
        }
    }
    Ok(chosen)
}
