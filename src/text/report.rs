//! Source files, places in them, and the gathering of all their mistakes in one run.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::errors::{Errors, Group};
use super::printable;
use crate::error::{Diagnostic, Error, ErrorKind, Place, Remedy, Result, Severity};
use crate::limits::Limit;

/// The further places of one mistake that are listed.
const MOST_LISTED: usize = 4;
/// Characters quoted on each side of a fault.
const MARGIN: usize = 80;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SourceFile {
    /// How the other files refer to this one. It holds nothing of the machine that it was read on.
    pub key: String,
    /// The path as the user knows it.
    #[serde(skip)]
    pub shown: String,
    #[serde(skip)]
    pub text: String,
}

/// Bytes of one source file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// For what concerns a grammar as a whole.
    pub const NOWHERE: Self = Self { file: usize::MAX, start: 0, end: 0 };
    pub fn new(file: usize, range: Range<usize>) -> Self {
        Self { file, start: range.start, end: range.end }
    }

    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

pub struct Report<'a> {
    pub files: &'a [SourceFile],
    found: RefCell<Gathered>,
}

#[derive(Default)]
struct Gathered {
    errors: Errors,
    withholds: bool,
    passed_limit: bool,
    /// By message.
    remedies: HashMap<String, Remedy>,
    notices: Vec<Diagnostic>,
}

impl<'a> Report<'a> {
    pub fn new(files: &'a [SourceFile]) -> Self {
        Self { files, found: RefCell::default() }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) {
        let mut found = self.found.borrow_mut();
        if !found.withholds {
            found.errors.add(span, message.into());
        }
    }

    /// Follows an error that has lost declarations: whatever uses them would only echo it.
    pub fn withhold_further_errors(&self) {
        let mut found = self.found.borrow_mut();
        found.withholds = !found.errors.is_empty();
    }

    /// Records the error of `outcome`, if it is one.
    pub fn accept<T>(&self, span: Span, outcome: std::result::Result<T, String>) -> Option<T> {
        outcome.map_err(|message| self.error(span, message)).ok()
    }

    /// Records an error where a value was wanted.
    pub fn fail<T>(&self, span: Span, message: impl Into<String>) -> Option<T> {
        self.accept(span, Err(message.into()))
    }

    pub fn error_with(&self, span: Span, message: &str, remedy: Option<Remedy>) {
        if let Some(remedy) = remedy {
            self.found.borrow_mut().remedies.insert(message.into(), remedy);
        }
        self.error(span, message);
    }

    /// For a limit that is fixed.
    pub fn past_limit<T>(&self, span: Span, message: impl Into<String>) -> Option<T> {
        self.found.borrow_mut().passed_limit = true;
        self.fail(span, message)
    }

    pub fn past_raisable_limit(&self, span: Span, limit: Limit, message: &str) {
        self.found.borrow_mut().passed_limit = true;
        self.error_with(span, message, Some(Remedy::Raise(limit)));
    }

    pub fn note(&self, message: impl Into<String>) {
        self.found.borrow_mut().notices.push(Diagnostic::note(message));
    }

    /// Warns at the first place that has this `message`.
    pub fn warn(&self, span: Span, message: &str) {
        let is_new = self.found.borrow().notices.iter().all(|notice| notice.message != message);
        if is_new {
            let warning = self.locate(Severity::Warning, span, message.into());
            self.found.borrow_mut().notices.push(warning);
        }
    }

    /// The warnings and notes, unless there were errors.
    pub fn finish(&self) -> Result<Vec<Diagnostic>> {
        let found = self.found.take();
        if found.errors.is_empty() {
            return Ok(found.notices);
        }
        let (groups, unshown) = found.errors.grouped();
        let located = groups.into_iter().map(|group| {
            let remedy = found.remedies.get(&group.message).copied();
            self.summed_up(group).with_remedy(remedy)
        });
        let rest = (unshown > 0).then(|| Diagnostic::note(format!("{unshown} more errors")));
        let kind = if found.passed_limit { ErrorKind::Limit } else { ErrorKind::Source };
        Err(Error::many(kind, located.chain(rest).collect()))
    }

    fn summed_up(&self, Group { mut message, places, is_mixed }: Group) -> Diagnostic {
        let others = &places[1..];
        if !others.is_empty() {
            let located =
                others.iter().filter_map(|&span| self.locate(Severity::Note, span, String::new()).place);
            let listed: Vec<String> = located
                .take(MOST_LISTED)
                .map(|at| format!("{}:{}:{}", at.file, at.line, at.column))
                .collect();
            message += &format!(" ({} at {}", if is_mixed { "the like" } else { "also" }, listed.join(", "));
            if others.len() > listed.len() {
                message += &format!(" and {} more places", others.len() - listed.len());
            }
            message.push(')');
        }
        self.locate(Severity::Error, places[0], message)
    }

    /// The same as [`Report::finish`], with the `notes` on how the files were read. They follow
    /// errors too, which a wrongly guessed encoding would explain.
    pub fn finish_after(&self, notes: &[Diagnostic]) -> Result<Vec<Diagnostic>> {
        match self.finish() {
            Ok(notices) => Ok([notes, &notices].concat()),
            Err(error) => Err(Error::many(error.kind(), [error.diagnostics(), notes].concat())),
        }
    }

    /// `file:line`.
    pub fn position(&self, span: Span) -> String {
        let place = self.locate(Severity::Note, span, String::new()).place;
        place.map(|place| format!("{}:{}", place.file, place.line)).unwrap_or_default()
    }

    pub fn locate(&self, severity: Severity, span: Span, message: String) -> Diagnostic {
        let place = self.files.get(span.file).and_then(|file| {
            let (head, tail) = file.text.split_at_checked(span.start)?;
            let before = head.rsplit('\n').next()?;
            let line = tail.split('\n').next()?;
            let (marked, after) = line.split_at_checked(span.end - span.start).unwrap_or((line, ""));
            let column = before.chars().count();
            let quote = |text: &str, skipped| {
                let part: String = text.chars().skip(skipped).take(MARGIN).collect();
                printable(&part.replace('\t', " ")).into_owned()
            };
            Some(Place {
                file: file.shown.clone(),
                line: head.matches('\n').count() + 1,
                column: column + 1,
                before: quote(before, column.saturating_sub(MARGIN)),
                marked: quote(marked, 0),
                after: quote(after, 0),
            })
        });
        Diagnostic { severity, message, place, remedy: None }
    }
}
