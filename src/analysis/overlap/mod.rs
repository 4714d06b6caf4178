//! Loads and accumulators that only a possible alias keeps in a loop, and the run-time test that
//! rules the alias out.
//!
//! The test is made with the values that the loads give before the loop, although the addresses
//! written may depend on them. That is sound by induction: while no store has hit one of the
//! loads, they all still give those values, so the next store stays in the range that was tested.

mod cursor;
mod rehearsal;
mod separation;

pub use rehearsal::{Step, first_value};

use super::effects;
use super::flow::Loop;
use super::range::{Context, Guard, Model, Poly};
use crate::llvm::{Map, Opcode, OrderedMap, Set, Tags, Trait, Type, Value};
use cursor::Rise;
use rehearsal::Rehearsal;

/// The most instructions touching memory that a loop may have. Each pair costs an alias query.
const MOST_ACCESSES: usize = 96;
/// How often planning starts again without a place that it could not separate.
const MOST_ATTEMPTS: usize = 4;
/// The most exits that an accumulator is written back on.
const MOST_WRITE_BACKS: usize = 12;

/// One invariant address, and all the plain accesses of one type to it.
pub struct Place {
    /// In the order of the loop's blocks.
    pub accesses: Vec<Value>,
    address: Poly,
    ty: Type,
}

impl Place {
    pub fn is_written(&self) -> bool {
        self.accesses.iter().any(|access| access.is(Opcode::Store))
    }
}

/// What a fast copy of a loop may keep in registers.
pub struct Hoisting {
    /// What has to run before the guard, in order.
    pub steps: Vec<Step>,
    pub places: Vec<Place>,
    /// True only if nothing else in the loop writes a place, or reads one that is written.
    pub guard: Guard,
}

/// Which places are worth a test.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Those that are read for an address or a branch, such as a length or a data pointer.
    Steering,
    /// Those, and accumulators.
    SteeringAndSums,
    Everything,
}

/// Plans the hoisting, and gives a model of the loop in which the hoisted loads are invariant.
pub fn plan<'a>(context: Context<'a>, l: &Loop, wanted: Wanted) -> Option<(Model<'a>, Hoisting)> {
    let touches = |inst: &Value| {
        inst.may(&[Trait::Reads, Trait::Writes]) && !inst.may(&[Trait::OnlyHiddenMemory])
    };
    let memory: Vec<Value> = l.instructions().filter(touches).take(MOST_ACCESSES + 1).collect();
    if memory.len() > MOST_ACCESSES
        || context.function.is_sanitized()
        || memory.iter().any(|&inst| effects::is_ordering(inst))
    {
        return None;
    }
    let mut planner = Planner {
        context,
        l,
        wanted,
        steering: steering_loads(context, l),
        tags: Tags { types: true, scopes: !effects::declares_scopes(l) },
        can_write_back: l.exits.len() <= MOST_WRITE_BACKS
            && l.exits.iter().all(|&(from, _)| from.terminator().is(Opcode::Br))
            && !l.instructions().any(effects::may_stop),
        memory,
        excluded: Set::default(),
    };
    for _ in 0..MOST_ATTEMPTS {
        let mut model = Model::new(context, Some(l.id));
        let (steps, places) = planner.gather(&mut model)?;
        match places.and_then(|places| planner.separate(&mut model, places)) {
            Ok((places, guard)) => return Some((model, Hoisting { steps, places, guard })),
            Err(stuck) => planner.excluded.extend(stuck),
        }
    }
    None
}

/// The loads whose values reach an address or a branch of the loop.
fn steering_loads(context: Context, l: &Loop) -> Set<Value> {
    let root = |inst: Value| {
        inst.access().map(|(address, _)| address).or(inst.as_branch().map(|b| b.condition))
    };
    let (mut work, mut seen): (Vec<_>, Set<_>) =
        (l.instructions().filter_map(root).collect(), Set::default());
    while let Some(value) = work.pop() {
        if context.flow.defines(l.id, value) && seen.insert(value) {
            work.extend(value.operands());
        }
    }
    seen
}

struct Planner<'p, 'a> {
    context: Context<'a>,
    l: &'p Loop,
    wanted: Wanted,
    steering: Set<Value>,
    tags: Tags,
    can_write_back: bool,
    memory: Vec<Value>,
    /// Accesses that an earlier attempt had to give up.
    excluded: Set<Value>,
}

/// The accesses to leave out of the next attempt.
type Stuck = Vec<Value>;

impl Planner<'_, '_> {
    /// Finds the places, in dominance order, so that a load is steady before any address needs it.
    fn gather(&self, model: &mut Model) -> Option<(Vec<Step>, Result<Vec<Place>, Stuck>)> {
        let mut rehearsal = Rehearsal::new(self.context, self.l, self.tags);
        let mut places = OrderedMap::<(Poly, Type), Place>::default();
        let mut written = Map::<(Poly, Type), bool>::default();
        for inst in self.l.instructions() {
            if let Some((pointer, ty)) = inst.access().filter(|_| !self.excluded.contains(&inst))
                && self.context.function.store_size(ty).is_some()
                && model.is_invariant_value(pointer, self.l.id)
                && let address = model.residue(pointer)
                && address.is_known()
            {
                let key = (address.clone(), ty);
                let is_written =
                    *written.entry(key.clone()).or_insert_with(|| self.is_written(inst));
                if places.contains_key(&key)
                    || self.is_wanted(inst, is_written, &address, &places)
                        && rehearsal.can_read_early(inst)
                {
                    let place =
                        places.entry(key).or_insert(Place { accesses: Vec::new(), address, ty });
                    place.accesses.push(inst);
                    // What was assumed of earlier loads rests on the stores that LLVM matches with them.
                    let is_matched =
                        is_written && self.context.function.must_alias(inst, place.accesses[0]);
                    if !is_matched && (is_written || inst.is(Opcode::Store)) {
                        return Some((Vec::new(), Err(place.accesses.clone())));
                    } else if !is_written {
                        model.assume_steady(inst, place.accesses[0]);
                        rehearsal.read(inst, place.accesses[0]);
                    } else if let Some(rise) =
                        Rise::of(self.context, self.l, &self.memory, inst, place.accesses[0])
                        && place.accesses[0].is(Opcode::Load)
                    {
                        model.assume_cursor(
                            inst,
                            place.accesses[0],
                            [rise.step, rise.ahead],
                            rise.is_firm,
                        );
                        rehearsal.read(inst, place.accesses[0]);
                    }
                }
            }
            rehearsal.pass(inst);
        }
        // A place that only an access of another type writes is neither steady nor promotable.
        if let Some((_, place)) = places.iter().find(|(key, p)| written[*key] && !p.is_written()) {
            return Some((Vec::new(), Err(place.accesses.clone())));
        }
        (!places.is_empty()).then(|| (rehearsal.steps(), Ok(places.into_values().collect())))
    }

    /// Whether the loop stores to the very address of `access`.
    fn is_written(&self, access: Value) -> bool {
        let mut stores = self.memory.iter().filter(|inst| inst.is(Opcode::Store));
        stores.any(|&store| self.context.function.must_alias(store, access))
    }

    fn is_wanted(
        &self,
        first: Value,
        is_written: bool,
        address: &Poly,
        places: &OrderedMap<(Poly, Type), Place>,
    ) -> bool {
        let steers = self.steering.contains(&first);
        if is_written {
            return self.can_write_back && (steers || self.wanted != Wanted::Steering);
        }
        // A field beside one that is tested anyway comes free.
        let base = first.operand(0);
        let is_field = |other: Value| {
            let root = |pointer: Value| {
                if pointer.is(Opcode::GetElementPtr) { pointer.operand(0) } else { pointer }
            };
            other.is(Opcode::Load)
                && self.steering.contains(&other)
                && root(other.operand(0)) == root(base)
        };
        steers
            || self.wanted == Wanted::Everything
            || places.values().any(|p| p.address.without_constant() == address.without_constant())
            || address.without_constant().as_atom().is_some()
                && self.memory.iter().any(|&other| is_field(other))
    }
}
