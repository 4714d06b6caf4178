//! `tightloop cc`, `tightloop c++` and `tightloop opt`.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;

use crate::support::{KERNEL_C, Run, Scratch, assert_has, assert_lacks};

#[test]
fn a_compiled_program_loses_its_check_and_fails_as_before() {
    let scratch = Scratch::with_c_program();
    let built = scratch.run("tightloop cc -O2 -Rpass=tl-bce kernel.c main.c -o program").succeeds();
    assert_has(&built.stderr, "kernel.c:5:5: remark:");
    scratch.assert_c_program_works("program");
}

#[test]
fn output_and_status_are_those_of_clang() {
    let scratch = Scratch::with_c_program();
    scratch.write("broken.c", "int main(void) { return missing; }");
    let lines = [
        "--version",
        "--help",
        "-v",
        "-dumpmachine",
        "-v -flto -fuse-ld=lld",
        "-E kernel.c",
        "-MM kernel.c",
        "-fsyntax-only broken.c",
        "-c broken.c",
        "-c absent.c",
        "--no-such-flag",
        "-O2",
        "-cc1 -version",
        "-S -O0 -o - -- kernel.c",
        "-S -x c -o - -",
    ];
    for line in lines {
        let ours = scratch.run(&format!("tightloop cc {line}")).outcome();
        assert_eq!(ours, scratch.run(&format!("clang-22 {line}")).outcome(), "{line}");
    }
}

#[test]
fn no_step_warns_of_an_unused_argument() {
    let scratch = Scratch::with_c_program();
    scratch.write("header.h", "int f(void);");
    scratch.write("empty.s", "");
    scratch.write("link.rsp", "-flto=thin kernel.o main.o -o program");
    let lines = [
        "-O2 -flto=thin -c kernel.c main.c",
        "-c empty.s",
        "-flto=thin -x c-header header.h -o header.pch",
        "@link.rsp",
        "-O2 -c kernel.c main.c",
        "kernel.o main.o",
        "-fuse-ld=lld kernel.o main.o",
    ];
    for line in lines {
        assert_eq!(
            scratch.run(&format!("tightloop cc -Werror {line}")).succeeds().stderr,
            "",
            "{line}"
        );
    }
    let own = scratch.run("tightloop cc -Werror -c kernel.c -lm").fails();
    assert_has(&own.stderr, "-lm: 'linker' input unused");
}

#[test]
fn a_linker_flag_is_not_taken_for_a_compiler_flag() {
    let scratch = Scratch::with_c_program();
    let built =
        scratch.run("tightloop cc -O2 -Rpass=tl-bce -Xlinker -E kernel.c main.c").succeeds();
    assert_has(&built.stderr, "[-Rpass=tl-bce]");
}

#[test]
fn the_linker_runs_the_plugin_under_thin_lto() {
    let scratch = Scratch::with_c_program();
    scratch.run("tightloop cc -O2 -g -flto=thin -c kernel.c main.c").succeeds();
    for how in ["-flto=thin", "-flto=thin -fuse-ld=lld", "-fuse-ld=lld"] {
        let line = format!(
            "tightloop cc -O2 {how} -Wl,-mllvm,-pass-remarks=tl-bce kernel.o main.o -o program"
        );
        let linked = scratch.run(&line).succeeds();
        assert_has(&(linked.stdout + &linked.stderr), "kernel.c:5:5");
        scratch.assert_c_program_works("program");
    }
}

#[test]
fn full_lto_works() {
    let scratch = Scratch::with_c_program();
    let built =
        scratch.run("tightloop cc -O2 -flto -Rpass=tl-bce kernel.c main.c -o program").succeeds();
    assert_has(&built.stderr, "kernel.c:5:5: remark:");
    scratch.assert_c_program_works("program");
}

#[test]
fn a_chosen_linker_is_kept_with_a_warning() {
    let scratch = Scratch::with_c_program();
    let linker = scratch.script("ld.mine", "echo my linker");
    let mut link = scratch.run("tightloop cc -O2 -flto=thin kernel.c main.c");
    let linked = link.arg(format!("--ld-path={}", linker.display())).succeeds();
    assert_eq!(linked.stdout, "my linker\n");
    assert_has(&linked.stderr, "ld.mine cannot load the plugin");
    assert_has(&linked.stderr, "link with -fuse-ld=lld");
}

#[test]
fn a_signal_that_ends_the_compiler_ends_the_command() {
    let scratch = Scratch::new();
    let clang = scratch
        .script("clang", r#"[ "$1" = --version ] && echo clang version 22.1.0 || kill -TERM $$"#);
    let outcome = scratch.run("tightloop cc -E any.c").env("TIGHTLOOP_CLANG", clang).fails();
    assert_eq!(outcome.status.signal(), Some(15));
}

#[test]
fn arguments_need_not_be_unicode() {
    let scratch = Scratch::new();
    let name = OsStr::from_bytes(b"caf\xe9 au lait.c");
    std::fs::write(scratch.path("").join(name), KERNEL_C).unwrap();
    scratch.run("tightloop cc -O2 -c -o out.o").arg(name).succeeds();
    assert!(scratch.path("out.o").exists());
}

#[test]
fn cmake_takes_both_commands_with_and_without_lto() {
    let scratch = Scratch::with_c_program();
    scratch.write("hello.cpp", "#include <iostream>\nint main() { std::cout << \"hello\\n\"; }");
    scratch.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.13)\nproject(sample C CXX)\n\
         add_compile_options(-Werror -Rpass=tl-bce)\n\
         add_link_options(-Werror $<$<BOOL:${CMAKE_INTERPROCEDURAL_OPTIMIZATION}>:LINKER:-mllvm,-pass-remarks=tl-bce>)\n\
         add_library(kernel STATIC kernel.c)\nadd_executable(program main.c)\n\
         target_link_libraries(program kernel)\nadd_executable(hello hello.cpp)\n",
    );
    for lto in ["OFF", "ON"] {
        let configure = format!(
            "cmake -B build -DCMAKE_BUILD_TYPE=Release -DCMAKE_INTERPROCEDURAL_OPTIMIZATION={lto}"
        );
        scratch.run(&configure).env("CC", "tightloop cc").env("CXX", "tightloop c++").succeeds();
        let built = scratch.run("cmake --build build").succeeds();
        assert_has(&(built.stdout + &built.stderr), "kernel.c:5:5");
        assert_lacks(&built.stderr, "warning");
        scratch.assert_c_program_works("build/program");
        assert_eq!(scratch.bare(scratch.path("build/hello")).succeeds().stdout, "hello\n");
    }
}

#[test]
fn opt_knows_the_passes_and_keeps_its_status() {
    let scratch = Scratch::with_c_program();
    scratch.run("clang-22 -O1 -S -emit-llvm kernel.c").succeeds();
    let printed = scratch.run("tightloop opt -passes=print<tl-loops> -S kernel.ll").succeeds();
    assert_has(&printed.stderr, "loops of spread");
    assert_has(&printed.stdout, "define");
    let refused = scratch.run("tightloop opt -passes=no-such-pass kernel.ll").fails();
    assert_has(&refused.stderr, "no-such-pass");
}
