//! `tightloop doctor`, `tightloop path`, and what is said when something is missing or mismatched.

use crate::support::{PLUGIN, Run, Scratch, TIGHTLOOP, assert_has, assert_lacks};

#[test]
fn doctor_lists_the_compilers_and_what_each_command_would_use() {
    let report = Scratch::new().run("tightloop doctor").succeeds().stdout;
    assert_has(&report, "clang-22 (LLVM 22)");
    assert_has(&report, "tightloop cc, tightloop c++: ready");
    assert_has(&report, "cargo tightloop: ready");
    assert_has(&report, PLUGIN.to_str().unwrap());
}

#[test]
fn a_machine_without_llvm_is_told_what_to_install() {
    let scratch = Scratch::with_c_program();
    // A copy, since the original has a plugin beside it.
    scratch.bare("cp").args([TIGHTLOOP, "."]).succeeds();
    let machine = scratch.machine_with_only(None);
    let run = |args: &[&str]| {
        scratch.bare(scratch.path("tightloop")).args(args).env("PATH", &machine).fails()
    };
    let report = run(&["doctor"]).stdout;
    assert_has(&report, "LLVM 22 is not installed");
    assert_has(&report, "apt-get install clang-22");
    assert_has(&report, "-dev`");
    assert_has(&run(&["cc", "-c", "kernel.c"]).stderr, "found no clang of version 22, 19 or 16");
}

#[test]
fn path_prints_the_library_and_nothing_else() {
    for line in ["tightloop path", "tightloop path --rustc"] {
        assert_eq!(Scratch::new().run(line).succeeds().stdout, format!("{}\n", PLUGIN.display()));
    }
}

#[test]
fn a_plugin_for_another_llvm_gets_a_plain_message() {
    let scratch = Scratch::with_c_program();
    for line in
        ["tightloop cc -O2 -c kernel.c", "tightloop opt --version", "tightloop explain kernel.c"]
    {
        let complaint = scratch.run(line).env("TIGHTLOOP_LLVM", "19").fails().stderr;
        assert_has(&complaint, "was built for LLVM 22, but");
        assert_has(&complaint, "-19 has LLVM 19: unset TIGHTLOOP_PLUGIN");
        assert_lacks(&complaint, "symbol");
    }
}

#[test]
fn an_unsupported_compiler_gets_a_remedy() {
    let scratch = Scratch::with_c_program();
    let clang = scratch.script("clang", "echo clang version 14.0.6");
    let complaint =
        scratch.run("tightloop cc -c kernel.c").env("TIGHTLOOP_CLANG", clang).fails().stderr;
    assert_has(
        &complaint,
        "has LLVM 14, but tightloop needs LLVM 22, 19 or 16: run `apt-get install clang-22`",
    );
    let rustc = scratch.script("rustc", r"printf 'release: 1.88.0\nLLVM version: 20.1.5\n'");
    let complaint = scratch.run("tightloop path --rustc").env("RUSTC", rustc).fails().stderr;
    assert_has(
        &complaint,
        "rustc 1.88.0 has LLVM 20, but tightloop needs LLVM 22, 19 or 16: use Rust",
    );
}

#[test]
fn a_compiler_that_cannot_load_the_plugin_shows_no_undefined_symbol() {
    let scratch = Scratch::with_c_program();
    let body = r#"[ "$1" = --version ] && echo clang version 22.1.0 && exit; echo undefined symbol: X >&2; exit 1"#;
    let clang = scratch.script("clang", body);
    let complaint =
        scratch.run("tightloop cc -c kernel.c").env("TIGHTLOOP_CLANG", clang).fails().stderr;
    assert_has(&complaint, "linked to the shared LLVM library");
    assert_lacks(&complaint, "undefined symbol");
}

#[test]
fn a_bad_setting_is_named() {
    let scratch = Scratch::with_c_program();
    let cases = [
        ("TIGHTLOOP_LLVM", "17", "TIGHTLOOP_LLVM is `17`, but has to be 22, 19 or 16"),
        ("TIGHTLOOP_PLUGIN", "absent.so", "TIGHTLOOP_PLUGIN: cannot read absent.so"),
        ("TIGHTLOOP_PLUGIN", "main.c", "main.c is not a tightloop plugin"),
        ("TIGHTLOOP_CLANG", "no-such-clang", "no-such-clang is not on PATH"),
        ("TIGHTLOOP_CLANG", "make", "is not an LLVM clang"),
        ("TIGHTLOOP_OPTIONS", "tl-bc<off>", "no pass is called 'tl-bc'"),
    ];
    for (name, value, message) in cases {
        assert_has(
            &scratch.run("tightloop cc -O2 -c kernel.c").env(name, value).fails().stderr,
            message,
        );
    }
}

#[test]
fn a_cache_that_cannot_be_written_matters_only_when_a_plugin_is_built() {
    let scratch = Scratch::with_c_program();
    let not_a_folder = scratch.path("main.c");
    scratch.run("tightloop cc -c kernel.c").env("XDG_CACHE_HOME", &not_a_folder).succeeds();
    let mut needs_building = scratch.bare(TIGHTLOOP);
    needs_building.arg("path").env("TIGHTLOOP_LLVM", "19").env("XDG_CACHE_HOME", &not_a_folder);
    assert_has(&needs_building.fails().stderr, "set XDG_CACHE_HOME to another folder");
}
