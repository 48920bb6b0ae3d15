//! ElixirFM's notation for a word: a pattern for the radicals, between prefixes and suffixes.
//!
//! With the root `k t b`, `MaFCaL |< aT` is maktabaT. `FCL` stand for three radicals, `KRDS` for four,
//! and `_____` for a root that is a whole stem. A weak radical has its outcome written into the pattern.
//! `|<` joins a suffix that changes the end of the stem, and `|<<` and `>>|` join text as it is.

use super::sounds::{self, HAMZA, JOINT, MAQSURA, MARBUTA, WASL, WAW, YA, is_consonant};

const WHOLE_STEM: &str = "_____";
const ARTICLE: &str = "al >| ";

/// The radicals of a root, or `None` if it is a whole stem.
pub fn radicals(root: &str) -> Option<Vec<char>> {
    let radical = |name: &str| sounds::read(name)?.parse().ok().filter(|&sound| is_consonant(sound));
    let radicals: Vec<char> = root.split_whitespace().map(radical).collect::<Option<_>>()?;
    (radicals.len() > 1).then_some(radicals)
}

/// `morphs` without the article, if they have it.
pub fn without_article(morphs: &str) -> Option<&str> {
    morphs.strip_prefix(ARTICLE)
}

/// The sounds of the word, unless the notation is unknown.
pub fn word(root: &str, morphs: &str) -> Option<String> {
    if let Some((prefix, rest)) = morphs.split_once(">|") {
        let prefix = prefix.trim_end_matches('>').trim().trim_matches('"').trim_end_matches('-');
        return Some(format!("{}{JOINT}{}", sounds::read(prefix)?, word(root, rest.trim())?));
    }
    let mut parts = morphs.split("|<").map(str::trim);
    let pattern = parts.next()?;
    let mut word = stem(root, pattern)?;
    for suffix in parts {
        match suffix.strip_prefix('<') {
            Some(literal) => word += &sounds::read(literal.trim().trim_matches('"'))?,
            None => add_suffix(&mut word, &sounds::read(suffix)?, root, pattern),
        }
    }
    Some(word)
}

fn stem(root: &str, pattern: &str) -> Option<String> {
    if pattern == WHOLE_STEM {
        let sounds = sounds::read(root)?;
        return Some(if sounds.starts_with(['i', 'u']) { format!("{WASL}{sounds}") } else { sounds });
    }
    // A quoted pattern is taken to the letter.
    let assimilates = !pattern.starts_with('"');
    let pattern = pattern.trim_matches('"');
    if !pattern.contains(['F', 'C', 'L', 'K', 'R', 'D', 'S']) {
        return sounds::read(pattern);
    }
    let radicals = radicals(root)?;
    let mut stem = String::new();
    if pattern.starts_with(['I', 'U']) {
        stem.extend([WASL, if pattern.starts_with('I') { 'i' } else { 'u' }]);
    }
    let mut rest = pattern.strip_prefix(['I', 'U']).unwrap_or(pattern);
    while let Some(sign) = rest.chars().next() {
        if assimilates && let Some(after) = rest.strip_prefix("Ft") {
            stem.extend(with_infixed_t(&radicals));
            rest = after;
            continue;
        }
        let sound = match sign {
            'F' | 'K' => radicals[0],
            'C' | 'R' => radicals[1],
            'L' | 'D' => *radicals.get(2)?,
            'S' => *radicals.get(3)?,
            'H' => HAMZA,
            'M' => 'م',
            'T' => 'ت',
            'Y' if stem.is_empty() => YA,
            'n' if assimilates && rest.starts_with("nF") && radicals[0] == 'م' => 'م',
            _ => {
                let (sound, after) = sounds::first_sound(rest)?;
                stem.push(sound);
                rest = after;
                continue;
            }
        };
        stem.push(sound);
        rest = &rest[1..];
    }
    Some(lengthened(&stem))
}

/// uw and iy are long vowels before another consonant.
fn lengthened(stem: &str) -> String {
    let sounds: Vec<char> = stem.chars().collect();
    let mut result = String::new();
    for (at, &sound) in sounds.iter().enumerate() {
        let closes = sounds.get(at + 1).is_some_and(|&next| is_consonant(next) && next != sound);
        match (result.chars().last(), sound) {
            (Some(short @ 'u'), WAW) | (Some(short @ 'i'), YA) if closes => {
                result.pop();
                result.push(short.to_ascii_uppercase());
            }
            _ => result.push(sound),
        }
    }
    result
}

/// The first radical and the t of measure VIII.
fn with_infixed_t(radicals: &[char]) -> [char; 2] {
    match radicals {
        [HAMZA, 'خ', 'ذ'] | [WAW | YA, ..] => ['ت', 'ت'],
        [first @ ('ص' | 'ض'), ..] => [*first, 'ط'],
        [first @ ('ث' | 'ط' | 'ظ'), ..] => [*first, *first],
        ['د' | 'ذ', ..] => ['د', 'د'],
        ['ز', ..] => ['ز', 'د'],
        _ => [radicals[0], 'ت'],
    }
}

fn add_suffix(word: &mut String, suffix: &str, root: &str, pattern: &str) {
    let is_nisba = suffix == "Iي";
    let is_plural = suffix == "Aت";
    if word.ends_with(MARBUTA) {
        word.pop();
        word.truncate(word.trim_end_matches('a').len());
    }
    let is_short = word.chars().filter(|&sound| is_consonant(sound)).count() < 3;
    let glide = if is_short && (root.ends_with(" w") || word.ends_with('A')) { WAW } else { YA };
    let Some(last) = word.pop() else { return };
    match (last, suffix) {
        (MAQSURA | 'A', "aT") => return word.push_str("AT"),
        (MAQSURA | 'A', "Uن") => return word.push_str("aون"),
        (MAQSURA | 'A' | 'I', _) if is_nisba => word.extend(['a', WAW]),
        (MAQSURA | 'A', _) => word.extend(['a', glide]),
        ('I', "Uن" | "Iن") => {}
        ('I', _) => word.extend(['i', YA]),
        ('U', _) if is_plural => word.push_str("Uه"),
        ('U', _) => word.extend(['u', WAW]),
        (HAMZA, _) if pattern.ends_with("LA'") && (is_nisba || is_plural) => word.push(WAW),
        _ => word.push(last),
    }
    word.push_str(suffix);
}
