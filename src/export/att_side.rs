//! One side of the exported transducer, cut into the symbols that foma and HFST read.
//!
//! A path gives its text a little at a time, and later text can change earlier text: NFC puts a
//! fatha before a shadda, and foma takes `g` and U+0331 for one symbol. So the end of the text is held
//! back for as long as some symbol of that side could still change it.

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use crate::text::{is_mark, nfc};

/// No transducer can sort any number of marks. Where a path can go round, this many are held.
pub const MOST_MARKS: usize = 3;

/// What is held back of the text so far.
#[derive(Clone, Copy)]
enum Holding {
    Nothing,
    /// The last marks whose combining class is above this one.
    MarksAbove(u8),
    LetterAndMarks,
}

pub struct Side {
    holding: Holding,
    is_normalised: bool,
    has_cycles: bool,
    /// Some letter had more than [`MOST_MARKS`].
    pub has_overflowed: bool,
}

/// foma reads these marks as one symbol with the character before them.
fn is_glued(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36F}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}' | '\u{20D0}'..='\u{20FF}' | '\u{FE20}'..='\u{FE2F}')
}

impl Side {
    /// The side of the analyses, whose symbols are written as `texts`. It keeps their order.
    pub fn upper(texts: &[String], has_cycles: bool) -> Self {
        let glues = texts.iter().any(|text| text.starts_with(is_glued));
        let holding = if glues { Holding::LetterAndMarks } else { Holding::Nothing };
        Self { holding, is_normalised: false, has_cycles, has_overflowed: false }
    }

    /// The side of the forms, which are in NFC.
    pub fn lower(texts: &[String], has_cycles: bool) -> Self {
        let composes = |c: char| is_nfc_quick([c].into_iter()) != IsNormalized::Yes;
        let leading: Vec<char> =
            texts.iter().flat_map(|text| text.chars().take_while(|&c| is_mark(c) || composes(c))).collect();
        let holding = match leading.iter().map(|&c| canonical_combining_class(c)).min() {
            None => Holding::Nothing,
            Some(_) if leading.iter().any(|&c| composes(c)) => Holding::LetterAndMarks,
            Some(_) if texts.iter().any(|text| text.contains(is_glued)) => Holding::LetterAndMarks,
            Some(lowest) => Holding::MarksAbove(lowest),
        };
        Self { holding, is_normalised: true, has_cycles, has_overflowed: false }
    }

    /// Takes from the start of `held` the symbols that nothing can change any more.
    pub fn settled(&mut self, held: &mut String) -> Vec<String> {
        let mut text = self.normalised(std::mem::take(held));
        let start = match self.holding {
            Holding::Nothing => text.len(),
            Holding::MarksAbove(lowest) => {
                text.trim_end_matches(|c| canonical_combining_class(c) > lowest).len()
            }
            Holding::LetterAndMarks => text.rfind(|c| !is_mark(c)).unwrap_or(0),
        };
        if self.has_cycles && text[start..].chars().filter(|&c| is_mark(c)).count() > MOST_MARKS {
            self.has_overflowed = true;
        } else {
            *held = text.split_off(start);
        }
        symbols(&text)
    }

    /// Takes all of `held`, which no more text follows.
    pub fn rest(&self, held: &mut String) -> Vec<String> {
        symbols(&self.normalised(std::mem::take(held)))
    }

    fn normalised(&self, text: String) -> String {
        if self.is_normalised { nfc(text) } else { text }
    }
}

/// `text` in the symbols that foma would read it as.
fn symbols(text: &str) -> Vec<String> {
    let mut symbols: Vec<String> = Vec::new();
    for c in text.chars() {
        match symbols.last_mut() {
            Some(last) if is_glued(c) => last.push(c),
            _ => symbols.push(c.into()),
        }
    }
    symbols
}
