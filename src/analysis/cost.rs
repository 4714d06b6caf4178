//! Estimates of how much work a loop does. They decide profit, and never legality.

use super::flow::{Flow, Loop, LoopId};
use super::range::{Atom, Guard, Model, Poly};
use super::{conditions, effects};
use crate::llvm::{Block, Flag, Function, Opcode, OrderedSet, Trait, Value};

/// The iterations assumed of a loop about which nothing is known.
const ASSUMED_TRIPS: f64 = 24.0;
/// The same, for a loop that ends when it finds something in the data.
const ASSUMED_SEARCH: f64 = 6.0;

pub fn size(l: &Loop) -> usize {
    l.instructions().count()
}

/// Whether the loop seldom or never runs, by the profile or by its function's attribute.
pub fn is_cold(function: &Function, l: &Loop) -> bool {
    function
        .profile_count(l.header)
        .map_or_else(|| function.has_attribute("cold"), |count| count == 0)
}

/// The cost of an instruction, where an addition is 1.
fn cost_of(inst: Value) -> f64 {
    use Opcode::*;
    match inst.opcode() {
        Some(Phi | GetElementPtr | Trunc | ZExt | Freeze | PtrToInt | ExtractValue) => 0.25,
        Some(Br) if inst.as_branch().is_none() => 0.0,
        Some(UDiv | SDiv | URem | SRem | FDiv) if !inst.operand(1).is_constant() => 6.0,
        Some(Call | Invoke) => match inst.intrinsic() {
            Some(name) if name.starts_with("mem") => 10.0,
            Some(_) if inst.ty().is_void() => 0.0,
            Some(_) => 1.0,
            None => 25.0,
        },
        _ => 1.0,
    }
}

/// The usual number of iterations of a loop: by the profile, by its count, or assumed.
pub fn trips(model: &mut Model, id: LoopId) -> f64 {
    let (function, l) = (model.context.function, &model.context.flow[id]);
    let entries = l.preheader.and_then(|preheader| function.profile_count(preheader));
    if let Some((iterations, entries)) =
        function.profile_count(l.header).zip(entries.filter(|&n| n > 0))
    {
        return iterations as f64 / entries as f64;
    }
    let assumed = if leaves_early(model, l) { ASSUMED_SEARCH } else { ASSUMED_TRIPS };
    let counts = model.exit_counts(id);
    let bounds = counts.iter().filter(|exit| exit.needs.is_empty()).map(|exit| {
        match exit.count.as_constant() {
            Some(count) => count as f64 + 1.0,
            None => assumed.min(model.interval(&exit.count).high as f64 + 1.0),
        }
    });
    bounds.reduce(f64::min).unwrap_or(assumed)
}

/// How often a block runs for each entry into the loop `scope`.
pub fn frequency(model: &mut Model, scope: &Loop, block: Block) -> f64 {
    let flow = model.context.flow;
    let (mut frequency, mut block) = (1.0, block);
    for id in flow.outwards(flow.loop_of(block)).take_while(|&id| id >= scope.id) {
        frequency *=
            trips(model, id) * if flow.runs_every_iteration(id, block) { 1.0 } else { 0.5 };
        block = flow[id].header;
    }
    frequency
}

/// The cost of everything in a loop, for each entry into it.
pub fn work(model: &mut Model, l: &Loop) -> f64 {
    let work_in = |block: &Block| {
        frequency(model, l, *block) * block.instructions().map(cost_of).sum::<f64>()
    };
    l.blocks.iter().map(work_in).sum()
}

/// Whether the loop has an ordinary exit that has no count, or that looks at data too.
pub fn leaves_early(model: &mut Model, l: &Loop) -> bool {
    fn reads_memory(value: Value, depth: u32) -> bool {
        value.may(&[Trait::Reads])
            || depth > 0
                && !value.is(Opcode::Phi)
                && value.operands().any(|v| reads_memory(v, depth - 1))
    }
    let counts = model.exit_counts(l.id);
    let is_counted = |from: Block| {
        let onward = counts
            .iter()
            .find(|exit| exit.block == from)
            .and_then(|exit| conditions::on_edge(from, exit.onward));
        onward.is_some_and(|onward| {
            onward.parts().iter().all(|part| {
                counts.iter().any(|exit| exit.test == *part) || !reads_memory(part.value, 4)
            })
        })
    };
    model.context.failures.ordinary_exits(l).any(|(from, _)| !is_counted(from))
}

/// What a saving counts for in a loop that may then be vectorized.
pub const VECTOR_BONUS: f64 = 4.0;

/// Whether LLVM's vectorizer might take the loop, once the exits that are `gone` are: it is long
/// enough, makes no call, walks memory in short steps, and carries nothing but counters and sums.
pub fn looks_vectorizable(model: &mut Model, l: &Loop, gone: impl Fn(Block) -> bool) -> bool {
    const FEWEST_TRIPS: f64 = 8.0;
    const LONGEST_STEP: i128 = 32;
    if l.height > 1
        || l.exits.iter().filter(|&&(from, _)| !gone(from)).count() != 1
        || trips(model, l.id) < FEWEST_TRIPS
    {
        return false;
    }
    l.instructions().all(|inst| match inst.access() {
        Some((pointer, _)) => {
            let address = model.residue(pointer);
            let address = model.unwrap(&address, Some(l.id)).0;
            address.atoms().filter(|&atom| model.atom_varies_in(atom, l.id)).all(|atom| {
                let counts = match model.atom(atom) {
                    Atom::Travel(cursor, ..) => cursor.is(Opcode::Load),
                    other => matches!(other, Atom::Iteration(_)),
                };
                counts
                    && address
                        .split(atom)
                        .0
                        .as_constant()
                        .is_some_and(|step| step.abs() <= LONGEST_STEP)
            })
        }
        None if inst.is(Opcode::Phi) && inst.home() == l.header => {
            model.variable(inst).is_some()
                || inst.operands().any(|next| is_reduction(next, inst, 4))
                || !feeds_itself(model.context.flow, l, inst)
        }
        None => !(inst.is(Opcode::Call) && inst.intrinsic().is_none() || effects::may_stop(inst)),
    })
}

/// Whether `value` combines `phi` with other values in a way whose order does not matter.
fn is_reduction(value: Value, phi: Value, depth: u32) -> bool {
    use Opcode::*;
    let combines = match value.opcode() {
        Some(Add | Sub | Mul | And | Or | Xor | Select | Phi) => true,
        Some(Call) => {
            value.intrinsic().is_some_and(|name| name.contains("min") || name.contains("max"))
        }
        _ => false,
    } || value.has(Flag::Reassociate);
    combines
        && depth > 0
        && value != phi
        && value.operands().any(|v| v == phi || is_reduction(v, phi, depth - 1))
}

/// Whether the result of `inst` goes into its own operands in a later iteration.
pub fn feeds_itself(flow: &Flow, l: &Loop, inst: Value) -> bool {
    const MOST_USERS: usize = 48;
    let mut users = OrderedSet::from_iter([inst]);
    for n in 0..MOST_USERS {
        let Some(&value) = users.get_index(n) else { break };
        users.extend(
            value.some_users(MOST_USERS).into_iter().filter(|&user| flow.defines(l.id, user)),
        );
    }
    inst.operands().any(|operand| users.contains(&operand))
}

/// The cost of evaluating a guard.
pub fn of_guard(model: &Model, guard: &Guard) -> f64 {
    let mut polys: OrderedSet<Poly> = guard.tests().cloned().collect();
    let (mut atoms, mut cost) = (OrderedSet::default(), guard.leaves().len() as f64);
    for n in 0.. {
        let Some(poly) = polys.get_index(n).cloned() else { break };
        cost += 0.5 * poly.atoms().count() as f64;
        for atom in poly.atoms().filter(|&atom| atoms.insert(atom)).map(|atom| model.atom(atom)) {
            cost += match atom {
                Atom::Quotient(_, divisor) if divisor.as_constant().is_none() => 8.0,
                _ => atom.operands().count() as f64 / 2.0,
            };
            polys.extend(atom.operands().cloned());
        }
    }
    cost
}
