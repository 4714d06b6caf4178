//! `tightloop explain` on source files, with the real compilers and the real plugin.

use serde_json::Value;

use crate::support::{KERNEL_C, KERNEL_RS, Run, Scratch, assert_has, assert_lacks};

/// Checks the report on one of the two kernels, whose guarded and kept checks are on `lines`.
pub fn assert_kernel_report(json: &str, file: &str, lines: [u64; 2]) {
    let report: Value = serde_json::from_str(json).unwrap();
    let checks = report["loops"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|entry| entry["checks"].as_array().unwrap());
    let found: Vec<_> = checks
        .map(|check| (check["file"].as_str(), check["line"].as_u64(), check["outcome"].as_str()))
        .collect();
    let expected =
        [(Some(file), Some(lines[0]), Some("guarded")), (Some(file), Some(lines[1]), Some("kept"))];
    assert_eq!(found, expected, "{json}");
}

#[test]
fn a_c_file_reads_like_compiler_diagnostics() {
    let text = Scratch::with_c_program().run("tightloop explain kernel.c").succeeds().stdout;
    assert_has(&text, "note: loop in `spread`: 1 check guarded");
    assert_has(&text, "warning: loop in `scatter`: 1 check kept");
    assert_has(&text, "--> kernel.c:8:32");
    assert_has(&text, "^^^^^^^^^^^^ kept: ");
    assert_has(&text, "= help: ");
    assert_has(&text, "summary: 2 loops: 1 check guarded, 1 kept");
    assert_lacks(&text, "\x1b");
}

#[test]
fn a_loop_without_checks_is_listed_too() {
    let scratch = Scratch::new();
    scratch.write(
        "plain.c",
        "void twice(int *a, int n) {\n  for (int i = 0; i < n; i++) a[i] *= 2;\n}\n",
    );
    let text = scratch.run("tightloop explain plain.c").succeeds().stdout;
    assert_has(&text, "note: loop in `twice`: no checks\n --> plain.c:2:3");
}

#[test]
fn a_rust_check_inlined_from_the_library_is_shown_at_the_users_line() {
    let scratch = Scratch::new();
    scratch.write("my kernel.rs", KERNEL_RS);
    let json = scratch.run("tightloop explain --json").arg("my kernel.rs").succeeds().stdout;
    assert_kernel_report(&json, "my kernel.rs", [4, 10]);
    assert_has(&json, "::spread\"");
    assert_lacks(&json, "/rustc/");
}

#[test]
fn a_cxx_check_inlined_from_the_library_is_shown_at_the_users_line() {
    let scratch = Scratch::new();
    let source = "#include <vector>\nnamespace image {\nvoid scatter(std::vector<int> &v, const long *at, long n) {\n\
                  for (long i = 0; i < n; i++)\nv[at[i]] += 1;\n}\n}\n";
    scratch.write("image.cpp", source);
    let text = scratch
        .run("tightloop explain image.cpp -- -D_GLIBCXX_ASSERTIONS -flto=thin")
        .succeeds()
        .stdout;
    assert_has(&text, "loop in `image::scatter`: 1 check kept");
    assert_has(&text, "--> image.cpp:5:1");
    assert_has(&text, "kept in `vector::operator[]`: ");
}

#[test]
fn encodings_and_line_endings_do_not_move_the_underline() {
    let scratch = Scratch::new();
    let commented = KERNEL_C.replace("AT(a, at[i])", "/* café */ AT(a, at[i])");
    let variants: [(&str, Vec<u8>); 4] = [
        ("crlf.c", commented.replace('\n', "\r\n").into()),
        ("cr.c", commented.replace('\n', "\r").into()),
        ("a mark's: #1.c", format!("\u{feff}{commented}").into()),
        ("latin-1 é.c", commented.chars().map(|c| u8::try_from(c).unwrap()).collect()),
    ];
    let explain = |name: &str, bytes: &[u8]| {
        let file = scratch.write(name, bytes);
        scratch.run("tightloop explain").arg(file).succeeds().stdout.replace(name, "FILE")
    };
    let reference = explain("plain.c", commented.as_bytes());
    assert_has(&reference, "FILE:8:43");
    for (name, bytes) in variants {
        assert_eq!(explain(name, &bytes), reference, "{name}");
    }
}

#[test]
fn a_file_outside_the_current_folder_is_found() {
    let scratch = Scratch::with_c_program();
    scratch.write("elsewhere/kernel.c", "");
    let file = scratch.path("kernel.c").canonicalize().unwrap();
    let json = scratch
        .run("tightloop explain --json")
        .arg(&file)
        .current_dir(scratch.path("elsewhere"))
        .succeeds()
        .stdout;
    assert_kernel_report(&json, file.to_str().unwrap(), [5, 8]);
}

#[test]
fn the_records_of_an_ordinary_build_can_be_explained() {
    let scratch = Scratch::new();
    scratch.write("library/kernel.c", KERNEL_C);
    scratch.write("kernel.c", "another file of that name");
    let mut compile = scratch.run("tightloop cc -O2 -g -fsave-optimization-record -c kernel.c");
    compile.current_dir(scratch.path("library")).succeeds();
    for line in ["tightloop explain --json library/kernel.opt.yaml", "tightloop explain --json ."] {
        assert_kernel_report(&scratch.run(line).succeeds().stdout, "library/kernel.c", [5, 8]);
    }
}

#[test]
fn mistakes_get_plain_messages_and_cost_no_file() {
    let scratch = Scratch::with_c_program();
    scratch.write("broken.c", "#include \"absent.h\"");
    scratch.write("notes.txt", "");
    scratch.write("old.html", "the last report");
    let cases = [
        ("absent.c", "cannot read absent.c"),
        (".", "has no optimisation records"),
        ("notes.txt", "is not a .c, .cpp, .rs or .yaml file"),
        ("broken.c --html old.html", "'absent.h' file not found"),
        ("--html main.c kernel.c", "whose name ends in .html"),
        ("--html absent/page.html kernel.c", "cannot write absent/page.html"),
    ];
    for (args, message) in cases {
        assert_has(&scratch.run(&format!("tightloop explain {args}")).fails().stderr, message);
    }
    assert_eq!(scratch.read("old.html"), "the last report");
    assert_has(&scratch.read("main.c"), "int main");
}
