//! Whether to unroll a loop, how often, and in which shape.

use crate::analysis::effects;
use crate::analysis::flow::{Loop, LoopId};
use crate::analysis::profit::copy::{self, Objection};
use crate::analysis::profit::pressure::Registers;
use crate::analysis::profit::thresholds::*;
use crate::analysis::profit::work;
use crate::analysis::range::{ExitCount, Model};
use crate::arith::{Atom, Guard};
use crate::llvm::{Opcode, Value};
use crate::options::Options;
use crate::rewrite::versioning;
use std::fmt;

/// The instructions that no pragma or option can take a loop past.
const HARD_LIMIT: usize = 16_384;

pub struct Plan {
    pub l: LoopId,
    /// How many iterations are laid end to end.
    pub copies: usize,
    pub shape: Shape,
    /// The mean number of iterations, by the profile.
    pub trips: Option<u64>,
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
    let objection = copy::objection(model.context.function, l, None, options.forced());
    let is_fallback = versioning::is_marked(l, versioning::FALLBACK) && !options.forced();
    match (pragma(l)?, options.number("factor")) {
        (Request::Nothing, _) if !l.children.is_empty() => Err(Refusal::NotInnermost),
        (Request::Nothing, _) if l.asks_for_vectors() => Err(Refusal::Disabled),
        (Request::Nothing, _) if objection == Some(Objection::OptimisingForSize) => {
            Err(Refusal::OptimisedForSize)
        }
        (Request::Nothing, None) if objection.is_some() || is_fallback => Err(Refusal::Cold),
        (Request::Nothing, Some(1)) => Err(Refusal::Disabled),
        (Request::Nothing, Some(factor)) => Ok(Request::Factor(factor as usize)),
        (request, _) => Ok(request),
    }
}

pub fn plan(model: &mut Model, l: &Loop, options: &Options) -> Result<Plan, Refusal> {
    let request = request(model, l, options)?;
    l.ends().ok_or(Refusal::NoSimpleForm)?;
    if !effects::may_clone(model.context.flow, l) {
        return Err(Refusal::CannotCopy);
    }
    let (counts, size) = (model.exit_counts(l.id), work::machine_size(l));
    let trips = work::profiled_trips(model.context.function, l).map(|trips| trips as u64);
    let budget = options.number("size").unwrap_or(UNROLLED_SIZE) as usize;
    let within_limit = |copies: usize, shape| match copies.checked_mul(l.instructions().count()) {
        Some(..=HARD_LIMIT) => Ok(Plan { l: l.id, copies, shape, trips }),
        _ => Err(Refusal::TooLarge),
    };

    let shortest =
        counts.iter().filter_map(|exit| Some((iterations(exit)?, exit))).min_by_key(|pair| pair.0);
    if let Some((trips, exit)) = shortest.filter(|_| options.is_on("full")) {
        let is_small = trips.saturating_mul(size) <= budget * FULL_UNROLL_BONUS || options.forced();
        let is_wanted = match request {
            Request::Nothing => trips <= MOST_UNROLLED_TRIPS && is_small || trips == 1,
            Request::Any => trips.saturating_mul(size) <= HARD_LIMIT / 4,
            Request::Full => true,
            Request::Factor(factor) => trips <= factor,
        };
        if is_wanted {
            return within_limit(trips, Shape::Full(exit.clone()));
        }
    }

    let counted =
        counts.iter().filter(|exit| exit.decides).find_map(|e| Some((e, guard(model, e)?)));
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
fn guard(model: &mut Model, exit: &ExitCount) -> Option<Guard> {
    let needs = Guard::all(exit.needs.iter().cloned().map(Guard::Test));
    let mut limits = model.limits();
    let needs = limits.fit(model.symbols(), needs)?;
    limits
        .make_computable(model.symbols(), &exit.count)
        .then(|| Guard::all([limits.guard(), needs]))
}

fn profitable_factor(
    model: &Model,
    l: &Loop,
    exit: &ExitCount,
    budget: usize,
) -> Result<usize, Refusal> {
    let (function, size) = (model.context.function, work::machine_size(l));
    let is_call = |i: Value| i.is(Opcode::Invoke) || i.is(Opcode::Call) && i.intrinsic().is_none();
    if l.instructions().any(is_call) {
        return Err(Refusal::HasCall);
    }
    let symbols = model.symbols();
    let divides =
        &mut |id| matches!(symbols.atom(id), Atom::Quotient(_, by) if by.as_constant().is_none());
    if symbols.contains(&exit.count, divides) {
        return Err(Refusal::CostlyCount);
    }
    let factor = 1 << (budget / size).clamp(1, LARGEST_FACTOR).ilog2();
    if factor == 1 {
        return Err(Refusal::TooLarge);
    }
    let is_short =
        work::profiled_trips(function, l).is_some_and(|trips| trips < 2.0 * factor as f64);
    if is_short || exit.most < 2 * factor as i128 {
        return Err(Refusal::TooShort);
    }
    if !Registers::needed(model.context.flow, l).fits(Registers::available(function)) {
        return Err(Refusal::ShortOfRegisters);
    }
    Ok(factor)
}
