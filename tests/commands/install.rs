//! Both ways to install, each followed by a first use that builds the plugin.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use crate::support::{ROOT, Run, Scratch, assert_has, path_with};

/// Both tests build into one folder, to compile the dependencies once, and so take turns.
static BUILD_FOLDER: Mutex<()> = Mutex::new(());

fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("install").join(name)
}

fn cargo(scratch: &Scratch, args: &[&str]) -> Command {
    let mut cargo = scratch.bare("cargo");
    cargo
        .args(args)
        .env("CARGO_TARGET_DIR", shared("target"))
        .env("CARGO_PROFILE_DEV_DEBUG", "false");
    cargo
}

/// A repository of the working tree as it is now, committed or not.
fn snapshot(scratch: &Scratch) -> PathBuf {
    let repository = shared("repository");
    let _ = fs::remove_dir_all(&repository);
    let listing =
        scratch.bare("git").args(["-C", ROOT, "ls-files", "-zco", "--exclude-standard"]).succeeds();
    for name in listing.stdout.split('\0').filter(|name| Path::new(ROOT).join(name).is_file()) {
        fs::create_dir_all(repository.join(name).parent().unwrap()).unwrap();
        fs::copy(Path::new(ROOT).join(name), repository.join(name)).unwrap();
    }
    let commit = "git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm test";
    scratch.bare("sh").args(["-c", commit]).current_dir(&repository).succeeds();
    repository
}

#[test]
fn from_git_on_a_machine_with_only_llvm_19_and_first_used_by_parallel_make() {
    let scratch = Scratch::with_c_program();
    let machine = scratch.machine_with_only(Some(19));
    let turn = BUILD_FOLDER.lock();
    let repository = snapshot(&scratch);
    let url = format!("file://{}", repository.display());
    cargo(&scratch, &["install", "--debug", "--locked", "--root=.", "--git", &url])
        .env("PATH", &machine)
        .succeeds();
    let plain_build =
        cargo(&scratch, &["build", "--lib"]).env("PATH", &machine).current_dir(&repository).fails();
    assert_has(
        &plain_build.stderr,
        "LLVM 22 not found: install it (on Debian: apt-get install llvm-22-dev",
    );
    drop(turn);

    scratch.write("third.c", "");
    scratch.write("Makefile", "program: kernel.o main.o third.o\n\t$(CC) $(CFLAGS) $^ -o $@\n");
    // The cache lies in this workspace, and under this configuration.
    scratch.write("Cargo.toml", "[workspace]");
    scratch.write(
        ".cargo/config.toml",
        "[build]\ntarget = 'wasm32-wasip1'\nrustflags = '--bad'\nrustc-wrapper = 'false'",
    );
    let mut make = scratch.bare(machine.join("make"));
    make.arg("-j3").env("PATH", std::env::join_paths([scratch.path("bin"), machine]).unwrap());
    // None of these is meant for the plugin's own build, and each would break it.
    make.envs([("CC", "tightloop cc"), ("CXX", "tightloop c++"), ("CFLAGS", "-O2 -Rpass=tl-bce")]);
    make.envs(
        ["CXXFLAGS", "RUSTFLAGS", "RUSTC_WRAPPER", "RUSTUP_TOOLCHAIN"].map(|name| (name, "--bad")),
    );
    let made = make.env("CARGO_TARGET_DIR", "/dev/null/target").succeeds();
    assert_eq!(
        made.stderr.matches("building the plugin for LLVM 19").count(),
        1,
        "{}",
        made.stderr
    );
    assert_has(&made.stderr, "waiting for another tightloop");
    assert_has(&made.stderr, "kernel.c:5:5: remark:");
    scratch.assert_c_program_works("program");
}

#[test]
fn from_the_packaged_crate() {
    const NAME: &str = concat!("tightloop-", env!("CARGO_PKG_VERSION"));
    let scratch = Scratch::with_c_program();
    let turn = BUILD_FOLDER.lock();
    cargo(&scratch, &["package", "--locked", "--no-verify", "--allow-dirty"])
        .current_dir(ROOT)
        .succeeds();
    scratch
        .bare("tar")
        .arg("-xmf")
        .arg(shared("target").join(format!("package/{NAME}.crate")))
        .succeeds();
    cargo(&scratch, &["install", "--debug", "--locked", "--root=.", "--path", NAME]).succeeds();
    drop(turn);
    fs::remove_dir_all(scratch.path(NAME)).unwrap();

    let installed = |line: &str| {
        scratch
            .bare("sh")
            .args(["-c", line])
            .env("PATH", path_with(&scratch.path("bin")))
            .succeeds()
    };
    assert_has(&installed("tightloop doctor").stdout, "will be built on first use");
    assert_eq!(
        installed("tightloop cc --version").stderr,
        "",
        "asking for the version builds nothing"
    );
    let first = installed("tightloop cc -O2 -Rpass=tl-bce kernel.c main.c -o program");
    assert_has(&first.stderr, "building the plugin for LLVM 22");
    assert_has(&first.stderr, "kernel.c:5:5: remark:");
    scratch.assert_c_program_works("program");
    let second = installed("tightloop path");
    assert_eq!(second.stderr, "");
    assert!(Path::new(second.stdout.trim_end()).starts_with(scratch.path("cache/tightloop")));
    assert_has(&installed("cargo tightloop --version").stdout, env!("CARGO_PKG_VERSION"));
}
