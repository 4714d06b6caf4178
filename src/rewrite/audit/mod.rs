//! The option `audit`: run-time tests of what rewrites rely on.
//!
//! - Here: the tests themselves, and those of removed branches.
//! - `facts`: the facts that a proof used, each tested at the place where it was believed.
//! - `values`: that a value equals the one that replaces it.
//!
//! Each function here does nothing, beyond the rewrite that it names, unless the pass is audited.

mod facts;
mod values;

pub use facts::{Claim, Claims};
pub use values::{Replacement, replace_all};

use crate::llvm::{Block, Builder, Function, Predicate, Trait, Value};

/// The metadata on an audit's instructions, which [`Trait::Audit`] reads.
const AUDIT: &str = "tightloop.audit";
/// The metadata on a freeze that is there only to make a test harmless on poison. The interpreter
/// of scripts/refine lets such a test pass.
const UNLESS_POISON: &str = "tightloop.unless_poison";

/// Marks all that `emit` puts before `at` as an audit's.
fn marked<T>(at: Value, emit: impl FnOnce(&Builder) -> T) -> T {
    let (last, made) = (at.previous(), emit(&Builder::before(at)));
    let new = std::iter::successors(at.previous(), |inst| inst.previous());
    new.take_while(|&inst| Some(inst) != last).for_each(|inst| inst.mark(AUDIT));
    made
}

/// What the program prints if `claim` is false. `about` lends its source line.
fn message(function: &Function, about: Value, claim: &str) -> String {
    let line = about.source_line().unwrap_or_else(|| "an unknown line (compile with -g)".into());
    let (name, pass) = (function.demangled_name(), function.pass_name());
    format!(
        "tightloop audit: in {name} at {line}, {pass} relied on this, which is false: {claim}\n"
    )
}

fn test(at: Value, message: &str, holds: impl FnOnce(&Builder) -> Value) {
    marked(at, |builder| {
        let holds = holds(builder);
        if holds.as_int() != Some(-1) {
            let frozen = builder.freeze_anyway(holds);
            frozen.mark(UNLESS_POISON);
            at.add_audit_marker(frozen, message);
        }
    });
}

/// Tests, before `at`, the `i1` that `holds` computes there.
pub fn require(function: &Function, at: Value, claim: &str, holds: impl FnOnce(&Builder) -> Value) {
    if function.is_audited() {
        test(at, &message(function, at, claim), holds);
    }
}

/// Tests that a branch's new condition is what its `old` one would have been.
pub fn same_condition(function: &Function, branch: Value, old: Value, claim: &str) {
    let new = branch.operand(0);
    require(function, branch, claim, |builder| builder.compare(Predicate::Equal, old, new));
}

/// Tests that a conditional branch, which is about to be removed, goes to `target`.
pub fn edge(function: &Function, branch: Value, target: Block, claim: &str) {
    let Some(two_way) = branch.as_branch() else { return };
    require(function, branch, claim, |builder| match two_way.if_true == target {
        true => two_way.condition,
        false => builder.not(two_way.condition),
    });
}

/// Turns the tests into branches.
pub fn finish(function: &mut Function) {
    let is_test =
        |inst: &Value| inst.may(&[Trait::Audit]) && inst.intrinsic() == Some("annotation");
    let tests: Vec<Value> =
        function.blocks().flat_map(Block::instructions).filter(is_test).collect();
    // Last first, so that each split moves few instructions.
    tests.iter().rev().for_each(|test| test.lower_audit_marker());
    if !tests.is_empty() {
        function.flow_changed();
    }
}
