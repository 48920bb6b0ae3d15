//! Results as text.

use super::Answer;
use crate::grammar::{Field, Script};
use crate::lookup::Found;

/// One result of generation or analysis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    form: String,
    fields: Vec<(String, String)>,
    is_unlisted: bool,
}

impl Word {
    /// The fully pointed surface form, in NFC.
    pub fn form(&self) -> &str {
        &self.form
    }

    /// What the word has on a tape, for a feature or as a note, or its `unimorph` tags.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.fields().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// All that [`Word::get`] can give, with the names.
    pub fn fields(&self) -> impl Iterator<Item = (&str, &str)> {
        self.fields.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// Whether the word is a guess, from an entry that the lexicon lacks.
    pub fn is_unlisted(&self) -> bool {
        self.is_unlisted
    }
}

/// The results of one query or word. It can be used as a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Words {
    words: Vec<Word>,
    is_capped: bool,
}

impl Words {
    pub(super) fn new(found: &Found, Answer { frozen, is_unlisted }: Answer, script: Script) -> Self {
        let vocabulary = frozen.vocabulary();
        let word = |word: &crate::lookup::Word| {
            let value = |field| match field {
                Field::Tape(tape) => frozen.text(word, tape, script),
                Field::Feature(feature) => {
                    vocabulary.features.value_name(feature, word.values[feature]).to_owned()
                }
            };
            let notes = if is_unlisted { Vec::new() } else { frozen.note_texts(word) };
            let named =
                vocabulary.fields().map(|field| (vocabulary.field_name(field).to_owned(), value(field)));
            let tags = ("unimorph".to_owned(), vocabulary.unimorph_tags(&word.values));
            let all = named.chain(frozen.note_names().iter().cloned().zip(notes)).chain([tags]);
            let fields = all.filter(|(_, value)| !value.is_empty()).collect();
            Word { form: frozen.text(word, vocabulary.form_tape(), script), fields, is_unlisted }
        };
        Self { words: found.words(frozen).iter().map(word).collect(), is_capped: found.is_capped }
    }

    /// Whether there are more results than [`Limits::results`](crate::Limits::results) allows.
    pub fn is_capped(&self) -> bool {
        self.is_capped
    }
}

impl std::ops::Deref for Words {
    type Target = [Word];

    fn deref(&self) -> &[Word] {
        &self.words
    }
}

impl IntoIterator for Words {
    type Item = Word;
    type IntoIter = std::vec::IntoIter<Word>;

    fn into_iter(self) -> Self::IntoIter {
        self.words.into_iter()
    }
}

impl<'a> IntoIterator for &'a Words {
    type Item = &'a Word;
    type IntoIter = std::slice::Iter<'a, Word>;

    fn into_iter(self) -> Self::IntoIter {
        self.words.iter()
    }
}
