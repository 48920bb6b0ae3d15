//! Putting short texts together in NFC, which is much of the work of printing a result.

use std::hash::Hash;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use crate::automata::Interner;

/// Copying this many bytes is faster than copying an unknown few.
const PADDED: usize = 13;
/// A word of at most this many bytes is put together from glyphs.
const ROOM: usize = 80 - PADDED;

/// A text in NFC that stays so beside other such texts, as long as their marks are in order.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Glyph {
    padded: [u8; PADDED],
    length: u8,
    /// The canonical combining class of the first character if that is a mark, and else the highest.
    first: u8,
    /// The class of the last character.
    last: u8,
}

impl Glyph {
    /// Stands for any other text: no word has room for it.
    const NONE: Self = Self { padded: [0; PADDED], length: u8::MAX, first: u8::MAX, last: 0 };

    fn of(text: &str) -> Option<Self> {
        let first = text.chars().next().map(canonical_combining_class).filter(|&class| class != 0);
        (text.len() <= PADDED && is_nfc_quick(text.chars()) == IsNormalized::Yes).then(|| Self {
            padded: std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0)),
            length: text.len() as u8,
            first: first.unwrap_or(u8::MAX),
            last: text.chars().last().map_or(0, canonical_combining_class),
        })
    }
}

/// Most keys share their glyph with others, and the few different ones stay in the processor's cache.
pub struct Glyphs {
    places: Vec<u32>,
    different: Vec<Glyph>,
}

impl Glyphs {
    /// One glyph for each of `keys`. `text` is asked once for equal ones.
    pub fn new<K: Hash + Eq>(keys: impl Iterator<Item = K>, text: impl Fn(&K) -> Option<String>) -> Self {
        let mut known = Interner::default();
        let places = keys.map(|key| known.intern(key)).collect();
        let glyph = |key: &K| text(key).as_deref().and_then(Glyph::of).unwrap_or(Glyph::NONE);
        Self { places, different: known.iter().map(glyph).collect() }
    }

    /// Appends the glyphs with these numbers, the last first. `false` if that would not make NFC.
    #[inline]
    pub fn write(&self, numbers: &[u32], text: &mut Vec<u8>) -> bool {
        let start = text.len();
        text.extend_from_slice(&[0; ROOM + PADDED]);
        let length = text.last_chunk_mut().and_then(|room| self.assemble(numbers, room));
        text.truncate(start + length.unwrap_or(0));
        length.is_some()
    }

    #[inline]
    fn assemble(&self, numbers: &[u32], room: &mut [u8; ROOM + PADDED]) -> Option<usize> {
        let (mut end, mut last) = (0, 0);
        for &number in numbers.iter().rev() {
            let glyph = self.different.get(*self.places.get(number as usize)? as usize)?;
            room[end..][..PADDED].copy_from_slice(&glyph.padded);
            end += usize::from(glyph.length);
            if end > ROOM || glyph.first < last {
                return None;
            }
            last = std::hint::select_unpredictable(glyph.length == 0, last, glyph.last);
        }
        Some(end)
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
            "a very long spelling",
        ];
        let glyphs = Glyphs::new(texts.into_iter(), |text| Some((*text).into()));
        let (mut rng, mut count) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..5000 {
            let numbers = Vec::from_iter((0..5).map(|_| rng.u32(..texts.len() as u32)));
            let (whole, mut written) =
                (nfc(numbers.iter().rev().map(|&at| texts[at as usize]).collect()), Vec::new());
            let is_written = glyphs.write(&numbers, &mut written);
            assert_eq!(written, if is_written { whole.as_bytes() } else { b"" }, "{numbers:?}");
            count += usize::from(is_written);
        }
        assert!(count > 500, "only {count} were written");
        assert!(!glyphs.write(&[11; 6], &mut Vec::new()));
    }
}
