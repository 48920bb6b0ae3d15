//! Results as text.

use super::{Answer, Column, Extras};
use crate::grammar::Script;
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

    /// What the word has on a tape, for a feature or as a note, or its `lemma`, its `unimorph` tags,
    /// or the `spelling` rules by which it was read.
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
    pub(super) fn new(found: &Found, answer: Answer, script: Script) -> Self {
        let columns = Column::all(
            answer.frozen,
            Extras { notes: true, unimorph: true, unlisted: false, spelling: true },
        );
        let word = |word: &crate::lookup::Word| {
            let cells = columns
                .iter()
                .filter(|&&column| column != Column::Form)
                .map(|column| (column, column.text(word, answer, script)));
            let fields = cells
                .filter(|(_, text)| !text.is_empty())
                .map(|(column, text)| (column.name(answer.frozen).to_owned(), text));
            Word {
                form: Column::Form.text(word, answer, script),
                fields: fields.collect(),
                is_unlisted: answer.is_unlisted,
            }
        };
        Self { words: found.words(answer.frozen).iter().map(word).collect(), is_capped: found.is_capped() }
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
