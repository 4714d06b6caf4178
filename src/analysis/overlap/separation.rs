//! The overlap test itself: each access that may alias a place stays wholly above it, or wholly
//! below it.

use super::{Place, Planner, Stuck};
use crate::analysis::effects;
use crate::analysis::range::{Atom, AtomId, Guard, Model, Poly, Reach, Solver};
use crate::llvm::{Opcode, OrderedMap, Sign, Value};

/// The bytes `base + start .. base + end`, and the places in them.
struct Span {
    start: i128,
    end: i128,
    places: Vec<usize>,
}

/// The most pairs of an access and a span that one guard tests.
const MOST_PAIRS: usize = 16;

impl Planner<'_, '_> {
    pub(super) fn separate(&self, model: &mut Model, places: &[Place]) -> Result<Guard, Stuck> {
        let (mut tests, mut stuck) = (Vec::new(), Stuck::new());
        for &other in &self.memory {
            // Fields of one object are tested together, unless the access is into that object.
            let mut spans = OrderedMap::<(Poly, Option<usize>), Span>::default();
            for (index, place) in
                places.iter().enumerate().filter(|(_, p)| self.conflicts(other, p))
            {
                let address = pointer_reading(model, place.accesses[0]);
                let base = address.without_constant();
                let inside = effects::is_plain_access(other) && {
                    let theirs = pointer_reading(model, other);
                    let theirs = model.unwrap(&theirs, Some(self.l.id)).0;
                    let ours = &place.address;
                    pointers(model, ours).any(|atom| theirs.mentions(atom))
                };
                // Two elements of one array are likely to meet.
                let element = inside && place.address.without_constant().as_atom().is_none();
                if !effects::is_plain_access(other) || element {
                    stuck.extend(&place.accesses);
                    continue;
                }
                let size = self.context.function.store_size(place.ty).expect("places have a size");
                let (start, end) =
                    (address.constant_term(), address.constant_term() + i128::from(size));
                let span = spans.entry((base, inside.then_some(index)));
                let span = span.or_insert(Span { start, end, places: Vec::new() });
                (span.start, span.end) = (span.start.min(start), span.end.max(end));
                span.places.push(index);
            }
            for ((base, _), span) in spans {
                match self.apart(model, other, &base, &span).filter(|_| tests.len() < MOST_PAIRS) {
                    Some(test) if tests.contains(&test) => {}
                    Some(test) => tests.push(test),
                    None => stuck.extend(span.places.iter().flat_map(|&p| &places[p].accesses)),
                }
            }
        }
        if stuck.is_empty() { Ok(Guard::all(tests)) } else { Err(stuck) }
    }

    /// Whether `other` may see or disturb what the place holds.
    fn conflicts(&self, other: Value, place: &Place) -> bool {
        let is_written = place.is_written;
        !place.accesses.contains(&other)
            && (is_written || !other.is(Opcode::Load))
            && place.accesses.iter().any(|&access| {
                let found = self.context.function.interference(other, access, self.tags);
                found.writes || found.reads && is_written
            })
    }

    fn apart(&self, model: &mut Model, access: Value, base: &Poly, span: &Span) -> Option<Guard> {
        let size = i128::from(self.context.function.store_size(access.access()?.1)?);
        let address = pointer_reading(model, access);
        let goals = [&address - base - span.end, base + span.start - address - size];
        // The access's own check bounds it where the trip count does not.
        let [above, below] = goals.map(|goal| {
            let (block, reach) = (access.home(), Reach::Loop(self.l.id));
            let by_count =
                Solver::at(model, block).solve(&goal, reach).ok().filter(|proof| !proof.hopeful);
            let by_check = || Solver::at(model, block).trusting_checks().solve(&goal, reach);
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

fn pointer_reading(model: &mut Model, access: Value) -> Poly {
    model.reading(access.access().expect("a load or store").0, Sign::Unsigned)
}

fn pointers<'p>(model: &'p Model, poly: &'p Poly) -> impl Iterator<Item = AtomId> + 'p {
    poly.atoms().filter(|&atom| match model.atom(atom) {
        Atom::Read(value, _) | Atom::Start(value) => value.ty().is_pointer(),
        _ => false,
    })
}
