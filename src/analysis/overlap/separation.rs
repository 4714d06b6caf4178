//! The overlap test itself: each access that may alias a location stays wholly above it, or wholly
//! below it.

use super::{Location, Planner, Stuck, throughout};
use crate::analysis::effects;
use crate::analysis::range::{self, Leaf, Model};
use crate::arith::{AtomId, Guard, Poly, Reach};
use crate::llvm::{Opcode, OrderedMap, Sign, Tags, Trait, Value};

/// The bytes `base + start .. base + end`, and the locations in them.
struct Span {
    start: i128,
    end: i128,
    locations: Vec<usize>,
}

/// The most pairs of an access and a span that one guard tests.
const MOST_PAIRS: usize = 16;

impl Planner<'_, '_> {
    /// The guard, and the accesses that it keeps apart from each location.
    pub(super) fn separate(
        &self,
        model: &mut Model,
        locations: &[Location],
    ) -> Result<(Guard, Vec<(Value, usize)>), Stuck> {
        let (mut tests, mut pairs, mut stuck) = (Vec::new(), Vec::new(), Stuck::new());
        for &other in &self.memory {
            // Fields of one object are tested together, unless the access is into that object.
            let mut spans = OrderedMap::<(Poly, Option<usize>), Span>::default();
            for (index, location) in
                locations.iter().enumerate().filter(|(_, p)| self.conflicts(other, p))
            {
                let Some(is_inside) = self.is_inside(model, other, location) else {
                    stuck.extend(&location.accesses);
                    continue;
                };
                let address =
                    address_of(&mut model.at_access(location.accesses[0]), location.accesses[0]);
                let (start, end) =
                    (address.constant_term(), address.constant_term() + i128::from(location.size));
                let span = spans.entry((address.without_constant(), is_inside.then_some(index)));
                let span = span.or_insert(Span { start, end, locations: Vec::new() });
                (span.start, span.end) = (span.start.min(start), span.end.max(end));
                span.locations.push(index);
                pairs.push((other, index));
            }
            for ((base, _), span) in spans {
                let field = pointer_of(locations[span.locations[0]].accesses[0]);
                let test = self.apart(model, other, field, &base, &span);
                match test.filter(|_| tests.len() < MOST_PAIRS) {
                    Some(test) if tests.contains(&test) => {}
                    Some(test) => tests.push(test),
                    None => {
                        stuck.extend(span.locations.iter().flat_map(|&p| &locations[p].accesses))
                    }
                }
            }
        }
        if stuck.is_empty() { Ok((Guard::all(tests), pairs)) } else { Err(stuck) }
    }

    /// Whether `other` is into the object that holds the location. `None` if no test should tell them
    /// apart, or none can: addresses compare only within one address space.
    fn is_inside(&self, model: &mut Model, other: Value, location: &Location) -> Option<bool> {
        let is_comparable = effects::is_plain_access(other)
            && pointer_of(other).ty() == pointer_of(location.accesses[0]).ty();
        let mut there = is_comparable.then(|| model.at_access(other))?;
        let theirs = address_of(&mut there, other);
        let theirs = there.unwrap(&theirs, self.l.id).0;
        let is_inside = pointers(model, &location.address).any(|atom| theirs.mentions(atom));
        // Two elements of one array are likely to meet.
        (!is_inside || location.address.without_constant().as_atom().is_some()).then_some(is_inside)
    }

    /// Whether `other` may see or disturb what the location holds.
    fn conflicts(&self, other: Value, location: &Location) -> bool {
        let is_written = location.is_written;
        // A store may change the type of what it overwrites, so types let none pass another.
        let types = self.tags.types && !(is_written && other.may(&[Trait::Writes]));
        !location.accesses.contains(&other)
            && (is_written || !other.is(Opcode::Load))
            && location.accesses.iter().any(|&access| {
                let tags =
                    throughout(self.context.flow, self.l, access, Tags { types, ..self.tags });
                let found = self.context.function.interference(other, access, tags);
                found.writes || found.reads && is_written
            })
    }

    /// `field` is the pointer of one of the span's locations.
    fn apart(
        &self,
        model: &mut Model,
        access: Value,
        field: Value,
        base: &Poly,
        span: &Span,
    ) -> Option<Guard> {
        let size = i128::from(self.context.function.store_size(access.access()?.1)?);
        let address = address_of(&mut model.at_access(access), access);
        let goals = [&address - base - span.end, base + span.start - address - size];
        let [above, below] = goals.map(|goal| {
            let reach = Reach::Invariants(self.l.depth);
            let solve = |mut place: range::Place| place.supposing(field, |p| p.solve(&goal, reach));
            // The access's own check bounds it where the trip count does not.
            let by_count = solve(model.at_access(access)).ok().filter(|proof| !proof.hopeful);
            let by_check = || solve(model.at_access(access).trusting_checks());
            by_count.map_or_else(by_check, Ok).map(|proof| proof.guard)
        });
        match (above, below) {
            (Ok(above), Ok(below)) => Some(Guard::any([above, below])),
            // With one side alone, the guard would depend on where the allocator puts things.
            (Ok(one), Err(_)) | (Err(_), Ok(one)) => {
                let by_address = one.tests().any(|test| pointers(model, test).next().is_some());
                (!by_address).then_some(one)
            }
            (Err(_), Err(_)) => None,
        }
    }
}

fn pointer_of(access: Value) -> Value {
    access.access().expect("a load or store").0
}

fn address_of(place: &mut range::Place, access: Value) -> Poly {
    place.reading(pointer_of(access), Sign::Unsigned)
}

fn pointers<'p>(model: &'p Model, poly: &'p Poly) -> impl Iterator<Item = AtomId> + 'p {
    poly.atoms().filter(|&atom| match model.terms().leaf(atom) {
        Some(Leaf::Read(value, _) | Leaf::Start(value)) => value.ty().is_pointer(),
        _ => false,
    })
}
