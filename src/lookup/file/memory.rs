//! Memory for a compiled file. Look-up jumps all over it, so large pages pay where there are any.

use std::io::{self, Read};
use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;

pub struct Memory {
    pages: MmapMut,
    length: usize,
}

/// Smaller files are not worth a large page, which is this size.
const LARGE_PAGE: usize = 2 << 20;

impl Memory {
    pub fn zeroed(length: usize) -> io::Result<Self> {
        let pages = MmapMut::map_anon(if length < LARGE_PAGE {
            length.max(1)
        } else {
            length.next_multiple_of(LARGE_PAGE)
        })?;
        #[cfg(target_os = "linux")]
        pages.advise(memmap2::Advice::HugePage).ok();
        Ok(Self { pages, length })
    }

    /// The next `length` bytes of `source`.
    pub fn read(mut source: impl Read, length: usize) -> io::Result<Self> {
        let mut memory = Self::zeroed(length)?;
        source.read_exact(&mut memory)?;
        Ok(memory)
    }

    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}

impl Deref for Memory {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.pages[..self.length]
    }
}

impl DerefMut for Memory {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.pages[..self.length]
    }
}
