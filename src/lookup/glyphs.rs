//! Writing symbols as NFC text, which is much of the work of printing a result.

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use crate::grammar::Symbol;
use crate::text::nfc;

/// Copying this many bytes and cutting back is faster than copying an unknown few.
const PADDED: usize = 16;

/// A text that is appended often, and is mostly short.
pub struct Snippet {
    padded: [u8; PADDED],
    whole: Box<[u8]>,
}

impl Snippet {
    pub fn new(text: &str) -> Self {
        Self {
            padded: std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0)),
            whole: text.as_bytes().into(),
        }
    }

    #[inline]
    pub fn append_to(&self, text: &mut Vec<u8>) {
        if self.whole.len() > PADDED {
            return text.extend_from_slice(&self.whole);
        }
        let end = text.len() + self.whole.len();
        text.extend_from_slice(&self.padded);
        text.truncate(end);
    }
}

struct Glyph {
    text: Snippet,
    /// The canonical combining class of the first character if that is a mark, and else the highest.
    first: u8,
    /// The class of the last character.
    last: u8,
    /// If just one mark stands at the start, or is all there is, its length.
    lone_mark: u8,
    /// It is NFC, and stays so beside other such glyphs as long as their marks are in order.
    is_plain: bool,
}

/// How each symbol is written in one script.
pub struct Glyphs(Vec<Glyph>);

impl Glyphs {
    /// `texts` are those of the symbols from 1. Symbol 0 is a morpheme boundary.
    pub fn new<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let glyph = |text: &str| {
            let marks: Vec<char> = text.chars().take_while(|&c| canonical_combining_class(c) != 0).collect();
            Glyph {
                text: Snippet::new(text),
                first: marks.first().map_or(u8::MAX, |&mark| canonical_combining_class(mark)),
                last: text.chars().last().map_or(0, canonical_combining_class),
                lone_mark: if let [mark] = marks[..] { mark.len_utf8() as u8 } else { 0 },
                is_plain: is_nfc_quick(text.chars()) == IsNormalized::Yes,
            }
        };
        Self(["+"].into_iter().chain(texts).map(glyph).collect())
    }

    /// Appends UTF-8. Two marks out of order, such as shadda and a vowel, are swapped on the spot.
    pub fn write(&self, symbols: &[Symbol], text: &mut Vec<u8>) {
        let (start, mut is_normal) = (text.len(), true);
        // The class of the last character, and its length if it is a glyph after a letter.
        let (mut last, mut movable) = (0, 0);
        for glyph in symbols.iter().filter_map(|&symbol| self.0.get(symbol as usize)) {
            let (joint, mark) = (text.len(), glyph.lone_mark as usize);
            let (is_empty, is_mark) = (glyph.text.whole.is_empty(), mark == glyph.text.whole.len());
            glyph.text.append_to(text);
            is_normal &= glyph.is_plain;
            if glyph.first < last {
                is_normal &= movable > 0 && mark > 0;
                text[joint - movable..joint + mark].rotate_left(movable);
                (last, movable) = (if is_mark { last } else { glyph.last }, 0);
            } else if !is_empty {
                (last, movable) = (glyph.last, if is_mark && last == 0 { mark } else { 0 });
            }
        }
        if !is_normal {
            let written = nfc(String::from_utf8_lossy(&text.split_off(start)).into_owned());
            text.extend_from_slice(written.as_bytes());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_run_of_glyphs_is_written_in_nfc() {
        let texts = [
            "ا",
            "",
            "\u{651}",
            "\u{64E}",
            "\u{64E}ا",
            "\u{654}",
            "\u{741}",
            "\u{730}",
            "\u{742}",
            "ب\u{651}",
            "\u{64E}\u{651}",
            "a very long spelling",
        ];
        let (glyphs, mut rng) = (Glyphs::new(texts.into_iter()), fastrand::Rng::with_seed(1));
        for _ in 0..5000 {
            let (symbols, mut written) =
                (Vec::from_iter((0..5).map(|_| rng.u32(1..=texts.len() as u32))), Vec::new());
            glyphs.write(&symbols, &mut written);
            assert_eq!(
                written,
                nfc(symbols.iter().map(|&symbol| texts[symbol as usize - 1]).collect()).as_bytes(),
                "{symbols:?}"
            );
        }
    }
}
