//! Writing a file: all or nothing, and never over an input.
//!
//! The text goes to a draft in the same folder, which is then renamed. On Linux the draft has no
//! name until it is whole, so even a killed process leaves nothing. Elsewhere a draft can be left
//! behind, and a later write to that folder removes it.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::{NamedTempFile, TempPath};

use crate::error::{Error, ErrorKind, Result};

const DRAFT_PREFIX: &str = ".wazn-draft-";
/// A draft that has not grown for this long has lost its writer.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);
/// A longer chain of symbolic links is taken for a circle.
const MOST_LINKS: usize = 40;

/// A file to be written all or nothing, at a path that is known not to lead to an input.
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
}

impl OutputFile {
    /// Refuses a `path` that is one of `inputs` under any name: a link, another spelling, another case.
    pub fn new(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        // Comparing opens both, which would block on a pipe.
        let is_same = |input: &&PathBuf| {
            path.is_file() && input.is_file() && same_file::is_same_file(path, input).unwrap_or(false)
        };
        match inputs.iter().find(is_same) {
            Some(input) => Err(Error::new(
                ErrorKind::Io,
                format!("{} is an input, and would be overwritten", input.display()),
            )),
            None => Ok(Self { path: path.to_owned() }),
        }
    }

    /// A reader sees the old file or the new one. The new one has the permissions of the old.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        replace(&self.path, write).map_err(|cause| Error::io("write", &self.path, &cause))
    }
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = path.metadata().ok();
    // Renaming would replace a device or a pipe instead of writing to it.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return write_buffered(&File::create(path)?, write);
    }
    let path = behind_links(path);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    remove_abandoned(folder, is_draft);
    let draft = Draft::new(folder)?;
    if let Some(existing) = &existing {
        copy_permissions(existing, draft.file())?;
    }
    write_buffered(draft.file(), write)?;
    draft.file().sync_all()?;
    draft.into_named(folder)?.persist(&path).map_err(|failure| failure.error)
}

fn write_buffered(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut buffered = BufWriter::new(file);
    write(&mut buffered)?;
    buffered.flush()
}

/// Where `path` leads, whether or not a file is there yet.
fn behind_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { break };
        path.pop();
        path.push(target);
    }
    path
}

fn copy_permissions(existing: &Metadata, file: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root can give a file away, and only a member can give it to a group.
        fchown(file, None, Some(existing.gid())).ok();
        fchown(file, Some(existing.uid()), None).ok();
    }
    // Some file systems have one mode for all files, and refuse to be told it.
    if file.metadata()?.permissions() == existing.permissions() {
        return Ok(());
    }
    file.set_permissions(existing.permissions())
}

pub fn is_draft(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(DRAFT_PREFIX.as_bytes()))
}

/// Removes the files of `folder` that `is_ours` picks, if nobody has written to them for a while.
pub fn remove_abandoned(folder: &Path, is_ours: impl Fn(&Path) -> bool) {
    let age = |path: &Path| path.metadata().ok()?.modified().ok()?.elapsed().ok();
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let path = entry.path();
        if is_ours(&path) && age(&path).is_some_and(|age| age > ABANDONED_AFTER) {
            std::fs::remove_file(path).ok();
        }
    }
}

enum Draft {
    #[cfg(target_os = "linux")]
    Unnamed(File),
    Named(NamedTempFile),
}

impl Draft {
    fn new(folder: &Path) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder) {
            return Ok(Self::Unnamed(file));
        }
        Self::named(folder)
    }

    fn named(folder: &Path) -> io::Result<Self> {
        // The crate's own way to create it would make the file private.
        let create = |path: &Path| File::create_new(path);
        tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder, create).map(Self::Named)
    }

    fn file(&self) -> &File {
        match self {
            #[cfg(target_os = "linux")]
            Self::Unnamed(file) => file,
            Self::Named(named) => named.as_file(),
        }
    }

    #[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
    fn into_named(self, folder: &Path) -> io::Result<TempPath> {
        match self {
            #[cfg(target_os = "linux")]
            Self::Unnamed(file) => tempfile::Builder::new()
                .prefix(DRAFT_PREFIX)
                .make_in(folder, |path| unnamed::link(&file, path))
                .map(NamedTempFile::into_temp_path),
            Self::Named(named) => Ok(named.into_temp_path()),
        }
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// `None` if the file system has no such files, or one could not be given a name later.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub fn link(file: &File, path: &Path) -> std::io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn a_later_write_removes_an_abandoned_draft_and_spares_a_fresh_one() {
        let folder = tempfile::tempdir().unwrap();
        let leave_behind = |age: Duration| {
            let draft = Draft::named(folder.path()).unwrap();
            draft.file().set_modified(SystemTime::now() - age).unwrap();
            draft.into_named(folder.path()).unwrap().keep().unwrap()
        };
        let abandoned = leave_behind(2 * ABANDONED_AFTER);
        let fresh = leave_behind(Duration::ZERO);
        OutputFile::new(&folder.path().join("out"), &[]).unwrap().write(|_| Ok(())).unwrap();
        assert!(!abandoned.exists() && fresh.exists());
    }
}
