//! The cache folder, and files that appear whole or not at all.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::process::setting;

/// `$XDG_CACHE_HOME/tightloop`. The XDG specification has a relative value ignored.
pub fn folder() -> Result<PathBuf> {
    let chosen = setting("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let base = chosen.or_else(|| Some(std::env::home_dir()?.join(".cache")));
    Ok(base
        .context("there is no folder to keep the plugin in: set XDG_CACHE_HOME")?
        .join("tightloop"))
}

/// A short name for a value, the same on every run of this executable.
pub fn key(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// A value that changes when the file is replaced or edited.
pub fn identity(file: &Path) -> impl Hash + use<> {
    let stamp = file.metadata().ok().map(|about| (about.size(), about.mtime(), about.mtime_nsec()));
    (file.canonicalize().ok(), stamp)
}

/// Asks a question about a tool once, so that a wrapped compile starts no extra process.
/// Failures are not kept, and a cache that cannot be written only costs time.
pub fn remember(question: impl Hash, ask: impl FnOnce() -> Result<String>) -> Result<String> {
    let Ok(folder) = folder() else { return ask() };
    let file = folder.join("answers").join(key(question));
    if let Ok(known) = fs::read_to_string(&file) {
        return Ok(known);
    }
    let answer = ask()?;
    let _ = fs::create_dir_all(folder.join("answers"));
    let _ = write_whole(&file, answer.as_bytes());
    Ok(answer)
}

/// Writes a file under another name and renames it, so that no reader sees a part of it.
pub fn write_whole(file: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let folder = file.parent().unwrap_or(Path::new("."));
        // Fails with the plain cause, where `tempfile` would add its own file's name.
        folder.join(".").metadata()?;
        let mut draft = tempfile::Builder::new()
            .permissions(fs::Permissions::from_mode(0o666))
            .tempfile_in(folder)?;
        draft.write_all(contents)?;
        draft.persist(file)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", file.display()))
}
