//! A rule as its author wrote it.

use super::derive::Study;
use crate::syntax::Name;

/// The statement of a rule in a grammar's file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleSource {
    /// The rule's name.
    pub name: String,
    /// As `file:line`.
    pub place: String,
    /// Its lines, with the comment above them and the examples below.
    pub text: String,
}

impl Study<'_> {
    pub(super) fn rule_source(&self, name: &Name) -> Option<RuleSource> {
        let file = self.compiler.sources.files.get(name.span.file)?;
        let line = file.text.get(..name.span.start)?.matches('\n').count();
        let text = statement_at(&Vec::from_iter(file.text.lines()), line)?;
        Some(RuleSource { name: name.value.clone(), place: self.position(name.span), text })
    }
}

/// The line number `first`, the comment above it, and the lines below it that are indented further.
fn statement_at(lines: &[&str], first: usize) -> Option<String> {
    let indent = |line: &str| line.chars().take_while(|c| c.is_whitespace()).count();
    let own_indent = indent(lines.get(first)?);
    let is_comment = |line: &&&str| line.trim_start().starts_with("//") && indent(line) == own_indent;
    let above = lines[..first].iter().rev().take_while(is_comment).count();
    let below = lines[first + 1..].iter().take_while(|line| indent(line) > own_indent).count();
    let outdented = |line: &&str| line.chars().skip(own_indent).collect::<String>();
    Some(lines[first - above..=first + below].iter().map(outdented).collect::<Vec<_>>().join("\n"))
}
