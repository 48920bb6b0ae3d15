//! The text of a row that depends on its skeleton alone: printed once, and then copied.

use prefetch_index::prefetch_index;

/// Copying this many bytes is faster than copying an unknown few.
const PADDED: usize = 64;
const CACHE_LINE: usize = 64;

/// A template is some stretches of text, with a gap between each two.
#[derive(Default)]
pub struct Templates {
    /// That of the skeletons' numbers.
    era: usize,
    /// For each skeleton, where its template is in `bytes`, or 0 until it is printed.
    places: Vec<u32>,
    /// Each stretch after its length. Padding stands before and after all of them.
    bytes: Vec<u8>,
}

/// The stretches that are still to be copied.
pub struct Template<'a>(&'a [u8]);

impl Templates {
    /// Asks for the memory of a template that will soon be needed.
    #[inline]
    pub fn prefetch(&self, number: usize) {
        let place = self.places.get(number).map_or(0, |&place| place as usize);
        [place, place + CACHE_LINE].into_iter().for_each(|at| prefetch_index(&self.bytes, at));
    }

    /// The template of skeleton `number`. If it is new, `print` gives its text and where the gaps are.
    #[inline]
    pub fn get(
        &mut self,
        (era, number): (usize, usize),
        print: impl FnOnce() -> (Vec<u8>, Vec<usize>),
    ) -> Template<'_> {
        let known = self.places.get(number).copied().filter(|&place| place != 0 && era == self.era);
        let place = known.unwrap_or_else(|| self.add(era, number, print()));
        Template(&self.bytes[place as usize..])
    }

    #[cold]
    fn add(&mut self, era: usize, number: usize, (text, gaps): (Vec<u8>, Vec<usize>)) -> u32 {
        if era != self.era || self.bytes.len() > u32::MAX as usize {
            *self = Self { era, ..Self::default() };
        }
        self.bytes.resize(self.bytes.len().saturating_sub(PADDED).max(1), 0);
        let (place, mut start) = (self.bytes.len() as u32, 0);
        for end in gaps.into_iter().chain([text.len()]) {
            self.bytes.extend(((end - start) as u32).to_ne_bytes());
            self.bytes.extend_from_slice(&text[std::mem::replace(&mut start, end)..end]);
        }
        self.bytes.extend([0; PADDED]);
        self.places.resize(self.places.len().max(number + 1), 0);
        self.places[number] = place;
        place
    }
}

impl Template<'_> {
    /// Appends the stretch up to the next gap, or to the end.
    #[inline(always)]
    pub fn copy(&mut self, row: &mut Vec<u8>) {
        let Some((length, rest)) = self.0.split_first_chunk() else { return };
        let length = u32::from_ne_bytes(*length) as usize;
        match rest.first_chunk::<PADDED>() {
            Some(padded) if length <= PADDED => {
                let end = row.len() + length;
                row.extend_from_slice(padded);
                row.truncate(end);
            }
            _ => row.extend_from_slice(&rest[..length]),
        }
        self.0 = &rest[length..];
    }
}
