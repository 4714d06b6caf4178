//! Loads and accumulators that only a possible alias keeps in a loop, and the run-time test that
//! rules the alias out.
//!
//! The test is made with the values that the loads give before the loop, although the addresses
//! written may depend on them. That is sound by induction: while no store has hit one of the
//! loads, they all still give those values, so the next store stays in the range that was tested.
//!
//! A location is a new value, and inherits nothing from an access that may not run. Its pointer is one
//! that the first iteration is sure to use, or is otherwise known not to be poison. What is
//! loaded from it has no metadata.

mod cursor;
mod separation;
mod speculation;

pub use speculation::{first_value, joined_load};

use super::conditions::Condition;
use super::effects;
use super::flow::{Flow, Loop};
use super::range::{Context, Model};
use crate::arith::{Guard, Poly};
use crate::llvm::{Opcode, OrderedMap, Set, Tags, Trait, Type, Value};
use cursor::Rise;
use speculation::Speculation;

/// The most instructions touching memory that a loop may have. Each pair costs an alias query.
const MOST_ACCESSES: usize = 96;
/// How often planning starts again without a location that it could not separate.
const MOST_ATTEMPTS: usize = 4;
/// The most exits that an accumulator is written back on.
const MOST_WRITE_BACKS: usize = 12;

/// One invariant address, and all the plain accesses of one type to it.
pub struct Location {
    /// In the order of the loop's blocks. The first one's pointer is not poison.
    pub accesses: Vec<Value>,
    /// The phis that join its loads, if it is not written.
    pub joins: Vec<Value>,
    pub is_written: bool,
    /// Whether it has been shown that it can be read before the loop.
    is_readable: bool,
    address: Poly,
    /// The bytes that it covers.
    pub size: u64,
}

impl Location {
    /// The loads and phis that give what the location holds before the loop.
    pub fn preloaded(&self) -> impl Iterator<Item = Value> {
        let same = if self.is_written { &self.accesses[..1] } else { &self.accesses };
        same.iter().filter(|access| access.is(Opcode::Load)).chain(&self.joins).copied()
    }
}

/// What a fast copy of a loop may keep in registers.
pub struct Hoisting {
    /// What has to hold in the first iteration, in this order, for the locations to be readable.
    pub required: Vec<Condition>,
    pub locations: Vec<Location>,
    /// True only if nothing else in the loop writes a location, or reads one that is written.
    pub guard: Guard,
    /// The accesses that the guard keeps apart from a location, each with the index of that location.
    pub apart: Vec<(Value, usize)>,
}

impl Hoisting {
    pub fn preloads(&self, load: Value) -> bool {
        self.locations.iter().any(|location| location.preloaded().any(|other| other == load))
    }
}

/// Which locations are worth a test.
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
        tags: Tags { scopes: !effects::declares_scopes(l), ..Tags::ALL },
        can_write_back: l.exits.len() <= MOST_WRITE_BACKS
            && l.exits.iter().all(|&(from, _)| from.terminator().is(Opcode::Br))
            && !l.instructions().any(effects::may_stop)
            && !context.flow.nest(l).any(Loop::asks_for_vectors),
        memory,
        excluded: Set::default(),
    };
    for _ in 0..MOST_ATTEMPTS {
        let mut model = Model::new(context, Some(l.id));
        let attempt = planner.gather(&mut model).and_then(|(required, locations)| {
            let (guard, apart) = planner.separate(&mut model, &locations)?;
            Ok(Hoisting { required, locations, guard, apart })
        });
        match attempt {
            Ok(hoisting) => return (!hoisting.locations.is_empty()).then_some((model, hoisting)),
            Err(stuck) => planner.excluded.extend(stuck),
        }
    }
    None
}

/// What of `tags` holds of an access in all iterations, also those that skip it.
fn throughout(flow: &Flow, l: &Loop, access: Value, tags: Tags) -> Tags {
    let (pointer, _) = access.access().expect("a load or store");
    Tags { places: !flow.defines(l.id, pointer), ..tags }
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

/// What the accesses of one location share: the address, the pointer's type, and the type accessed.
type Key = (Poly, Type, Type);

/// The accesses to leave out of the next attempt.
type Stuck = Vec<Value>;

impl Planner<'_, '_> {
    /// Finds the locations, in dominance order, so that a load is steady before any address needs it.
    fn gather(&self, model: &mut Model) -> Result<(Vec<Condition>, Vec<Location>), Stuck> {
        let mut speculation = Speculation::new(self.context, self.l, self.tags, &self.memory);
        let mut locations = OrderedMap::<Key, Location>::default();
        for inst in self.l.instructions() {
            if let Some(key) = self.fixed_address(model, inst) {
                if !locations.contains_key(&key) {
                    locations.extend(
                        self.open(model, inst, &key, &mut speculation)
                            .map(|location| (key.clone(), location)),
                    );
                }
                if let Some(location) = locations.get_mut(&key) {
                    self.add(location, inst, model)?;
                }
            } else if joined_load(self.context.flow, inst).is_some() {
                let holds = |location: &&mut Location| {
                    inst.operands().all(|load| location.accesses.contains(&load))
                };
                if let Some(location) =
                    locations.values_mut().find(|location| !location.is_written && holds(location))
                {
                    location.joins.push(inst);
                    model.assume_steady(inst, location.accesses[0]);
                }
            }
        }
        // A location that only an access of another type writes is neither steady nor promotable.
        let is_stored =
            |location: &Location| location.accesses.iter().any(|access| access.is(Opcode::Store));
        match locations.values().find(|location| location.is_written && !is_stored(location)) {
            Some(location) => Err(location.accesses.clone()),
            None => {
                Ok((speculation.required.into_iter().collect(), locations.into_values().collect()))
            }
        }
    }

    /// The key of an access, if its address is invariant.
    fn fixed_address(&self, model: &mut Model, access: Value) -> Option<Key> {
        let (pointer, ty) = access.access().filter(|_| !self.excluded.contains(&access))?;
        self.context.function.store_size(ty).filter(|_| !ty.is_token_like())?;
        model.is_invariant_value(pointer, self.l.id).then_some(())?;
        let address = model.at_access(access).residue(pointer);
        address.is_known().then_some((address, pointer.ty(), ty))
    }

    /// A location for the address of `first`, if it is worth having and can be had.
    fn open(
        &self,
        model: &mut Model,
        first: Value,
        (address, _, ty): &Key,
        speculation: &mut Speculation,
    ) -> Option<Location> {
        let has = |opcode| {
            self.memory.iter().any(|&i| i.is(opcode) && self.context.function.must_alias(i, first))
        };
        let (is_written, steers) = (has(Opcode::Store), self.steering.contains(&first));
        let is_wanted = match is_written {
            true => self.can_write_back && (steers || self.wanted != Wanted::Steering),
            false => steers || self.wanted == Wanted::Everything || self.is_beside_steering(first),
        };
        let mut is_defined = || {
            let entry = self.l.preheader.expect("the loop has a preheader").terminator();
            model.before(entry).is_defined(first.access().expect("a load or store").0)
        };
        let is_only_stored = is_wanted && is_written && !has(Opcode::Load) && is_defined();
        let is_readable = is_wanted && !is_only_stored && speculation.can_read_early(first);
        (is_only_stored || is_readable).then(|| Location {
            accesses: Vec::new(),
            joins: Vec::new(),
            is_written,
            is_readable,
            address: address.clone(),
            size: self.context.function.store_size(*ty).expect("a key's type has a size"),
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

    /// Adds an access to its location, and tells the model what a load there will give.
    fn add(&self, location: &mut Location, access: Value, model: &mut Model) -> Result<(), Stuck> {
        location.accesses.push(access);
        let first = location.accesses[0];
        // What was decided for the location rests on the accesses that LLVM matches with its first.
        let is_expected = match location.is_written {
            true => self.context.function.must_alias(access, first),
            false => access.is(Opcode::Load),
        };
        if !is_expected || access.is(Opcode::Load) && !location.is_readable {
            return Err(location.accesses.clone());
        } else if !location.is_written {
            model.assume_steady(access, first);
        } else if let Some(rise) = Rise::of(self.context, self.l, &self.memory, access, first) {
            model.assume_cursor(access, first, [rise.step, rise.ahead], rise.is_usual);
        }
        Ok(())
    }
}
