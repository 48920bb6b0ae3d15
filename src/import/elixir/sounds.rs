//! Words as strings of sounds: read from ArabTeX, and written in pointed Arabic.
//!
//! A consonant is its Arabic letter, with every hamza as ء. `a i u` are the short vowels and `A I U` the
//! long ones, so `kitAb` is كiتAب. The other sounds have names below.

use crate::text::nfc;

pub const HAMZA: char = 'ء';
pub const WAW: char = 'و';
pub const YA: char = 'ي';
/// The long a that is written ى.
pub const MAQSURA: char = 'Y';
/// The long a that is written above the line.
pub const DAGGER: char = 'E';
pub const MARBUTA: char = 'T';
/// After a short vowel, it makes that a tanwin.
pub const NUNATION: char = 'N';
/// The connecting alif.
pub const WASL: char = 'W';

/// Follows a prefix. A hamza after it is written as at the start of a word.
pub const JOINT: char = '-';

const FATHATAN: char = '\u{64B}';
const DAMMATAN: char = '\u{64C}';
const KASRATAN: char = '\u{64D}';
const FATHA: char = '\u{64E}';
const DAMMA: char = '\u{64F}';
const KASRA: char = '\u{650}';
const SHADDA: char = '\u{651}';
const SUKUN: char = '\u{652}';
const SUPERSCRIPT_ALIF: char = '\u{670}';

/// ArabTeX, the longer names first.
const NAMES: [(&str, char); 38] = [
    ("_t", 'ث'),
    ("^g", 'ج'),
    (".h", 'ح'),
    ("_h", 'خ'),
    ("_d", 'ذ'),
    ("^s", 'ش'),
    (".s", 'ص'),
    (".d", 'ض'),
    (".t", 'ط'),
    (".z", 'ظ'),
    (".g", 'غ'),
    ("_a", DAGGER),
    ("'", HAMZA),
    ("b", 'ب'),
    ("t", 'ت'),
    ("d", 'د'),
    ("r", 'ر'),
    ("z", 'ز'),
    ("s", 'س'),
    ("`", 'ع'),
    ("f", 'ف'),
    ("q", 'ق'),
    ("k", 'ك'),
    ("l", 'ل'),
    ("m", 'م'),
    ("n", 'ن'),
    ("h", 'ه'),
    ("w", WAW),
    ("y", YA),
    ("a", 'a'),
    ("i", 'i'),
    ("u", 'u'),
    ("A", 'A'),
    ("I", 'I'),
    ("U", 'U'),
    ("Y", MAQSURA),
    ("T", MARBUTA),
    ("N", NUNATION),
];

/// The first sound of some ArabTeX, and the rest of that.
pub fn first_sound(text: &str) -> Option<(char, &str)> {
    NAMES.iter().find_map(|&(name, sound)| Some((sound, text.strip_prefix(name)?)))
}

/// `None` if it has a sign that is no sound, such as the hyphen of a compound.
pub fn read(mut text: &str) -> Option<String> {
    let mut sounds = String::new();
    while !text.is_empty() {
        let (sound, rest) = first_sound(text)?;
        sounds.push(sound);
        // A bar only keeps two letters from being read as one.
        text = rest.trim_start_matches('|');
    }
    Some(sounds)
}

pub fn is_consonant(sound: char) -> bool {
    !sound.is_ascii()
}

/// Whether each vowel follows a consonant or a connecting alif, and the last one can be written.
pub fn is_word(sounds: &str) -> bool {
    let mut before = None;
    for sound in sounds.chars() {
        let has_carrier =
            before.is_some_and(|before| is_consonant(before) || before == WASL || before == MARBUTA);
        if "aiuAIU".contains(sound) && !has_carrier {
            return false;
        }
        before = Some(sound);
    }
    before.is_some_and(|last| last != DAGGER)
}

/// With all its points, and no case ending unless it has a tanwin.
pub fn written(sounds: &str) -> String {
    if let Some((prefix, rest)) = sounds.split_once(JOINT) {
        return match rest.strip_prefix(WASL) {
            Some(rest) => format!("{}ا{}", written(prefix), written(rest.trim_start_matches(['i', 'u']))),
            None if rest.starts_with(HAMZA) => written(prefix) + &written(rest),
            None => written(&format!("{prefix}{rest}")),
        };
    }
    let sounds: Vec<char> = sounds.replace("Iي", "iيي").replace("Uو", "uوو").chars().collect();
    let mut text = String::new();
    for (at, &sound) in sounds.iter().enumerate() {
        let before = at.checked_sub(1).map(|at| sounds[at]);
        let after = sounds.get(at + 1).copied();
        match sound {
            _ if is_consonant(sound) && before == Some(sound) => text.push(SHADDA),
            HAMZA => text.push(seat(&sounds, at)),
            'a' if after == Some(NUNATION) && matches!(before, Some(MARBUTA)) => text.push(FATHATAN),
            'a' if after == Some(NUNATION) && sounds[..at].ends_with(&['A', HAMZA]) => text.push(FATHATAN),
            'a' if after == Some(NUNATION) => text.extend([FATHATAN, 'ا']),
            'i' if after == Some(NUNATION) => text.push(KASRATAN),
            'u' if after == Some(NUNATION) => text.push(DAMMATAN),
            'A' if before == Some(HAMZA) && text.ends_with('أ') => {
                text.pop();
                text.push('آ');
            }
            'a' => text.push(FATHA),
            'i' => text.push(KASRA),
            'u' => text.push(DAMMA),
            'A' => text.extend([FATHA, 'ا']),
            'I' => text.extend([KASRA, YA]),
            'U' => text.extend([DAMMA, WAW]),
            MAQSURA if after.is_some() || before == Some(YA) => text.extend([FATHA, 'ا']),
            MAQSURA => text.extend([FATHA, 'ى']),
            DAGGER => text.extend([FATHA, SUPERSCRIPT_ALIF]),
            MARBUTA if matches!(sounds[at + 1..], [] | [_] | [_, NUNATION]) => text.push('ة'),
            MARBUTA => text.push('ت'),
            WASL => text.push('ا'),
            NUNATION => {}
            consonant => text.push(consonant),
        }
        if is_consonant(sound)
            && before != Some(sound)
            && after.is_some_and(|next| is_consonant(next) && next != sound)
        {
            text.push(SUKUN);
        }
    }
    nfc(text)
}

/// The same for a word that takes no ending, and so has a sukun on its last consonant.
pub fn written_whole(sounds: &str) -> String {
    let mut text = written(sounds);
    if sounds.ends_with(is_consonant) {
        text.push(SUKUN);
    }
    text
}

/// How the hamza at this place is written.
fn seat(sounds: &[char], at: usize) -> char {
    let after = sounds[at..].iter().copied().find(|&sound| sound != HAMZA);
    let Some(before) = at.checked_sub(1).map(|at| sounds[at]) else {
        return if matches!(after, Some('i' | 'I')) { 'إ' } else { 'أ' };
    };
    let is_last = matches!(sounds[at + 1..], [] | ['a' | 'i' | 'u'] | ['i' | 'u', NUNATION])
        || before == 'A' && sounds[at + 1..] == ['a', NUNATION];
    match (before, after) {
        ('i', _) => 'ئ',
        ('u', _) if is_last => 'ؤ',
        ('a', _) if is_last => 'أ',
        _ if is_last => HAMZA,
        ('I' | YA, _) | (_, Some('i' | 'I')) => 'ئ',
        ('u', _) | (_, Some('u' | 'U')) => 'ؤ',
        ('A' | 'U', _) => HAMZA,
        _ => 'أ',
    }
}
