//! `cargo tightloop`: cargo with the plugin.
//!
//! The plugin's flags are added by a rustc wrapper. cargo thus works out the user's own flags as
//! it always does, from whichever of its many sources, and we never have to.

mod project;
mod route;
mod wrapper;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::{Result, ensure};
use clap::{Parser, Subcommand};

use crate::toolchain::Host;
use crate::{explain, plugin, process, status};
use project::{Options, Project, Workspace};
use route::Route;
use wrapper::Plan;
pub use wrapper::wrap_rustc;

/// Run cargo with the tightloop plugin
#[derive(Parser)]
#[command(
    name = "cargo-tightloop",
    bin_name = "cargo tightloop",
    version,
    after_help = "\
Arguments after the command are cargo's, as in `cargo tightloop run --release -- input.txt`.

Environment:
  TIGHTLOOP_OPTIONS  Options of the passes, as in 'tl-bce<no-version>,tl-licm<off>'
  TIGHTLOOP_ROUTE    What loads the plugin: `linker` or `rustc`"
)]
struct Cli {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Compile the package
    Build,
    /// Run a binary or an example
    Run,
    /// Run the tests
    Test,
    /// Run the benchmarks
    Bench,
    /// Show which checks each loop lost, which it kept, and why
    #[command(
        after_help = "Other arguments are those of `cargo build`, such as --package or --all-targets."
    )]
    Explain(explain::OutputArgs),
}

pub fn main(args: &[OsString]) -> Result<ExitCode> {
    let (own, cargos) = split(args);
    match Cli::parse_from(["cargo tightloop".into()].into_iter().chain(own)).action {
        Action::Build => run("build", &cargos),
        Action::Run => run("run", &cargos),
        Action::Test => run("test", &cargos),
        Action::Bench => run("bench", &cargos),
        Action::Explain(output) => explain(&output, &cargos),
    }
}

/// Parts our words from cargo's. The flags of `explain` may stand anywhere among cargo's.
fn split(args: &[OsString]) -> (Vec<OsString>, Vec<OsString>) {
    let mut words = args.iter().cloned();
    let (mut own, mut cargos) = (Vec::from_iter(words.next()), Vec::new());
    match own.first().and_then(|verb| verb.to_str()) {
        Some("build" | "run" | "test" | "bench") => cargos.extend(words),
        Some("explain") => {
            while let Some(word) = words.next() {
                match word.to_string_lossy().split('=').next() {
                    _ if word == "--html" => own.extend([word].into_iter().chain(words.next())),
                    Some("--html" | "--json" | "--kept" | "--missed" | "--help" | "-h") => {
                        own.push(word)
                    }
                    Some("--") => {}
                    _ => cargos.push(word),
                }
            }
        }
        _ => own.extend(words),
    }
    (own, cargos)
}

fn cargo() -> Command {
    Command::new(process::setting("CARGO").unwrap_or_else(|| "cargo".into()))
}

fn run(verb: &str, args: &[OsString]) -> Result<ExitCode> {
    let mut command = cargo();
    command.arg(verb).args(args);
    let options = Options::new(args);
    if options.has("--help") || options.has("-h") {
        return process::replace(&mut command);
    }
    let project = Project::load(&options)?;
    let route = Route::choose(&project, Workspace::load(&options)?.links_elsewhere())?;
    Plan::new(&project, &route, plugin::for_host(&project.rustc)?, None)?.install(&mut command)?;
    if let Route::Unstable { .. } = route {
        status::note(&route.to_string());
    }
    if verb != "bench"
        && options.profile().is_none()
        && !options.has("--quiet")
        && !options.has("-q")
    {
        status::note("the plugin works on optimised code only, so you may want --release");
    }
    process::replace(&mut command)
}

/// Builds the selected packages afresh in a folder of their own, and reports their remarks.
fn explain(output: &explain::OutputArgs, args: &[OsString]) -> Result<ExitCode> {
    output.validate()?;
    let options = Options::new(args);
    let project = Project::load(&options)?;
    let workspace = Workspace::load(&options)?;
    let library = plugin::for_host(&project.rustc)?;
    let route = Route::in_rustc(&project.rustc, "only rustc can report on a library");
    if let Route::Unstable { .. } = route {
        status::note(&route.to_string());
    }
    let profile = options.profile().unwrap_or("release");
    let target_dir = options
        .values("--target-dir")
        .last()
        .map_or(workspace.target_directory.clone(), PathBuf::from);
    let target_dir = target_dir.join("tightloop-explain");

    // cargo does not run rustc on what is up to date, and then there would be no remarks.
    let mut clean = cargo();
    clean.args(["clean", "--profile", profile, "--target-dir"]).arg(&target_dir);
    clean.args(options.only(
        &["--manifest-path", "--config", "--target"],
        &["--offline", "--locked", "--frozen"],
    ));
    clean.args(workspace.packages.iter().map(|package| format!("--package={}", package.id)));
    process::answer(&mut clean)?;

    let records = tempfile::tempdir()?;
    let mut build = cargo();
    build.args(["build", "--profile", profile, "--target-dir"]).arg(&target_dir);
    build.args(options.without(&["--profile", "--target-dir"], &["--release", "-r"]));
    // Under LTO a library's loops are optimised as part of another crate, or not at all.
    build.arg(format!("--config=profile.{profile}.lto=false")).env("CARGO_INCREMENTAL", "0");
    Plan::new(&project, &route, library, Some(records.path()))?.install(&mut build)?;
    let built = build.stdout(std::io::stderr()).status()?;
    ensure!(built.success(), "the package did not build, so there is nothing to explain");
    explain::records(records.path(), &workspace.workspace_root, output)
}

/// The rustc that cargo would use here, and how the plugin would reach it.
pub fn describe_route() -> Result<(Host, String)> {
    let project = Project::load(&Options::new(&[]))?;
    let route = Route::choose(&project, false)?.to_string();
    Ok((project.rustc, route))
}
