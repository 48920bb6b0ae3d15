//! The variants that Unicode itself declares to be the same text.

use std::borrow::Cow;

use unicode_normalization::char::{decompose_compatible, is_combining_mark};
use unicode_normalization::{UnicodeNormalization, is_nfc};
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// Stretches a line of joined script, and carries a mark that is shown alone.
const TATWEEL: char = '\u{640}';
const GRAPHEME_JOINER: char = '\u{34F}';

pub fn is_mark(c: char) -> bool {
    is_combining_mark(c)
}

pub fn is_assigned(c: char) -> bool {
    c.general_category() != GeneralCategory::Unassigned
}

pub fn is_direction_mark(c: char) -> bool {
    matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

/// Whether `text` has a letter of Hebrew, Arabic, Syriac or one of their neighbours.
pub fn is_right_to_left(text: &str) -> bool {
    text.contains(|c| matches!(c, '\u{590}'..='\u{8FF}' | '\u{10800}'..='\u{10FFF}'))
}

/// Whether [`clean`] drops `c`: the tatweel, and what is invisible.
pub fn is_filler(c: char) -> bool {
    // Looking up the category is slow, and these ranges of letters and points have no format character.
    if matches!(c, '\0'..='\u{AC}' | '\u{621}'..='\u{6DC}' | '\u{710}'..='\u{88F}') {
        return c == TATWEEL;
    }
    c == GRAPHEME_JOINER || c.general_category() == GeneralCategory::Format
}

fn is_presentation_form(c: char) -> bool {
    matches!(c, '\u{FB00}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}' | '\u{FF01}'..='\u{FF5E}')
}

/// Whether running text keeps `c` inside a word.
pub fn is_word_character(c: char) -> bool {
    matches!(c.general_category_group(), GeneralCategoryGroup::Letter | GeneralCategoryGroup::Mark)
        || is_filler(c)
}

/// NFC, with plain letters for presentation forms, plain spaces, and nothing invisible.
pub fn clean(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    for c in text.chars().filter(|&c| !is_filler(c)) {
        if is_presentation_form(c) {
            // The isolated form of a mark decomposes to a carrier and the mark.
            decompose_compatible(c, |part| {
                if part != ' ' && part != TATWEEL {
                    plain.push(part);
                }
            });
        } else {
            plain.push(if c.is_whitespace() && !c.is_ascii() { ' ' } else { c });
        }
    }
    nfc(plain).into()
}

/// With `3` for `٣`, `۳` and the three of any other script.
pub fn with_ascii_digits(text: &str) -> Cow<'_, str> {
    let is_digit = |c: char| c.is_numeric() && c.general_category() == GeneralCategory::DecimalNumber;
    if text.is_ascii() || !text.contains(is_digit) {
        return text.into();
    }
    // Unicode keeps digits in whole runs from zero to nine.
    let value = |digit: char| ('\0'..digit).rev().take_while(|&c| is_digit(c)).count() % 10;
    text.chars().map(|c| if is_digit(c) { char::from(b'0' + value(c) as u8) } else { c }).collect()
}

pub fn nfc(text: String) -> String {
    if is_nfc(&text) { text } else { text.nfc().collect() }
}

/// Control characters spelt out, so that a cell stays one cell and a terminal is not steered.
pub fn printable(text: &str) -> Cow<'_, str> {
    let breaks = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    // Only these bytes can start such a character.
    let suspect = text.bytes().fold(false, |any, b| any | (b < 0x20) | (b == 0x7F) | (b | 0x20 == 0xE2));
    if !suspect || !text.chars().any(breaks) {
        return text.into();
    }
    text.chars().map(|c| if breaks(c) { c.escape_debug().to_string() } else { c.into() }).collect()
}
