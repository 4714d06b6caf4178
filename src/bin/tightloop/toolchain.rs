//! Finds the programs that can load the plugin, and the LLVM version in each.

use std::fmt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::cache;
use crate::process::{self, on_path, setting};

/// The LLVM versions that the plugin builds for, the preferred one first.
pub const SUPPORTED: [u32; 3] = [22, 19, 16];
pub const SUPPORTED_IN_WORDS: &str = "22, 19 or 16";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tool {
    Clang,
    Opt,
    Lld,
    LlvmConfig,
    Rustc,
}

impl Tool {
    pub fn name(self) -> &'static str {
        match self {
            Self::Clang => "clang",
            Self::Opt => "opt",
            Self::Lld => "ld.lld",
            Self::LlvmConfig => "llvm-config",
            Self::Rustc => "rustc",
        }
    }

    /// The words that precede the LLVM version in the tool's own description.
    fn version_marker(self) -> &'static str {
        match self {
            Self::Clang => "clang version ",
            Self::Opt => "LLVM version ",
            Self::Lld => "LLD ",
            Self::LlvmConfig => "",
            Self::Rustc => "LLVM version: ",
        }
    }

    /// How to get the tool for an LLVM version, as the end of a sentence.
    pub fn remedy(self, llvm: u32) -> String {
        let package = match self {
            Self::Clang => format!("clang-{llvm}"),
            Self::Opt => format!("llvm-{llvm}"),
            Self::Lld => format!("lld-{llvm}"),
            Self::LlvmConfig => format!("llvm-{llvm}-dev"),
            Self::Rustc => return "use Rust 1.95 (`rustup toolchain install 1.95`)".to_owned(),
        };
        format!("run `apt-get install {package}`, or your system's equivalent")
    }
}

/// An installed tool whose LLVM version is known.
#[derive(Clone)]
pub struct Host {
    pub tool: Tool,
    pub path: PathBuf,
    pub llvm: u32,
    /// What the tool prints when asked for its version.
    pub description: String,
}

impl Host {
    pub fn at(tool: Tool, path: PathBuf) -> Result<Self> {
        let description = if tool == Tool::Rustc {
            // rustup's proxy is one file for every toolchain, so its answer cannot be kept.
            process::answer(Command::new(&path).arg("-vV"))?
        } else {
            cache::remember(("version", &path, cache::identity(&path)), || {
                process::answer(Command::new(&path).arg("--version"))
            })?
        };
        let llvm = major_after(tool.version_marker(), &description).with_context(|| {
            let first_line = description.lines().next().unwrap_or_default();
            format!(
                "{} is not an LLVM {}: it calls itself `{first_line}`",
                path.display(),
                tool.name()
            )
        })?;
        Ok(Self { tool, path, llvm, description })
    }

    /// The tool of one LLVM version: under Debian's name, under its bare name, or in the folder
    /// of that version's llvm-config.
    pub fn find(tool: Tool, llvm: u32) -> Option<Self> {
        let accept = |path: PathBuf| Self::at(tool, path).ok().filter(|host| host.llvm == llvm);
        let versioned = || on_path(format!("{}-{llvm}", tool.name()));
        let bare = || on_path(tool.name()).filter(|_| !process::is_inner());
        let beside_config = || {
            let config =
                (tool != Tool::LlvmConfig).then(|| Self::find(Tool::LlvmConfig, llvm))??;
            Some(config.path.canonicalize().ok()?.with_file_name(tool.name()))
        };
        versioned()
            .and_then(accept)
            .or_else(|| accept(bare()?))
            .or_else(|| accept(beside_config()?))
    }

    /// The clang that TIGHTLOOP_CLANG names, if it is set.
    pub fn chosen_clang() -> Result<Option<Self>> {
        let Some(name) = setting("TIGHTLOOP_CLANG").map(PathBuf::from) else { return Ok(None) };
        let path = if name.components().count() == 1 { on_path(&name) } else { Some(name.clone()) };
        let path =
            path.with_context(|| format!("TIGHTLOOP_CLANG: {} is not on PATH", name.display()))?;
        Self::at(Tool::Clang, path).context("TIGHTLOOP_CLANG").map(Some)
    }

    /// The rustc that RUSTC names, or else the one on PATH.
    pub fn default_rustc() -> Result<Self> {
        let path = setting("RUSTC").map(PathBuf::from).or_else(|| on_path("rustc"));
        Self::at(Tool::Rustc, path.context("rustc is not on PATH: install Rust with rustup")?)
    }

    pub fn command(&self) -> Command {
        Command::new(&self.path)
    }

    /// One line of `rustc -vV`, such as `host` or `release`.
    pub fn field(&self, name: &str) -> &str {
        let value =
            self.description.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        value.unwrap_or_default()
    }

    /// Whether this rustc takes `-Z` flags as it is.
    pub fn is_nightly(&self) -> bool {
        ["-nightly", "-dev"].iter().any(|channel| self.field("release").ends_with(channel))
    }
}

impl fmt::Display for Host {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.tool {
            Tool::Rustc => write!(out, "rustc {}", self.field("release")),
            _ => write!(out, "{}", self.path.display()),
        }
    }
}

/// The version that TIGHTLOOP_LLVM asks for, if it is set.
pub fn chosen_llvm() -> Result<Option<u32>> {
    let Some(text) = setting("TIGHTLOOP_LLVM") else { return Ok(None) };
    match SUPPORTED.into_iter().find(|llvm| text == *llvm.to_string()) {
        Some(llvm) => Ok(Some(llvm)),
        None => bail!("TIGHTLOOP_LLVM is `{}`, but has to be {SUPPORTED_IN_WORDS}", text.display()),
    }
}

/// The llvm-config of an LLVM whose headers are installed, as building the plugin needs.
pub fn development_files(llvm: u32) -> Option<Host> {
    let config = Host::find(Tool::LlvmConfig, llvm)?;
    let headers = cache::remember(("headers", cache::identity(&config.path)), || {
        process::answer(config.command().arg("--includedir"))
    });
    Path::new(headers.ok()?.trim_end()).join("llvm/Passes/PassBuilder.h").exists().then_some(config)
}

fn major_after(marker: &str, description: &str) -> Option<u32> {
    description.split_once(marker)?.1.split('.').next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_read_from_each_tools_wording() {
        let major = |tool: Tool, text| major_after(tool.version_marker(), text);
        assert_eq!(major(Tool::Clang, "Debian clang version 19.1.7 (3~deb12u1)"), Some(19));
        assert_eq!(major(Tool::Lld, "LLD 22.1.2 (compatible with GNU linkers)"), Some(22));
        assert_eq!(major(Tool::LlvmConfig, "16.0.6\n"), Some(16));
        assert_eq!(major(Tool::Rustc, "rustc 1.95.0\nLLVM version: 22.1.2\n"), Some(22));
        assert_eq!(major(Tool::Clang, "gcc (Debian 12.2.0-14) 12.2.0"), None);
    }
}
