//! Noticing that a grammar's files have changed.
//!
//! They are few, so their times and sizes are polled. That works on every file system, and with editors that
//! save by replacing a file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::edition::Editions;
use crate::cli::{Failure, Result};

const INTERVAL: Duration = Duration::from_millis(150);

#[derive(PartialEq)]
struct FileVersion {
    modified: Option<SystemTime>,
    size: u64,
}

/// The files at one moment.
#[derive(Default, PartialEq)]
struct Snapshot {
    files: Vec<PathBuf>,
    /// `None` for a file that is not there.
    versions: Vec<Option<FileVersion>>,
    /// Why the files could not all be read. The list may then lack the one that will mend it.
    failure: Option<String>,
}

/// A mistake inside a file is shown on the page, but a wrong name on the command line ends the command.
pub fn refuse_unreadable(editions: &Editions) -> Result<()> {
    if let Some(path) = named_files(editions).find(|path| path.exists() && !path.is_file() && !path.is_dir())
    {
        return Err(Failure::Input(format!("{} is no file, and cannot be watched", path.display())));
    }
    match editions.options.workbench(&editions.grammar) {
        Err(error) if error.diagnostics().iter().all(|one| one.location().is_none()) => Err(error.into()),
        _ => Ok(()),
    }
}

/// Compiles the grammar now, and after each change.
pub fn start(editions: Arc<Editions>) {
    std::thread::spawn(move || {
        let mut snapshot = Snapshot::default();
        loop {
            snapshot = Snapshot::settled(&editions, snapshot);
            editions.compile_again(snapshot.files.clone());
            while !snapshot.is_outdated(&editions) {
                std::thread::sleep(INTERVAL);
            }
            // An editor may be in the middle of saving.
            std::thread::sleep(INTERVAL);
        }
    });
}

impl Snapshot {
    /// One that stands when it is taken twice, so that no file names another that it lacks.
    fn settled(editions: &Editions, mut last: Self) -> Self {
        loop {
            let next = last.again(editions);
            if next == last {
                return next;
            }
            last = next;
        }
    }

    fn again(&self, editions: &Editions) -> Self {
        let gathered = editions.options.workbench(&editions.grammar);
        let mut files = match &gathered {
            Ok(workbench) => workbench.files().to_vec(),
            Err(_) => self.files.clone(),
        };
        for path in named_files(editions) {
            if path.is_file() && !files.contains(path) {
                files.push(path.clone());
            }
        }
        let versions = files.iter().map(|path| FileVersion::of(path)).collect();
        Self { files, versions, failure: gathered.err().map(|error| error.to_string()) }
    }

    fn is_outdated(&self, editions: &Editions) -> bool {
        if self.failure.is_some() {
            return self.again(editions) != *self;
        }
        self.files.iter().zip(&self.versions).any(|(path, version)| FileVersion::of(path) != *version)
    }
}

impl FileVersion {
    fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self { modified: metadata.modified().ok(), size: metadata.len() })
    }
}

/// Those on the command line. The grammar may be a compiled file, which is none of its own sources.
fn named_files(editions: &Editions) -> impl Iterator<Item = &PathBuf> {
    [&editions.grammar].into_iter().chain(&editions.options.lexica)
}
