//! Errors and warnings, with their places.

use std::fmt;

use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

use crate::limits::Limit;

/// What the library's calls give.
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
    /// The caller has set the flag that it gave as [`Options::interrupt`](crate::Options::interrupt).
    Interrupted,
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

    pub(crate) fn with_remedy(mut self, remedy: Remedy) -> Self {
        self.diagnostics[0].remedy = Some(remedy);
        self
    }

    pub(crate) fn past_limit(limit: Limit, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message).with_remedy(Remedy::Raise(limit))
    }

    /// The first mistake.
    pub(crate) fn cause(&self) -> &Diagnostic {
        &self.diagnostics[0]
    }

    pub(crate) fn io(action: &str, path: &std::path::Path, cause: &std::io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {action} {}: {cause}", path.display()))
    }
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Severity {
    /// Something could not be done.
    Error,
    /// It was done, but is likely to be a mistake.
    Warning,
    /// Something that the user may want to know.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

/// A setting that may help. Messages name none, so that each program can put it in its own words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Remedy {
    /// Raise this one of the [`Limits`](crate::Limits).
    Raise(Limit),
    /// Set [`Options::encoding`](crate::Options::encoding).
    NameEncoding,
    /// Put the file into [`Options::lexica`](crate::Options::lexica).
    AddAsLexicon,
    /// Compile with [`Construction::Gerdemann`](crate::Construction::Gerdemann).
    UseGerdemann,
    /// Turn on [`Machine::with_guessing`](crate::Machine::with_guessing).
    Guess,
    /// Turn off [`Machine::with_strict_spelling`](crate::Machine::with_strict_spelling).
    AllowOtherSpellings,
    /// Turn off [`Machine::with_exact_points`](crate::Machine::with_exact_points).
    AllowMissingPoints,
    /// Set [`TableWriter::running_text`](crate::table::TableWriter::running_text).
    ReadRunningText,
    /// Use [`Workbench::rule_to_dot`](crate::Workbench::rule_to_dot).
    DrawOneRule,
}

/// One error, warning or note. Displaying it shows the line with a caret.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) place: Option<Place>,
    pub(crate) remedy: Option<Remedy>,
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

    /// Whether this is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The setting that may help, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }

    /// Whether this warns of a likely mistake, and is neither an error nor a mere note.
    pub fn is_warning(&self) -> bool {
        self.severity == Severity::Warning
    }

    /// The file, and the line and column counted from 1, if the cause has a place.
    pub fn location(&self) -> Option<(&str, usize, usize)> {
        self.place.as_ref().map(|place| (place.file.as_str(), place.line, place.column))
    }

    /// The line of that place in three parts: before the fault, the fault, and after it. A long line is cut.
    pub fn quotation(&self) -> Option<[&str; 3]> {
        self.place.as_ref().map(|place| [&*place.before, &*place.marked, &*place.after])
    }

    /// Three lines that show the place: its file, the line there, and carets under the part at fault.
    pub fn excerpt(&self) -> Option<String> {
        let Place { file, line, column, before, marked, after } = self.place.as_ref()?;
        let gutter = " ".repeat(line.to_string().len());
        let carets = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
        Some(format!(
            "{gutter}--> {file}:{line}:{column}\n{line} | {before}{marked}{after}\n{gutter} | {carets}"
        ))
    }

    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), place: None, remedy: None }
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub(crate) fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    pub(crate) fn with_remedy(self, remedy: impl Into<Option<Remedy>>) -> Self {
        Self { remedy: remedy.into(), ..self }
    }

    /// The same with `start` before its message.
    pub(crate) fn after(self, start: &str) -> Self {
        Self { message: format!("{start}{}", self.message), ..self }
    }

    /// The warning that only so many results of `what` are `shown`.
    pub(crate) fn capped(what: &str, shown: usize) -> Self {
        Self::warning(format!(
            "{what} has too many results, perhaps infinitely many, and is capped at {shown}"
        ))
        .with_remedy(Remedy::Raise(Limit::Results(shown)))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.severity, self.message)?;
        match self.excerpt() {
            Some(excerpt) => write!(f, "\n{excerpt}"),
            None => Ok(()),
        }
    }
}
