//! What cargo is about to do: its command line, its configuration and its workspace.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::process;
use crate::toolchain::{Host, Tool};

/// cargo's own arguments: those before `--`.
pub struct Options<'a>(&'a [OsString]);

impl<'a> Options<'a> {
    pub fn new(args: &'a [OsString]) -> Self {
        Self(args.split(|word| word == "--").next().unwrap_or_default())
    }

    pub fn has(&self, flag: &str) -> bool {
        self.0.iter().any(|word| word == flag)
    }

    /// The values of an option, whether written `--name value` or `--name=value`.
    pub fn values(&self, name: &str) -> Vec<&'a str> {
        let word = |index: usize| self.0.get(index)?.to_str();
        let value = |index| match word(index)?.strip_prefix(name)? {
            "" => word(index + 1),
            rest => rest.strip_prefix('='),
        };
        (0..self.0.len()).filter_map(value).collect()
    }

    pub fn profile(&self) -> Option<&'a str> {
        let release = (self.has("--release") || self.has("-r")).then_some("release");
        self.values("--profile").pop().or(release)
    }

    /// The named options with their values, and the named flags.
    pub fn only(&self, options: &[&str], flags: &[&str]) -> Vec<OsString> {
        self.partition(options, flags).0
    }

    /// Everything but the named options and flags.
    pub fn without(&self, options: &[&str], flags: &[&str]) -> Vec<OsString> {
        self.partition(options, flags).1
    }

    fn partition(&self, options: &[&str], flags: &[&str]) -> (Vec<OsString>, Vec<OsString>) {
        let (mut named, mut rest) = (Vec::new(), Vec::new());
        let mut words = self.0.iter();
        while let Some(word) = words.next() {
            let text = word.to_string_lossy();
            let name = text.split('=').next().unwrap_or_default();
            if options.contains(&&*text) {
                named.extend([word].into_iter().chain(words.next()).cloned());
            } else if options.contains(&name) || flags.contains(&name) {
                named.push(word.clone());
            } else {
                rest.push(word.clone());
            }
        }
        (named, rest)
    }
}

/// The parts of cargo's configuration that bear on loading the plugin.
pub struct Project {
    pub rustc: Host,
    /// The user's own rustc wrapper, such as sccache.
    pub wrapper: Option<PathBuf>,
    pub targets: Vec<String>,
    /// The linkers and the rustc flags of all the targets.
    pub linkers: Vec<PathBuf>,
    pub rustflags: Vec<String>,
}

impl Project {
    pub fn load(options: &Options<'_>) -> Result<Self> {
        let mut config =
            cargo_config2::Config::load().context("cannot read cargo's configuration")?;
        let given: Vec<_> =
            options.values("--config").into_iter().filter_map(Given::read).collect();
        let last = |pick: fn(&Given) -> Option<PathBuf>| given.iter().rev().find_map(pick);
        // As in cargo, these two variables come before any configuration.
        let wrapper = std::env::var_os("RUSTC_WRAPPER").map(PathBuf::from);
        let wrapper =
            wrapper.or(last(|given| given.program(given.build.rustc_wrapper.as_deref()?)));
        let rustc = process::setting("RUSTC").map(PathBuf::from);
        let rustc = rustc.or(last(|given| given.program(given.build.rustc.as_deref()?)));
        let rustc = match rustc.or(config.build.rustc.clone()) {
            Some(path) => Host::at(Tool::Rustc, path)?,
            None => Host::default_rustc()?,
        };
        let mut project = Self {
            wrapper: wrapper
                .or(config.build.rustc_wrapper.take())
                .filter(|path| path != Path::new("")),
            targets: Vec::new(),
            linkers: Vec::new(),
            rustflags: Vec::new(),
            rustc,
        };
        for target in config.build_target_for_config(options.values("--target"))? {
            project.linkers.extend(config.linker(&target)?);
            project
                .rustflags
                .extend(config.rustflags(&target)?.into_iter().flat_map(|flags| flags.flags));
            project.targets.push(target.triple().to_owned());
        }
        for given in given {
            project.targets.extend(words(given.build.target));
            project.rustflags.extend(words(given.build.rustflags));
            for target in given.target.into_values() {
                project.linkers.extend(target.linker);
                project.rustflags.extend(words(target.rustflags));
            }
        }
        Ok(project)
    }
}

/// One `--config` argument, which the library that reads the configuration does not see.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Given {
    #[serde(skip)]
    base: PathBuf,
    build: GivenTable,
    target: std::collections::BTreeMap<String, GivenTable>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct GivenTable {
    rustc: Option<PathBuf>,
    rustc_wrapper: Option<PathBuf>,
    linker: Option<PathBuf>,
    target: Option<toml::Value>,
    rustflags: Option<toml::Value>,
}

impl Given {
    /// `None` for a malformed argument, which cargo goes on to report.
    fn read(argument: &str) -> Option<Self> {
        let (text, base) = match std::fs::read_to_string(argument) {
            Ok(text) => (text, std::path::absolute(argument).ok()?.parent()?.parent()?.to_owned()),
            Err(_) => (argument.to_owned(), std::env::current_dir().ok()?),
        };
        Some(Self { base, ..toml::from_str(&text).ok()? })
    }

    /// A bare name is looked up on PATH; any other is relative to where it was written.
    fn program(&self, name: &Path) -> Option<PathBuf> {
        Some(if name.components().count() > 1 { self.base.join(name) } else { name.to_owned() })
    }
}

/// A setting that is one string of words, or a list.
fn words(setting: Option<toml::Value>) -> Vec<String> {
    match setting {
        Some(toml::Value::String(text)) => text.split_whitespace().map(str::to_owned).collect(),
        Some(list) => list.try_into().unwrap_or_default(),
        None => Vec::new(),
    }
}

/// The output of `cargo metadata --no-deps`.
#[derive(Deserialize)]
pub struct Workspace {
    pub workspace_root: PathBuf,
    pub target_directory: PathBuf,
    pub packages: Vec<Package>,
}

#[derive(Deserialize)]
pub struct Package {
    pub id: String,
    targets: Vec<Target>,
}

#[derive(Deserialize)]
struct Target {
    crate_types: Vec<String>,
}

impl Workspace {
    pub fn load(options: &Options<'_>) -> Result<Self> {
        let mut metadata = super::cargo();
        metadata.args(["metadata", "--no-deps", "--format-version=1"]);
        metadata.args(options.only(&["--manifest-path", "--config"], &[]));
        let output = process::capture(&mut metadata)?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        anyhow::ensure!(
            output.status.success(),
            "{}",
            complaint.trim().trim_start_matches("error: ")
        );
        serde_json::from_slice(&output.stdout).context("cannot read the output of `cargo metadata`")
    }

    /// Whether a member makes a library that rustc's own link step does not finish.
    pub fn links_elsewhere(&self) -> bool {
        let targets = self.packages.iter().flat_map(|package| &package.targets);
        targets
            .flat_map(|target| &target.crate_types)
            .any(|kind| kind == "staticlib" || kind == "dylib")
    }
}
