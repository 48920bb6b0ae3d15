//! Reading within a limit, and writing all or nothing.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use crate::error::{Error, ErrorKind, Result};

fn within_limit(size: u64, path: &Path, mebibytes: usize) -> Result<usize> {
    usize::try_from(size).ok().filter(|size| size.div_ceil(1 << 20) <= mebibytes).ok_or_else(|| {
        let message =
            format!("{} is larger than {mebibytes} MiB; --max-file-size raises the limit", path.display());
        Error::new(ErrorKind::Limit, message)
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

/// Writes beside `path` and then renames, so that a reader sees the old file or the new one.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, write).map_err(|cause| Error::io("write", path, &cause))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let write_to = |file: &File| {
        let mut buffered = BufWriter::new(file);
        write(&mut buffered)?;
        buffered.flush()
    };
    // Renaming would replace a device or a link instead of writing to it.
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        return write_to(&File::create(path)?);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    write_to(temporary.as_file())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path).map(drop).map_err(|failure| failure.error)
}
