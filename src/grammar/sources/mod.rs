//! Gathering the files of a grammar, from disk or from those embedded in the library.

pub mod export;
pub mod include;
pub mod shipped;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::syntax::{self, Statement};
use crate::text::{Encoding, Report, SourceFile, TextFile, clean, is_direction_mark};

/// Begins the key of a shipped file that another grammar includes. Its path in the repository follows.
pub const SHIPPED: &str = "<shipped>/";

/// How files are read.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub limits: &'a Limits,
    pub encoding: Option<Encoding>,
}

impl Reading<'_> {
    pub fn file(self, path: &Path) -> Result<TextFile> {
        TextFile::read(path, self.encoding, self.limits.file_size)
    }
}

/// The text of everything that a grammar is made from. The first file is the grammar itself.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub files: Vec<SourceFile>,
    /// The lexica that were added from outside the grammar, as positions in `files`.
    pub added: Vec<usize>,
    /// The files that were read from disk.
    pub paths: Vec<PathBuf>,
    pub notices: Vec<Diagnostic>,
}

impl Sources {
    pub fn is_shipped(&self, file: usize) -> bool {
        shipped::text(&self.files[file].shown).is_some()
    }

    pub fn shipped(name: &str, reading: Reading) -> Result<Self> {
        Self::gather(&format!("{name}.wazn"), reading, |key| shipped::file(&beside("grammars/", key)))
    }

    /// The grammar in `bytes`, which were read from `path`, with the files that it names.
    pub fn on_disk(path: &Path, bytes: &[u8], reading: Reading) -> Result<Self> {
        let main = path.file_name().unwrap_or_default().to_string_lossy();
        Self::gather(&main, reading, |key| {
            if key != main {
                return reading.file(&path.with_file_name(key));
            }
            let file = TextFile::decode(path.display().to_string(), bytes, reading.encoding)?;
            Ok(TextFile { path: Some(path.to_owned()), ..file })
        })
    }

    /// A grammar from texts in memory, the first of which is the grammar file.
    pub fn in_memory(files: &[(&str, &str)], reading: Reading) -> Result<Self> {
        Self::gather(files.first().map_or("", |(name, _)| name), reading, |key| {
            let found = files.iter().find(|(name, _)| *name == key);
            let (_, text) =
                found.ok_or_else(|| Error::new(ErrorKind::Io, format!("no text is given for {key}")))?;
            TextFile::decode(key.to_owned(), text.as_bytes(), reading.encoding)
        })
    }

    pub fn add_lexicon(&mut self, path: &Path, reading: Reading) -> Result<()> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let key = format!("added {}: {name}", self.added.len() + 1);
        let file = reading.file(path)?;
        self.added.push(self.files.len());
        self.push(key, file, without_direction_marks);
        Ok(())
    }

    /// The file that `written`, in file number `from`, refers to.
    pub fn resolve(&self, from: usize, written: &str) -> Option<usize> {
        let keys = [beside(&self.files[from].key, written), shipped_key(written)];
        keys.iter().find_map(|key| self.files.iter().position(|file| file.key == *key))
    }

    fn gather(main: &str, reading: Reading, read: impl Fn(&str) -> Result<TextFile>) -> Result<Self> {
        let mut sources = Self::default();
        sources.push(main.to_owned(), read(main)?, cleaned);
        let mut failures = Vec::new();
        let mut unread = VecDeque::from([0]);
        while let Some(grammar) = unread.pop_front() {
            // Mistakes of syntax are reported when the grammar is built.
            let unheard = Report::new(&sources.files);
            for statement in syntax::statements_with_paths(grammar, reading.limits.nesting, &unheard) {
                let Some(path) = statement.path() else { continue };
                let is_include = matches!(statement, Statement::Include(_));
                let key = if is_include && !path.value.contains(['.', '/', '\\']) {
                    shipped_key(&path.value)
                } else {
                    beside(&sources.files[grammar].key, &path.value)
                };
                if sources.files.iter().any(|file| file.key == key) {
                    continue;
                }
                match key.strip_prefix(SHIPPED).map_or_else(|| read(&key), shipped::file) {
                    Ok(file) if matches!(statement, Statement::Lexicon(_)) => {
                        sources.push(key, file, without_direction_marks)
                    }
                    Ok(file) => {
                        if is_include {
                            unread.push_back(sources.files.len());
                        }
                        sources.push(key, file, cleaned);
                    }
                    Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                    Err(error) => failures.push((path.span, error)),
                }
            }
        }
        let report = Report::new(&sources.files);
        for (span, error) in &failures {
            report.error_with(*span, error.cause().message(), error.cause().remedy());
        }
        report.finish_after(&sources.notices)?;
        Ok(sources)
    }

    fn push(&mut self, key: String, file: TextFile, tidy: fn(String) -> String) {
        self.notices.extend(file.note);
        self.paths.extend(file.path);
        self.files.push(SourceFile { key, shown: file.shown, text: tidy(file.text) });
    }
}

fn shipped_key(name: &str) -> String {
    format!("{SHIPPED}grammars/{name}.wazn")
}

fn cleaned(text: String) -> String {
    clean(&text).into_owned()
}

/// A lexicon is not cleaned as a whole, since a gloss may need its joiners.
fn without_direction_marks(text: String) -> String {
    // Nearly no lexicon has any, and decoding all of one would double the time of a call with the cache.
    let bytes = text.as_bytes();
    let is_unwanted = |at: usize| text[at..].starts_with(|c| is_direction_mark(c) || c == '\u{A0}');
    let has_arabic_mark = memchr::memmem::find(bytes, "\u{61C}".as_bytes()).is_some();
    if !has_arabic_mark && !memchr::memchr3_iter(0xC2, 0xE2, 0xEF, bytes).any(is_unwanted) {
        return text;
    }
    text.replace(is_direction_mark, "").replace('\u{A0}', " ")
}

/// The path `written`, taken from the folder of `file`.
pub fn beside(file: &str, written: &str) -> String {
    if Path::new(written).is_absolute() {
        return written.to_owned();
    }
    let mut parts: Vec<&str> = file.split('/').collect();
    parts.pop();
    for part in written.split(['/', '\\']).filter(|part| !matches!(*part, "." | "")) {
        if part == ".." && parts.last().is_some_and(|last| *last != "..") {
            parts.pop();
        } else {
            parts.push(part);
        }
    }
    parts.join("/")
}
