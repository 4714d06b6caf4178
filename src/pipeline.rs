//! The one table of passes, and the two orders in which they run.

use crate::analysis::effects;
use crate::llvm::register::{Instance, Plugin, Stage};
use crate::llvm::{Function, Site, Value};
use crate::options::{self, Options};
use crate::passes::{self, Pass};
use crate::rewrite::{audit, count};
use anyhow::{Context, Result, bail};
use std::ffi::CStr;

const PASSES: &[Pass] = &[
    passes::print_loops::PASS,
    passes::print_iv::PASS,
    passes::licm::PASS,
    passes::strength::PASS,
    passes::lftr::PASS,
    passes::bce::PASS,
    passes::dce::PASS,
    passes::rotate::PASS,
    passes::lvn::PASS,
    passes::cse::PASS,
    passes::pre::PASS,
    passes::print_dataflow::PASS,
    passes::unroll::PASS,
    passes::bce::PRINTER,
];

/// The name of the whole pipeline.
const GROUP: &CStr = c"tightloop";

/// `tightloop` in `opt -passes=`: the scalar pipeline that stands in for LLVM's loop passes.
/// The tests at the foot of this file give the reason for each pass's place.
const SCALAR: &[&str] = &[
    "tl-dce",
    "tl-rotate",
    "tl-cse",
    "tl-licm<no-regroup;no-version>",
    "tl-bce",
    "tl-dce",
    "tl-unroll<no-partial>",
    "tl-cse",
    "tl-licm<no-regroup>",
    "tl-strength-reduce",
    "tl-dce",
    "tl-lftr",
    "tl-licm<no-version>",
    "tl-pre",
    "tl-dce",
    "tl-unroll",
    "tl-lvn",
    "tl-licm<no-version>",
    "tl-dce",
];

/// Inside -O1 to -O3: only what adds to LLVM's pipeline and does not hinder its vectorizer.
/// Whole programs pass through here, so a copy that gains little is not worth its size.
const BEFORE_VECTORIZER: &[&str] = &[
    "tl-bce<no-outside-loops;min-gain=12>",
    "tl-licm<no-motion>",
    "tl-strength-reduce<no-linear;for-vectors>",
];

/// LLVM's passes that tidy a function after `BEFORE_VECTORIZER` has rewritten it. `loop-idiom` is
/// not among them: it would call `memset` from a program that may not have it.
const CLEAN_UP: &str = "simplifycfg,instcombine<no-verify-fixpoint>,\
    loop-mssa(loop-rotate,licm<allowspeculation>),loop(indvars,loop-deletion),\
    gvn,simplifycfg,instcombine<no-verify-fixpoint>";

/// Options for passes that nobody names on a command line, as under clang and rustc.
const OPTIONS_VARIABLE: &str = "TIGHTLOOP_OPTIONS";

/// Functions with more instructions are skipped. The largest in SQLite has about 30,000.
const LARGEST_FUNCTION: usize = 500_000;

pub fn plugin() -> Plugin {
    Plugin {
        names: PASSES.iter().map(|pass| pass.name).chain([GROUP]).collect(),
        parse,
        vectorizer_start: || group(BEFORE_VECTORIZER, "", CLEAN_UP),
    }
}

fn text(name: &'static CStr) -> &'static str {
    name.to_str().expect("pass names are ASCII")
}

fn find(name: &str) -> Option<&'static Pass> {
    PASSES.iter().find(|pass| text(pass.name) == name)
}

fn parse(spelling: &str) -> Result<Option<Stage>> {
    let single = |pass, given| {
        let options = configure(pass, "", given)?;
        let ending = Ending::default().with(&options);
        Ok(Some(Stage::Single(instance(pass, spelling, options, ending))))
    };
    if let Some(pass) = find(spelling) {
        return single(pass, "");
    }
    let name = spelling.split('<').next().unwrap_or_default();
    if name == text(GROUP) {
        return group(SCALAR, options::split(spelling)?.1, "").map(Some);
    }
    let Some(pass) = find(name) else { return Ok(None) };
    single(pass, options::split(spelling)?.1)
}

fn group(members: &[&str], given: &str, clean_up: &'static str) -> Result<Stage> {
    Options::defaults(&[]).apply(text(GROUP), given)?;
    let (mut passes, mut ending) = (Vec::new(), Ending::default());
    for spelling in members {
        let (name, preset) = options::split(spelling)?;
        let pass = find(name).expect("the orders name only listed passes");
        let options = configure(pass, preset, given)?;
        ending = ending.with(&options);
        let is_last = passes.len() + 1 == members.len();
        passes.push(instance(
            pass,
            spelling,
            options,
            if is_last { ending } else { Ending::default() },
        ));
    }
    let suffix = if given.is_empty() { String::new() } else { format!("<{given}>") };
    Ok(Stage::Group { name: GROUP, spelling: format!("{}{suffix}", text(GROUP)), passes, clean_up })
}

/// The environment overrides a pipeline's `preset`, and what is `given` by name overrides both.
fn configure(pass: &'static Pass, preset: &str, given: &str) -> Result<Options> {
    let name = text(pass.name);
    let mut options = Options::defaults(pass.options);
    options.apply(name, preset)?;
    let setting = std::env::var_os(OPTIONS_VARIABLE).unwrap_or_default();
    apply_setting(&mut options, name, &setting.to_string_lossy())
        .with_context(|| format!("in {OPTIONS_VARIABLE}"))?;
    options.apply(name, given)?;
    Ok(options)
}

/// What follows the last pass of a group. Sooner, the later passes would take an audit's branches
/// for the program's own checks, and counters would stand in their way.
#[derive(Clone, Copy, Default)]
struct Ending {
    counts: bool,
    audits: bool,
}

impl Ending {
    fn with(self, options: &Options) -> Ending {
        let [counts, audits] = ["count", "audit"].map(|name| options.is_on(name));
        Ending { counts: self.counts || counts, audits: self.audits || audits }
    }
}

fn instance(pass: &'static Pass, spelling: &str, options: Options, ending: Ending) -> Instance {
    let run = Box::new(move |function: &mut Function| {
        run(pass, function, &options);
        if ending.counts
            && !pass.only_prints()
            && obstacle(function).is_none()
            && !function.has_attribute("optnone")
        {
            count::finish(function);
        }
        if ending.audits {
            audit::finish(function);
        }
    });
    Instance { name: pass.name, spelling: spelling.to_owned(), run }
}

/// Checks all of a list such as `tl-bce<no-split>,tl-unroll<off>`, and applies what is for
/// `wanted`.
fn apply_setting(options: &mut Options, wanted: &str, setting: &str) -> Result<()> {
    for entry in setting.split(',').map(str::trim).filter(|entry| !entry.is_empty()) {
        let (name, list) = options::split(entry)?;
        let declared = match find(name) {
            Some(pass) => pass.options,
            None if name == text(GROUP) => &[],
            None => {
                let names = PASSES.iter().filter(|p| !p.only_prints()).map(|p| text(p.name));
                let names: Vec<_> = names.chain([text(GROUP)]).collect();
                bail!("no pass is called '{name}': the passes are {}", names.join(", "))
            }
        };
        Options::defaults(declared).apply(name, list)?;
        if name == wanted || name == text(GROUP) {
            options.apply(name, list)?;
        }
    }
    Ok(())
}

fn run(pass: &Pass, function: &mut Function, options: &Options) {
    if pass.only_prints() {
        return (pass.run)(function, options);
    }
    if options.is_on("off") || function.has_attribute("optnone") {
        return;
    }
    if let Some((at, name, why)) = obstacle(function) {
        let message = format_args!("function skipped: {why}");
        return function.missed(Site::instruction(at), name, message);
    }
    function.set_audited(options.is_on("audit"));
    function.set_counted(options.is_on("count"));
    (pass.run)(function, options);
}

/// What keeps every pass from a function: where it is, the name of its remark, and the reason.
fn obstacle(function: &Function) -> Option<(Value, &'static str, String)> {
    if function.blocks().flat_map(|block| block.instructions()).nth(LARGEST_FUNCTION).is_some() {
        let why = format!("it has more than {LARGEST_FUNCTION} instructions; split it up");
        return Some((function.entry().terminator(), "FunctionTooLarge", why));
    }
    let why = "it has a value of a type that no phi may hold";
    effects::unfit_for_phis(function).map(|value| (value, "UnusualValue", why.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every run of the second comes after some run of the first.
    const NEEDS: &[(&str, &str, &str)] = &[
        ("tl-dce", "tl-rotate", "a loop's real exits hide behind the front end's flags"),
        ("tl-rotate", "tl-licm", "only a guarded body is certain to run"),
        ("tl-rotate", "tl-pre", "only in a guarded body is a load anticipated on entry"),
        ("tl-cse", "tl-bce", "a check and the loop's test have to name the same length"),
        ("tl-licm<no-regroup;no-version>", "tl-bce", "a reloaded length is not an invariant"),
        ("tl-bce", "tl-unroll", "checks count against the size budget, and would be copied"),
        ("tl-bce", "tl-strength-reduce", "checks keep the indices alive"),
        ("tl-unroll<no-partial>", "tl-licm<no-regroup>", "a loop that goes needs no versioning"),
        ("tl-unroll<no-partial>", "tl-strength-reduce", "constant offsets beat recurrences"),
        ("tl-strength-reduce", "tl-lftr", "the test moves to a variable that reduction makes"),
        (
            "tl-strength-reduce",
            "tl-licm<no-version>",
            "regrouping drops the nsw that widening needs",
        ),
        ("tl-pre", "tl-unroll<>", "a carried value saves its load in the remainder loop too"),
        ("tl-lftr", "tl-unroll<>", "one loop is reduced for less code than it and its remainder"),
    ];

    /// Every run of the first comes before some run of the second.
    const LEAVES_WORK: &[(&str, &str, &str)] = &[
        ("tl-bce", "tl-dce", "removed checks leave their conditions behind"),
        ("tl-unroll<no-partial>", "tl-cse", "the copies store and load the same places"),
        ("tl-unroll", "tl-lvn", "neighbouring copies compute the same values"),
        ("tl-unroll", "tl-licm", "an inner loop's guard is often invariant in the outer one"),
        ("tl-lftr", "tl-licm", "an inner loop's end is often invariant in the outer one"),
        ("tl-licm", "tl-dce", "loop form leaves phis with one entry"),
    ];

    /// Where a pass runs: with any options if it is named without, and with none for `<>`.
    fn places(wanted: &str) -> Vec<usize> {
        let matches = |spelling: &str| match wanted.contains('<') {
            true => options::split(spelling).unwrap() == options::split(wanted).unwrap(),
            false => options::split(spelling).unwrap().0 == wanted,
        };
        let places: Vec<usize> = (0..SCALAR.len()).filter(|&n| matches(SCALAR[n])).collect();
        assert!(!places.is_empty(), "{wanted} does not run");
        places
    }

    #[test]
    fn each_pass_finds_what_it_needs() {
        for (first, second, why) in NEEDS {
            assert!(places(first)[0] < places(second)[0], "{first} has to precede {second}: {why}");
        }
    }

    #[test]
    fn what_each_pass_leaves_is_cleaned_up() {
        for (first, second, why) in LEAVES_WORK {
            assert!(
                places(first).last() < places(second).last(),
                "{second} has to follow {first}: {why}"
            );
        }
    }

    #[test]
    fn no_counter_that_reduction_left_dead_is_there_to_be_tested() {
        let between = places("tl-strength-reduce")[0]..places("tl-lftr")[0];
        assert!(places("tl-dce").iter().any(|place| between.contains(place)));
    }

    #[test]
    fn every_rewriting_pass_runs() {
        for pass in PASSES.iter().filter(|pass| !pass.only_prints()) {
            places(text(pass.name));
        }
    }
}
