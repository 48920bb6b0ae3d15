//! Reading within a limit.

use std::fs::File;
use std::io::Read;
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
