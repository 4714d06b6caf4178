//! Guards: conditions on invariants, as trees that cannot fail or have effects.

use super::{AtomId, Bit, Interval, Poly};
use crate::tables::OrderedMap;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Guard {
    /// The polynomial is not negative.
    Test(Poly),
    /// The atom lies in the interval.
    Within(AtomId, Interval),
    /// An invariant truth value is as wanted.
    Holds(Bit),
    All(Vec<Guard>),
    Any(Vec<Guard>),
}

/// Tests are compared with each other in pairs only up to this many.
const MOST_COMPARED: usize = 48;
/// The steps in which one guard has to be shown to imply another.
const MOST_STEPS: u32 = 256;

impl Guard {
    pub const TRUE: Guard = Guard::All(Vec::new());

    pub fn is_true(&self) -> bool {
        *self == Guard::TRUE
    }

    /// The parts of a conjunction.
    pub fn parts(&self) -> &[Guard] {
        if let Guard::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub(super) fn into_parts(self) -> Vec<Guard> {
        match self {
            Guard::All(parts) => parts,
            other => vec![other],
        }
    }

    pub fn all(guards: impl IntoIterator<Item = Guard>) -> Guard {
        let mut parts: Vec<Guard> = guards.into_iter().flat_map(Guard::into_parts).collect();
        if parts.len() == 1 { parts.remove(0) } else { Guard::All(parts) }
    }

    pub fn any(guards: impl IntoIterator<Item = Guard>) -> Guard {
        let mut options = Vec::new();
        for guard in guards {
            let more = if let Guard::Any(more) = guard { more } else { vec![guard] };
            for option in more {
                if option.is_true() {
                    return option;
                } else if !options.contains(&option) {
                    options.push(option);
                }
            }
        }
        if options.len() == 1 { options.remove(0) } else { Guard::Any(options) }
    }

    /// The tests, atoms' bounds and conditions at the ends of the tree.
    pub fn leaves(&self) -> Vec<&Guard> {
        match self {
            Guard::All(parts) | Guard::Any(parts) => parts.iter().flat_map(Guard::leaves).collect(),
            leaf => vec![leaf],
        }
    }

    /// The polynomials of all tests.
    pub fn tests(&self) -> impl Iterator<Item = &Poly> {
        self.leaves().into_iter().filter_map(|leaf| match leaf {
            Guard::Test(poly) => Some(poly),
            _ => None,
        })
    }

    /// Replaces each test. `None` if `change` refuses a test that the guard cannot do without.
    pub fn map_tests(&self, change: &mut impl FnMut(&Poly) -> Option<Guard>) -> Option<Guard> {
        match self {
            Guard::Test(poly) => change(poly),
            Guard::Within(..) | Guard::Holds(_) => Some(self.clone()),
            Guard::All(parts) => parts
                .iter()
                .map(|p| p.map_tests(change))
                .collect::<Option<Vec<_>>>()
                .map(Guard::all),
            Guard::Any(options) => {
                let options: Vec<_> = options.iter().filter_map(|o| o.map_tests(change)).collect();
                (!options.is_empty()).then(|| Guard::any(options))
            }
        }
    }

    /// Polynomials that make the guard true if none is negative.
    pub fn sufficient_tests(&self) -> Option<Vec<Poly>> {
        match self {
            Guard::Test(poly) => Some(vec![poly.clone()]),
            Guard::Within(..) | Guard::Holds(_) => None,
            Guard::All(parts) => parts
                .iter()
                .map(Guard::sufficient_tests)
                .collect::<Option<Vec<_>>>()
                .map(|v| v.concat()),
            Guard::Any(options) => options.iter().find_map(Guard::sufficient_tests),
        }
    }

    /// Whether `other` is true wherever this is, as far as the atoms' intervals show.
    pub fn implies(&self, other: &Guard, of: &impl Fn(AtomId) -> Interval) -> bool {
        self.implies_within(other, of, &mut { MOST_STEPS })
    }

    /// Nested options can be matched in exponentially many ways, so it gives up after some `steps`.
    fn implies_within(
        &self,
        other: &Guard,
        of: &impl Fn(AtomId) -> Interval,
        steps: &mut u32,
    ) -> bool {
        let Some(left) = steps.checked_sub(1) else { return false };
        *steps = left;
        let mut implies = |a: &Guard, b: &Guard| a.implies_within(b, of, steps);
        match (self, other) {
            _ if self == other => true,
            (_, Guard::All(parts)) => parts.iter().all(|part| implies(self, part)),
            (Guard::Any(options), _) => options.iter().all(|option| implies(option, other)),
            (_, Guard::Any(options)) if options.iter().any(|o| implies(self, o)) => true,
            (Guard::All(parts), _) => parts.iter().any(|part| implies(part, other)),
            (Guard::Test(known), Guard::Test(wanted)) => (wanted - known).interval(of).low >= 0,
            (Guard::Within(a, narrow), Guard::Within(b, wide)) => a == b && wide.contains(*narrow),
            _ => false,
        }
    }

    /// Whether two tests of a conjunction rule each other out.
    pub fn is_contradictory(&self, of: &impl Fn(AtomId) -> Interval) -> bool {
        let Guard::All(parts) = self else { return false };
        let tests = parts.iter().take(MOST_COMPARED).filter_map(|part| match part {
            Guard::Test(poly) => Some(poly),
            _ => None,
        });
        tests
            .clone()
            .enumerate()
            .any(|(n, a)| tests.clone().take(n).any(|b| (a + b).interval(of).high < 0))
    }

    /// The same condition, with what all options of a part have in common taken out of it. What has to
    /// be computed stays with any limits that do not leave, since it may need them to fit.
    pub(super) fn factored(self, is_leaf: &impl Fn(AtomId) -> bool) -> Guard {
        Guard::all(self.into_parts().into_iter().map(|part| {
            let Guard::Any(options) = &part else { return part };
            let is_shared = |part: &Guard| options.iter().all(|o| o.parts().contains(part));
            let mut parts = options.iter().flat_map(Guard::parts);
            let limits_leave = parts.all(|p| !matches!(p, Guard::Within(..)) || is_shared(p));
            let is_common = |part: &&Guard| match **part {
                Guard::Holds(_) => is_shared(part),
                Guard::Within(atom, _) if is_leaf(atom) => is_shared(part),
                _ => limits_leave && is_shared(part),
            };
            let rest = |option: &Guard| {
                Guard::all(option.parts().iter().filter(|p| !is_common(p)).cloned())
            };
            let common = options.iter().take(1).flat_map(Guard::parts).filter(is_common).cloned();
            Guard::all(common.chain([Guard::any(options.iter().map(rest))]))
        }))
    }

    /// The same condition, without the parts of a conjunction that others imply.
    pub fn simplified(self, of: &impl Fn(AtomId) -> Interval) -> Guard {
        // Of tests that differ by a constant, the least is the strictest.
        let mut distinct = OrderedMap::<Guard, Guard>::default();
        for part in self.into_parts() {
            let key = match &part {
                Guard::Test(poly) => Guard::Test(poly.without_constant()),
                Guard::Within(atom, _) => Guard::Within(*atom, Interval::EVERYTHING),
                other => other.clone(),
            };
            match (distinct.entry(key).or_insert_with(|| part.clone()), &part) {
                (Guard::Within(_, kept), &Guard::Within(_, new)) if kept.meets(new) => {
                    *kept = kept.meet(new);
                }
                (Guard::Within(..), _) => _ = distinct.insert(part.clone(), part),
                (kept, _) if part.implies(kept, of) => *kept = part,
                _ => {}
            }
        }
        let mut parts: Vec<Guard> = distinct.into_values().collect();
        if parts.len() <= MOST_COMPARED {
            for at in (0..parts.len()).rev() {
                let part = parts.remove(at);
                // The other tests are evaluated under a limit, so it has to stay in plain sight.
                let is_limit = matches!(part, Guard::Within(..));
                let stands_in = |other: &Guard| !is_limit || matches!(other, Guard::Within(..));
                if !parts.iter().any(|other| stands_in(other) && other.implies(&part, of)) {
                    parts.insert(at, part);
                }
            }
        }
        Guard::all(parts)
    }
}
