//! The `tightloop` command: finds a compiler, finds or builds the plugin for its LLVM, and runs
//! the two together. It links no LLVM itself, so one executable serves every LLVM version.

#![forbid(unsafe_code)]

mod cache;
mod cargo;
mod clang;
mod doctor;
mod explain;
mod plugin;
mod process;
mod status;
mod toolchain;

use std::ffi::OsString;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use clang::Language;
use toolchain::{Host, Tool};

const ENVIRONMENT: &str = "\
Environment:
  TIGHTLOOP_OPTIONS  Options of the passes, as in 'tl-bce<no-version>,tl-licm<off>'
  TIGHTLOOP_LLVM     The version of clang and opt to use: 22, 19 or 16
  TIGHTLOOP_CLANG    The clang to use, in place of the newest one on PATH
  TIGHTLOOP_PLUGIN   The plugin to load, in place of the one built on first use";

/// Loop optimisation for clang, rustc and opt: checked code at unchecked speed
#[derive(Parser)]
#[command(name = "tightloop", version, after_help = ENVIRONMENT)]
struct Cli {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Run clang with the plugin; works as CC
    Cc,
    /// Run clang++ with the plugin; works as CXX
    #[command(name = "c++")]
    Cxx,
    /// Run LLVM's opt with the plugin
    Opt,
    /// Run cargo with the plugin; the same as `cargo tightloop`
    Cargo,
    /// Show which checks each loop lost, which it kept, and why
    Explain(explain::FileArgs),
    /// Show the compilers found, their LLVM versions and what is missing
    Doctor,
    /// Print the plugin's path, building the plugin first if need be
    Path {
        /// The plugin for rustc, which may carry another LLVM than clang does
        #[arg(long)]
        rustc: bool,
    },
    #[command(hide = true)]
    WrapRustc,
}

/// Splits the command line. Words meant for another tool never reach the parser, which would
/// swallow `--`, `--help` and `--version`.
fn parse() -> (Action, Vec<OsString>) {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    let passed_on = match words.get(1).and_then(|word| word.to_str()) {
        Some("cc" | "c++" | "opt" | "cargo" | "wrap-rustc") => words.split_off(2),
        _ => Vec::new(),
    };
    (Cli::parse_from(words).action, passed_on)
}

fn run() -> Result<ExitCode> {
    let (action, args) = parse();
    match action {
        Action::Cc => process::replace(&mut clang::command(Language::C, &args)?),
        Action::Cxx => process::replace(&mut clang::command(Language::Cxx, &args)?),
        Action::Opt => {
            let (opt, library) = plugin::find_with(Tool::Opt)?;
            process::replace(opt.command().arg(plugin::opt_flag(&library)).args(args))
        }
        Action::Cargo => cargo::main(&args),
        Action::WrapRustc => cargo::wrap_rustc(&args),
        Action::Explain(files) => explain::files(&files),
        Action::Doctor => doctor::run(),
        Action::Path { rustc } => print_path(rustc),
    }
}

fn print_path(for_rustc: bool) -> Result<ExitCode> {
    let library = if for_rustc {
        plugin::for_host(&Host::default_rustc()?)?
    } else {
        plugin::find_with(Tool::Clang)?.1
    };
    std::io::stdout().write_all(&[library.as_os_str().as_bytes(), b"\n"].concat())?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        let reader_left = error
            .downcast_ref::<std::io::Error>()
            .is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe);
        if !reader_left {
            status::error(&format!("{error:#}"));
        }
        ExitCode::FAILURE
    })
}
