//! Writing symbols as NFC text, which is much of the work of printing a result.

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use crate::grammar::Symbol;
use crate::text::nfc;

/// Copying this many bytes is faster than copying an unknown few.
const PADDED: usize = 8;
/// A word of at most this many bytes is put together on the stack.
const ROOM: usize = 64;

#[derive(Clone, Copy, Default)]
struct Glyph {
    padded: [u8; PADDED],
    length: u8,
    /// The canonical combining class of the first character if that is a mark, and else the highest.
    first: u8,
    /// The class of the last character, or the highest if there is none.
    last: u8,
    /// If just one mark stands at the start, or is all there is, its length.
    lone_mark: u8,
    /// It fits, is NFC, and stays so beside other such glyphs as long as their marks are in order.
    is_plain: bool,
}

/// How each symbol is written in one script.
pub struct Glyphs {
    texts: Vec<String>,
    glyphs: Vec<Glyph>,
}

impl Glyphs {
    /// `texts` are those of the symbols from 1. Symbol 0 is a morpheme boundary.
    pub fn new<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let glyph = |text: &String| {
            let marks: Vec<char> = text.chars().take_while(|&c| canonical_combining_class(c) != 0).collect();
            Glyph {
                padded: std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0)),
                length: text.len().min(PADDED) as u8,
                first: marks.first().map_or(u8::MAX, |&mark| canonical_combining_class(mark)),
                last: text.chars().last().map_or(u8::MAX, canonical_combining_class),
                lone_mark: if let [mark] = marks[..] { mark.len_utf8() as u8 } else { 0 },
                is_plain: text.len() <= PADDED && is_nfc_quick(text.chars()) == IsNormalized::Yes,
            }
        };
        let texts: Vec<String> = ["+"].into_iter().chain(texts).map(String::from).collect();
        Self { glyphs: texts.iter().map(glyph).collect(), texts }
    }

    /// Appends UTF-8.
    #[inline]
    pub fn write(&self, symbols: &[Symbol], text: &mut Vec<u8>) {
        let mut bytes = [0; ROOM];
        match self.assemble(symbols, &mut bytes) {
            Some(length) => text.extend_from_slice(&bytes[..length]),
            None => text.extend(
                nfc(symbols
                    .iter()
                    .filter_map(|&symbol| self.texts.get(symbol as usize))
                    .map(String::as_str)
                    .collect())
                .bytes(),
            ),
        }
    }

    /// The usual case, in which no more is needed than to swap two marks, such as shadda and a vowel.
    fn assemble(&self, symbols: &[Symbol], bytes: &mut [u8; ROOM]) -> Option<usize> {
        let (mut end, mut last) = (0, 0);
        for (at, &symbol) in symbols.iter().enumerate() {
            let glyph = self.glyphs.get(symbol as usize).filter(|glyph| glyph.is_plain)?;
            bytes.get_mut(end..end + PADDED)?.copy_from_slice(&glyph.padded);
            if glyph.first < last {
                let [letter, mark] =
                    [2, 1].map(|back| self.glyphs.get(*symbols.get(at.checked_sub(back)?)? as usize));
                let moved =
                    mark.filter(|mark| mark.length > 0 && mark.lone_mark == mark.length)?.length as usize;
                letter.filter(|letter| letter.last == 0 && glyph.lone_mark > 0)?;
                bytes[end - moved..end + glyph.lone_mark as usize].rotate_left(moved);
                last = if glyph.lone_mark == glyph.length { last } else { glyph.last };
            } else if glyph.last != u8::MAX {
                last = glyph.last;
            }
            end += glyph.length as usize;
        }
        Some(end)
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
