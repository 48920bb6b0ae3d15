//! Gives the library a fingerprint of its own source. A grammar that another build has cached is not used.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::Path;

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    hash_folder(Path::new("src"), &mut hasher)?;
    println!("cargo::rustc-env=WAZN_BUILD={:016x}", hasher.finish());
    Ok(())
}

fn hash_folder(folder: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    // The command has no part in compiling.
    paths.retain(|path| !path.ends_with("src/cli") && !path.ends_with("src/main.rs"));
    paths.sort();
    for path in paths {
        if path.is_dir() {
            hash_folder(&path, hasher)?;
        } else {
            println!("cargo::rerun-if-changed={}", path.display());
            std::fs::read(&path)?.hash(hasher);
        }
    }
    Ok(())
}
