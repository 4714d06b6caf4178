//! Finding a counter that can go, and the variable to test in its place.

use crate::analysis::effects;
use crate::analysis::flow::Loop;
use crate::analysis::induction::Variable;
use crate::analysis::range::{ExitCount, Model};
use crate::arith::{Interval, Poly};
use crate::llvm::{Block, Opcode, OrderedSet, Sign, Type, Value};
use std::fmt;

/// The name of a variant is the name of its remark.
#[derive(Clone, Copy, Debug)]
pub enum Refusal {
    NoExactCount,
    CounterStillUsed,
    MayRevisit,
    NoExitValue,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let why = match self {
            Refusal::NoExactCount => {
                "the number of iterations is not known exactly; \
                 compare a counter that cannot wrap with a bound that does not change"
            }
            Refusal::CounterStillUsed => "the loop uses its counter for more than the test",
            Refusal::MayRevisit => {
                "every other variable could come back to a value before the loop ends; \
                 use a narrower counter, or a constant stride"
            }
            Refusal::NoExitValue => {
                "the counter is used after the loop, where it cannot be recomputed"
            }
        };
        write!(f, "exit test kept: {why}")
    }
}

/// A value of the old counter that leaves the loop: `start + step * iteration`.
pub struct ExitValue {
    pub phi: Value,
    pub from: Block,
    /// For a pointer, what `start` is an offset from.
    pub base: Option<Value>,
    pub start: Poly,
    pub step: Poly,
}

impl ExitValue {
    pub fn after(&self, iterations: &Poly) -> Poly {
        &self.start + &self.step * iterations
    }
}

pub struct Plan {
    pub exit: ExitCount,
    /// The old counter, its states, and all that is computed from it in the loop.
    pub doomed: OrderedSet<Value>,
    pub successor: Variable,
    /// The successor's step. It takes no value twice within `count + 1` iterations.
    pub step: i128,
    pub count: Poly,
    /// Whether the test is of the successor's next value, and how far that has come at the end.
    pub is_stepped: bool,
    pub distance: Poly,
    /// Whether the successor's start has to be frozen before a branch may depend on it.
    pub freezes: bool,
    pub exit_values: Vec<ExitValue>,
}

/// The most instructions that may go with a counter.
const MOST_DOOMED: usize = 64;

/// `Ok(None)` if the loop has no second variable to test.
pub fn plan(model: &mut Model, l: &Loop) -> Result<Option<Plan>, Refusal> {
    let mut linear = Vec::new();
    for (_, variable) in l.header.phis().filter_map(|phi| model.variable(phi)).collect::<Vec<_>>() {
        linear.extend(model.is_linear(l, &variable).then_some(variable));
    }
    if linear.len() < 2 {
        return Ok(None);
    }
    let mut refusal = Refusal::NoExactCount;
    let counts = model.exit_counts(l.id);
    for exit in counts.iter().filter(|exit| exit.is_exact()) {
        if model.can_expand(&exit.count) {
            match plan_exit(model, l, exit, &linear) {
                Ok(plan) => return Ok(Some(plan)),
                Err(found) => refusal = found,
            }
        }
    }
    Err(refusal)
}

fn plan_exit(
    model: &mut Model,
    l: &Loop,
    exit: &ExitCount,
    linear: &[Variable],
) -> Result<Plan, Refusal> {
    let branch = exit.block.terminator();
    let mut closures = linear.iter().map(|variable| dependents(model, l, variable, branch));
    let (old, doomed) = closures
        .by_ref()
        .enumerate()
        .find_map(|(n, doomed)| {
            Some((n, doomed.filter(|doomed| doomed.contains(&exit.test.value))?))
        })
        .ok_or(Refusal::CounterStillUsed)?;

    let mut candidates: Vec<_> =
        linear.iter().filter(|variable| !doomed.contains(&variable.phi)).collect();
    // A variable that the loop needs anyway is best, and a pointer is most surely that.
    candidates
        .sort_by_key(|v| (dependents(model, l, v, branch).is_some(), !v.phi.ty().is_pointer()));
    let (successor, step, count) = candidates
        .into_iter()
        .find_map(|variable| {
            let step = model.plain_step(l, variable)?.as_constant().filter(|&step| step != 0)?;
            Some((variable, step, safe_count(model, l, exit, variable, step)?))
        })
        .ok_or(Refusal::MayRevisit)?;

    let exit_values = exit_values(model, l, &doomed, &linear[old]).ok_or(Refusal::NoExitValue)?;
    let is_used_first =
        accesses(l, successor).any(|access| model.context.flow.is_available(access, branch));
    // On another exit the counter is recomputed from the successor, perhaps before that use.
    let is_read_elsewhere = exit_values.iter().any(|value| value.from != exit.block);
    let freezes = !successor.start.is_well_defined() && (!is_used_first || is_read_elsewhere);
    let is_stepped = model.context.flow.is_available(successor.next, branch);
    let distance = (&count + i128::from(is_stepped)) * step;
    model.can_expand(&distance).then_some(()).ok_or(Refusal::NoExactCount)?;
    let is_computable = |value: &ExitValue| match value.from == exit.block {
        true => model.can_expand(&value.after(&count)),
        false => model.context.function.machine().multiplies >= 64,
    };
    exit_values.iter().all(is_computable).then_some(()).ok_or(Refusal::NoExitValue)?;
    Ok(Plan {
        exit: exit.clone(),
        doomed,
        successor: successor.clone(),
        step,
        count,
        is_stepped,
        distance,
        freezes,
        exit_values,
    })
}

/// All that is computed from a variable in the loop, if that is nothing but arithmetic that only
/// `branch` and the code after the loop use.
fn dependents(
    model: &Model,
    l: &Loop,
    variable: &Variable,
    branch: Value,
) -> Option<OrderedSet<Value>> {
    let mut found = OrderedSet::from_iter([variable.phi]);
    for n in 0..MOST_DOOMED {
        let Some(&value) = found.get_index(n) else { return Some(found) };
        for user in value.users() {
            if user == branch || user == variable.phi || !model.context.flow.defines(l.id, user) {
                continue;
            }
            (variable.web.contains_key(&user) || effects::is_total(user)).then_some(())?;
            found.insert(user);
        }
    }
    None
}

/// The plain loads and stores at a constant distance from a pointer variable.
fn accesses(l: &Loop, variable: &Variable) -> impl Iterator<Item = Value> {
    let is_near = |pointer: Value| {
        let is_field =
            pointer.is(Opcode::GetElementPtr) && pointer.operands().skip(1).all(Value::is_constant);
        pointer == variable.phi || is_field && pointer.operand(0) == variable.phi
    };
    let has_size = |ty: Type| ty.is_int() || ty.is_pointer() || ty.is_float() || ty.is_vector();
    l.instructions().filter(move |&inst| {
        effects::is_plain_access(inst)
            && inst.access().is_some_and(|(pointer, ty)| is_near(pointer) && has_size(ty))
    })
}

/// The count to test against, if the variable cannot take a value twice within it.
///
/// It first repeats after `2^(width - trailing zeros of the step)` steps. A pointer that each
/// iteration reads or writes through cannot get that far, because no object fills the address
/// space, so for it a larger count may as well be cut short.
fn safe_count(
    model: &mut Model,
    l: &Loop,
    exit: &ExitCount,
    variable: &Variable,
    step: i128,
) -> Option<Poly> {
    let (flow, width) = (model.context.flow, model.width(variable.phi)?);
    let longest = Interval::of_type(width - step.trailing_zeros(), Sign::Unsigned).high;
    let room = -&exit.count + longest;
    // The count matters only if the test runs.
    if model.before(l.preheader?.terminator()).supposing(exit.test.value, |p| p.proves(&room)) {
        return Some(exit.count.clone());
    }
    let is_walked =
        accesses(l, variable).any(|access| flow.runs_every_iteration(l.id, access.parent()));
    if !is_walked || step.unsigned_abs() > 1 << (width / 2) {
        return None;
    }
    let runs_to_the_end = l.exits.len() == 1
        && l.height == 1
        && !l.irreducible
        && !l.instructions().any(effects::may_stop);
    let count = if runs_to_the_end {
        exit.count.clone()
    } else {
        model.symbols_mut().min(exit.count.clone(), longest.into())
    };
    model.can_expand(&count).then_some(count)
}

fn exit_values(
    model: &mut Model,
    l: &Loop,
    doomed: &OrderedSet<Value>,
    old: &Variable,
) -> Option<Vec<ExitValue>> {
    let mut found = Vec::new();
    for &(from, to) in &l.exits {
        for phi in to.phis() {
            let Some(value) = phi.incoming_from(from).filter(|value| doomed.contains(value)) else {
                continue;
            };
            let is_state = value == old.phi || old.web.contains_key(&value);
            let base = value.ty().is_pointer().then_some(old.start);
            let splittable =
                matches!(from.terminator().opcode(), Some(Opcode::Br | Opcode::Switch));
            (splittable && (base.is_none() || is_state)).then_some(())?;
            let mut place = model.at_result(value);
            let offset = place.residue(value) - base.map_or(0.into(), |base| place.residue(base));
            let offset = place.without_wrap(&offset, l.id)?;
            let (step, start) = model.linear(&offset, l.id)?;
            [&step, &start].iter().all(|poly| model.can_expand(poly)).then_some(())?;
            found.push(ExitValue { phi, from, base, start, step });
        }
    }
    Some(found)
}
