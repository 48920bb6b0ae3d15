//! Results as text.

use std::fmt;
use std::sync::Arc;

use crate::rows::CELL_END;

/// One result of generation or analysis.
#[derive(Clone, PartialEq, Eq)]
pub struct Word {
    /// Its cells in UTF-8, with [`CELL_END`] between them. The first is the form.
    row: Box<[u8]>,
    names: Arc<[String]>,
    is_unlisted: bool,
}

fn text_of(cell: &[u8]) -> &str {
    str::from_utf8(cell).unwrap_or_default()
}

impl Word {
    #[inline]
    pub(super) fn new(row: &[u8], names: &Arc<[String]>, is_unlisted: bool) -> Self {
        Self { row: row.into(), names: Arc::clone(names), is_unlisted }
    }

    fn cells(&self) -> impl Iterator<Item = &[u8]> {
        self.row.split(|&byte| byte == CELL_END)
    }

    /// The fully pointed surface form, in NFC.
    pub fn form(&self) -> &str {
        self.cells().next().map_or("", text_of)
    }

    /// What the word has on a tape, for a feature or as a note, or its `lemma`, its `unimorph` tags,
    /// or the `spelling` rules by which it was read.
    pub fn get(&self, name: &str) -> Option<&str> {
        let cell = self.cells().nth(1 + self.names[1..].iter().position(|known| known == name)?)?;
        if cell.is_empty() { None } else { Some(text_of(cell)) }
    }

    /// All that [`Word::get`] can give, with the names.
    pub fn fields(&self) -> impl Iterator<Item = (&str, &str)> {
        self.columns().skip(1).filter(|(_, value)| !value.is_empty())
    }

    /// The same with the `form` first, and with the fields that are empty. All words of a machine have the same
    /// names here.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &str)> {
        self.names.iter().map(String::as_str).zip(self.cells().map(text_of))
    }

    /// Whether the word is a guess, from an entry that the lexicon lacks.
    pub fn is_unlisted(&self) -> bool {
        self.is_unlisted
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Word")
            .field("form", &self.form())
            .field("fields", &Vec::from_iter(self.fields()))
            .field("is_unlisted", &self.is_unlisted)
            .finish()
    }
}

/// The results of one query or word. It can be used as a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Words {
    words: Vec<Word>,
    is_capped: bool,
}

impl Words {
    pub(super) fn new(words: Vec<Word>, is_capped: bool) -> Self {
        Self { words, is_capped }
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
