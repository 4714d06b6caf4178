//! Symbols and the solver, on every value of a few small leaves.

use super::world::{Anything, World};
use crate::arith::*;
use crate::tables::Map;
use std::rc::Rc;

#[test]
fn total_facts_hold_for_all_leaves() {
    for seed in 0..300 {
        let mut world = World::new(seed);
        (0..2).for_each(|_| _ = world.leaf(3, 0));
        (0..4).for_each(|_| world.derive());
        for point in world.all_points() {
            for atom in world.symbols.ids() {
                assert!(point.agrees(atom, world.symbols.total(atom)), "{seed}: {point:?}");
            }
        }
    }
}

/// Something to know about a new leaf, in terms of the older atoms.
fn promise(world: &mut World) -> (AtomId, Rc<Known>) {
    let [a, b, c] = [(); 3].map(|()| world.poly());
    let (older, bit) = (world.leaves[1], world.leaves[0]);
    let x = world.leaf(3, 1);
    let range = world.symbols.total(x).interval;
    let narrow = Known { interval: Interval::new(0, 2), ..Known::default() };
    let known = match world.rng.u8(..5) {
        0 => Known::wrapping(a, Some(range)),
        1 => Known::extreme(&x.into(), a, b, -1),
        2 => Known::quotient(&x.into(), &a, &b, &[&b - 1]),
        3 => narrow,
        _ => {
            let case = |value, fact, is, known| {
                let facts = [Fact::plain(fact)].into();
                Case { value, facts, bits: vec![Bit { atom: bit, is }], known }
            };
            let first = case(a, c.clone(), true, vec![(older, Rc::new(narrow))]);
            Known { cases: vec![first, case(b, -c - 1, false, Vec::new())], ..Known::default() }
        }
    };
    (x, Rc::new(known))
}

#[test]
fn a_true_guard_means_that_the_goal_holds() {
    let (mut proved, mut guarded) = (0, 0);
    for seed in 0..160 {
        let mut world = World::new(seed);
        let bit = world.symbols.leaf(1, Sign::Unsigned, 0);
        world.adopt(bit);
        world.leaf(3, 0);
        world.leaf(2, 0);
        world.derive();
        let k = world.symbols.iteration(1);
        let mut facts = vec![Fact::plain(world.poly() - Poly::from(k))];
        world.adopt(k);
        let promises = Map::from_iter([promise(&mut world)]);
        world.derive();
        facts.push(Fact::plain(world.poly()));
        facts.push(Fact::given(world.poly(), vec![world.poly()]));
        let bits =
            Vec::from_iter(world.rng.bool().then(|| Bit { atom: bit, is: world.rng.bool() }));
        let goals = [(); 6].map(|()| world.poly());

        let mut points = world.all_points();
        points.retain(|point| {
            facts.iter().all(|fact| point.keeps(fact))
                && bits.iter().all(|&bit| point.has(bit))
                && promises.iter().all(|(&x, known)| point.agrees(x, known))
        });
        let (symbols, known) = (&world.symbols, &|atom| promises.get(&atom).cloned());
        let plain = Premises { symbols, facts: &[], bits: &bits, known };
        let premises = Premises { facts: &[plain.with_unwrapped(facts, 1).into()], ..plain };
        for reach in [Reach::Proof, Reach::Invariants(1), Reach::Iteration(k)] {
            for goal in &goals {
                let Ok(proof) = Solver::new(premises, &Anything, true).solve(goal, reach) else {
                    continue;
                };
                let may_use = |atom| symbols.level(atom) == 0 || reach == Reach::Iteration(atom);
                assert!(proof.guard.tests().flat_map(Poly::atoms).all(may_use), "{seed}");
                assert!(reach != Reach::Proof || proof.guard.is_true(), "{seed}");
                for point in &points {
                    let passes = point.passes(&proof.guard);
                    assert!(!passes || point.is_natural(goal), "{seed}: {goal:?} at {point:?}");
                    assert!(proof.used.iter().all(|fact| point.keeps(fact)), "{seed}: {point:?}");
                    *(if proof.guard.is_true() { &mut proved } else { &mut guarded }) +=
                        usize::from(passes);
                }
            }
        }
    }
    assert!(proved > 10_000 && guarded > 10_000, "{proved} proved, {guarded} guarded");
}

#[test]
fn what_holds_in_one_case_is_forgotten_after_it() {
    let mut symbols = Symbols::default();
    let [a, x] = [(); 2].map(|()| symbols.leaf(8, Sign::Unsigned, 1));
    let small = Rc::new(Known { interval: Interval::new(0, 2), ..Known::default() });
    let cases = vec![Case { value: a.into(), known: vec![(a, small)], ..Case::default() }];
    let chosen = Rc::new(Known { cases, ..Known::default() });
    let known = &|atom| (atom == x).then(|| chosen.clone());
    let premises = Premises { symbols: &symbols, facts: &[], bits: &[], known };
    let mut solver = Solver::new(premises, &Anything, false);
    assert!(solver.solve(&(-Poly::from(x) + 2), Reach::Proof).is_ok());
    assert!(solver.solve(&(-Poly::from(a) + 2), Reach::Proof).is_err());
}

#[test]
fn a_check_on_a_counter_gets_an_exact_guard() {
    let mut symbols = Symbols::default();
    let atoms = [(); 3].map(|()| symbols.leaf(32, Sign::Unsigned, 0));
    let ([n, from, length], k) = (atoms.map(Poly::from), Poly::from(symbols.iteration(1)));
    let bound = Fact::plain(&n - &k - 1);
    let facts: &[Rc<[Fact]>] = &[[bound.clone()].into()];
    let premises = Premises { symbols: &symbols, facts, bits: &[], known: &|_| None };
    let solve = |goal: &Poly, reach| Solver::new(premises, &Anything, true).solve(goal, reach);

    let goal = &length - &from - &k - 1;
    let proof = solve(&goal, Reach::Invariants(1)).unwrap();
    assert_eq!(proof.guard, Guard::Test(length - from - &n));
    assert_eq!(proof.used, [bound]);
    assert!(solve(&goal, Reach::Proof).is_err());
    assert!(solve(&(n - k), Reach::Proof).is_ok());
}
