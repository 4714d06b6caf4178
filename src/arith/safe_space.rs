//! Safe iteration spaces: the iterations of a loop in which a guard that mentions the iteration is
//! true.

use super::{AtomId, Guard, Interval, Limits, Poly, Symbols};

/// Wherever `guard` is true, the original guard holds in `count` iterations in a row, after the
/// first `skip`.
pub struct SafeSpace {
    /// Fit to be evaluated. It makes the counts fit 64 bits, and makes both at least 1.
    pub guard: Guard,
    pub skip: Option<Poly>,
    pub count: Poly,
}

/// The guards that a safe space is for.
#[derive(Default)]
pub struct Demands {
    /// What has to hold in every iteration of the space.
    pub always: Vec<Guard>,
    /// The same, but it may come true only after some iterations, which are then skipped.
    pub eventually: Vec<Guard>,
    /// What has to hold in every iteration of the space but the last.
    pub until_last: Vec<Guard>,
}

struct Finder<'f> {
    symbols: &'f mut Symbols,
    k: AtomId,
    limits: &'f Limits,
}

/// Where `guard` is true, something holds in the first `count` iterations. `None` means all.
struct Prefix {
    guard: Guard,
    count: Option<Poly>,
}

/// Whether a guard may be true in the first iteration, as far as intervals show.
pub fn may_start(symbols: &Symbols, limits: &Limits, k: AtomId, guard: &Guard) -> bool {
    let may_hold = |test: &Poly| limits.interval(symbols, &test.split(k).1).high >= 0;
    guard.map_tests(&mut |test| may_hold(test).then_some(Guard::TRUE)).is_some()
}

/// Whether a guard can be part of a safe space: each test is linear in the iteration `k`.
pub fn is_linear(symbols: &Symbols, k: AtomId, guard: &Guard) -> bool {
    guard.tests().all(|test| symbols.linear(test, k).is_some())
}

impl SafeSpace {
    pub fn find(
        symbols: &mut Symbols,
        limits: &Limits,
        k: AtomId,
        demands: Demands,
    ) -> Option<SafeSpace> {
        let mut finder = Finder { symbols, k, limits };
        let skip = finder.skip(&Guard::all(demands.eventually.clone()));
        let always = Guard::all(demands.always.into_iter().chain(demands.eventually));
        let always = finder.prefix_after(always, skip.as_ref())?;
        let until_last = finder.prefix_after(Guard::all(demands.until_last), skip.as_ref())?;
        let counts = always.count.into_iter().chain(until_last.count.map(|count| count + 1));
        let count = counts.reduce(|a, b| finder.min(a, b))?;

        // A count that wraps in 64 bits only gets smaller, but the skip has to be exact.
        let exact = skip.iter().map(|skip| Guard::Test(-skip + i128::from(u32::MAX)));
        let guard = [always.guard, until_last.guard, Guard::Test(&count - 1)];
        let mut tested = limits.clone();
        if !skip.iter().chain([&count]).all(|poly| tested.make_computable(symbols, poly)) {
            return None;
        }
        let guard = limits.fit(symbols, Guard::all(guard.into_iter().chain(exact)))?;
        let guard =
            Guard::all([tested.guard(), guard]).simplified(&|atom| limits.of_atom(symbols, atom));
        (!limits.under(&guard).are_unmet(symbols)).then_some(SafeSpace { guard, skip, count })
    }
}

impl Finder<'_> {
    fn interval(&self, poly: &Poly) -> Interval {
        self.limits.interval(self.symbols, poly)
    }

    fn max(&mut self, a: Poly, b: Poly) -> Poly {
        let difference = self.interval(&(&a - &b));
        self.symbols.max_given(a, b, difference)
    }

    fn min(&mut self, a: Poly, b: Poly) -> Poly {
        -self.max(-a, -b)
    }

    /// The first iteration in which all rising tests hold: `start + slope*k >= 0` from
    /// `k = ceil(-start / slope)` on. Any answer of at least 1 is sound.
    fn skip(&mut self, guard: &Guard) -> Option<Poly> {
        let mut skip = None;
        for test in guard.tests() {
            let (slope, start) = self.symbols.linear(test, self.k)?;
            if slope.as_constant().is_some_and(|s| s > 0) && self.interval(&start).low < 0 {
                let distance = self.max(&slope - start - 1, slope.clone());
                let first = self.symbols.quotient(distance, slope);
                skip = Some(skip.map_or(first.clone(), |skip| self.max(skip, first)));
            }
        }
        skip
    }

    fn prefix_after(&mut self, guard: Guard, skip: Option<&Poly>) -> Option<Prefix> {
        let k = self.k;
        let later = Poly::from(k) + skip.cloned().unwrap_or_default();
        let guard = guard.simplified(&|atom| self.limits.of_atom(self.symbols, atom));
        let shifted = guard.map_tests(&mut |test| Some(Guard::Test(test.substitute(k, &later))))?;
        self.prefix(&shifted)
    }

    fn prefix(&mut self, guard: &Guard) -> Option<Prefix> {
        match guard {
            Guard::Test(test) => self.prefix_of_test(test),
            Guard::Within(..) | Guard::Holds(_) => {
                Some(Prefix { guard: guard.clone(), count: None })
            }
            Guard::All(parts) => {
                let parts: Vec<_> = parts.iter().map(|p| self.prefix(p)).collect::<Option<_>>()?;
                let (guards, counts): (Vec<_>, Vec<_>) =
                    parts.into_iter().map(|p| (p.guard, p.count)).unzip();
                let count = counts.into_iter().flatten().reduce(|a, b| self.min(a, b));
                Some(Prefix { guard: Guard::all(guards), count })
            }
            Guard::Any(options) => {
                let mut options: Vec<_> = options.iter().filter_map(|o| self.prefix(o)).collect();
                if let Some(counted) = options.iter().position(|option| option.count.is_some()) {
                    return Some(options.swap_remove(counted));
                }
                let guards: Vec<_> = options.into_iter().map(|option| option.guard).collect();
                (!guards.is_empty()).then(|| Prefix { guard: Guard::any(guards), count: None })
            }
        }
    }

    /// `start + slope*k >= 0` holds for ever if neither is negative. With `step = max(-slope, 1)`
    /// it holds in the first `(start + step) / step` iterations, whatever the slope.
    fn prefix_of_test(&mut self, test: &Poly) -> Option<Prefix> {
        let (slope, start) = self.symbols.linear(test, self.k)?;
        if slope.terms().next_back().is_none_or(|(_, c)| c > 0) {
            let tests = [start, slope].into_iter().filter(|poly| self.interval(poly).low < 0);
            return Some(Prefix { guard: Guard::all(tests.map(Guard::Test)), count: None });
        }
        let step = -slope;
        if step.as_constant() == Some(1) {
            // A count below 1 makes the space's guard false.
            return Some(Prefix { guard: Guard::TRUE, count: Some(start + 1) });
        }
        let natural = self.max(start.clone(), 0.into());
        let count = self.symbols.quotient(natural, step) + 1;
        Some(Prefix { guard: Guard::Test(start), count: Some(count) })
    }
}
