//! Comments, continued lines and the division of a file into statements.
//!
//! A statement starts in the first column, and its further lines are indented. Comments and the
//! line ends that continue a line are overwritten with spaces, so all places stay where they were.

use crate::limits::Limit;
use crate::text::{Report, Span};

/// Deeper nesting could exhaust the stack, whatever limit is asked for.
const DEEPEST: usize = 200;

pub fn flatten(file: usize, max_nesting: usize, report: &Report) -> String {
    let source = &report.files[file].text;
    let mut flat = String::with_capacity(source.len());
    // Where the last line with text ended, and whether it asked to be continued.
    let mut last_end = 0;
    let mut continues = false;
    let mut brackets = 0usize;
    let mut angles = 0usize;
    let mut too_deep = false;
    for line in source.split_inclusive('\n') {
        let start = flat.len();
        let code = without_comment(line).trim_end();
        if !code.is_empty() && !code.starts_with(char::is_whitespace) {
            (brackets, too_deep) = (0, false);
        } else if !code.is_empty() && (brackets > 0 || continues || code.trim_start().starts_with('|')) {
            flat.replace_range(last_end.., &" ".repeat(start - last_end));
        } else if !code.is_empty() {
            angles = 0;
        }
        for (at, c) in unquoted(code) {
            match c {
                '(' | '[' | '{' => brackets += 1,
                ')' | ']' | '}' => brackets = brackets.saturating_sub(1),
                '<' | '⟨' if !code[at..].starts_with("<=") => angles += 1,
                '>' | '⟩' if !code[..at].ends_with(['-', '=']) => angles = angles.saturating_sub(1),
                _ => {}
            }
            if brackets + angles > max_nesting.min(DEEPEST) && !std::mem::replace(&mut too_deep, true) {
                let limit = max_nesting.min(DEEPEST);
                let message =
                    format!("brackets nest more than {limit} deep, and no limit allows more than {DEEPEST}");
                report.past_raisable_limit(
                    Span::new(file, start + at..start + at + 1),
                    Limit::Nesting(limit),
                    &message,
                );
            }
        }
        flat.push_str(if too_deep { "" } else { code });
        if !code.is_empty() {
            (last_end, continues) = (flat.len(), code.ends_with([',', '|']));
        }
        let ends_line = line.ends_with('\n');
        flat.push_str(&" ".repeat(start + line.len() - flat.len() - usize::from(ends_line)));
        if ends_line {
            flat.push('\n');
        }
    }
    flat
}

/// The characters of a line that are outside quotation marks.
fn unquoted(line: &str) -> impl Iterator<Item = (usize, char)> {
    let mut quoted = false;
    let mut escaped = false;
    line.char_indices().filter(move |&(_, c)| {
        let was_escaped = std::mem::replace(&mut escaped, false);
        escaped = quoted && !was_escaped && c == '\\';
        quoted ^= c == '"' && !was_escaped;
        !quoted
    })
}

fn without_comment(line: &str) -> &str {
    unquoted(line).find(|&(at, _)| line[at..].starts_with("//")).map_or(line, |(at, _)| &line[..at])
}

pub fn statements(flat: &str) -> impl Iterator<Item = &str> {
    let mut rest = flat.trim();
    std::iter::from_fn(move || {
        let starts_next = |&(at, _): &(usize, &str)| !rest[at + 1..].starts_with(char::is_whitespace);
        let end = rest.match_indices('\n').find(starts_next).map_or(rest.len(), |(at, _)| at + 1);
        let (statement, after) = rest.split_at(end);
        rest = after;
        (!statement.is_empty()).then(|| statement.trim_end())
    })
}
