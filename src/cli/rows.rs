//! Results as rows: the input's cells, then the form, the tapes, the features and the notes.

use wazn::Script;
use wazn::internal::{Answer, Column, Extras, Frozen, Path, TapeTexts, Word, find_name, unknown};

use super::arguments::{Format, Rows};
use super::output::Shape;
use super::places::PlaceColumn;
use super::stream::Sheet;
use super::templates::{Draft, RowTemplates, Template};
use super::{Failure, Result};

/// A cell that does not follow from a result's values.
#[derive(Clone, Copy)]
enum Varying {
    Tape(usize),
    Note(usize),
    Place(PlaceColumn),
}

impl Varying {
    /// Its tape, unless that is the main one or the form's.
    fn skeleton_tape(self, frozen: &Frozen) -> Option<usize> {
        match self {
            Self::Tape(tape) if tape != frozen.main_tape() && tape != frozen.form_tape() => Some(tape),
            _ => None,
        }
    }

    fn of(column: Column, frozen: &Frozen) -> Option<Self> {
        match column {
            Column::Tape(tape) => Some(Self::Tape(tape)),
            Column::Form => Some(Self::Tape(frozen.vocabulary().form_tape())),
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
    /// Those of them that do not follow from a skeleton.
    gaps: Vec<Varying>,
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
            gaps: varying.iter().copied().filter(|column| column.skeleton_tape(frozen).is_none()).collect(),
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
        let Sheet { text, found, lemmas, notes, tapes, templates, place, .. } = sheet;
        let shape = &self.shape;
        let frozen = answer.frozen;
        let input = start..text.len();
        let RowTemplates { of_values, of_skeletons } = &mut templates[usize::from(answer.is_unlisted)];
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
            let finding = found.finding(number);
            let path = finding.path;
            let fingerprints = finding.fingerprints;
            finding.entries.iter().for_each(|&entry| frozen.prefetch_notes(entry));
            let mut template = of_skeletons.get(fingerprints.skeleton, |draft| {
                let print =
                    |draft: &mut Draft| self.print_values(&found.bare_word(number, frozen), answer, draft);
                tapes.assemble_others(path, frozen);
                self.print_skeleton(of_values.get(fingerprints.values, print), path, tapes, frozen, draft);
            });
            tapes.assemble_own(path, frozen);
            for &column in &self.gaps {
                template.copy(text);
                let start = text.len();
                match column {
                    Varying::Tape(tape) => {
                        tapes.write(path, tape, frozen, self.script, text);
                        shape.escape_cell(start, text);
                    }
                    Varying::Place(column) => {
                        shape.append(text, &place.cell(column));
                        shape.escape_cell(start, text);
                    }
                    Varying::Note(note)
                        if Some(note) == frozen.lemma_note()
                            && (answer.is_unlisted
                                || self.script != Script::Native
                                || finding.has_own_lemma) =>
                    {
                        let lemma =
                            frozen.lemma_of_result((found, number), answer.is_unlisted, self.script, lemmas);
                        shape.append(text, &lemma);
                        shape.escape_cell(start, text);
                    }
                    Varying::Note(note) => {
                        // `notes` still has the texts of the row before, which are mostly the same.
                        let wanted = Some((finding.entries, note));
                        if std::mem::replace(&mut noted, wanted) != wanted {
                            frozen.find_note_bytes(finding.entries, note, notes);
                        }
                        self.write_notes(notes, frozen, text);
                        shape.escape_cell(start, text);
                    }
                }
            }
            template.copy(text);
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

    /// Prints the template `of_values` with the skeleton's `tapes` of `path` in their gaps.
    #[cold]
    fn print_skeleton(
        &self,
        mut of_values: Template,
        path: Path,
        tapes: &mut TapeTexts,
        frozen: &Frozen,
        draft: &mut Draft,
    ) {
        for column in &self.varying {
            of_values.copy(&mut draft.text);
            let start = draft.text.len();
            match column.skeleton_tape(frozen) {
                Some(tape) => {
                    tapes.write(path, tape, frozen, self.script, &mut draft.text);
                    self.shape.escape_cell(start, &mut draft.text);
                }
                None => draft.gaps.push(start),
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
