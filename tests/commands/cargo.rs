//! `cargo tightloop`.

use std::fs;
use std::process::Command;

use crate::support::{KERNEL_RS, Outcome, PLUGIN, Run, Scratch, assert_has, assert_lacks};

/// Prints the `--cfg` flags that it was built with. With an argument, it fails at index 64.
const MAIN_RS: &str = r#"
#![allow(unexpected_cfgs)]
use std::hint::black_box;
fn main() {
    let mut a = vec![0; black_box(64)];
    sample::spread(&mut a, 32 * std::env::args().count(), black_box(2));
    println!("{} {}", a[62], if cfg!(mine) { "mine" } else { "plain" });
}
/// Runs under `test` and `bench`.
#[test]
fn a_test() { main() }
"#;

fn package(more_manifest: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write(
        "Cargo.toml",
        format!("[package]\nname = 'sample'\nedition = '2021'\n[workspace]\n{more_manifest}"),
    );
    scratch.write("src/lib.rs", KERNEL_RS);
    scratch.write("src/main.rs", MAIN_RS);
    scratch
}

/// Whether this Rust is a stable one that links with its own lld, as rustup's does.
fn has_stable_route() -> bool {
    Scratch::new().run("tightloop doctor").succeeds().stdout.contains("stable flags only")
}

fn rebuilt(outcome: &Outcome) -> bool {
    outcome.stderr.contains("Compiling sample")
}

fn assert_fails_as_stock_does(run: &mut Command) {
    let failure = run.args(["--", "too far"]).fails();
    assert_eq!(failure.status.code(), Some(101));
    assert_has(&failure.stderr, "the len is 64 but the index is 64");
}

#[test]
fn stable_rust_has_the_linker_load_the_plugin() {
    if !has_stable_route() {
        return eprintln!("skipped: this Rust has no lld of its own, or is a nightly");
    }
    for lto in ["false", "'off'", "'thin'", "true"] {
        let scratch = package(&format!("[profile.release]\nlto = {lto}"));
        let mut run = scratch.run("cargo tightloop run --release");
        let ran = run.env("RUSTFLAGS", "-Clink-arg=-Wl,--opt-remarks-filename,remarks").succeeds();
        assert_eq!(ran.stdout, "1 plain\n");
        assert_lacks(&ran.stderr, "tightloop: ");
        scratch.run("grep -rq --include=remarks* CheckGuarded .").succeeds();
        assert_fails_as_stock_does(&mut run);
    }
}

#[test]
fn rustc_can_load_the_plugin_even_from_a_folder_with_spaces() {
    let scratch = package("");
    fs::copy(&*PLUGIN, scratch.path("copy.so")).unwrap();
    let mut run = scratch.run("cargo tightloop run --release");
    run.env("TIGHTLOOP_ROUTE", "rustc")
        .env("TIGHTLOOP_PLUGIN", "copy.so")
        .env("RUSTFLAGS", "-Cremark=tl-bce -g -Ccodegen-units=1");
    assert_has(&run.succeeds().stderr, "src/lib.rs:4:");
    assert_fails_as_stock_does(&mut run);
}

#[test]
fn the_unstable_flag_is_owned_up_to_and_unlocks_nothing_else() {
    if !has_stable_route() {
        return eprintln!("skipped: this Rust has no lld of its own, or is a nightly");
    }
    let scratch = package("[lib]\ncrate-type = ['lib', 'staticlib']");
    let built = scratch.run("cargo tightloop build --release").succeeds();
    assert_has(
        &built.stderr,
        "unstable flag -Zllvm-plugins, through RUSTC_BOOTSTRAP, because the workspace has a staticlib",
    );

    let scratch = package("");
    let mut run = scratch.run("cargo tightloop run --release");
    run.env("RUSTFLAGS", "-Clink-arg=-fuse-ld=bfd");
    assert_has(
        &run.succeeds().stderr,
        "because the flag `-Clink-arg=-fuse-ld=bfd` changes how Rust links",
    );
    scratch.write("src/lib.rs", format!("#![feature(never_type)]\n{KERNEL_RS}"));
    assert_has(&run.fails().stderr, "never_type");
    assert_has(
        &run.env("TIGHTLOOP_ROUTE", "linker").fails().stderr,
        "asks for the linker, but the flag",
    );
}

#[test]
fn the_users_flags_are_kept_wherever_they_are_set() {
    let scratch = package("");
    let run = || scratch.run("cargo tightloop run --release");
    let check = |command: &mut Command| assert_eq!(command.succeeds().stdout, "1 mine\n");
    check(run().env("RUSTFLAGS", "--cfg mine"));
    check(run().env("CARGO_ENCODED_RUSTFLAGS", "--cfg\x1fmine"));
    check(run().args(["--config", "build.rustflags=['--cfg','mine']"]));
    for table in ["build", "target.'cfg(unix)'"] {
        scratch.write(".cargo/config.toml", format!("[{table}]\nrustflags = '--cfg mine'"));
        check(&mut run());
    }
}

#[test]
fn the_users_wrapper_is_kept_wherever_it_is_set() {
    let scratch = package("");
    let wrapper = scratch.script("tools/wrapper", r#"exec "$@" --cfg mine"#);
    let check = |command: &mut Command| {
        assert_eq!(command.succeeds().stdout, "1 mine\n");
        fs::remove_dir_all(scratch.path("target")).unwrap();
    };
    let run = || scratch.run("cargo tightloop run --release");
    check(run().env("RUSTC_WRAPPER", &wrapper));
    check(run().env("RUSTC_WORKSPACE_WRAPPER", &wrapper));
    check(run().arg("--config=build.rustc-wrapper='tools/wrapper'"));
    scratch.write(".cargo/config.toml", "build.rustc-wrapper = 'tools/wrapper'");
    check(&mut run());
}

#[test]
fn it_rebuilds_when_the_plugin_or_its_options_change_and_only_then() {
    let scratch = package("");
    let library = fs::read(&*PLUGIN).unwrap();
    scratch.write("copy.so", &library);
    let mut build = scratch.run("cargo tightloop build --release");
    build.env("TIGHTLOOP_PLUGIN", "copy.so");
    assert!(rebuilt(&scratch.run("cargo build --release").succeeds()));
    let stock = fs::read(scratch.path("target/release/sample")).unwrap();
    assert!(rebuilt(&build.succeeds()), "after a build without the plugin");
    assert!(!rebuilt(&build.succeeds()), "with nothing changed");
    scratch.write("copy.so", [&library[..], b"changed"].concat());
    assert!(rebuilt(&build.succeeds()), "with another plugin");
    assert!(
        rebuilt(&build.env("TIGHTLOOP_OPTIONS", "tl-bce<off>").succeeds()),
        "with other options"
    );
    scratch.run("cargo build --release").succeeds();
    assert!(
        fs::read(scratch.path("target/release/sample")).unwrap() == stock,
        "plain cargo is plain again"
    );
}

#[test]
fn tests_doctests_benchmarks_build_scripts_and_macros_work() {
    let scratch = package(
        "[dependencies]\nmacros.path = 'macros'\n[profile.dev.package.macros]\nopt-level = 2",
    );
    scratch.write(
        "macros/Cargo.toml",
        "[package]\nname = 'macros'\nedition = '2021'\n[lib]\nproc-macro = true",
    );
    scratch.write(
        "macros/src/lib.rs",
        "use proc_macro::TokenStream as T;\n#[proc_macro] pub fn same(t: T) -> T { t }",
    );
    scratch
        .write("build.rs", r#"fn main() { assert!(std::env::var("RUSTC_BOOTSTRAP").is_err()); }"#);
    let doctest = "/// ```\n/// sample::scatter(&mut [0], &[macros::same!(0)]);\n/// ```\n";
    scratch.write("src/lib.rs", format!("macros::same!();\n{doctest}{KERNEL_RS}"));
    let tested = scratch.run("cargo tightloop test --release").succeeds();
    assert_has(&tested.stdout, "test a_test ... ok");
    assert_has(&tested.stdout, "(line 2) ... ok");
    assert_has(&scratch.run("cargo tightloop bench").succeeds().stdout, "test a_test ... ignored");
    let unoptimised = scratch.run("cargo tightloop run").succeeds();
    assert_eq!(unoptimised.stdout, "1 plain\n");
    assert_has(&unoptimised.stderr, "you may want --release");
}

#[test]
fn explain_reports_on_a_library_each_time_and_leaves_its_build_alone() {
    let scratch = package("[profile.release]\nlto = 'thin'");
    for line in ["cargo tightloop explain --lib --json", "cargo tightloop explain --json --release"]
    {
        let json = scratch.run(line).current_dir(scratch.path("src")).succeeds().stdout;
        crate::explain::assert_kernel_report(&json, "lib.rs", [4, 10]);
        assert_has(&json, "\"function\": \"sample::spread\"");
    }
    assert!(!scratch.path("target/release").exists());
}

#[test]
fn mistakes_get_plain_messages() {
    let scratch = Scratch::new();
    assert_has(&scratch.run("cargo tightloop build").fails().stderr, "could not find `Cargo.toml`");
    assert_has(&scratch.run("cargo tightloop bild").fails().stderr, "'build'");
    assert_has(&scratch.run("cargo tightloop --help").succeeds().stdout, "explain");
    let scratch = package("");
    let bad_option = scratch
        .run("cargo tightloop build --release")
        .env("TIGHTLOOP_OPTIONS", "tl-bce<nope>")
        .fails();
    assert!(
        bad_option.stderr.starts_with("tightloop: error: in TIGHTLOOP_OPTIONS: bad option 'nope'"),
        "{bad_option:?}"
    );
    scratch.write("src/lib.rs", "fn broken(");
    assert_eq!(scratch.run("cargo tightloop build --release").fails().status.code(), Some(101));
    assert_has(&scratch.run("cargo tightloop explain").fails().stderr, "unclosed delimiter");
}
