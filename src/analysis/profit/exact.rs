//! Whether a guard is *exact*: false only if a check will fail. The original loop then runs at most
//! once, and is not worth unrolling or vectorizing. A wrong answer costs only speed or size.

use crate::analysis::conditions::{CheckedArithmetic, Condition};
use crate::analysis::flow::Loop;
use crate::analysis::range::{Leaf, Model};
use crate::arith::Poly;
use crate::llvm::{Block, Predicate};

/// Whether `block` runs in every iteration of every loop around it, up to `scope`, and each of those
/// runs to its count.
pub fn runs_throughout(model: &mut Model, scope: &Loop, mut block: Block) -> bool {
    let flow = model.context.flow;
    flow.outwards(flow.loop_of(block)).take_while(|&id| id >= scope.id).all(|id| {
        let runs = flow.runs_every_iteration(id, std::mem::replace(&mut block, flow[id].header));
        runs && model.context.failures.ordinary_exits(&flow[id]).count() == 1
            && model.exit_counts(id).iter().any(|exit| exit.decides)
    })
}

/// Whether a part of a check is linear in the iterations, so that a guard tests it at the very
/// values that it will meet.
pub fn is_tight(model: &mut Model, scope: &Loop, part: Condition) -> bool {
    if model.is_invariant_value(part.value, scope.id) {
        return true;
    }
    let checked = CheckedArithmetic::behind(part.value, 1);
    let mut place = model.at_result(part.value);
    let (sides, sign) = match (checked, part.inequality(), part.comparison()) {
        (Some(checked), ..) => (checked.operands, Some(checked.sign)),
        (_, Some(test), _) => ([test.lesser, test.greater], Some(test.sign)),
        (.., Some((Predicate::NotEqual, a, b))) => ([a, b], None),
        _ => return false,
    };
    let sides = sides.map(|side| {
        let poly = place.describe(side, sign);
        place.unwrap(&poly, scope.id)
    });
    sides.iter().all(|(poly, wraps)| {
        let is_fixed = |atom| !model.varies_in(atom, scope.id);
        let counts = |atom| matches!(model.terms().leaf(atom), Some(Leaf::Iteration(_)));
        let start = poly.filter(|monomial, _| monomial.atoms().all(is_fixed));
        let moving = poly - &start;
        let is_steady = |most| moving.terms().all(|(m, c)| m.degree() == 1 && c.abs() <= most);
        // A sum may wrap on purpose, to add a negative number. A lone start is an index itself.
        let is_lone = start.as_atom().is_some() && is_steady(i128::MAX) || start == Poly::from(0);
        let wraps_only_to_fail =
            checked.is_some() || is_lone && wraps.len() <= 2 || wraps.is_empty();
        // A longer step may pass over the value that it must not meet.
        poly.atoms().all(|atom| is_fixed(atom) || counts(atom))
            && wraps_only_to_fail
            && (sign.is_some() || is_steady(1))
    })
}
