//! Finding the name that was meant.

use super::{clean, printable, with_ascii_digits};

const LONGEST_QUOTATION: usize = 60;

/// The position of `typed` among `names`. Letter case, the digits of another script, and a space
/// or hyphen for an underscore are forgiven where that leaves one name.
pub fn find_name<'a>(typed: &str, names: impl Iterator<Item = &'a str> + Clone) -> Option<usize> {
    names.clone().position(|name| name == typed).or_else(|| {
        let typed = loosely(typed);
        let mut found = names.enumerate().filter(|(_, name)| loosely(name) == typed);
        found.next().filter(|_| found.next().is_none()).map(|(at, _)| at)
    })
}

pub fn loosely(name: &str) -> String {
    with_ascii_digits(&clean(name)).trim().to_lowercase().replace([' ', '-'], "_")
}

fn nearest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<(usize, &'a str)> {
    let typed = loosely(&abridged(typed));
    let distances = names.into_iter().map(|name| (strsim::damerau_levenshtein(&typed, &loosely(name)), name));
    distances.min_by_key(|&(distance, name)| (distance, name.len().abs_diff(typed.len())))
}

/// A name so close that `typed` is probably a slip for it.
pub fn near_miss<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (distance, name) = nearest(typed, names)?;
    (distance <= (name.chars().count() + 1) / 4).then_some(name)
}

/// The message for a name that is not among `names`.
pub fn unknown<'a>(what: &str, typed: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let quoted = abridged(typed);
    match nearest(typed, names) {
        Some((_, name)) => format!("unknown {what} `{quoted}`; the nearest is `{name}`"),
        None => format!("unknown {what} `{quoted}`; none is declared"),
    }
}

/// A user's text, short and harmless enough to quote in a message.
pub fn abridged(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTATION) {
        Some((end, _)) => format!("{}…", printable(&text[..end])),
        None => printable(text).into_owned(),
    }
}
