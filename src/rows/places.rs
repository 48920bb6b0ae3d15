//! Where a word stands in running text.

use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PlaceColumn {
    Line,
    Start,
    End,
    File,
}

impl PlaceColumn {
    pub fn all(files: usize) -> &'static [Self] {
        if files > 1 {
            &[Self::Line, Self::Start, Self::End, Self::File]
        } else {
            &[Self::Line, Self::Start, Self::End]
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::Start => "start",
            Self::End => "end",
            Self::File => "file",
        }
    }
}

#[derive(Clone, Default)]
pub struct TextPlace {
    file: Option<Arc<str>>,
    /// The lines before the word's.
    lines: usize,
    /// The characters of that line before the word, and up to its end.
    start: usize,
    end: usize,
}

impl TextPlace {
    pub fn start_of(file: &str) -> Self {
        Self { file: Some(file.into()), ..Self::default() }
    }

    pub fn cell(&self, column: PlaceColumn) -> String {
        match column {
            PlaceColumn::Line => (self.lines + 1).to_string(),
            PlaceColumn::Start => self.start.to_string(),
            PlaceColumn::End => self.end.to_string(),
            PlaceColumn::File => self.file.as_deref().unwrap_or_default().to_owned(),
        }
    }

    /// Moves past `text`, and gives the places of `words`, which are parts of it in their order.
    pub fn pass(&mut self, text: &str, words: &[&str]) -> Vec<Self> {
        let mut places = Vec::with_capacity(words.len());
        let mut passed = 0;
        for word in words {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            self.advance(&text[passed..start]);
            places.push(Self { end: self.start + word.chars().count(), ..self.clone() });
            passed = start;
        }
        self.advance(&text[passed..]);
        places
    }

    fn advance(&mut self, text: &str) {
        for c in text.chars() {
            if c == '\n' {
                self.lines += 1;
                self.start = 0;
            } else {
                self.start += 1;
            }
        }
    }
}
