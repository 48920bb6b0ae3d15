//! The rule language, parsed with nom into a tree with spans. `docs/rules.md` describes it.

mod expression;
mod layout;
mod lexeme;
mod rule;
mod statement;
mod tree;

pub use tree::*;

use crate::text::Report;

/// The statements of a file. One that cannot be parsed is reported and left out, so that a single
/// run finds the mistakes of all.
pub fn parse(file: usize, max_nesting: usize, report: &Report) -> Vec<Statement> {
    let text = layout::flatten(file, max_nesting, report);
    let parser = lexeme::Syntax { file, text: &text };
    let parsed = layout::statements(&text).map(|source| match parser.whole_statement(source) {
        Ok(statement) => Some(statement),
        Err((span, message)) => report.fail(span, message),
    });
    parsed.flatten().collect()
}
