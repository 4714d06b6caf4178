//! Checks a plugin before a compiler meets it, since a wrong one ends in an undefined symbol
//! or a crash.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::{clang_flag, load_into_rustc, opt_flag};
use crate::toolchain::{Host, Tool};
use crate::{cache, process};

/// The library holds these bytes and then its LLVM version: see `src/llvm/register`.
const MARKER: &str = "tightloop plugin for LLVM ";

/// The LLVM version that a library was built for, read without loading it.
pub fn built_for(library: &Path) -> Result<u32> {
    let digits = cache::remember(("built for", cache::identity(library)), || {
        let bytes =
            fs::read(library).with_context(|| format!("cannot read {}", library.display()))?;
        let text = String::from_utf8_lossy(&bytes);
        let mut versions = text.split(MARKER).skip(1).filter_map(|rest| rest.get(..2));
        let digits = versions.find(|digits| digits.parse::<u32>().is_ok());
        Ok(digits
            .with_context(|| format!("{} is not a tightloop plugin", library.display()))?
            .to_owned())
    })?;
    Ok(digits.parse()?)
}

/// Returns the library once the host has loaded it on an empty input. The versions may agree
/// and loading still fail: a statically linked compiler leaves out parts of LLVM.
/// Bad options come to light here too, and not as a fatal error in the middle of a link.
pub fn loads(host: &Host, library: PathBuf) -> Result<PathBuf> {
    let pair = (cache::identity(&host.path), &host.description, cache::identity(&library));
    let options = process::setting("TIGHTLOOP_OPTIONS");
    cache::remember(("loads", pair, options), || {
        try_loading(host, &library).map(|()| String::new())
    })?;
    Ok(library)
}

fn try_loading(host: &Host, library: &Path) -> Result<()> {
    let scratch = tempfile::tempdir().context("cannot create a temporary folder")?;
    let mut command = host.command();
    match host.tool {
        Tool::Clang => command.args(["-O1", "-S", "-xc", "-"]).arg(clang_flag(library)),
        Tool::Opt => command.args(["-passes=verify", "-S"]).arg(opt_flag(library)),
        Tool::Rustc => load_into_rustc(&mut command, library)?
            .args(["-O", "--crate-type=lib", "--emit=obj", "-"])
            .env("RUSTC_BOOTSTRAP", "1"),
        Tool::Lld | Tool::LlvmConfig => return Ok(()),
    };
    command.arg("-o").arg(scratch.path().join("empty"));
    let output = process::capture(&mut command)?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    if let Some((_, plugins_own)) =
        complaint.lines().find_map(|line| line.split_once(": tightloop: "))
    {
        bail!("{plugins_own}");
    }
    // opt 16 reports a plugin that it cannot load, and goes on without it.
    ensure!(
        output.status.success() && !complaint.contains("Failed to load"),
        "{host} cannot load {}, although both have LLVM {}. A plugin needs a compiler that is \
         linked to the shared LLVM library: {}",
        library.display(),
        host.llvm,
        host.tool.remedy(host.llvm)
    );
    Ok(())
}
