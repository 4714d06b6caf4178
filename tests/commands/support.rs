//! A scratch folder to run the commands in, and the programs that they are given.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::LazyLock;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const TIGHTLOOP: &str = env!("CARGO_BIN_EXE_tightloop");

/// Line 5 has a check that a guard can replace, and line 8 one that depends on the data.
pub const KERNEL_C: &str = "\
_Noreturn void fail(long index);
#define AT(a, i) a[(unsigned long)(i) < length ? (i) : (fail(i), 0)]
void spread(int *a, unsigned long length, long n, long step) {
  for (long i = 0; i < n; i++)
    AT(a, i * step) += 1;
}
void scatter(int *a, unsigned long length, long n, const long *at) {
  for (long i = 0; i < n; i++) AT(a, at[i]) += 1;
}
";

/// Prints `1`, or with an argument fails at index 64. The compiler can see neither.
pub const MAIN_C: &str = r#"
#include <stdio.h>
#include <stdlib.h>
void spread(int *a, unsigned long length, long n, long step);
_Noreturn void fail(long index) { printf("bad index %ld\n", index); exit(3); }
int main(int argc, char **argv) {
  static int a[64];
  volatile long length = 64, n = 32 * argc, step = 2;
  spread(a, length, n, step);
  printf("%d\n", a[62]);
}
"#;

/// Line 4 has a check that a guard can replace, and line 10 one that depends on the data.
pub const KERNEL_RS: &str = "\
#[inline(never)]
pub fn spread(a: &mut Vec<u32>, n: usize, step: usize) {
    for i in 0..n {
        a[i * step] += 1;
    }
}
#[inline]
pub fn scatter(a: &mut [u32], at: &[usize]) {
    for &i in at {
        a[i] += 1;
    }
}
";

/// The library under test. `cargo test` builds no `cdylib`, so it is built here.
pub static PLUGIN: LazyLock<PathBuf> = LazyLock::new(|| {
    if let Some(library) = std::env::var_os("TIGHTLOOP_PLUGIN") {
        return fs::canonicalize(library).unwrap();
    }
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut build = Command::new(env!("CARGO"));
    build.current_dir(ROOT).args(["build", "--release", "--lib", "--locked", "--target-dir"]);
    build.arg(target).succeeds();
    target.join("release/libtightloop.so")
});

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    /// The folder's name has a space and a comma, at which careless code splits a path.
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("tight loop,").tempdir().unwrap())
    }

    pub fn with_c_program() -> Self {
        let scratch = Self::new();
        scratch.write("kernel.c", KERNEL_C);
        scratch.write("main.c", MAIN_C);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let file = self.path(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(&file, contents).unwrap();
        file
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Another process writes the script. A file that this one had open for writing, while a
    /// parallel test forked, could not be executed ("text file busy").
    pub fn script(&self, name: &str, body: &str) -> PathBuf {
        let draft = self.write(&format!("{name}.draft"), format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(&draft, fs::Permissions::from_mode(0o755)).unwrap();
        Command::new("cp").arg(draft).arg(self.path(name)).succeeds();
        self.path(name)
    }

    /// A program run here, with the commands under test first on PATH, a cache of its own, and
    /// none of the settings that the test run may have.
    pub fn bare(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        for (name, _) in std::env::vars_os() {
            let prefixes = [
                "TIGHTLOOP_",
                "RUSTFLAGS",
                "RUSTC",
                "CARGO_TARGET",
                "CARGO_BUILD",
                "CARGO_TERM",
                "CARGO_ENCODED",
                "CLICOLOR",
            ];
            if prefixes.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
                command.env_remove(name);
            }
        }
        command.current_dir(self.0.path()).env("XDG_CACHE_HOME", self.path("cache"));
        command.env("PATH", path_with(Path::new(TIGHTLOOP).parent().unwrap()));
        command
    }

    /// A command line, split at spaces, with the plugin under test.
    pub fn run(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command = self.bare(words.next().unwrap());
        command.args(words).env("TIGHTLOOP_PLUGIN", &*PLUGIN);
        command
    }

    /// Checks both paths of a program built from `with_c_program`.
    pub fn assert_c_program_works(&self, name: &str) {
        assert_eq!(self.bare(self.path(name)).succeeds().stdout, "1\n");
        let failure = self.bare(self.path(name)).arg("too far").fails();
        assert_eq!((failure.stdout.as_str(), failure.status.code()), ("bad index 64\n", Some(3)));
    }

    /// A folder to use as all of PATH: this machine's programs, but of LLVM only one version's.
    pub fn machine_with_only(&self, llvm: Option<u32>) -> PathBuf {
        let folder = self.path("machine");
        fs::create_dir(&folder).unwrap();
        let path = std::env::var_os("PATH").unwrap();
        for entry in std::env::split_paths(&path).flat_map(fs::read_dir).flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_llvms = ["llvm", "clang", "lld"].iter().any(|part| name.contains(part))
                || name.split('-').next() == Some("opt");
            let is_wanted = llvm.is_some_and(|llvm| name.ends_with(&format!("-{llvm}")));
            if (is_wanted || !is_llvms)
                && !name.contains("tightloop")
                && !folder.join(&name).is_symlink()
            {
                symlink(entry.path(), folder.join(name)).unwrap();
            }
        }
        folder
    }
}

/// This process's PATH, with a folder in front.
pub fn path_with(first: &Path) -> std::ffi::OsString {
    let path = std::env::var_os("PATH").unwrap();
    std::env::join_paths([first.to_owned()].into_iter().chain(std::env::split_paths(&path)))
        .unwrap()
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

pub trait Run {
    fn outcome(&mut self) -> Outcome;
    fn expect(&mut self, success: bool) -> Outcome;

    #[track_caller]
    fn succeeds(&mut self) -> Outcome {
        self.expect(true)
    }

    #[track_caller]
    fn fails(&mut self) -> Outcome {
        self.expect(false)
    }
}

impl Run for Command {
    fn outcome(&mut self) -> Outcome {
        let output =
            self.stdin(Stdio::null()).output().unwrap_or_else(|error| panic!("{self:?}: {error}"));
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            status: output.status,
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    fn expect(&mut self, success: bool) -> Outcome {
        let outcome = self.outcome();
        let Outcome { status, stdout, stderr } = &outcome;
        let args: Vec<_> = self.get_args().collect();
        assert_eq!(
            status.success(),
            success,
            "{:?} {args:?}: {status}\n{stdout}\n{stderr}",
            self.get_program()
        );
        outcome
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, part: &str) {
    assert!(!text.contains(part), "`{part}` is in:\n{text}");
}
