//! What a result shows, and in which order.
//!
//! Programs count columns, so those of a release keep their places. All that came later follow them.

use crate::grammar::{Field, LEMMA_FIELD, Script};
use crate::lookup::{Frozen, SymbolWord};

/// The machine that gave the results.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub frozen: &'a Frozen,
    pub is_unlisted: bool,
}

impl<'a> Answer<'a> {
    pub fn listed(frozen: &'a Frozen) -> Self {
        Self { frozen, is_unlisted: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Form,
    Tape(usize),
    Feature(usize),
    /// The lemma is one too.
    Note(usize),
    Unimorph,
    Unlisted,
    Spelling,
}

/// The columns that are only there on request.
#[derive(Clone, Copy)]
pub struct Extras {
    pub notes: bool,
    pub unimorph: bool,
    pub unlisted: bool,
    pub spelling: bool,
}

impl Column {
    pub fn all(frozen: &Frozen, extras: Extras) -> Vec<Self> {
        let vocabulary = frozen.vocabulary();
        let mut columns = vec![Self::Form];
        let mut later = Vec::from_iter(frozen.lemma_note().map(Self::Note));
        for field in vocabulary.shown_fields() {
            match field {
                Field::Feature(feature) if vocabulary.is_newcomer(field) => {
                    later.push(Self::Feature(feature))
                }
                Field::Feature(feature) => columns.push(Self::Feature(feature)),
                Field::Tape(tape) => columns.push(Self::Tape(tape)),
                Field::Lemma | Field::Sublexicon(_) => {}
            }
        }
        if extras.notes {
            columns.extend((0..frozen.note_names().len()).map(Self::Note));
        }
        if extras.unimorph {
            columns.push(Self::Unimorph);
        }
        if extras.unlisted {
            columns.push(Self::Unlisted);
        }
        if extras.spelling && frozen.has_spellings() {
            later.push(Self::Spelling);
        }
        for column in later {
            if columns.iter().all(|known| known.name(frozen) != column.name(frozen)) {
                columns.push(column);
            }
        }
        columns
    }

    /// Those of a result that the library hands out.
    pub fn of_a_word(frozen: &Frozen) -> Vec<Self> {
        let unimorph = !frozen.vocabulary().unimorph.is_empty();
        Self::all(frozen, Extras { notes: true, unimorph, unlisted: false, spelling: true })
    }

    pub fn name(self, frozen: &Frozen) -> &str {
        match self {
            Self::Form => "form",
            Self::Tape(tape) => &frozen.vocabulary().tapes[tape].name,
            Self::Feature(feature) => frozen.vocabulary().features.name(feature),
            Self::Note(note) => frozen.note_names().get(note).map_or(LEMMA_FIELD, String::as_str),
            Self::Unimorph => "unimorph",
            Self::Unlisted => "unlisted",
            Self::Spelling => "spelling",
        }
    }

    /// The cell of a `word` that `answer` has found.
    pub fn text(self, word: &SymbolWord, answer: Answer, script: Script) -> String {
        let frozen = answer.frozen;
        let vocabulary = frozen.vocabulary();
        match self {
            Self::Form => frozen.text(word, vocabulary.form_tape(), script),
            Self::Tape(tape) => frozen.text(word, tape, script),
            Self::Feature(feature) => vocabulary.features.value_name(feature, word.values[feature]).into(),
            Self::Note(note) if frozen.lemma_note() == Some(note) => {
                frozen.lemma(word, answer.is_unlisted, script)
            }
            Self::Note(note) => frozen.note(&word.entries, note, script),
            Self::Unimorph => vocabulary.unimorph_tags(&word.values),
            Self::Unlisted => if answer.is_unlisted { "yes" } else { "" }.into(),
            Self::Spelling => frozen.spelling_of(word),
        }
    }
}
