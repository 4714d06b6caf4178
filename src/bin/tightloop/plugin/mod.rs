//! Pairs a compiler with a plugin built for the same LLVM.
//!
//! The plugin is the one that TIGHTLOOP_PLUGIN names, else the one that cargo built beside this
//! executable in a checkout, else the one in the cache, which is built on first use.

mod build;
mod flags;
mod verify;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use crate::process::{on_path, setting};
use crate::toolchain::{self, Host, SUPPORTED, SUPPORTED_IN_WORDS, Tool};
pub use flags::{clang_flag, load_into_rustc, opt_flag};

const LIBRARY: &str = "libtightloop.so";

/// Finds clang or opt, and a plugin that it can load.
pub fn find_with(tool: Tool) -> Result<(Host, PathBuf)> {
    let host = choose(tool)?;
    let library = for_host(&host)?;
    Ok((host, library))
}

/// The clang or opt to use: the one asked for, else the newest that can have a plugin.
pub fn choose(tool: Tool) -> Result<Host> {
    if tool == Tool::Clang
        && let Some(clang) = Host::chosen_clang()?
    {
        return Ok(clang);
    }
    let name = tool.name();
    if let Some((llvm, why)) = required_llvm()? {
        return Host::find(tool, llvm).with_context(|| {
            format!("{why} LLVM {llvm}, but {name} {llvm} is not installed: {}", tool.remedy(llvm))
        });
    }
    let installed = || SUPPORTED.into_iter().filter_map(|llvm| Host::find(tool, llvm));
    if let Some(host) =
        installed().find(|host| obtainable(host.llvm)).or_else(|| installed().next())
    {
        return Ok(host);
    }
    match on_path(name).and_then(|path| Host::at(tool, path).ok()) {
        Some(other) => bail!(unsupported(&other)),
        None => {
            bail!("found no {name} of version {SUPPORTED_IN_WORDS}: {}", tool.remedy(SUPPORTED[0]))
        }
    }
}

/// The version that the environment insists on, with the start of a sentence that says so.
fn required_llvm() -> Result<Option<(u32, &'static str)>> {
    if let Some(llvm) = toolchain::chosen_llvm()? {
        return Ok(Some((llvm, "TIGHTLOOP_LLVM asks for")));
    }
    let Some(library) = overridden()? else { return Ok(None) };
    Ok(Some((verify::built_for(&library)?, "TIGHTLOOP_PLUGIN was built for")))
}

/// A plugin that the host is known to load, built now if there is none.
pub fn for_host(host: &Host) -> Result<PathBuf> {
    match existing_for_host(host)? {
        Some(library) => Ok(library),
        None => verify::loads(host, build::build(&buildable(host)?)?),
    }
}

/// As `for_host`, but builds nothing: `None` means that first use would build the plugin.
pub fn existing_for_host(host: &Host) -> Result<Option<PathBuf>> {
    ensure!(SUPPORTED.contains(&host.llvm), unsupported(host));
    let library = match overridden()? {
        Some(library) => {
            let built_for = verify::built_for(&library)?;
            ensure!(
                built_for == host.llvm,
                "{} was built for LLVM {built_for}, but {host} has LLVM {}: \
                 unset TIGHTLOOP_PLUGIN, and tightloop builds the plugin that fits",
                library.display(),
                host.llvm
            );
            Some(library)
        }
        None => match beside_command(host.llvm) {
            Some(library) => Some(library),
            None => Some(build::destination(&buildable(host)?)?).filter(|file| file.exists()),
        },
    };
    library.map(|library| verify::loads(host, library)).transpose()
}

fn unsupported(host: &Host) -> String {
    format!(
        "{host} has LLVM {}, but tightloop needs LLVM {SUPPORTED_IN_WORDS}: {}",
        host.llvm,
        host.tool.remedy(SUPPORTED[0])
    )
}

/// The llvm-config with which to build the host's plugin.
fn buildable(host: &Host) -> Result<Host> {
    toolchain::development_files(host.llvm).with_context(|| {
        format!(
            "{host} has LLVM {0}, and building the plugin for it needs the headers of LLVM {0}: {1}",
            host.llvm,
            Tool::LlvmConfig.remedy(host.llvm)
        )
    })
}

fn obtainable(llvm: u32) -> bool {
    beside_command(llvm).is_some() || toolchain::development_files(llvm).is_some()
}

fn overridden() -> Result<Option<PathBuf>> {
    let Some(name) = setting("TIGHTLOOP_PLUGIN").map(PathBuf::from) else { return Ok(None) };
    let found = name.canonicalize();
    found.map(Some).with_context(|| format!("TIGHTLOOP_PLUGIN: cannot read {}", name.display()))
}

fn beside_command(llvm: u32) -> Option<PathBuf> {
    let library = std::env::current_exe().ok()?.with_file_name(LIBRARY);
    (library.exists() && verify::built_for(&library).ok()? == llvm).then_some(library)
}
