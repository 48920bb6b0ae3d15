//! Results as rows: the input's cells, then the form, the tapes, the features and the notes.

use super::templates::{RowTemplates, TemplateDraft, Templates};
use super::{PlaceColumn, RowBuffers, RowFormat, Style, TextPlace};
use crate::grammar::Script;
use crate::lookup::{Answer, Column, Frozen, Results, SymbolWord};

/// A cell that does not follow from a result's values.
#[derive(Clone, Copy)]
enum Varying {
    /// It follows from the inflection.
    OtherTape(usize),
    Gap(Gap),
}

/// One that does not follow from its inflection either.
#[derive(Clone, Copy)]
enum Gap {
    Form,
    /// This and the next two follow from the main tape and the entries, unless a word has a lemma of its own.
    MainTape,
    Lemma(usize),
    Note(usize),
    TextPlace(PlaceColumn),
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

pub struct Layout {
    pub format: RowFormat,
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
    /// Every cell that a result can have, for the library's own use.
    pub fn of_all_cells(frozen: &Frozen, script: Script) -> Self {
        Self::new(frozen, &[], Column::of_a_word(frozen), Vec::new(), Style::Cells, script)
    }

    /// A row has the `inputs`, then the `columns`, and then the `places` of a word in running text.
    pub fn new(
        frozen: &Frozen,
        inputs: &[String],
        columns: Vec<Column>,
        places: Vec<PlaceColumn>,
        style: Style,
        script: Script,
    ) -> Self {
        let mut names: Vec<String> =
            inputs.iter().cloned().chain(columns.iter().map(|column| column.name(frozen).into())).collect();
        let mut varying: Vec<Varying> =
            columns.iter().filter_map(|&column| Varying::of(column, frozen)).collect();
        for &place in &places {
            let is_taken = names.iter().any(|name| name == place.name());
            names.push(format!("{}{}", if is_taken { "text_" } else { "" }, place.name()));
            varying.push(Varying::Gap(Gap::TextPlace(place)));
        }
        Self {
            gaps: varying.iter().filter_map(Varying::gap).collect(),
            varying,
            places,
            format: RowFormat::new(names, style),
            columns,
            script,
            inputs: inputs.len(),
        }
    }

    /// Appends a row for each word that `buffers` have found, or else one with only the input.
    pub fn write(&self, inputs: &[impl AsRef<str>], answer: Answer, buffers: &mut RowBuffers) {
        let start = buffers.text.len();
        inputs
            .iter()
            .enumerate()
            .for_each(|(at, cell)| self.format.text_cell(at, &mut buffers.text, cell.as_ref()));
        self.complete(start, "", answer, buffers);
    }

    /// The same, where the text of `buffers` has the input's cells from `start` on. `word` is the one that was
    /// analysed, if any.
    pub fn complete(&self, start: usize, word: &str, answer: Answer, buffers: &mut RowBuffers) {
        let RowBuffers { text, found, lemmas, templates, place, .. } = buffers;
        let format = &self.format;
        let frozen = answer.frozen;
        let input = start..text.len();
        let RowTemplates { of_values, of_inflections, of_lexemes } =
            &mut templates[usize::from(answer.is_unlisted)];
        if found.count() == 0 {
            return self.write_empty_cells(place, text);
        }
        for number in 0..found.count() {
            let row_key = found.row_key(number);
            if number > 0 {
                text.extend_from_within(input.clone());
            }
            let mut template = of_inflections.get(row_key.fingerprints.inflection, |draft| {
                self.print_inflection(found, number, answer, of_values, draft);
            });
            let mut lexeme =
                of_lexemes.get(row_key.lexeme, |draft| self.print_lexeme(found, number, frozen, draft));
            for &column in &self.gaps {
                template.copy(text);
                let start = text.len();
                match column {
                    Gap::Lemma(_) if answer.is_unlisted || row_key.has_own_lemma => {
                        lexeme.skip();
                        format.append(
                            text,
                            &frozen.lemma_of_result(found, number, answer.is_unlisted, self.script, lemmas),
                        );
                    }
                    Gap::MainTape | Gap::Lemma(_) | Gap::Note(_) => {
                        lexeme.copy(text);
                        continue;
                    }
                    Gap::Form if row_key.is_as_typed && self.script == Script::Native => {
                        text.extend_from_slice(word.as_bytes());
                    }
                    Gap::Form => frozen.write_tape(found.path(number), frozen.form_tape(), self.script, text),
                    Gap::TextPlace(column) => format.append(text, &place.cell(column)),
                }
                format.escape_cell(start, text);
            }
            template.copy(text);
        }
    }

    fn write_empty_cells(&self, place: &TextPlace, text: &mut Vec<u8>) {
        (0..self.columns.len()).for_each(|at| self.format.text_cell(self.inputs + at, text, ""));
        for (at, &column) in (self.inputs + self.columns.len()..).zip(&self.places) {
            self.format.text_cell(at, text, &place.cell(column));
        }
    }

    /// Prints the cells of result `number` that follow from its main tape and its entries, each as a stretch.
    #[inline(never)]
    fn print_lexeme(
        &self,
        found: &Results,
        number: usize,
        frozen: &Frozen,
        TemplateDraft { text, gaps }: &mut TemplateDraft,
    ) {
        let entries = found.entries(number);
        let mut notes = Vec::new();
        entries.iter().for_each(|&entry| frozen.prefetch_notes(entry));
        for &column in &self.gaps {
            let start = text.len();
            match column {
                Gap::MainTape => frozen.write_tape(found.path(number), frozen.main_tape(), self.script, text),
                Gap::Lemma(note) if self.script != Script::Native => {
                    self.format.append(text, &frozen.note(entries, note, self.script));
                }
                Gap::Lemma(note) | Gap::Note(note) => {
                    frozen.find_note_bytes(entries, note, &mut notes);
                    self.write_notes(&notes, frozen, text);
                }
                Gap::Form | Gap::TextPlace(_) => continue,
            }
            self.format.escape_cell(start, text);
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
                self.format.append(text, &String::from_utf8_lossy(note));
            }
        }
    }

    /// Prints the cells that depend on the values of `word` alone, and leaves gaps for the others.
    #[cold]
    fn print_values(
        &self,
        word: &SymbolWord,
        answer: Answer,
        TemplateDraft { text, gaps }: &mut TemplateDraft,
    ) {
        for (at, &column) in (self.inputs..).zip(&self.columns) {
            self.format.cell(at, text, |text| match Varying::of(column, answer.frozen) {
                Some(_) => gaps.push(text.len()),
                None => self.format.append(text, &column.text(word, answer, self.script)),
            });
        }
        for at in 0..self.places.len() {
            self.format.cell(self.inputs + self.columns.len() + at, text, |text| gaps.push(text.len()));
        }
    }

    /// Prints the template of the values of result `number`, with its inflection's tapes in their gaps.
    #[cold]
    fn print_inflection(
        &self,
        found: &Results,
        number: usize,
        answer: Answer,
        templates: &mut Templates,
        draft: &mut TemplateDraft,
    ) {
        let frozen = answer.frozen;
        let mut of_values = templates.get(found.row_key(number).fingerprints.values, |draft| {
            self.print_values(&found.bare_word(number, frozen), answer, draft);
        });
        for column in &self.varying {
            of_values.copy(&mut draft.text);
            let start = draft.text.len();
            match *column {
                Varying::OtherTape(tape) => {
                    frozen.write_tape(found.path(number), tape, self.script, &mut draft.text);
                    self.format.escape_cell(start, &mut draft.text);
                }
                Varying::Gap(_) => draft.gaps.push(start),
            }
        }
        of_values.copy(&mut draft.text);
    }
}
