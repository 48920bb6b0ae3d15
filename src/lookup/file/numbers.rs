//! Reading and writing the numbers of a compiled file.
//!
//! They are read in place. A read past the end of a section gives zero or nothing, so no file can make
//! look-up panic.

/// Unsigned 32-bit numbers, little-endian.
#[derive(Clone, Copy)]
pub struct U32s<'a>(pub &'a [[u8; 4]]);

impl<'a> U32s<'a> {
    #[inline]
    pub fn of(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline]
    pub fn get(self, at: usize) -> u32 {
        self.0.get(at).copied().map_or(0, u32::from_le_bytes)
    }

    /// The `N` words from `at` on.
    #[inline]
    pub fn array<const N: usize>(self, at: usize) -> Option<[u32; N]> {
        let words: &[[u8; 4]; N] = self.0.get(at..)?.first_chunk()?;
        Some(std::array::from_fn(|at| u32::from_le_bytes(words[at])))
    }

    #[inline]
    pub fn part(self, start: usize, count: usize) -> Self {
        Self(self.0.get(start..start.saturating_add(count)).unwrap_or_default())
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = u32> + Clone + 'a {
        self.0.iter().copied().map(u32::from_le_bytes)
    }
}

pub fn bytes_of(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// A section of `n` records: the `n + 1` places that bound them, as words, and then their bytes.
#[derive(Clone, Copy)]
pub struct Records<'a>(pub &'a [u8]);

impl<'a> Records<'a> {
    pub fn section(records: &[Vec<u8>]) -> Vec<u8> {
        let mut bounds = vec![4 * (records.len() as u32 + 1)];
        for (at, record) in records.iter().enumerate() {
            // A section that is too large for its places is refused when the file is sealed.
            bounds.push(bounds[at].wrapping_add(record.len() as u32));
        }
        [bytes_of(&bounds), records.concat()].concat()
    }

    #[inline]
    pub fn count(self) -> u32 {
        let words = U32s::of(self.0);
        (words.get(0) / 4).min(words.0.len() as u32).saturating_sub(1)
    }

    #[inline]
    pub fn get(self, number: u32) -> &'a [u8] {
        let [start, end] = U32s::of(self.0).array(number as usize).unwrap_or_default();
        self.0.get(start as usize..end as usize).unwrap_or_default()
    }
}

/// Appends `number` in LEB128: seven bits to a byte, the lowest first, with the top bit on all but the last.
#[inline]
pub fn put_number(mut number: usize, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Appends `part` after its length.
pub fn put_part(part: &[u8], bytes: &mut Vec<u8>) {
    put_number(part.len(), bytes);
    bytes.extend_from_slice(part);
}

/// Takes off what [`put_number`] and [`put_part`] wrote. As an iterator, it gives numbers.
#[derive(Clone, Copy, Default)]
pub struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    #[inline]
    pub fn part(&mut self) -> Option<&'a [u8]> {
        let length = self.next()?;
        self.0.split_off(..length as usize)
    }

    #[inline]
    pub fn pair(&mut self) -> Option<(u32, u32)> {
        Some((self.next()?, self.next()?))
    }
}

impl Iterator for Cursor<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let mut number = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = *self.0.split_off_first()?;
            number |= u32::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }
}
