//! A part of a buffer that many small lists share.

use std::ops::Range;

/// Like a `Range<usize>`, but half the size, and it can be copied.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Extent {
    pub start: u32,
    pub end: u32,
}

impl Extent {
    /// The items that `buffer` has gained since it had so many as `start`.
    #[inline]
    pub fn since<T>(start: usize, buffer: &[T]) -> Self {
        Self { start: start as u32, end: buffer.len() as u32 }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn of<T>(self, buffer: &[T]) -> &[T] {
        &buffer[self.range()]
    }
}
