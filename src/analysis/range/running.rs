//! Bounds on a *running* index: a header phi that the loops inside its own advance, as `k` is in
//! `for y { for x { out[k++] = .. } }`. With them, one guard serves the nest.
//!
//! The gain of one iteration is guessed from the inner loops' steps and counts. The guess means
//! nothing until it is proved by induction, on each edge that leads to the phi's next value.

use super::{Leaf, Model};
use crate::analysis::flow::Loop;
use crate::arith::{Fact, Origin, Poly, Reach, Sign};
use crate::llvm::{Block, Opcode, Value};

/// How many values of one phi's way round its loop are looked at.
const FUEL: u32 = 24;

/// The facts about `phi`, which hold in every iteration in which it is not poison.
pub fn bounds(model: &mut Model, l: &Loop, phi: Value) -> Vec<Fact> {
    let mut search = Search { model, l, phi, fuel: FUEL, is_usual: true };
    let may_run = l.height > 1 && !l.irreducible && search.model.variable(phi).is_none();
    let gain = may_run.then(|| search.gain(l, phi)).flatten();
    let Some(gain) = gain.filter(|gain| search.model.symbols().is_invariant(gain, l.depth)) else {
        return Vec::new();
    };
    Sign::BOTH.into_iter().filter_map(|sign| search.by_induction(&gain, sign)).flatten().collect()
}

struct Search<'s, 'a> {
    model: &'s mut Model<'a>,
    l: &'s Loop,
    phi: Value,
    fuel: u32,
    /// Whether every iteration is expected to gain as much as was guessed.
    is_usual: bool,
}

impl Search<'_, '_> {
    /// That `start <= phi <= start + gain * k`, read as `sign` says. It needs nothing of the start:
    /// in iteration 0 the phi is that very value, which is then not poison.
    fn by_induction(&mut self, gain: &Poly, sign: Sign) -> Option<[Fact; 2]> {
        let ((preheader, latch), phi) = (self.l.ends()?, self.phi);
        let (next, k) = (phi.incoming_from(latch)?, Poly::from(self.model.iteration(self.l.id)));
        let [start, now, then] =
            [phi.incoming_from(preheader)?, phi, next].map(|v| self.model.forms.reading(v, sign));
        let (claims, mut needs) = ([&now - &start, &start + gain * &k - &now], Vec::new());
        for goal in [&then - &start, start + gain * (k + 1) - then] {
            self.fuel = FUEL;
            needs.extend(self.prove(goal, next, latch, &claims)?);
        }
        let [low, high] = claims.map(|claim| Fact::given(claim, needs.clone()));
        let origin = Origin::Step { size: None, is_usual: self.is_usual };
        Some([low.because(Origin::Induction), high.because(origin)])
    }

    /// A guess at what a header phi of `l` gains in one iteration.
    fn gain(&mut self, l: &Loop, phi: Value) -> Option<Poly> {
        if let Some((_, variable)) = self.model.variable(phi) {
            let steps = self.model.forms.stepping(l, &variable, None);
            self.is_usual &= steps.constant().is_some();
            return steps.greatest.as_constant().filter(|&step| step > 0).map(Poly::from);
        }
        self.distance(l, phi, phi.incoming_from(l.ends()?.1)?)
    }

    /// A guess at how far `value` is beyond a header phi of `l`.
    fn distance(&mut self, l: &Loop, phi: Value, value: Value) -> Option<Poly> {
        let flow = self.model.context.flow;
        self.fuel = self.fuel.checked_sub(1)?;
        let own = flow.loop_of(value.block()?).filter(|&id| flow.encloses(l.id, Some(id)))?;
        if value == phi {
            return Some(0.into());
        } else if own != l.id {
            return self.through(l, phi, &flow[own], value);
        } else if value.is(Opcode::Add) {
            let amount = value.operand(1).as_int().filter(|&amount| amount > 0)?;
            return Some(self.distance(l, phi, value.operand(0))? + amount);
        }
        (value.is(Opcode::Phi) && value.parent() != l.header).then_some(())?;
        let fork = flow.immediate_dominator(value.parent())?.terminator().selector();
        let is_fixed = fork.is_some_and(|test| self.model.is_invariant_value(test, self.l.id));
        self.is_usual &= is_fixed || value.operand_count() == 1;
        value.operands().try_fold(Poly::from(0), |most, arm| {
            let distance = self.distance(l, phi, arm)?;
            Some(self.model.symbols_mut().max(distance, most))
        })
    }

    /// The same, for the next value of a header phi of `inner`, as it leaves that loop.
    fn through(&mut self, l: &Loop, phi: Value, inner: &Loop, value: Value) -> Option<Poly> {
        let (preheader, latch) = inner.ends().filter(|_| inner.parent == Some(l.id))?;
        let moved = inner.header.phis().find(|phi| phi.incoming_from(latch) == Some(value))?;
        let before = self.distance(l, phi, moved.incoming_from(preheader)?)?;
        self.model.summarise_inner(inner);
        let counts = self.model.exit_counts(inner.id);
        self.is_usual &= self.model.context.failures.ordinary_exits(inner).count() == 1;
        Some(before + self.gain(inner, moved)? * (&counts.first()?.count + 1))
    }

    /// Invariants under which `goal` is not negative at the end of `block`, where `witness` is not
    /// poison. If the goal reads a phi that the witness is made from, each entry is tried on its edge.
    fn prove(
        &mut self,
        goal: Poly,
        witness: Value,
        block: Block,
        given: &[Poly],
    ) -> Option<Vec<Poly>> {
        let (flow, id) = (self.model.context.flow, self.l.id);
        self.fuel = self.fuel.checked_sub(1)?;
        let varying = goal.atoms().filter(|&atom| self.model.varies_in(atom, id));
        let varying: Vec<_> =
            varying.filter_map(|a| Some((a, self.model.terms().leaf(a)?))).collect();
        let others = varying.iter().filter(|(_, leaf)| *leaf != Leaf::Iteration(id));
        let is_header = |b: Block| flow.loop_of(b).is_some_and(|id| flow[id].header == b);
        if let [&(atom, Leaf::Read(join, sign))] = others.collect::<Vec<_>>()[..]
            && join.is(Opcode::Phi)
            && !is_header(join.parent())
            && self.model.poison.cone(witness).contains(&join)
            && goal
                .atoms()
                .all(|a| self.model.terms().leaf(a).is_some() || !self.model.varies_in(a, id))
        {
            return join.incoming().try_fold(Vec::new(), |needs, (arm, from)| {
                let goal = goal.substitute(atom, &self.model.forms.reading(arm, sign));
                Some([needs, self.prove(goal, arm, from, given)?].concat())
            });
        }
        let (phi, reach) = (self.phi, Reach::Invariants(self.l.depth));
        let proof = self.model.before(block.terminator()).supposing(witness, |place| {
            let hypothesis = |claim: &Poly| Fact::plain(claim.clone()).because(Origin::Induction);
            if place.is_defined(phi) {
                place.assume(given.iter().map(hypothesis).collect());
            }
            place.solve(&goal, reach)
        });
        proof.ok()?.guard.sufficient_tests()
    }
}
