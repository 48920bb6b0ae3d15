//! Finding the name that was meant.

use super::{clean, printable, with_ascii_digits};

const LONGEST_QUOTATION: usize = 60;
const MOST_LISTED: usize = 16;
pub const NONE_DECLARED: &str = "; none is declared";

/// The position of `typed` among `names`. Letter case, the digits of another script, and a space
/// or hyphen for an underscore are forgiven where that leaves one name.
pub fn find_name<'a>(typed: &str, names: impl Iterator<Item = &'a str> + Clone) -> Option<usize> {
    names.clone().position(|name| name == typed).or_else(|| {
        let typed = loosely(typed);
        // Loosening keeps the length of an ASCII name without padding, and most names differ in that.
        let is_other = |name: &str| name.is_ascii() && name.trim().len() != typed.len();
        let mut found = names.enumerate().filter(|(_, name)| !is_other(name) && loosely(name) == typed);
        let (at, _) = found.next()?;
        found.next().is_none().then_some(at)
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

/// The end of a message that offers the name which `typed` resembles, if there is one. It may differ
/// in a third of its characters, or be spelt out where `typed` is cut short.
pub fn nearest_advice<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let loose = loosely(&abridged(typed));
    let length = loose.chars().count();
    let is_near = |name: &&str| {
        let name = loosely(name);
        let longer = length.max(name.chars().count());
        let distance = strsim::damerau_levenshtein(&loose, &name);
        distance <= longer / 3 || length >= 3 && name.starts_with(&loose)
    };
    match nearest(typed, names.into_iter().filter(is_near)) {
        Some((_, name)) => format!("; the nearest is `{name}`"),
        None => String::new(),
    }
}

/// The message for a name that is not among `names`. If none is near and they are few, it lists them.
pub fn unknown<'a>(what: &str, typed: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<&str> = names.into_iter().collect();
    let advice = match nearest_advice(typed, names.iter().copied()) {
        _ if names.is_empty() => NONE_DECLARED.into(),
        advice if advice.is_empty() && names.len() <= MOST_LISTED => {
            format!("; known are {}", names.join(", "))
        }
        advice => advice,
    };
    format!("unknown {what} `{}`{advice}", abridged(typed))
}

/// A user's text, short and harmless enough to quote in a message.
pub fn abridged(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTATION) {
        Some((end, _)) => format!("{}…", printable(&text[..end])),
        None => printable(text).into_owned(),
    }
}
