//! Whether to unroll a loop, how often, and in which shape.

use crate::analysis::flow::Loop;
use crate::analysis::pressure::{self, Registers};
use crate::analysis::range::{Atom, ExitCount, Guard, Limits, Model, Poly};
use crate::analysis::{cost, effects};
use crate::llvm::{Opcode, Value};
use crate::options::Options;

use crate::rewrite::fork;
use std::fmt;

/// The instructions that an unrolled loop may have, unless `size=N` says otherwise. Past this the
/// loop's own two or three instructions are too small a share to matter.
const SIZE: u32 = 96;
/// Full unrolling also folds the counter into constants, so it may be this many times as large.
const FULL_BONUS: usize = 3;
/// The largest factor that the budget picks. The remainder loop runs up to that many iterations.
const LARGEST_FACTOR: usize = 8;
/// The most iterations that are unrolled fully without a pragma.
const MOST_ITERATIONS: usize = 32;
/// The instructions that no pragma or option can take a loop past.
const HARD_LIMIT: usize = 16_384;

pub struct Plan<'a> {
    pub l: &'a Loop,
    /// How many iterations are laid end to end.
    pub copies: usize,
    pub shape: Shape,
}

pub enum Shape {
    /// The exit is taken in the last copy at the latest, so no loop is left.
    Full(ExitCount),
    /// The exit can be taken only in the last copy.
    Even(ExitCount),
    /// Every copy keeps every test.
    Tested,
    /// The copies form a loop of their own before the original, behind a guard that includes this.
    Guarded(ExitCount, Guard),
}

impl Shape {
    /// The exit whose count the shape relies on.
    pub fn exit(&self) -> Option<&ExitCount> {
        match self {
            Shape::Full(exit) | Shape::Even(exit) | Shape::Guarded(exit, _) => Some(exit),
            Shape::Tested => None,
        }
    }
}

/// The name of a variant is the name of its remark.
#[derive(Debug)]
pub enum Refusal {
    NotInnermost,
    NoSimpleForm,
    CannotCopy,
    Disabled,
    OptimisedForSize,
    Cold,
    UnknownCount,
    NoConstantCount,
    CostlyCount,
    HasCall,
    TooLarge,
    TooShort,
    ShortOfRegisters,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("loop not unrolled: ")?;
        f.write_str(match self {
            Refusal::NotInnermost => "it holds another loop; #pragma unroll N overrides this",
            Refusal::NoSimpleForm => "a computed or irregular jump enters it",
            Refusal::CannotCopy => "it holds code that must not be copied",
            Refusal::Disabled => "a pragma or an option says so",
            Refusal::OptimisedForSize => "the function is optimised for size",
            Refusal::Cold => "it seldom runs",
            Refusal::UnknownCount => {
                "its trip count is not known on entry; test a counter against a fixed bound"
            }
            Refusal::NoConstantCount => "full unrolling needs a constant trip count; give a factor",
            Refusal::CostlyCount => "finding its trip count would take a division",
            Refusal::HasCall => "it calls a function, which costs more than the loop's own test",
            Refusal::TooLarge => {
                "its copies would exceed the size budget; tl-unroll<size=N> raises that"
            }
            Refusal::TooShort => "it runs too few iterations to repay a guard",
            Refusal::ShortOfRegisters => "it has no register to spare; split the loop",
        })
    }
}

/// What the programmer has asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Request {
    Nothing,
    /// `#pragma unroll`: fully if the count is constant, or else by any factor.
    Any,
    Full,
    Factor(usize),
}

fn pragma(l: &Loop) -> Result<Request, Refusal> {
    let property = |name: &str| l.back_edge().loop_property(&format!("llvm.loop.{name}"));
    match property("unroll.count") {
        _ if property("unroll.disable").is_some() => Err(Refusal::Disabled),
        Some(..=1) => Err(Refusal::Disabled),
        Some(count) => Ok(Request::Factor(count.min(HARD_LIMIT as i64) as usize)),
        None if property("unroll.full").is_some() => Ok(Request::Full),
        None if property("unroll.enable").is_some() => Ok(Request::Any),
        None if property("disable_nonforced").is_some() => Err(Refusal::Disabled),
        None => Ok(Request::Nothing),
    }
}

fn request(model: &Model, l: &Loop, options: &Options) -> Result<Request, Refusal> {
    let is_fallback = l.back_edge().loop_property(fork::FALLBACK).is_some();
    let is_cold = is_fallback || cost::is_cold(model.context.function, l);
    match (pragma(l)?, options.number("factor")) {
        (Request::Nothing, _) if !l.children.is_empty() => Err(Refusal::NotInnermost),
        (Request::Nothing, _) if model.context.function.optimises_for_size() => {
            Err(Refusal::OptimisedForSize)
        }
        (Request::Nothing, None) if is_cold && !options.forced() => Err(Refusal::Cold),
        (Request::Nothing, Some(1)) => Err(Refusal::Disabled),
        (Request::Nothing, Some(factor)) => Ok(Request::Factor(factor as usize)),
        (request, _) => Ok(request),
    }
}

pub fn plan<'a>(model: &mut Model, l: &'a Loop, options: &Options) -> Result<Plan<'a>, Refusal> {
    let request = request(model, l, options)?;
    l.ends().ok_or(Refusal::NoSimpleForm)?;
    if !effects::may_clone(model.context.flow, l) {
        return Err(Refusal::CannotCopy);
    }
    let (counts, size) = (model.exit_counts(l.id), size(l));
    let budget = options.number("size").unwrap_or(SIZE) as usize;
    let within_limit = |copies: usize, shape| match copies.checked_mul(l.instructions().count()) {
        Some(..=HARD_LIMIT) => Ok(Plan { l, copies, shape }),
        _ => Err(Refusal::TooLarge),
    };

    let shortest =
        counts.iter().filter_map(|exit| Some((iterations(exit)?, exit))).min_by_key(|pair| pair.0);
    if let Some((trips, exit)) = shortest.filter(|_| options.is_on("full")) {
        let is_small = trips.saturating_mul(size) <= budget * FULL_BONUS || options.forced();
        let is_wanted = match request {
            Request::Nothing => trips <= MOST_ITERATIONS && is_small || trips == 1,
            Request::Any => trips.saturating_mul(size) <= HARD_LIMIT / 4,
            Request::Full => true,
            Request::Factor(factor) => trips <= factor,
        };
        if is_wanted {
            return within_limit(trips, Shape::Full(exit.clone()));
        }
    }

    let counted =
        counts.iter().filter(|exit| exit.decides).find_map(|e| Some((e, guard(model, l, e)?)));
    let factor = match request {
        _ if !options.is_on("partial") => return Err(Refusal::Disabled),
        Request::Full => return Err(Refusal::NoConstantCount),
        Request::Factor(factor) => factor,
        _ if request == Request::Any || options.forced() => LARGEST_FACTOR,
        _ => profitable_factor(model, l, counted.as_ref().ok_or(Refusal::UnknownCount)?.0, budget)?,
    };
    let may_have_remainder =
        l.back_edge().loop_property("llvm.loop.unroll.runtime.disable").is_none();
    let shape = match counted {
        Some((exit, _)) if iterations(exit).is_some_and(|n| n % factor == 0) => {
            Shape::Even(exit.clone())
        }
        Some((exit, guard)) if may_have_remainder => Shape::Guarded(exit.clone(), guard),
        Some(_) if request == Request::Nothing => return Err(Refusal::Disabled),
        _ => Shape::Tested,
    };
    within_limit(factor, shape)
}

/// The number of the iteration in which the exit is taken, from 1, where that is a constant.
fn iterations(exit: &ExitCount) -> Option<usize> {
    let back_edges = exit.count.as_constant().filter(|_| exit.needs.is_empty())?;
    usize::try_from(back_edges).ok()?.checked_add(1)
}

/// The guard under which an exit's count is right and can be computed before the loop.
fn guard(model: &mut Model, l: &Loop, exit: &ExitCount) -> Option<Guard> {
    let needs = Guard::all(exit.needs.iter().cloned().map(Guard::Test));
    let mut limits = Limits::before(l.id);
    let needs = limits.fit(model, needs)?;
    limits.make_computable(model, &exit.count).then(|| Guard::all([limits.guard(), needs]))
}

/// Whether computing `poly` takes a division that is not by a constant.
fn divides(model: &Model, poly: &Poly) -> bool {
    poly.atoms().map(|id| model.atom(id)).any(|atom| {
        matches!(atom, Atom::Quotient(_, divisor) if divisor.as_constant().is_none())
            || atom.operands().any(|operand| divides(model, operand))
    })
}

/// The mean number of iterations, where the exit has profile weights.
pub fn profiled_trips(exit: &ExitCount) -> Option<u64> {
    let test = exit.block.terminator();
    let [a, b] = test.branch_weights()?;
    let leaves = if test.as_branch()?.if_true == exit.onward { b } else { a };
    Some((a + b) / leaves.max(1))
}

/// About how many machine instructions one iteration takes.
fn size(l: &Loop) -> usize {
    let is_free = |inst: Value| {
        inst.is(Opcode::Phi)
            || pressure::folds_into_users(inst)
            || inst.is(Opcode::Br) && inst.as_branch().is_none()
    };
    l.instructions().filter(|&inst| !is_free(inst)).count().max(1)
}

fn profitable_factor(
    model: &Model,
    l: &Loop,
    exit: &ExitCount,
    budget: usize,
) -> Result<usize, Refusal> {
    let (function, size) = (model.context.function, size(l));
    let is_call = |i: Value| i.is(Opcode::Invoke) || i.is(Opcode::Call) && i.intrinsic().is_none();
    if l.instructions().any(is_call) {
        return Err(Refusal::HasCall);
    }
    if divides(model, &exit.count) {
        return Err(Refusal::CostlyCount);
    }
    let factor = 1 << (budget / size).clamp(1, LARGEST_FACTOR).ilog2();
    if factor == 1 {
        return Err(Refusal::TooLarge);
    }
    let is_short = profiled_trips(exit).is_some_and(|trips| trips < 2 * factor as u64);
    if is_short || model.interval(&exit.count).high < 2 * factor as i128 {
        return Err(Refusal::TooShort);
    }
    if !Registers::needed(model.context.flow, l).fits(Registers::available(function)) {
        return Err(Refusal::ShortOfRegisters);
    }
    Ok(factor)
}
