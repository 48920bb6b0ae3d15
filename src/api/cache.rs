//! Compiled grammars kept between runs. Whatever goes wrong here only costs time.
//!
//! An entry is a compiled file, then its warnings as JSON, then their length. It is named by a
//! 128-bit hash of the sources, the settings and the library's own source.

use std::hash::Hash;
use std::io::Read;
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::Xxh3;

use super::Options;
use crate::error::Diagnostic;
use crate::grammar::Sources;
use crate::limits::Limits;
use crate::lookup::{Frozen, Memory, is_compiled};
use crate::text::{OutputFile, is_draft, open_limited, remove_abandoned};

const EXTENSION: &str = "wazn-cache";
/// The oldest entries go when there are more than this many, or this many bytes.
const MOST_ENTRIES: usize = 64;
const MOST_BYTES: u64 = 512 << 20;

pub struct CacheEntry {
    path: PathBuf,
}

impl CacheEntry {
    pub fn of(options: &Options, sources: &Sources, unlisted: bool) -> Option<Self> {
        let folder = options.cache.as_ref()?;
        // Another build of wazn may compile the same sources differently.
        let build = (env!("CARGO_PKG_VERSION"), env!("WAZN_BUILD"));
        let files: Vec<_> = sources.files.iter().map(|file| (&file.key, &file.shown, &file.text)).collect();
        let Limits { nesting, expansion, states, .. } = options.limits;
        let notes = sources.notices.len();
        let settings = (options.strategy, options.construction, nesting, expansion, states, notes, unlisted);
        let mut hasher = Xxh3::new();
        (build, files, &sources.added, settings).hash(&mut hasher);
        let hash = hasher.digest128();
        Some(Self { path: folder.join(format!("{hash:032x}.{EXTENSION}")) })
    }

    pub fn load(&self, limits: &Limits) -> Option<(Frozen, Vec<Diagnostic>)> {
        let (file, size) = open_limited(&self.path, usize::MAX).ok()?;
        let mut bytes = Memory::read(file, size).ok()?;
        let (rest, length) = bytes.split_last_chunk()?;
        let end = rest.len().checked_sub(u32::from_le_bytes(*length) as usize)?;
        let notices = serde_json::from_slice(&rest[end..]).ok()?;
        bytes.truncate(end);
        Some((Frozen::read(bytes, "", limits).ok()?, notices))
    }

    pub fn store(&self, frozen: &Frozen, notices: &[Diagnostic]) -> Option<()> {
        let folder = self.path.parent()?;
        let json = serde_json::to_vec(notices).ok()?;
        std::fs::create_dir_all(folder).ok()?;
        let parts = [frozen.bytes(), &json, &(json.len() as u32).to_le_bytes()];
        let file = OutputFile::new(&self.path, &[]).ok()?;
        file.write(|out| parts.iter().try_for_each(|part| out.write_all(part))).ok()?;
        remove_abandoned(folder, is_old_style_draft);
        self.remove_oldest(folder)
    }

    /// Drafts count as entries, so that interrupted writes cannot fill the disk.
    fn remove_oldest(&self, folder: &Path) -> Option<()> {
        let mut others = Vec::new();
        for entry in folder.read_dir().ok()?.flatten() {
            let path = entry.path();
            let is_ours = path.extension().is_some_and(|extension| extension == EXTENSION) || is_draft(&path);
            if is_ours
                && path != self.path
                && let Ok(about) = entry.metadata()
            {
                others.push((about.modified().ok(), about.len(), path));
            }
        }
        others.sort();
        let mut bytes = self.path.metadata().ok()?.len();
        for (newer, (_, size, path)) in others.into_iter().rev().enumerate() {
            bytes += size;
            if newer + 1 >= MOST_ENTRIES || bytes > MOST_BYTES {
                std::fs::remove_file(path).ok();
            }
        }
        Some(())
    }
}

/// The first release names its drafts as many programs do, so only the content shows whose one is.
fn is_old_style_draft(path: &Path) -> bool {
    let has_name = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".tmp"));
    let mut start = [0; 8];
    has_name
        && path.is_file()
        && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && is_compiled(&start)
}
