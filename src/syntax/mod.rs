//! The rule language, parsed with nom into a tree with spans. `docs/rules.md` describes it.

mod alphabet;
mod expression;
mod layout;
mod lexeme;
mod rule;
mod statement;
mod tree;

pub use tree::*;

use crate::text::Report;

/// No name that other statements use is declared by these.
const SELF_CONTAINED: [&str; 14] = [
    "rule",
    "rewrite",
    "romanise",
    "spelling",
    "drop",
    "example",
    "paradigm",
    "unimorph",
    "conllu",
    "script",
    "fold",
    "points",
    "unprinted",
    "set",
];

/// The keywords of the statements that have a [path](Statement::path).
const NAMING_FILES: [&str; 3] = ["include", "lexicon", "apply"];

/// The statements of a file. One that cannot be parsed is reported and left out, so that a single
/// run finds the mistakes of all. If it may have declared names, their uses are not blamed too.
pub fn parse(file: usize, max_nesting: usize, report: &Report) -> Vec<Statement> {
    let text = layout::flatten(file, max_nesting, report);
    let parser = lexeme::Syntax { file, text: &text };
    let mut statements = Vec::new();
    let mut has_lost_names = false;
    for source in layout::statements(&text) {
        match parser.whole_statement(source) {
            Ok(statement) => statements.push(statement),
            Err((span, message)) => {
                report.error(span, message);
                let keyword = source.split_whitespace().next().unwrap_or_default();
                has_lost_names |= !SELF_CONTAINED.contains(&keyword);
            }
        }
    }
    if has_lost_names {
        report.withhold_further_errors();
    }
    statements
}

/// Those of its statements that have a [path](Statement::path). Their mistakes are left for [`parse`].
pub fn statements_with_paths(file: usize, max_nesting: usize, report: &Report) -> Vec<Statement> {
    let text = layout::flatten(file, max_nesting, report);
    let parser = lexeme::Syntax { file, text: &text };
    let names_a_file = |source: &&str| NAMING_FILES.iter().any(|keyword| source.starts_with(keyword));
    let sources = layout::statements(&text).filter(names_a_file);
    sources.filter_map(|source| parser.whole_statement(source).ok()).collect()
}
