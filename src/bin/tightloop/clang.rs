//! `tightloop cc` and `tightloop c++`: clang's command line with the plugin added.
//!
//! Under ThinLTO, loops are optimised by the linker, so it has to load the plugin too. Whether a
//! command links, and with what, is clang's to say (`-###`): response files, configuration files
//! and the kinds of the inputs all have a part in it.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::toolchain::{Host, Tool};
use crate::{plugin, process, status};

#[derive(Clone, Copy)]
pub enum Language {
    C,
    Cxx,
}

/// What a command line has clang do.
#[derive(Default)]
struct Jobs {
    compiles: bool,
    /// A link step that may optimise bitcode.
    link: Option<Link>,
}

struct Link {
    linker: PathBuf,
    lto: bool,
}

impl Link {
    fn uses_lld(&self) -> bool {
        self.linker.file_name().is_some_and(|name| name.to_string_lossy().starts_with("ld.lld"))
    }
}

/// The command that does what clang would do with these arguments, with the plugin.
pub fn command(language: Language, args: &[OsString]) -> Result<Command> {
    let clang = plugin::choose(Tool::Clang)?;
    let mut command = clang.command();
    // `-cc1` and its kin have to come first, and take the compiler's flags, not the driver's.
    if args.first().is_some_and(|first| first.as_encoded_bytes().starts_with(b"-cc1")) {
        command.args(args);
        return Ok(command);
    }
    if let Language::Cxx = language {
        command.arg("--driver-mode=g++");
    }
    let added = if process::is_inner() { Vec::new() } else { plugin_flags(&clang, args)? };
    if !added.is_empty() {
        // They go first, where neither `--` nor `-x` reaches them.
        command.arg("--start-no-unused-arguments").args(added).arg("--end-no-unused-arguments");
    }
    command.args(args);
    Ok(command)
}

fn plugin_flags(clang: &Host, args: &[OsString]) -> Result<Vec<OsString>> {
    let jobs = match evident_jobs(args) {
        Some(jobs) => jobs,
        None => ask_for_jobs(clang, None, args)?,
    };
    let mut flags = Vec::new();
    if jobs.compiles {
        flags.push(plugin::clang_flag(&plugin::for_host(clang)?));
    }
    if let Some(link) = jobs.link {
        flags.extend(link_flags(clang, link, args)?);
    }
    Ok(flags)
}

/// The jobs of the commonest command lines, which saves asking clang.
fn evident_jobs(args: &[OsString]) -> Option<Jobs> {
    let mut jobs = None;
    let mut words = args.iter().map(|word| word.to_str().unwrap_or_default());
    while let Some(word) = words.next() {
        match word {
            "--" => break,
            "-E" | "-M" | "-MM" | "-fsyntax-only" => return Some(Jobs::default()),
            "-c" | "-S" => jobs = Some(Jobs { compiles: true, link: None }),
            // The next word is another tool's: `-Xlinker -E` exports symbols.
            _ if word.starts_with("-X") || word == "-mllvm" => drop(words.next()),
            _ => {}
        }
    }
    jobs
}

fn ask_for_jobs(clang: &Host, first: Option<&str>, args: &[OsString]) -> Result<Jobs> {
    let output = process::capture(clang.command().arg("-###").args(first).args(args))?;
    Ok(parse_jobs(&String::from_utf8_lossy(&output.stderr)))
}

/// Reads `-###` output, where a job is a line of quoted words that starts with a space.
fn parse_jobs(listing: &str) -> Jobs {
    let mut jobs = Jobs::default();
    for line in listing.lines().filter_map(|line| line.strip_prefix(" \"")) {
        let words: Vec<&str> = line.trim_end_matches('"').split("\" \"").collect();
        let lto = words.iter().any(|word| word.starts_with("-plugin-opt="));
        let link = Link { linker: words[0].into(), lto };
        if words.get(1) == Some(&"-cc1") {
            jobs.compiles = true;
        } else if link.lto || link.uses_lld() {
            jobs.link = Some(link);
        }
    }
    jobs
}

fn link_flags(clang: &Host, mut link: Link, args: &[OsString]) -> Result<Vec<OsString>> {
    const USE_LLD: &str = "-fuse-ld=lld";
    let mut flags = Vec::new();
    // A linker that the user chose comes later on the line, and wins.
    if link.lto
        && !link.uses_lld()
        && let Some(with_lld) = ask_for_jobs(clang, Some(USE_LLD), args)?.link
        && is_matching_lld(clang, &with_lld)
    {
        flags.push(USE_LLD.into());
        link = with_lld;
    }
    // lld optimises the bitcode among its inputs even when the link line has no -flto.
    if is_matching_lld(clang, &link) {
        flags.extend(["-Xlinker".into(), plugin::opt_flag(&plugin::for_host(clang)?)]);
    } else if link.lto {
        let remedy = match Host::find(Tool::Lld, clang.llvm) {
            Some(_) => format!("link with {USE_LLD}"),
            None => Tool::Lld.remedy(clang.llvm),
        };
        status::warning(&format!(
            "{} cannot load the plugin, so code compiled with -flto=thin goes without it: {remedy}",
            link.linker.display()
        ));
    }
    Ok(flags)
}

fn is_matching_lld(clang: &Host, link: &Link) -> bool {
    link.uses_lld()
        && Host::at(Tool::Lld, link.linker.clone()).is_ok_and(|lld| lld.llvm == clang.llvm)
}
