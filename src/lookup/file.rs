//! The envelope of a compiled file: a signature, a version, a checksum and sections.

use std::ops::Range;

use super::layout::Words;

/// The first byte is not text, and the line ends show a transfer that changed them.
const SIGNATURE: [u8; 8] = *b"\x89wazn\r\n\x1a";
const VERSION: u32 = 1;
/// The signature, the version and the checksum, which covers all that follows it.
const CHECKED_FROM: usize = 16;
const ENVELOPE: usize = CHECKED_FROM + 4 * Section::COUNT;

#[derive(Clone, Copy)]
pub enum Section {
    States,
    Outputs,
    Sets,
    Notes,
    Romanisation,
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

/// The sections of words and then those of text, in the order of [`Section`]. `None` past 4 GiB.
pub fn seal(words: [&[u32]; 5], texts: [&[u8]; 3]) -> Option<Vec<u8>> {
    let lengths =
        words.iter().map(|section| 4 * section.len()).chain(texts.iter().map(|section| section.len()));
    let total = u32::try_from(ENVELOPE + lengths.clone().sum::<usize>()).ok()?;
    let mut bytes = Vec::with_capacity(total as usize);
    bytes.extend(SIGNATURE);
    bytes.extend(
        [VERSION, 0].into_iter().chain(lengths.map(|length| length as u32)).flat_map(u32::to_le_bytes),
    );
    words.iter().for_each(|section| bytes.extend(section.iter().flat_map(|word| word.to_le_bytes())));
    texts.iter().for_each(|section| bytes.extend_from_slice(section));
    let checksum = crc32fast::hash(&bytes[CHECKED_FROM..]);
    bytes[CHECKED_FROM - 4..CHECKED_FROM].copy_from_slice(&checksum.to_le_bytes());
    Some(bytes)
}

/// Where the sections are, or what is wrong with the file.
pub fn open(bytes: &[u8]) -> Result<[Range<usize>; Section::COUNT], String> {
    let words = Words::of(bytes);
    if bytes.len() < ENVELOPE {
        return Err(format!("is truncated: it has only {} bytes", bytes.len()));
    } else if !bytes.starts_with(&SIGNATURE) {
        return Err("is damaged: its signature is wrong, as after a transfer in text mode".into());
    } else if words.get(2) > VERSION {
        return Err(format!(
            "has format {}, and needs a newer wazn: this one reads format {VERSION}",
            words.get(2)
        ));
    }
    let lengths = words.part(CHECKED_FROM / 4, Section::COUNT).iter();
    let expected = ENVELOPE as u64 + lengths.clone().map(u64::from).sum::<u64>();
    if (bytes.len() as u64) < expected {
        return Err(format!("is truncated or damaged: it has {} bytes of {expected}", bytes.len()));
    } else if words.get(2) != VERSION
        || bytes.len() as u64 != expected
        || words.get(3) != crc32fast::hash(&bytes[CHECKED_FROM..])
    {
        return Err("is damaged: its checksum does not match".into());
    }
    let start = |section: usize| ENVELOPE + lengths.clone().take(section).sum::<u32>() as usize;
    Ok(std::array::from_fn(|section| start(section)..start(section + 1)))
}
