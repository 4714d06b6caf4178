//! `tightloop explain` on records written here, which pin down how remarks become a report.

use serde_json::{Value, json};

use crate::support::{Run, Scratch, assert_has, assert_lacks};

const SOURCE: &str = "\
int at(int i) { return data[i]; }
void sum(void) {
  for (int i = 0; i < n; i++)
    total += at(i) + tags[\"</pre><script>\x1bc&amp;\"[i]];
}
";

/// A function, and a file, line and column in it.
type Frame = (&'static str, &'static str, u32, u32);

const LOOP: Frame = ("sum", "a.c", 3, 3);
const CALL: Frame = ("sum", "a.c", 4, 14);
const TAGS: Frame = ("sum", "a.c", 4, 22);
const KEPT: [&str; 4] =
    ["Missed", "tl-bce", "DataDependent", "check kept: it is <b>data</b>; use `a; b`"];
const REMOVED: [&str; 4] = ["Passed", "tl-bce", "CheckRemoved", "check removed"];

fn remark(
    [kind, pass, name, message]: [&str; 4],
    frames: &[Frame],
    loop_frames: &[Frame],
) -> String {
    let function = loop_frames.last().map_or("f", |frame| frame.0);
    let mut text = format!(
        "--- !{kind}\nPass: {pass}\nName: {name}\nFunction: {function}\nArgs:\n  - String: '{message}'\n"
    );
    for (key, chain) in [("Frame", frames), ("LoopFrame", loop_frames)] {
        for (function, file, line, column) in chain {
            text += &format!(
                "  - {key}: '{function}'\n    DebugLoc: {{ File: '{file}', Line: {line}, Column: {column} }}\n"
            );
        }
    }
    text + "...\n"
}

fn with_record(remarks: &[String]) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.c", SOURCE);
    scratch.write("a.yaml", remarks.concat());
    scratch
}

fn report(remarks: &[String], flags: &str) -> Value {
    let line = format!("tightloop explain a.yaml --json {flags}");
    serde_json::from_str(&with_record(remarks).run(line.trim()).succeeds().stdout).unwrap()
}

#[test]
fn the_json_has_the_documented_fields() {
    let hoisted = ["Passed", "tl-licm", "Hoisted", "load hoisted"];
    let remarks = [
        remark(KEPT, &[("at", "a.c", 1, 24), CALL], &[LOOP]),
        remark(hoisted, &[TAGS], &[LOOP]),
        remark(["Passed", "licm", "Hoisted", "another pass"], &[TAGS], &[LOOP]),
    ];
    let expected = json!({
        "version": 1,
        "summary": { "loops": 1, "removed": 0, "guarded": 0, "kept": 1 },
        "loops": [{
            "file": "a.c", "line": 3, "column": 3, "function": "sum",
            "checks": [{
                "file": "a.c", "line": 4, "column": 14, "outcome": "kept", "reason": "DataDependent",
                "message": "check kept: it is <b>data</b>", "help": "use `a; b`", "inlined_from": "at", "count": 1
            }],
            "notes": [{
                "file": "a.c", "line": 4, "column": 22, "pass": "tl-licm", "name": "Hoisted",
                "missed": false, "message": "load hoisted"
            }]
        }]
    });
    assert_eq!(report(&remarks, ""), expected);
}

#[test]
fn inlined_copies_of_a_loop_count_once() {
    let copy = |caller| remark(REMOVED, &[TAGS, caller], &[LOOP, caller]);
    let (first, second) = (("f", "a.c", 5, 1), ("g", "a.c", 5, 1));
    let summary = &report(&[copy(first), copy(first), copy(second), copy(second)], "")["summary"];
    assert_eq!(*summary, json!({ "loops": 1, "removed": 2, "guarded": 0, "kept": 0 }));
}

#[test]
fn a_closure_called_by_a_librarys_loop_keeps_its_own_line() {
    let fold = ("fold", "/rustc/0123/library/core/src/iter.rs", 90, 9);
    let closure = ("_ZN1a3sum28_$u7b$$u7b$closure$u7d$$u7d$17h0123456789abcdefE", "a.c", 4, 22);
    let caller = ("_RNvCs1234_1a3sum", "a.c", 3, 3);
    let only_library = remark(KEPT, &[fold], &[fold]);
    let found =
        report(&[remark(KEPT, &[closure, fold, caller], &[fold, caller]), only_library], "");
    assert_eq!(found["summary"]["loops"], 1);
    let entry = &found["loops"][0];
    assert_eq!((&entry["function"], &entry["line"]), (&json!("a::sum"), &json!(3)));
    assert_eq!(entry["checks"][0]["line"], 4);
}

#[test]
fn a_kept_check_is_listed_even_if_its_loop_has_no_line() {
    let found = report(&[remark(KEPT, &[TAGS], &[]), remark(REMOVED, &[CALL], &[])], "");
    assert_eq!(found["summary"], json!({ "loops": 1, "removed": 0, "guarded": 0, "kept": 1 }));
}

#[test]
fn flags_narrow_and_widen_the_list() {
    let declined = ["Missed", "tl-licm", "MayAlias", "load not hoisted"];
    let remarks = [remark(REMOVED, &[TAGS], &[LOOP]), remark(declined, &[TAGS], &[LOOP])];
    assert_eq!(report(&remarks, "")["loops"][0]["notes"], json!([]));
    assert_eq!(report(&remarks, "--missed")["loops"][0]["notes"][0]["name"], "MayAlias");
    assert_eq!(report(&remarks, "--kept")["loops"], json!([]));
}

#[test]
fn source_text_stays_text() {
    let scratch = with_record(&[remark(KEPT, &[TAGS], &[LOOP])]);
    assert_lacks(
        &scratch.run("tightloop explain a.yaml").env("CLICOLOR_FORCE", "1").succeeds().stdout,
        "\x1bc",
    );
    assert_eq!(scratch.run("tightloop explain a.yaml --html a.html").succeeds().stdout, "");
    let page = scratch.read("a.html");
    assert_has(
        &page,
        "<mark class=\"kept\">tags[&#34;&#60;/pre&#62;&#60;script&#62;\u{fffd}c&#38;amp;",
    );
    assert_has(&page, "it is &#60;b&#62;data");
    for part in ["<script", "src=", "<link", "url(", "http:", "https:"] {
        assert_lacks(&page, part);
    }
}

#[test]
fn a_source_that_is_gone_or_shorter_still_gets_its_findings() {
    for frame in [("sum", "gone.c", 7, 1), ("sum", "a.c", 700, 1)] {
        let scratch = with_record(&[remark(KEPT, &[frame], &[frame])]);
        assert_has(&scratch.run("tightloop explain a.yaml").succeeds().stdout, "kept: it is");
        scratch.run("tightloop explain a.yaml --html a.html").succeeds();
        assert_has(&scratch.read("a.html"), "kept: it is");
    }
}

#[test]
fn a_record_that_is_damaged_or_has_no_lines_says_so() {
    let whole = remark(KEPT, &[TAGS], &[LOOP]);
    let cases = [
        (whole[..60].to_owned(), "it ends in the middle of a remark"),
        (whole.replace("Line: 4", "Line: four"), "in the remark at line 1"),
        ("name: value\n".to_owned(), "line 1 does not start a remark"),
    ];
    for (record, message) in cases {
        assert_has(&with_record(&[record]).run("tightloop explain a.yaml").fails().stderr, message);
    }
    let unplaced =
        with_record(&[remark(KEPT, &[], &[])]).run("tightloop explain a.yaml").succeeds();
    assert_has(&unplaced.stderr, "have no source line: compile with -g");
}
