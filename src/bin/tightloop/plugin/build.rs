//! Builds the plugin from the source that this executable carries, into the cache.
//!
//! Under `make -j` many commands find the cache empty at once. One takes the lock and builds;
//! the others wait and find the library there. It appears by a rename, so reading needs no lock.

use std::fs::{self, File, TryLockError};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use include_dir::{Dir, include_dir};

use super::LIBRARY;
use crate::status::{self, Progress};
use crate::toolchain::Host;
use crate::{cache, process};

static SRC: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src");
const BESIDE_SRC: [(&str, &[u8]); 3] = [
    ("Cargo.toml", include_bytes!("../../../../Cargo.toml")),
    ("Cargo.lock", include_bytes!("../../../../Cargo.lock")),
    ("build.rs", include_bytes!("../../../../build.rs")),
];
const TARGET: &str = env!("TIGHTLOOP_TARGET");

/// Each file that the plugin is built from, with its path in the package.
fn sources() -> Vec<(PathBuf, &'static [u8])> {
    let mut files = Vec::from(BESIDE_SRC.map(|(name, contents)| (name.into(), contents)));
    let mut folders = vec![&SRC];
    while let Some(folder) = folders.pop() {
        files.extend(
            folder.files().map(|file| (Path::new("src").join(file.path()), file.contents())),
        );
        folders.extend(folder.dirs().filter(|inner| inner.path() != "bin"));
    }
    files
}

/// Where the plugin of this source for this LLVM is kept.
pub fn destination(config: &Host) -> Result<PathBuf> {
    let key = cache::key((sources(), TARGET, &config.description, config.path.canonicalize().ok()));
    Ok(cache::folder()?.join(format!("llvm{}-{key}", config.llvm)).join(LIBRARY))
}

pub fn build(config: &Host) -> Result<PathBuf> {
    let library = destination(config)?;
    let workshop = cache::folder()?.join(format!("build-llvm{}", config.llvm));
    let _lock = lock(&workshop).with_context(|| {
        format!("cannot write to {}: set XDG_CACHE_HOME to another folder", workshop.display())
    })?;
    if library.exists() {
        return Ok(library);
    }
    status::note(&format!("building the plugin for LLVM {}; this happens once", config.llvm));
    let start = Instant::now();
    let source = workshop.join("source");
    unpack(&source).with_context(|| format!("cannot write to {}", source.display()))?;
    run_cargo(cargo_command(config, &workshop)?, &workshop.join("build.log"))?;
    let built = fs::read(workshop.join("target").join(TARGET).join("release").join(LIBRARY))?;
    fs::create_dir_all(library.with_file_name(""))?;
    cache::write_whole(&library, &built)?;
    status::note(&format!("built {} in {} s", library.display(), start.elapsed().as_secs()));
    Ok(library)
}

/// The lock goes when the file closes, so a killed build leaves none behind.
fn lock(workshop: &Path) -> std::io::Result<File> {
    fs::create_dir_all(workshop)?;
    let file = File::create(workshop.join("lock"))?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            status::note("waiting for another tightloop to build the plugin");
            file.lock()?;
        }
        Err(TryLockError::Error(error)) => return Err(error),
    }
    Ok(file)
}

fn unpack(source: &Path) -> std::io::Result<()> {
    if source.exists() {
        fs::remove_dir_all(source)?;
    }
    for (name, contents) in sources() {
        let file = source.join(&name);
        fs::create_dir_all(file.with_file_name(""))?;
        // The cache may lie inside somebody's workspace, which cargo would take this to be part of.
        let stands_alone =
            name == *"Cargo.toml" && !String::from_utf8_lossy(contents).contains("\n[workspace");
        let ending: &[u8] = if stands_alone { b"\n[workspace]\n" } else { b"" };
        fs::write(file, [contents, ending].concat())?;
    }
    Ok(())
}

fn cargo_command(config: &Host, workshop: &Path) -> Result<Command> {
    // The build reads only the one of its own version.
    const PREFIX_VARIABLES: [&str; 3] =
        ["LLVM_SYS_221_PREFIX", "LLVM_SYS_191_PREFIX", "LLVM_SYS_160_PREFIX"];
    let prefix = process::answer(config.command().arg("--prefix"))?;
    let cargo = process::on_path("cargo")
        .context("building the plugin needs cargo, which is not on PATH")?;
    let mut command = Command::new(cargo);
    for (name, _) in std::env::vars_os() {
        if steers_another_build(&name.to_string_lossy()) {
            command.env_remove(name);
        }
    }
    command
        .current_dir(workshop.join("source"))
        .args(["build", "--release", "--lib", "--locked", "--color=never", "--no-default-features"])
        .args([format!("--features=llvm{}", config.llvm), format!("--target={TARGET}")])
        .arg(process::joined("--target-dir=", workshop.join("target")))
        .env(process::INNER, "1")
        .envs(PREFIX_VARIABLES.map(|name| (name, prefix.trim_end())))
        // These override cargo's configuration files, whose registry settings still apply.
        .envs(
            ["CARGO_ENCODED_RUSTFLAGS", "RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"]
                .map(|name| (name, "")),
        )
        .env("CARGO_PROFILE_RELEASE_PANIC", "unwind")
        .env("CARGO_TERM_QUIET", "false");
    Ok(command)
}

/// Whether a variable belongs to the build that called us. Its compiler may be `tightloop cc`,
/// its flags may ask for a sanitizer or another target, and its job server is not ours to use.
fn steers_another_build(name: &str) -> bool {
    const C_TOOLS: [&str; 13] = [
        "CC",
        "CXX",
        "AR",
        "RANLIB",
        "CFLAGS",
        "CXXFLAGS",
        "CPPFLAGS",
        "LDFLAGS",
        "ARFLAGS",
        "CXXSTDLIB",
        "CPATH",
        "MAKEFLAGS",
        "MFLAGS",
    ];
    const PREFIXES: [&str; 7] =
        ["CARGO", "RUST", "TIGHTLOOP_", "LLVM_", "CRATE_CC_", "CCC_", "CLIPPY_"];
    const FETCHING: [&str; 7] = [
        "CARGO_HOME",
        "CARGO_NET_",
        "CARGO_HTTP_",
        "CARGO_REGISTR",
        "CARGO_SOURCE_",
        "RUSTUP_HOME",
        "RUSTUP_AUTO_INSTALL",
    ];
    let starts_with = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    // The `cc` crate also reads HOST_CC, TARGET_CC and CC_<target>.
    let plain = name.trim_start_matches("HOST_").trim_start_matches("TARGET_");
    C_TOOLS.contains(&plain.split('_').next().unwrap_or(plain))
        || starts_with(&PREFIXES) && !starts_with(&FETCHING)
}

fn run_cargo(mut command: Command, log_file: &Path) -> Result<()> {
    const LINES_SHOWN: usize = 25;
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut cargo = command.spawn().with_context(|| process::cannot_run(&command))?;
    let mut progress = Progress::start();
    let mut log = Vec::new();
    for line in BufReader::new(cargo.stderr.take().context("cargo has no output")?).split(b'\n') {
        let line = String::from_utf8_lossy(&line?).into_owned();
        if let [verb @ ("Compiling" | "Downloaded"), name, ..] =
            line.split_whitespace().collect::<Vec<_>>()[..]
        {
            progress.step(&format!("building the plugin: {} {name}", verb.to_lowercase()));
        }
        log.push(line);
    }
    fs::write(log_file, log.join("\n"))?;
    ensure!(
        cargo.wait()?.success(),
        "the plugin did not build; `tightloop doctor` shows what is missing. The end of {}:\n{}",
        log_file.display(),
        log[log.len().saturating_sub(LINES_SHOWN)..].join("\n")
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::steers_another_build;

    #[test]
    fn the_callers_build_settings_are_dropped_and_its_network_settings_kept() {
        for name in [
            "CC",
            "HOST_CXXFLAGS",
            "CXX_x86_64-unknown-linux-gnu",
            "RUSTUP_TOOLCHAIN",
            "CARGO_MAKEFLAGS",
        ] {
            assert!(steers_another_build(name), "{name}");
        }
        for name in
            ["PATH", "HOME", "CARGO_HOME", "CARGO_REGISTRIES_X_INDEX", "https_proxy", "ARCH"]
        {
            assert!(!steers_another_build(name), "{name}");
        }
    }
}
