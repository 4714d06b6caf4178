//! Merging linear variables that are always equal, or a constant apart.

use crate::analysis::flow::Loop;
use crate::analysis::induction::Variable;
use crate::analysis::range::{Context, Model};
use crate::llvm::{Builder, Function, OrderedMap};
use crate::rewrite::audit::Replacement;
use crate::rewrite::tidy;

/// The sets of variables that move in step.
pub fn plan(context: Context, l: &Loop) -> Vec<Vec<Variable>> {
    let mut model = Model::new(context, Some(l.id));
    // One start may be poison where another is not, and equal pointers may differ in provenance,
    // so starts have to be the same value, or both constants.
    let mut classes = OrderedMap::<_, Vec<Variable>>::default();
    for (_, variable) in l.header.phis().filter_map(|phi| model.variable(phi)).collect::<Vec<_>>() {
        if let Some(step) = model.plain_step(l, &variable) {
            let start = Some(variable.start).filter(|start| start.as_int().is_none());
            classes.entry((variable.phi.ty(), step, start)).or_default().push(variable);
        }
    }
    classes.into_values().filter(|_| l.header.insertion_point().is_some()).collect()
}

pub fn apply(function: &mut Function, l: &Loop, class: &[Variable]) {
    let (survivor, others) = class.split_first().expect("a class has a member");
    for other in others {
        let message = "counter merged with another that moves in step with it";
        function.passed(l.site(), "VariablesMerged", message);
        let distance = other.start.as_int().zip(survivor.start.as_int()).map_or(0, |(a, b)| a - b);
        let replacement = Replacement::prepare(function, [other.phi].into_iter());
        weaken(survivor, other, distance);
        let top = l.header.insertion_point().expect("the plan checked it");
        let same = match distance {
            0 => survivor.phi,
            _ => Builder::before(top).add(survivor.phi, other.phi.ty().constant(distance)),
        };
        replacement.apply(function, &[(other.phi, same)], "two counters move in step");
        if !other.phi.has_users() {
            other.phi.erase();
        }
        tidy::erase_unused([other.next]);
        function.changed();
    }
}

/// The survivor must not be poison where the other was not.
fn weaken(survivor: &Variable, other: &Variable, distance: i128) {
    let [a, b] = [survivor.next, other.next];
    let alike = distance == 0
        && survivor.web.len() == 1
        && other.web.len() == 1
        && a.is_same_operation(b)
        && a.operands().skip(1).eq(b.operands().skip(1));
    if !alike || !a.intersect_with(b, false) {
        survivor.web.keys().for_each(|state| state.drop_poison_flags());
    }
}
