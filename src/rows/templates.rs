//! The text that many rows have in common: printed once, and then copied.

use prefetch_index::prefetch_index;

use crate::lookup::{FingerprintMap, make_room};

/// Copying this many bytes is faster than copying an unknown few.
const PADDED: usize = 64;
const CACHE_LINE: usize = 64;
/// Past this many bytes or templates, all are forgotten.
const MOST_BYTES: usize = 8 << 20;
const MOST_TEMPLATES: usize = 250_000;

/// A template is some stretches of text, with a gap between each two.
#[derive(Default)]
pub struct Templates {
    /// Where the template for each fingerprint is in `bytes`.
    places: FingerprintMap<usize>,
    /// Each stretch after its length. Padding stands after all of them.
    bytes: Vec<u8>,
    draft: TemplateDraft,
}

/// Those for the results of one machine.
#[derive(Default)]
pub struct RowTemplates {
    /// With a gap for each tape and note.
    pub of_values: Templates,
    /// The same with the tapes filled in, but for the main one and the form. A language has few patterns
    /// and affixes, so most rows are three gaps in one of these.
    pub of_inflections: Templates,
    /// What fills those gaps but the form's: a stretch for the main tape and for each note.
    pub of_lexemes: Templates,
}

/// A template that is being printed.
#[derive(Default)]
pub struct TemplateDraft {
    pub text: Vec<u8>,
    pub gaps: Vec<usize>,
}

/// The stretches that are still to be copied.
pub struct Template<'a>(&'a [u8]);

impl Templates {
    /// Asks for the memory that says where a template is.
    #[inline]
    pub fn prefetch_place(&self, fingerprint: u64) {
        self.places.prefetch(fingerprint);
    }

    /// The same for the template itself, once that has come.
    #[inline]
    pub fn prefetch(&self, fingerprint: u64) {
        if let Some(place) = self.places.get(fingerprint) {
            prefetch_index(&self.bytes, place);
            prefetch_index(&self.bytes, place + CACHE_LINE);
        }
    }

    /// The template for `fingerprint`. If it is new, `print` fills an empty draft.
    #[inline]
    pub fn get(&mut self, fingerprint: u64, print: impl FnOnce(&mut TemplateDraft)) -> Template<'_> {
        let place = self.places.get(fingerprint).unwrap_or_else(|| {
            self.draft.text.clear();
            self.draft.gaps.clear();
            print(&mut self.draft);
            self.add(fingerprint)
        });
        Template(&self.bytes[place..])
    }

    #[cold]
    fn add(&mut self, fingerprint: u64) -> usize {
        if self.bytes.len() > MOST_BYTES || self.places.count() > MOST_TEMPLATES {
            self.places = FingerprintMap::default();
            self.bytes.clear();
        }
        make_room(&mut self.bytes, MOST_BYTES);
        let place = self.bytes.len().saturating_sub(PADDED);
        self.bytes.truncate(place);
        let TemplateDraft { text, gaps } = &self.draft;
        let mut start = 0;
        for end in gaps.iter().copied().chain([text.len()]) {
            self.bytes.extend(((end - start) as u32).to_ne_bytes());
            self.bytes.extend_from_slice(&text[std::mem::replace(&mut start, end)..end]);
        }
        self.bytes.extend_from_slice(&[0; PADDED]);
        self.places.insert(fingerprint, place);
        place
    }
}

impl<'a> Template<'a> {
    /// Appends the stretch up to the next gap, or to the end.
    #[inline(always)]
    pub fn copy(&mut self, row: &mut Vec<u8>) {
        let Some((length, from_start)) = self.skip() else { return };
        match from_start.first_chunk::<PADDED>() {
            Some(padded) if length <= PADDED => {
                let end = row.len() + length;
                row.extend_from_slice(padded);
                row.truncate(end);
            }
            _ => row.extend_from_slice(&from_start[..length]),
        }
    }

    /// Passes over that stretch. It gives its length, and all bytes from its start on.
    #[inline(always)]
    pub fn skip(&mut self) -> Option<(usize, &'a [u8])> {
        let (length, from_start) = self.0.split_first_chunk()?;
        let length = u32::from_ne_bytes(*length) as usize;
        self.0 = &from_start[length..];
        Some((length, from_start))
    }
}
