//! Loads and accumulators that only a possible alias keeps in a loop, and the run-time test that
//! rules the alias out.
//!
//! The test is made with the values that the loads give before the loop, although the addresses
//! written may depend on them. That is sound by induction: while no store has hit one of the
//! loads, they all still give those values, so the next store stays in the range that was tested.

mod cursor;
mod rehearsal;
mod separation;

pub use rehearsal::{first_value, joined_load};

use super::conditions::Condition;
use super::effects;
use super::flow::Loop;
use super::range::{Context, Guard, Model, Poly};
use crate::llvm::{Opcode, OrderedMap, Set, Tags, Trait, Type, Value};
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
    /// The phis that join its loads, if it is not written.
    pub joins: Vec<Value>,
    pub is_written: bool,
    address: Poly,
    ty: Type,
}

/// What a fast copy of a loop may keep in registers.
pub struct Hoisting {
    /// What has to hold in the first iteration, in this order, for the places to be readable.
    pub required: Vec<Condition>,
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
        let attempt = planner.gather(&mut model).and_then(|(required, places)| {
            Ok(Hoisting { guard: planner.separate(&mut model, &places)?, required, places })
        });
        match attempt {
            Ok(hoisting) => return (!hoisting.places.is_empty()).then_some((model, hoisting)),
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
    fn gather(&self, model: &mut Model) -> Result<(Vec<Condition>, Vec<Place>), Stuck> {
        let mut rehearsal = Rehearsal::new(self.context, self.l, self.tags, &self.memory);
        let mut places = OrderedMap::<(Poly, Type), Place>::default();
        for inst in self.l.instructions() {
            if let Some(key) = self.fixed_address(model, inst) {
                if !places.contains_key(&key) {
                    places.extend(
                        self.open(inst, &key, &mut rehearsal).map(|place| (key.clone(), place)),
                    );
                }
                if let Some(place) = places.get_mut(&key) {
                    self.add(place, inst, model)?;
                }
            } else if joined_load(self.context, inst).is_some() {
                let holds =
                    |place: &&mut Place| inst.operands().all(|load| place.accesses.contains(&load));
                if let Some(place) =
                    places.values_mut().find(|place| !place.is_written && holds(place))
                {
                    place.joins.push(inst);
                    model.assume_steady(inst, place.accesses[0]);
                }
            }
        }
        // A place that only an access of another type writes is neither steady nor promotable.
        let is_stored =
            |place: &Place| place.accesses.iter().any(|access| access.is(Opcode::Store));
        match places.values().find(|place| place.is_written && !is_stored(place)) {
            Some(place) => Err(place.accesses.clone()),
            None => Ok((rehearsal.required.into_iter().collect(), places.into_values().collect())),
        }
    }

    /// The address and the type of an access, if the address is invariant.
    fn fixed_address(&self, model: &mut Model, access: Value) -> Option<(Poly, Type)> {
        let (pointer, ty) = access.access().filter(|_| !self.excluded.contains(&access))?;
        self.context.function.store_size(ty)?;
        let address =
            model.is_invariant_value(pointer, self.l.id).then(|| model.residue(pointer))?;
        address.is_known().then_some((address, ty))
    }

    /// A place for the address of `first`, if it is worth having and can be had.
    fn open(
        &self,
        first: Value,
        (address, ty): &(Poly, Type),
        rehearsal: &mut Rehearsal,
    ) -> Option<Place> {
        let has = |opcode| {
            self.memory.iter().any(|&i| i.is(opcode) && self.context.function.must_alias(i, first))
        };
        let (is_written, steers) = (has(Opcode::Store), self.steering.contains(&first));
        let is_wanted = match is_written {
            true => self.can_write_back && (steers || self.wanted != Wanted::Steering),
            false => steers || self.wanted == Wanted::Everything || self.is_beside_steering(first),
        };
        let is_usable = is_wanted && (!has(Opcode::Load) || rehearsal.can_read_early(first));
        is_usable.then(|| Place {
            accesses: Vec::new(),
            joins: Vec::new(),
            is_written,
            address: address.clone(),
            ty: *ty,
        })
    }

    /// Whether a load is of a field beside one that steers, which one test covers too.
    fn is_beside_steering(&self, load: Value) -> bool {
        let object = |load: Value| {
            let pointer = load.operand(0);
            let is_field = pointer.is(Opcode::GetElementPtr)
                && pointer.operands().skip(1).all(Value::is_constant);
            if is_field { pointer.operand(0) } else { pointer }
        };
        let steers = |other: &&Value| other.is(Opcode::Load) && self.steering.contains(other);
        self.memory.iter().filter(steers).any(|&other| object(other) == object(load))
    }

    /// Adds an access to its place, and tells the model what a load there will give.
    fn add(&self, place: &mut Place, access: Value, model: &mut Model) -> Result<(), Stuck> {
        place.accesses.push(access);
        let first = place.accesses[0];
        // What was decided for the place rests on the accesses that LLVM matches with its first.
        let is_expected = match place.is_written {
            true => self.context.function.must_alias(access, first),
            false => access.is(Opcode::Load),
        };
        if !is_expected {
            return Err(place.accesses.clone());
        } else if !place.is_written {
            model.assume_steady(access, first);
        } else if let Some(rise) = Rise::of(self.context, self.l, &self.memory, access, first) {
            model.assume_cursor(access, first, [rise.step, rise.ahead], rise.is_firm);
        }
        Ok(())
    }
}
