//! `tightloop doctor`: what is installed, what each command would use, and what is missing.
//! It builds nothing, and fails only if neither clang nor rustc can use the plugin.

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;

use crate::process::on_path;
use crate::status::{BAD, DOUBTFUL, GOOD};
use crate::toolchain::{self, Host, SUPPORTED, Tool};
use crate::{cache, cargo, plugin};

pub fn run() -> Result<ExitCode> {
    let out = &mut anstream::stdout();
    writeln!(out, "tightloop {}", env!("CARGO_PKG_VERSION"))?;
    for llvm in SUPPORTED {
        show_llvm(out, llvm)?;
    }
    writeln!(out, "\nFor building the plugin")?;
    for (name, remedy) in
        [("cargo", "install Rust with rustup"), ("c++", "run `apt-get install g++`")]
    {
        show_item(out, name, on_path(name).map(|path| path.display().to_string()), remedy)?;
    }
    let folder = cache::folder().ok().map(|folder| folder.display().to_string());
    show_item(out, "cache", folder, "set XDG_CACHE_HOME")?;

    let clang = show_use(out, "tightloop cc, tightloop c++", plugin::choose(Tool::Clang), None)?;
    show_use(out, "tightloop opt", plugin::choose(Tool::Opt), None)?;
    let rust = cargo::describe_route();
    let route = rust.as_ref().ok().map(|(_, route)| route.clone());
    let rustc = show_use(out, "cargo tightloop", rust.map(|(rustc, _)| rustc), route)?;
    Ok(if clang || rustc { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn show_llvm(out: &mut impl Write, llvm: u32) -> Result<()> {
    let parts = [
        ("clang", Tool::Clang, Host::find(Tool::Clang, llvm)),
        ("opt", Tool::Opt, Host::find(Tool::Opt, llvm)),
        ("lld", Tool::Lld, Host::find(Tool::Lld, llvm)),
        ("headers", Tool::LlvmConfig, toolchain::development_files(llvm)),
    ];
    if parts.iter().all(|(.., host)| host.is_none()) {
        return Ok(writeln!(out, "\nLLVM {llvm} is not installed")?);
    }
    writeln!(out, "\nLLVM {llvm}")?;
    for (name, tool, host) in parts {
        show_item(out, name, host.map(|host| host.to_string()), &tool.remedy(llvm))?;
    }
    Ok(())
}

fn show_item(out: &mut impl Write, name: &str, found: Option<String>, remedy: &str) -> Result<()> {
    match found {
        Some(place) => writeln!(out, "  {name:9}{place}")?,
        None => writeln!(out, "  {name:9}{DOUBTFUL}missing{DOUBTFUL:#}: {remedy}")?,
    }
    Ok(())
}

/// Shows what one command would use, and returns whether it would work.
fn show_use(
    out: &mut impl Write,
    title: &str,
    host: Result<Host>,
    route: Option<String>,
) -> Result<bool> {
    let (host, library) = match host.and_then(|host| Ok((plugin::existing_for_host(&host)?, host)))
    {
        Ok((library, host)) => (host, library),
        Err(error) => {
            writeln!(out, "\n{title}: {BAD}not ready{BAD:#}\n  {error:#}")?;
            return Ok(false);
        }
    };
    let can_build = on_path("cargo").is_some() && on_path("c++").is_some();
    let (ready, library) = match library {
        Some(library) => (true, library.display().to_string()),
        None if can_build => (true, "will be built on first use".to_owned()),
        None => (false, "not built, and building it needs cargo and c++".to_owned()),
    };
    let (style, verdict) = if ready { (GOOD, "ready") } else { (BAD, "not ready") };
    writeln!(out, "\n{title}: {style}{verdict}{style:#}")?;
    writeln!(out, "  compiler {host} (LLVM {})\n  plugin   {library}", host.llvm)?;
    if let Some(route) = route {
        writeln!(out, "  route    {route}")?;
    }
    Ok(ready)
}
