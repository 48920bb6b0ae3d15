//! The envelope of a compiled file: a signature, a version, a checksum and sections.

use std::io;
use std::ops::Range;

use super::Memory;
use super::layout::Words;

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
    Own,
    Shared,
    Sets,
    Listings,
    Entries,
    EntrySets,
    Writers,
    NoteText,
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

/// The sections of words and then those of text, in the order of [`Section`].
pub fn seal(words: [&[u32]; 9], texts: [&[u8]; 3]) -> io::Result<Memory> {
    let lengths =
        words.iter().map(|section| 4 * section.len()).chain(texts.iter().map(|section| section.len()));
    let total = ENVELOPE + lengths.clone().sum::<usize>();
    u32::try_from(total).map_err(|_| io::ErrorKind::FileTooLarge)?;
    let mut bytes = Memory::zeroed(total)?;
    let head: Vec<u32> = [FORMAT, 0].into_iter().chain(lengths.map(|length| length as u32)).collect();
    bytes[..SIGNATURE.len()].copy_from_slice(&SIGNATURE);
    put(&head, &mut bytes[SIGNATURE.len()..]);
    let mut rest = words.iter().fold(&mut bytes[ENVELOPE..], |rest, section| put(section, rest));
    texts.iter().try_for_each(|section| io::Write::write_all(&mut rest, section))?;
    put(&[crc32fast::hash(&bytes[CHECKED_FROM..])], &mut bytes[CHECKED_FROM - 4..]);
    Ok(bytes)
}

/// Writes `words` at the start of `bytes`, and gives the rest.
fn put<'a>(words: &[u32], bytes: &'a mut [u8]) -> &'a mut [u8] {
    let (filled, rest) = bytes.split_at_mut(4 * words.len());
    filled.as_chunks_mut().0.iter_mut().zip(words).for_each(|(slot, word)| *slot = word.to_le_bytes());
    rest
}

/// A file that is whole.
pub struct Envelope {
    pub format: u32,
    /// As many as its format has.
    pub sections: Vec<Range<usize>>,
}

/// The error says what is wrong with the file.
pub fn open(bytes: &[u8]) -> Result<Envelope, String> {
    let words = Words::of(bytes);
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
