//! Results as rows: the input's cells, then the form, the tapes, the features and the notes.

use wazn::Script;
use wazn::internal::{Answer, Column, Extras, Found, Frozen, Word, find_name, unknown};

use super::arguments::{Format, Rows};
use super::output::Shape;
use super::places::{Place, PlaceColumn};
use super::stream::Sheet;
use super::templates::{Draft, RowTemplates, Templates};
use super::{Failure, Result};

/// A cell that does not follow from a result's values.
#[derive(Clone, Copy)]
enum Varying {
    /// It follows from the skeleton.
    OtherTape(usize),
    Gap(Gap),
}

/// One that does not follow from its skeleton either.
#[derive(Clone, Copy)]
enum Gap {
    Form,
    /// This and the next two follow from the main tape and the entries, unless a word has a lemma of its own.
    MainTape,
    Lemma(usize),
    Note(usize),
    Place(PlaceColumn),
}

impl Varying {
    fn of(column: Column, frozen: &Frozen) -> Option<Self> {
        let gap = match column {
            Column::Form => Gap::Form,
            Column::Tape(tape) if tape == frozen.form_tape() => Gap::Form,
            Column::Tape(tape) if tape == frozen.main_tape() => Gap::MainTape,
            Column::Tape(tape) => return Some(Self::OtherTape(tape)),
            Column::Note(note) if Some(note) == frozen.lemma_note() => Gap::Lemma(note),
            Column::Note(note) => Gap::Note(note),
            _ => return None,
        };
        Some(Self::Gap(gap))
    }

    fn gap(&self) -> Option<Gap> {
        match *self {
            Self::OtherTape(_) => None,
            Self::Gap(gap) => Some(gap),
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
    gaps: Vec<Gap>,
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
            varying.push(Varying::Gap(Gap::Place(place)));
        }
        Ok(Self {
            gaps: varying.iter().filter_map(Varying::gap).collect(),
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
        self.complete(start, "", answer, sheet);
    }

    /// The same, where the text of `sheet` has the input's cells from `start` on. `word` is the one that was
    /// analysed, if any.
    pub fn complete<'a>(&self, start: usize, word: &str, answer: Answer<'a>, sheet: &mut Sheet<'a>) {
        let Sheet { text, found, lemmas, notes, templates, place, .. } = sheet;
        let shape = &self.shape;
        let frozen = answer.frozen;
        let input = start..text.len();
        let RowTemplates { of_values, of_skeletons, of_lexemes } =
            &mut templates[usize::from(answer.is_unlisted)];
        if found.count() == 0 {
            return self.write_empty_cells(place, text);
        }
        for number in 0..found.count() {
            let finding = found.finding(number);
            if number > 0 {
                text.extend_from_within(input.clone());
            }
            let mut template = of_skeletons.get(finding.fingerprints.skeleton, |draft| {
                self.print_skeleton(found, number, answer, of_values, draft);
            });
            let mut lexeme = of_lexemes
                .get(finding.lexeme, |draft| self.print_lexeme(found, number, frozen, notes, draft));
            for &column in &self.gaps {
                template.copy(text);
                let start = text.len();
                match column {
                    Gap::Lemma(_) if answer.is_unlisted || finding.has_own_lemma => {
                        lexeme.skip();
                        shape.append(
                            text,
                            &frozen.lemma_of_result(found, number, answer.is_unlisted, self.script, lemmas),
                        );
                    }
                    Gap::MainTape | Gap::Lemma(_) | Gap::Note(_) => {
                        lexeme.copy(text);
                        continue;
                    }
                    Gap::Form if finding.is_as_typed && self.script == Script::Native => {
                        text.extend_from_slice(word.as_bytes());
                    }
                    Gap::Form => frozen.write_tape(found.path(number), frozen.form_tape(), self.script, text),
                    Gap::Place(column) => shape.append(text, &place.cell(column)),
                }
                shape.escape_cell(start, text);
            }
            template.copy(text);
        }
    }

    fn write_empty_cells(&self, place: &Place, text: &mut Vec<u8>) {
        (0..self.columns.len()).for_each(|at| self.shape.text_cell(self.inputs + at, text, ""));
        for (at, &column) in (self.inputs + self.columns.len()..).zip(&self.places) {
            self.shape.text_cell(at, text, &place.cell(column));
        }
    }

    /// Prints the cells of result `number` that follow from its main tape and its entries, each as a stretch.
    #[inline(never)]
    fn print_lexeme<'a>(
        &self,
        found: &Found,
        number: usize,
        frozen: &'a Frozen,
        notes: &mut Vec<&'a [u8]>,
        Draft { text, gaps }: &mut Draft,
    ) {
        let entries = found.entries(number);
        entries.iter().for_each(|&entry| frozen.prefetch_notes(entry));
        for &column in &self.gaps {
            let start = text.len();
            match column {
                Gap::MainTape => frozen.write_tape(found.path(number), frozen.main_tape(), self.script, text),
                Gap::Lemma(note) if self.script != Script::Native => {
                    self.shape.append(text, &frozen.note(entries, note, self.script));
                }
                Gap::Lemma(note) | Gap::Note(note) => {
                    frozen.find_note_bytes(entries, note, notes);
                    self.write_notes(notes, frozen, text);
                }
                Gap::Form | Gap::Place(_) => continue,
            }
            self.shape.escape_cell(start, text);
            gaps.push(text.len());
        }
    }

    fn write_notes(&self, notes: &[&[u8]], frozen: &Frozen, text: &mut Vec<u8>) {
        for (count, note) in notes.iter().enumerate() {
            if count > 0 {
                text.extend(b"; ");
            }
            if frozen.has_plain_notes() {
                text.extend_from_slice(note);
            } else {
                self.shape.append(text, &String::from_utf8_lossy(note));
            }
        }
    }

    /// Prints the cells that depend on the values of `word` alone, and leaves gaps for the others.
    #[cold]
    fn print_values(&self, word: &Word, answer: Answer, Draft { text, gaps }: &mut Draft) {
        for (at, &column) in (self.inputs..).zip(&self.columns) {
            self.shape.cell(at, text, |text| match Varying::of(column, answer.frozen) {
                Some(_) => gaps.push(text.len()),
                None => self.shape.append(text, &column.text(word, answer, self.script)),
            });
        }
        for at in 0..self.places.len() {
            self.shape.cell(self.inputs + self.columns.len() + at, text, |text| gaps.push(text.len()));
        }
    }

    /// Prints the template of the values of result `number`, with its skeleton's tapes in their gaps.
    #[cold]
    fn print_skeleton(
        &self,
        found: &Found,
        number: usize,
        answer: Answer,
        templates: &mut Templates,
        draft: &mut Draft,
    ) {
        let frozen = answer.frozen;
        let mut of_values = templates.get(found.finding(number).fingerprints.values, |draft| {
            self.print_values(&found.bare_word(number, frozen), answer, draft);
        });
        for column in &self.varying {
            of_values.copy(&mut draft.text);
            let start = draft.text.len();
            match *column {
                Varying::OtherTape(tape) => {
                    frozen.write_tape(found.path(number), tape, self.script, &mut draft.text);
                    self.shape.escape_cell(start, &mut draft.text);
                }
                Varying::Gap(_) => draft.gaps.push(start),
            }
        }
        of_values.copy(&mut draft.text);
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
