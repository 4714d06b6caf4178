//! Trip counts, against running the loop.

use super::world::{Anything, World, small};
use crate::arith::trips::{self, Entry, Tested};
use crate::arith::*;

/// A loop of whose invariants one thing is known on entry, and another if its test runs.
struct Start {
    world: World,
    on_entry: Fact,
    if_tested: Fact,
}

impl Start {
    fn follows(&self, facts: &[Fact], goal: &Poly) -> bool {
        let (symbols, facts) = (&self.world.symbols, &[facts.into()]);
        let premises = Premises { symbols, facts, bits: &[], known: &|_| None };
        Solver::new(premises, &Anything, false).solve(goal, Reach::Proof).is_ok()
    }
}

impl Entry for Start {
    fn symbols(&mut self) -> &mut Symbols {
        &mut self.world.symbols
    }

    fn proves(&mut self, goal: &Poly) -> bool {
        self.follows(std::slice::from_ref(&self.on_entry), goal)
    }

    fn proves_if_tested(&mut self, goal: &Poly) -> bool {
        self.follows(&[self.on_entry.clone(), self.if_tested.clone()], goal)
    }

    fn interval_if_tested(&mut self, poly: &Poly) -> Interval {
        self.world.symbols.interval(poly)
    }
}

#[test]
fn a_count_is_the_first_iteration_in_which_the_test_fails() {
    const WIDTH: u32 = 3;
    let mut exact = [0, 0];
    for seed in 0..2000 {
        let (mut world, is_ordered) = (World::new(seed), seed % 2 == 0);
        (0..2).for_each(|_| _ = world.leaf(WIDTH, 0));
        let (first, k) = (world.poly(), world.symbols.iteration(1));
        let step = if world.rng.bool() { world.poly() } else { world.rng.i128(1..=4).into() };
        let poly = &first - step * Poly::from(k);
        let wraps = vec![world.poly() + 9 + Poly::from(k) * world.rng.i128(-1..=1)];
        let on_entry = Fact::plain(if world.rng.bool() { first.clone() } else { world.poly() });
        let if_tested = Fact::plain(if world.rng.bool() { first } else { world.poly() });
        let mut start = Start { world, on_entry, if_tested };
        let tested = Tested { poly: poly.clone(), wraps: wraps.clone() };
        let Some(found) = (match is_ordered {
            true => trips::ordered(&mut start, k, tested),
            false => trips::unequal(&mut start, k, WIDTH, [tested]),
        }) else {
            continue;
        };
        start.world.leaves.push(k);
        for mut point in start.world.all_points() {
            if point.0[k.index()] != 0.into() || !point.keeps(&start.on_entry) {
                continue;
            }
            let count = small(&point.of(&found.count));
            assert!(count >= 0, "{seed}: {point:?}");
            if point.keeps(&start.if_tested) && found.needs.iter().all(|p| point.is_natural(p)) {
                for n in 0..=count {
                    point.0[k.index()] = n.into();
                    let value = small(&point.of(&poly));
                    let passes = if is_ordered { value >= 0 } else { value % (1 << WIDTH) != 0 };
                    assert_eq!(passes, n < count, "{seed}: {point:?}");
                    assert!(point.is_natural(&wraps[0]), "{seed}: {point:?}");
                }
                exact[usize::from(is_ordered)] += 1;
            }
        }
    }
    assert!(exact.iter().all(|&count| count > 3000), "{exact:?}");
}
