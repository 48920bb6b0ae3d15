//! Reading within a limit.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::decode::{Encoding, decode};
use super::workbook::{is_workbook, read_workbook};
use crate::error::{Diagnostic, Error, ErrorKind, Remedy, Result};
use crate::limits::Limit;

pub(super) fn within_limit(size: u64, path: &Path, mebibytes: usize) -> Result<usize> {
    usize::try_from(size).ok().filter(|size| size.div_ceil(1 << 20) <= mebibytes).ok_or_else(|| {
        let message = format!("{} is larger than {mebibytes} MiB", path.display());
        Error::past_limit(Limit::FileSize(mebibytes), message)
    })
}

/// A file of at most `mebibytes`, and its size.
pub fn open_limited(path: &Path, mebibytes: usize) -> Result<(File, usize)> {
    let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
    let (size, file) = opened.map_err(|cause| Error::io("read", path, &cause))?;
    Ok((file, within_limit(size, path, mebibytes)?))
}

/// The bytes of a file of at most `mebibytes`.
pub fn read_limited(path: &Path, mebibytes: usize) -> Result<Vec<u8>> {
    let (file, size) = open_limited(path, mebibytes)?;
    let mut bytes = Vec::with_capacity(size);
    // A pipe has no size, so the reading is bounded too.
    let mut bounded = file.take((mebibytes as u64).saturating_mul(1 << 20).saturating_add(1));
    bounded.read_to_end(&mut bytes).map_err(|cause| Error::io("read", path, &cause))?;
    within_limit(bytes.len() as u64, path, mebibytes).map(|_| bytes)
}

/// A whole file as text.
pub struct TextFile {
    /// The path as the user knows it.
    pub shown: String,
    pub text: String,
    /// What the user should know of how it was read: a guessed encoding, or sheets that were left.
    pub note: Option<Diagnostic>,
    /// `None` if it is not from disk.
    pub path: Option<PathBuf>,
}

impl TextFile {
    /// Text, or a sheet of a workbook.
    pub fn read(path: &Path, fallback: Option<Encoding>, mebibytes: usize) -> Result<Self> {
        let (file, sheet) = split_sheet(path);
        let shown = path.display().to_string();
        let bytes = read_limited(&file, mebibytes)?;
        if is_workbook(&bytes) || sheet.is_some() {
            let (text, note) = read_workbook(&shown, &bytes, sheet.as_deref(), mebibytes)?;
            return Ok(Self { shown, text, note, path: Some(file) });
        }
        Ok(Self { path: Some(file), ..Self::decode(shown, &bytes, fallback)? })
    }

    pub fn decode(shown: String, bytes: &[u8], fallback: Option<Encoding>) -> Result<Self> {
        let (text, note) = decode(&shown, bytes, fallback)
            .map_err(|cause| Error::new(ErrorKind::Source, cause).with_remedy(Remedy::NameEncoding))?;
        Ok(Self { shown, text, note, path: None })
    }
}

/// `verbs.xlsx#Weak` is a sheet of `verbs.xlsx`, unless a file has that whole name.
pub(super) fn split_sheet(path: &Path) -> (PathBuf, Option<String>) {
    let written = path.to_str().unwrap_or_default();
    for (at, _) in written.match_indices('#') {
        let file = Path::new(&written[..at]);
        if file.is_file() && !path.exists() {
            return (file.to_owned(), Some(written[at + 1..].to_owned()));
        }
    }
    (path.to_owned(), None)
}
