//! The sources that a compiled file of any format holds.

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec_with_limit;
use serde::{Deserialize, Serialize};

use super::envelope::Envelope;
use crate::grammar::Sources;
use crate::text::SourceFile;

/// A fast one, which leaves less than a quarter of a lexicon.
const COMPRESSION_LEVEL: u8 = 2;

/// The part of the header that every format has.
#[derive(Serialize, Deserialize)]
pub struct SourceList {
    /// The key and the length of each.
    sources: Vec<(String, usize)>,
    added: Vec<usize>,
}

impl SourceList {
    pub fn of(sources: &Sources) -> Self {
        let files = sources.files.iter().map(|file| (file.key.clone(), file.text.len()));
        Self { sources: files.collect(), added: sources.added.clone() }
    }

    pub fn is_consistent(&self) -> bool {
        !self.sources.is_empty() && self.added.iter().all(|&at| at < self.sources.len())
    }

    /// `section` has the texts end to end, as in format 1.
    fn texts<'a>(&'a self, section: &'a [u8]) -> impl Iterator<Item = (&'a str, &'a [u8])> {
        self.sources.iter().scan(section, |rest, (key, length)| {
            Some((key.as_str(), rest.split_off(..*length).unwrap_or_default()))
        })
    }

    /// `None` if the `section` that [`packed`] made is damaged.
    pub fn unpack(&self, section: &[u8]) -> Option<Sources> {
        let length = self.sources.iter().try_fold(0_usize, |sum, (_, length)| sum.checked_add(*length))?;
        Some(self.read(&decompress_to_vec_with_limit(section, length).ok()?))
    }

    fn read(&self, section: &[u8]) -> Sources {
        let file = |(key, text): (&str, &[u8])| SourceFile {
            key: key.into(),
            shown: key.into(),
            text: String::from_utf8_lossy(text).into(),
        };
        Sources {
            files: self.texts(section).map(file).collect(),
            added: self.added.clone(),
            ..Sources::default()
        }
    }
}

/// The texts of `sources`, end to end, as a raw DEFLATE stream.
pub fn packed(sources: &Sources) -> Vec<u8> {
    let texts: String = sources.files.iter().map(|file| &*file.text).collect();
    compress_to_vec(texts.as_bytes(), COMPRESSION_LEVEL)
}

/// The sources in a file of an earlier format.
pub fn of_earlier_format(bytes: &[u8], envelope: &Envelope) -> Option<Sources> {
    let [.., texts, header] = &envelope.sections[..] else { return None };
    let list: SourceList = serde_json::from_slice(&bytes[header.clone()]).ok()?;
    list.is_consistent().then(|| list.read(&bytes[texts.clone()]))
}
