//! Where words, text or queries come from.

use std::io::Read;
use std::path::PathBuf;

use super::notices::Notifier;
use crate::api::Options;
use crate::error::Result;
use crate::text::Lines;

/// Text in any encoding that wazn reads, or a workbook. It is answered line by line as it arrives.
pub struct Input(pub(super) Origin);

pub(super) enum Origin {
    File(PathBuf),
    Stream { name: String, reader: Box<dyn Read> },
    Words(Vec<String>),
}

impl Input {
    /// It is opened when its turn comes. `verbs.xlsx#Weak` is one sheet of a workbook.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self(Origin::File(path.into()))
    }

    /// Messages call it by its `name`.
    pub fn stream(name: impl Into<String>, reader: impl Read + 'static) -> Self {
        Self(Origin::Stream { name: name.into(), reader: Box::new(reader) })
    }

    /// Each is one word, even if it holds a space. As running text, they are joined by spaces.
    pub fn words(words: Vec<String>) -> Self {
        Self(Origin::Words(words))
    }
}

impl Origin {
    pub fn open(self, options: &Options) -> Result<OpenInput> {
        let Options { encoding, ref limits, .. } = *options;
        let lines = match self {
            Self::File(path) => Lines::open(&path, encoding, limits.file_size)?,
            Self::Stream { name, reader } => Lines::new(reader, name, encoding, limits.file_size),
            Self::Words(words) => {
                let reader = Box::new(std::io::Cursor::new(words.join(" ")));
                Lines::new(reader, "the words".into(), None, limits.file_size)
            }
        };
        Ok(OpenInput { lines })
    }
}

pub struct OpenInput {
    lines: Lines,
}

impl OpenInput {
    pub fn name(&self) -> &str {
        &self.lines.name
    }

    /// The next whole lines, or with `at_spaces` whole words.
    pub fn next_run(&mut self, at_spaces: bool, notifier: &Notifier) -> Result<Option<String>> {
        let run = self.lines.next_run(at_spaces)?;
        self.lines.notes.drain(..).for_each(|note| notifier.say(note));
        Ok(run)
    }
}
