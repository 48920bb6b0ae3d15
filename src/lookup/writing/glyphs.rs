//! Putting short texts together in NFC, which is much of the work of printing a result.

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

/// A glyph has room for this many bytes, and all are copied: that is faster than copying an unknown few.
const PADDED: usize = 13;
/// The same for a whole line.
const SHORT: usize = 48;
/// A text of at most this many bytes is put together from glyphs.
const ROOM: usize = 96;

/// A text in NFC that stays so beside other such texts, once their marks are in order.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub struct Glyph {
    padded: [u8; PADDED],
    length: u8,
    /// The canonical combining class of the first character if that is a mark, and else the highest.
    first: u8,
    /// The class of the last character.
    last: u8,
}

impl Glyph {
    pub const PLUS: Self = Self { padded: [b'+'; PADDED], length: 1, first: u8::MAX, last: 0 };
    /// Stands for any other text: no line has room for it.
    pub const NONE: Self = Self { padded: [0; PADDED], length: u8::MAX, first: u8::MAX, last: 0 };
    pub const EMPTY: Self = Self { length: 0, ..Self::NONE };

    #[inline]
    pub fn is_none(&self) -> bool {
        self.length == Self::NONE.length
    }

    pub fn of(text: &str) -> Self {
        if text.len() > PADDED || is_nfc_quick(text.chars()) != IsNormalized::Yes {
            return Self::NONE;
        }
        let first = text.chars().next().map(canonical_combining_class).filter(|&class| class != 0);
        Self {
            padded: std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0)),
            length: text.len() as u8,
            first: first.unwrap_or(u8::MAX),
            last: text.chars().last().map_or(0, canonical_combining_class),
        }
    }
}

/// Glyphs side by side.
pub struct Line {
    bytes: [u8; ROOM + PADDED],
    end: usize,
    last_class: u8,
    /// Some mark stands after one of a higher class.
    is_disordered: bool,
}

impl Line {
    pub const EMPTY: Self = Self { bytes: [0; ROOM + PADDED], end: 0, last_class: 0, is_disordered: false };

    #[inline]
    pub fn extend<'a>(&mut self, glyphs: impl IntoIterator<Item = &'a Glyph>) {
        let Self { mut end, mut last_class, mut is_disordered, .. } = *self;
        for glyph in glyphs {
            self.bytes[end.min(ROOM)..][..PADDED].copy_from_slice(&glyph.padded);
            end += usize::from(glyph.length);
            is_disordered |= glyph.first < last_class;
            last_class = std::hint::select_unpredictable(glyph.length == 0, last_class, glyph.last);
        }
        self.end = end;
        self.last_class = last_class;
        self.is_disordered = is_disordered;
    }

    /// Moves each mark before those of a higher class, as when a vowel follows the shadda of a stem.
    #[inline(never)]
    fn order_marks(&mut self) {
        self.is_disordered = false;
        let Some(text) = self.text().and_then(|bytes| str::from_utf8(bytes).ok()) else { return };
        let mut characters = [(0, '\0'); ROOM];
        let mut count = 0;
        for character in text.chars() {
            let class = canonical_combining_class(character);
            let mut at = count;
            while class != 0 && at > 0 && characters[at - 1].0 > class {
                characters[at] = characters[at - 1];
                at -= 1;
            }
            characters[at] = (class, character);
            count += 1;
        }
        self.end = 0;
        for &(class, character) in &characters[..count] {
            self.end += character.encode_utf8(&mut self.bytes[self.end..]).len();
            self.last_class = class;
        }
    }

    /// `false` if it had no room.
    #[inline]
    pub fn append_to(&mut self, text: &mut Vec<u8>) -> bool {
        let Some(length) = self.text().map(<[u8]>::len) else { return false };
        let end = text.len() + length;
        if length > SHORT {
            text.extend_from_slice(&self.bytes);
        } else {
            text.extend_from_slice(&self.bytes[..SHORT]);
        }
        text.truncate(end);
        true
    }

    /// `None` if it had no room.
    #[inline]
    pub fn text(&mut self) -> Option<&[u8]> {
        if self.is_disordered {
            self.order_marks();
        }
        self.bytes[..ROOM].get(..self.end)
    }

    /// All its text as one glyph.
    pub fn joined(&mut self) -> Glyph {
        self.text().and_then(|bytes| str::from_utf8(bytes).ok()).map_or(Glyph::NONE, Glyph::of)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::nfc;

    #[test]
    fn a_run_of_glyphs_is_written_in_nfc_or_not_at_all() {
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
            "twelve bytes",
            "a spelling that is too long",
        ];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut count = 0;
        for _ in 0..5000 {
            let run = Vec::from_iter((0..5).map(|_| texts[rng.usize(..texts.len())]));
            let mut line = Line::EMPTY;
            run.iter().for_each(|text| line.extend([&Glyph::of(text)]));
            if let Some(written) = line.text() {
                assert_eq!(written, nfc(run.concat()).as_bytes(), "{run:?}");
                count += 1;
            }
        }
        assert!(count > 1000, "only {count} were written");
        let mut line = Line::EMPTY;
        (0..9).for_each(|_| line.extend([&Glyph::of("twelve bytes")]));
        assert_eq!(line.text(), None);
    }
}
