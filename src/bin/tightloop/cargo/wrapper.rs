//! The rustc wrapper: cargo runs it for each crate, and it adds the plugin's flags.
//!
//! cargo rebuilds when the compiler's description (`rustc -vV`) changes, and asks the wrapper for
//! it. Ours adds a line that stands for the plugin and its options, so no build is ever taken for
//! one made with another plugin, or with none.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::project::Project;
use super::route::Route;
use crate::process::{self, joined, setting};
use crate::{cache, explain, plugin};

/// Carries the plan from `cargo tightloop`, through cargo, to the wrapper.
const PLAN: &str = "TIGHTLOOP_RUSTC_PLAN";

#[derive(Serialize, Deserialize)]
pub struct Plan {
    library: PathBuf,
    in_linker: bool,
    /// rustc is stable, and has to be told to take `-Z` flags.
    unlock: bool,
    /// Changes whenever the code that comes out may change.
    key: String,
    users_wrapper: Option<PathBuf>,
    /// Where the selected packages write their remarks.
    records: Option<PathBuf>,
}

impl Plan {
    pub fn new(
        project: &Project,
        route: &Route,
        library: PathBuf,
        records: Option<&Path>,
    ) -> Result<Self> {
        let in_linker = matches!(route, Route::Linker);
        let contents = std::fs::read(&library)
            .with_context(|| format!("cannot read {}", library.display()))?;
        let users_wrapper = match Self::inherited() {
            // A program that `cargo tightloop` ran is running it again: do not wrap ourselves.
            Ok(outer) if project.wrapper == Some(wrapper_path()?) => outer.users_wrapper,
            _ => project.wrapper.clone(),
        };
        Ok(Self {
            key: cache::key((contents, setting("TIGHTLOOP_OPTIONS"), in_linker)),
            unlock: matches!(route, Route::Unstable { .. }),
            records: records.map(Path::to_owned),
            library,
            in_linker,
            users_wrapper,
        })
    }

    fn inherited() -> Result<Self> {
        Ok(serde_json::from_str(
            &std::env::var(PLAN).context("this is for `cargo tightloop` to run")?,
        )?)
    }

    /// Makes a cargo command follow this plan.
    pub fn install(&self, cargo: &mut Command) -> Result<()> {
        let wrapper = wrapper_path()?;
        ensure!(
            process::is_executable(&wrapper),
            "{} is missing: install tightloop again",
            wrapper.display()
        );
        cargo.env("RUSTC_WRAPPER", wrapper).env(PLAN, serde_json::to_string(self)?);
        // cargo would otherwise reuse the description that it got in an earlier run.
        cargo.env("CARGO_CACHE_RUSTC_INFO", "0");
        Ok(())
    }

    fn add_flags(&self, rustc: &mut Command, args: &[OsString]) -> Result<()> {
        let optimised = is_optimised(args);
        if optimised {
            // Keeps incremental compilation and sccache from reusing another plugin's output.
            rustc.arg(format!("-Cmetadata=tightloop-{}", self.key));
        }
        if self.in_linker {
            // An unoptimised program may still link optimised dependencies.
            rustc
                .arg("-Clink-arg=-Xlinker")
                .arg(joined("-Clink-arg=", plugin::opt_flag(&self.library)));
            rustc.args(optimised.then_some("-Clinker-plugin-lto"));
        } else if optimised {
            plugin::load_into_rustc(rustc, &self.library)?;
            if self.unlock && setting("RUSTC_BOOTSTRAP").is_none() {
                // Only our flags are unlocked: the crate itself is still held to stable Rust.
                rustc.env("RUSTC_BOOTSTRAP", "1").arg("-Zallow-features=");
            }
            if let Some(records) =
                self.records.as_ref().filter(|_| setting("CARGO_PRIMARY_PACKAGE").is_some())
            {
                let is_library = args.windows(2).any(|pair| {
                    pair[0] == "--crate-type" && (pair[1] == "lib" || pair[1] == "rlib")
                });
                rustc.args(explain::rustc_flags(&records.join(cache::key(args)), is_library));
            }
        }
        Ok(())
    }
}

fn wrapper_path() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name("cargo-tightloop"))
}

/// Runs `args`, which is rustc's command line as cargo wrote it.
pub fn wrap_rustc(args: &[OsString]) -> Result<ExitCode> {
    let plan = Plan::inherited()?;
    let mut words = plan
        .users_wrapper
        .iter()
        .map(|path| path.as_os_str())
        .chain(args.iter().map(OsString::as_os_str));
    let mut rustc = Command::new(words.next().context("the wrapper was given no compiler")?);
    rustc.args(words);
    if args.last().is_some_and(|word| word == "-vV") {
        let description = process::answer(&mut rustc)?;
        writeln!(std::io::stdout(), "{}\ntightloop: {}", description.trim_end(), plan.key)?;
        return Ok(ExitCode::SUCCESS);
    }
    let args = with_files_expanded(args);
    // cargo passes --json with each crate. Its queries, and build scripts' probes, get no flags.
    if args.iter().any(|word| word.to_string_lossy().starts_with("--json=")) {
        plan.add_flags(&mut rustc, &args)?;
    }
    process::replace(&mut rustc)
}

/// cargo moves a very long command line into a file, one argument to a line.
fn with_files_expanded(args: &[OsString]) -> Vec<OsString> {
    let from_file =
        |word: &OsString| std::fs::read_to_string(word.to_str()?.strip_prefix('@')?).ok();
    let expand = |word: &OsString| match from_file(word) {
        Some(text) => text.lines().map(OsString::from).collect(),
        None => vec![word.clone()],
    };
    args.iter().flat_map(expand).collect()
}

/// The last level on the line decides, and the user's flags come after the profile's.
fn is_optimised(args: &[OsString]) -> bool {
    let level = |word: &OsString| {
        let word = word.to_str()?;
        let setting = word.trim_start_matches("--codegen=").trim_start_matches("-C");
        if word == "-O" {
            Some(true)
        } else {
            setting.strip_prefix("opt-level=").map(|level| level != "0")
        }
    };
    args.iter().rev().find_map(level).unwrap_or(false)
}
