//! Errors and warnings, with their places.

use std::fmt;

use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

pub type Result<T> = std::result::Result<T, Error>;

/// What kind of input was at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// A grammar, lexicon or table has a mistake.
    Source,
    /// A query names something that the grammar lacks.
    Query,
    /// One of the [`Limits`](crate::Limits) was passed.
    Limit,
    /// A compiled file is damaged, or newer than this library.
    CompiledFile,
}

/// A failure, with every mistake that was found. Displaying it shows them all.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// What kind of input was at fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The mistakes: at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn many(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Self {
        Self { kind, diagnostics }
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::many(kind, vec![Diagnostic::error(message)])
    }

    pub(crate) fn io(action: &str, path: &std::path::Path, cause: &std::io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {action} {}: {cause}", path.display()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// One error, warning or note. Displaying it shows the line with a caret.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) place: Option<Place>,
}

/// A line of a file, cut around the part at fault.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub before: String,
    pub marked: String,
    pub after: String,
}

impl Diagnostic {
    /// The cause, in words.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether this warns of a likely mistake, and is neither an error nor a mere note.
    pub fn is_warning(&self) -> bool {
        self.severity == Severity::Warning
    }

    /// The file, and the line and column counted from 1, if the cause has a place.
    pub fn location(&self) -> Option<(&str, usize, usize)> {
        self.place.as_ref().map(|place| (place.file.as_str(), place.line, place.column))
    }

    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), place: None }
    }

    pub(crate) fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        };
        write!(f, "{severity}: {}", self.message)?;
        let Some(Place { file, line, column, before, marked, after }) = &self.place else {
            return Ok(());
        };
        let gutter = " ".repeat(line.to_string().len());
        write!(f, "\n{gutter}--> {file}:{line}:{column}\n{line} | {before}{marked}{after}")?;
        write!(f, "\n{gutter} | {}{}", " ".repeat(before.width()), "^".repeat(marked.width().max(1)))
    }
}
