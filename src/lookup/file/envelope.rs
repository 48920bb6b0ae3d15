//! The envelope of a compiled file: a signature, a version, a checksum and sections.

use std::io::{self, Write};
use std::ops::Range;

use super::numbers::{U32s, bytes_of};
use crate::lookup::Memory;

/// The first byte is not text, and the line ends show a transfer that changed them.
const SIGNATURE: [u8; 8] = *b"\x89wazn\r\n\x1a";
pub const FORMAT: u32 = 2;
/// How many sections each format has, from 1 on. The last two are always the sources and the header.
const SECTION_COUNTS: [usize; FORMAT as usize] = [10, Section::COUNT];
/// The signature, the version and the checksum, which covers all that follows it.
const CHECKED_FROM: usize = 16;
const ENVELOPE: usize = CHECKED_FROM + 4 * Section::COUNT;

#[derive(Clone, Copy)]
pub enum Section {
    Arcs,
    States,
    Guides,
    Outputs,
    Forms,
    Tapes,
    Stretches,
    Sets,
    Listings,
    Weights,
    Entries,
    Lemmas,
    Writers,
    Guesser,
    Sources,
    Header,
}

impl Section {
    pub const COUNT: usize = Self::Header as usize + 1;
}

/// Whether `bytes` start as a compiled file does, however it goes on.
pub fn is_compiled(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(SIGNATURE.len())];
    !start.is_empty()
        && start.iter().zip(SIGNATURE).filter(|(byte, own)| **byte != *own).count() <= start.len() / 3
}

/// The sections are in the order of [`Section`].
pub fn seal(sections: [&[u8]; Section::COUNT]) -> io::Result<Memory> {
    let total = ENVELOPE + sections.iter().map(|section| section.len()).sum::<usize>();
    u32::try_from(total).map_err(|_| io::ErrorKind::FileTooLarge)?;
    let mut bytes = Memory::zeroed(total)?;
    let (start, mut rest) = bytes.split_at_mut(CHECKED_FROM);
    rest.write_all(&bytes_of(&sections.map(|section| section.len() as u32)))?;
    sections.iter().try_for_each(|section| rest.write_all(section))?;
    start[..SIGNATURE.len()].copy_from_slice(&SIGNATURE);
    let checksum = crc32fast::hash(&bytes[CHECKED_FROM..]);
    bytes[SIGNATURE.len()..CHECKED_FROM].copy_from_slice(&bytes_of(&[FORMAT, checksum]));
    Ok(bytes)
}

/// A file that is whole.
pub struct Envelope {
    pub format: u32,
    /// As many as its format has.
    pub sections: Vec<Range<usize>>,
}

/// The error says what is wrong with the file.
pub fn open(bytes: &[u8]) -> Result<Envelope, String> {
    let words = U32s::of(bytes);
    let format = words.get(2);
    let count = SECTION_COUNTS.get((format as usize).wrapping_sub(1)).copied().unwrap_or(0);
    let mut end = CHECKED_FROM + 4 * count;
    if bytes.len() < end {
        return Err(format!("is truncated: it has only {} bytes", bytes.len()));
    } else if !bytes.starts_with(&SIGNATURE) {
        return Err("is damaged: its signature is wrong, as after a transfer in text mode".into());
    } else if format > FORMAT {
        return Err(format!(
            "has format {format}, and needs a newer wazn: this one reads formats 1 to {FORMAT}"
        ));
    }
    let lengths = words.part(CHECKED_FROM / 4, count).iter();
    let expected = end as u64 + lengths.clone().map(u64::from).sum::<u64>();
    if (bytes.len() as u64) < expected {
        return Err(format!("is truncated or damaged: it has {} bytes of {expected}", bytes.len()));
    } else if format == 0
        || bytes.len() as u64 != expected
        || words.get(3) != crc32fast::hash(&bytes[CHECKED_FROM..])
    {
        return Err("is damaged: its checksum does not match".into());
    }
    let mut sections = Vec::new();
    for length in lengths {
        sections.push(end..end + length as usize);
        end += length as usize;
    }
    Ok(Envelope { format, sections })
}
