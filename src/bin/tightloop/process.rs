//! Running other programs, and reading the environment.

use std::ffi::{OsStr, OsString};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output, Stdio};

use anyhow::{Context, Result, ensure};

/// Set for the programs that the command runs for its own ends. If one of them leads back here,
/// through a `cc` or `clang` on PATH that calls `tightloop cc`, it gets a plain compiler.
pub const INNER: &str = "TIGHTLOOP_INNER";

pub fn is_inner() -> bool {
    setting(INNER).is_some()
}

/// An environment variable; an empty one counts as unset.
pub fn setting(name: &str) -> Option<OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

/// The first executable of this name on PATH.
pub fn on_path(name: impl AsRef<Path>) -> Option<PathBuf> {
    let path = setting("PATH").unwrap_or_else(|| "/usr/local/bin:/usr/bin:/bin".into());
    std::env::split_paths(&path).map(|folder| folder.join(&name)).find(|file| is_executable(file))
}

pub fn is_executable(file: &Path) -> bool {
    file.metadata().is_ok_and(|about| about.is_file() && about.permissions().mode() & 0o111 != 0)
}

/// Two pieces of one argument, as in `-fpass-plugin=` and a path.
pub fn joined(flag: &str, value: impl AsRef<OsStr>) -> OsString {
    let mut word = OsString::from(flag);
    word.push(value);
    word
}

pub fn cannot_run(command: &Command) -> String {
    format!("cannot run {}", command.get_program().display())
}

/// Becomes the command, so that its streams, signals and exit status are the caller's.
pub fn replace(command: &mut Command) -> Result<ExitCode> {
    Err(command.exec()).with_context(|| cannot_run(command))
}

/// Runs a command to its end and returns what it printed, however it exits.
pub fn capture(command: &mut Command) -> Result<Output> {
    command.env(INNER, "1").stdin(Stdio::null()).output().with_context(|| cannot_run(command))
}

/// The standard output of a command that has to succeed.
pub fn answer(command: &mut Command) -> Result<String> {
    let output = capture(command)?;
    ensure!(
        output.status.success(),
        "{} failed ({}):\n{}",
        command.get_program().display(),
        output.status,
        String::from_utf8_lossy(&output.stderr).trim_end()
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
