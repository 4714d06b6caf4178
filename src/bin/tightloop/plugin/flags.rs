//! How each tool is told to load a plugin.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::{joined, setting};

pub fn clang_flag(library: &Path) -> OsString {
    joined("-fpass-plugin=", library)
}

/// The flag of opt, which lld shares.
pub fn opt_flag(library: &Path) -> OsString {
    joined("--load-pass-plugin=", library)
}

/// rustc splits its flag's value at spaces and commas. A library in such a folder is named alone,
/// and the dynamic loader is told where to look.
pub fn load_into_rustc<'a>(rustc: &'a mut Command, library: &Path) -> Result<&'a mut Command> {
    const FLAG: &str = "-Zllvm-plugins=";
    let is_one_word = |path: &Path| {
        path.to_str().is_some_and(|text| !text.contains(|c: char| c.is_whitespace() || c == ','))
    };
    if is_one_word(library) {
        return Ok(rustc.arg(joined(FLAG, library)));
    }
    let name = library.file_name().map(Path::new).filter(|name| is_one_word(name));
    let name = name.with_context(|| {
        format!("rustc cannot load {}: give it a name without spaces or commas", library.display())
    })?;
    let mut folders = vec![library.with_file_name("")];
    folders.extend(setting("LD_LIBRARY_PATH").iter().flat_map(std::env::split_paths));
    Ok(rustc.arg(joined(FLAG, name)).env("LD_LIBRARY_PATH", std::env::join_paths(folders)?))
}
