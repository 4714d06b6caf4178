//! Simplifying guards, and turning them into safe iteration spaces.

use super::machine::{MACHINES, Processor, wide_world};
use super::world::{World, small};
use crate::arith::safe_space::{Demands, SafeSpace};
use crate::arith::*;
use std::rc::Rc;

#[test]
fn reasoning_about_guards_keeps_their_meaning() {
    let (mut implied, mut refuted, mut shortened) = (0, 0, 0);
    for seed in 0..3000 {
        let mut world = World::new(seed);
        (0..2).for_each(|_| _ = world.leaf(3, 0));
        let [a, b, c] = [(); 3].map(|()| world.guard(1));
        let whole = Guard::all([a.clone(), b.clone(), c]);
        let of = &|atom| world.symbols.total(atom).interval;
        let simple = whole.clone().simplified(of);
        let (implies, is_contradictory) = (a.implies(&b, of), whole.is_contradictory(of));
        let sufficient = whole.sufficient_tests().unwrap();
        for point in world.all_points() {
            assert_eq!(point.passes(&simple), point.passes(&whole), "{seed}");
            assert!(!implies || !point.passes(&a) || point.passes(&b), "{seed}");
            assert!(!is_contradictory || !point.passes(&whole), "{seed}");
            assert!(point.passes(&whole) || !sufficient.iter().all(|p| point.is_natural(p)));
        }
        implied += usize::from(implies);
        refuted += usize::from(is_contradictory);
        shortened += usize::from(simple.leaves().len() < whole.leaves().len());
    }
    assert!([implied, refuted, shortened].iter().all(|&count| count > 50));
}

#[test]
fn a_guard_by_magnitudes_implies_the_guard() {
    let (mut changed, mut held) = (0, 0);
    for seed in 0..1500 {
        let mut world = World::new(seed);
        (0..2).for_each(|_| _ = world.leaf(4, 0));
        let tests = [(); 4].map(|()| world.poly() * world.poly() + world.rng.i128(-20..400));
        let guard = Guard::all(tests.map(Guard::Test));
        let limits = Limits::new(Rc::default(), MACHINES[0], 12);
        let short = by_magnitudes(&mut world.symbols, &limits, guard.clone(), 30);
        changed += usize::from(short != guard);
        for point in world.all_points().iter().filter(|point| point.passes(&short)) {
            assert!(point.passes(&guard), "{seed}: {point:?}");
            held += usize::from(short != guard);
        }
    }
    assert!(changed > 500 && held > 2000, "{changed}, {held}");
}

#[test]
fn dividing_last_keeps_the_meaning() {
    let mut spared = 0;
    for seed in 0..1000 {
        let mut world = World::new(seed);
        (0..2).for_each(|_| _ = world.leaf(4, 0));
        let (a, b, ratio) = (world.poly(), world.poly(), world.rng.i128(-2..=1));
        let last = world.symbols.quotient(a, b.clone()) * b;
        let guard = Guard::all([world.guard(1), Guard::Test(world.poly() + last * ratio)]);
        let lazy = dividing_last(&world.symbols, guard.clone());
        for point in world.all_points() {
            assert_eq!(point.passes(&lazy), point.passes(&guard), "{seed}: {point:?}");
        }
        spared += usize::from(lazy.leaves().len() > guard.leaves().len());
    }
    assert!(spared > 200, "{spared}");
}

/// Finds a space for random demands, runs its code, and checks them in its iterations. Returns at
/// how many points it was not empty.
fn check_space(mut world: World, seed: u64) -> usize {
    let (k, limits) = (world.symbols.iteration(1), Limits::new(Rc::default(), MACHINES[0], 12));
    let mut demand = |slopes| {
        let mut test = || {
            let slope = if world.rng.u8(..4) == 0 {
                world.poly()
            } else {
                world.rng.i128(slopes..slopes + 3).into()
            };
            Guard::Test(world.poly() + slope * Poly::from(k))
        };
        let options = [test(), test()];
        Guard::any(options.into_iter().take(world.rng.usize(1..=2)))
    };
    let [always, eventually, until_last] = [-3, 1, -2].map(|slopes| vec![demand(slopes)]);
    let eventually = if seed.is_multiple_of(2) { eventually } else { Vec::new() };
    let throughout = Guard::all([always.clone(), eventually.clone()].concat());
    let but_last = Guard::all(until_last.clone());
    let demands = Demands { always, eventually, until_last };
    let Some(space) = SafeSpace::find(&mut world.symbols, &limits, k, demands) else { return 0 };
    world.leaves.push(k);

    let mut filled = 0;
    for _ in 0..40 {
        let mut point = world.edge_point();
        let mut code =
            Lowering::new(Processor::new(&point, MACHINES[0]), &world.symbols, limits.clone());
        let (bit, skip) = (code.guard(&space.guard), space.skip.clone().unwrap_or_default());
        let numbers = [&skip, &space.count].map(|poly| code.poly(poly, 64));
        let [skip, count] = numbers.map(|number| small(&code.emitter.read(number, Sign::Unsigned)));
        if !code.emitter.is_set(bit) {
            continue;
        }
        // The copy counts up to its count, so that 0 stands for 2^64.
        let count = if count == 0 { 1 << 64 } else { count };
        assert!(space.skip.is_none() || skip >= 1, "{seed}");
        for n in (0..count.min(20)).chain((count - 3).max(0)..count) {
            point.0[k.index()] = (skip + n).into();
            assert!(point.passes(&throughout), "{seed}: {point:?}");
            assert!(n == count - 1 || point.passes(&but_last), "{seed}: {point:?}");
        }
        filled += 1;
    }
    filled
}

#[test]
fn a_safe_space_meets_its_demands() {
    let narrow = |seed| {
        let mut world = World::new(seed);
        (0..2).for_each(|_| _ = world.leaf(4, 0));
        world
    };
    for make in [narrow, wide_world] {
        let filled: usize = (0..600).map(|seed| check_space(make(seed), seed)).sum();
        assert!(filled > 1000, "{filled}");
    }
}
