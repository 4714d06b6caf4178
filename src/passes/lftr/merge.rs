//! Merging linear variables that are always equal, or a constant apart.

use crate::analysis::flow::Loop;
use crate::analysis::induction::Variable;
use crate::analysis::range::{Context, Model};
use crate::llvm::{Builder, OrderedMap};
use crate::rewrite::tidy;

pub fn run(context: Context, l: &Loop) {
    let mut model = Model::new(context, Some(l.id));
    // One start may be poison where another is not, and equal pointers may differ in provenance,
    // so starts have to be the same value, or both constants.
    let mut classes = OrderedMap::<_, Vec<Variable>>::default();
    for (_, variable) in l.header.phis().filter_map(|phi| model.variable(phi)).collect::<Vec<_>>() {
        let steps = model.stepping(l, &variable, None);
        let width = model.width(variable.phi).expect("a variable has a width");
        let step = steps.constant().map(|step| step.modulo(width));
        let is_defined = variable.amounts().all(|amount| amount.is_well_defined());
        if let Some(step) = step.filter(|_| is_defined) {
            let start = Some(variable.start).filter(|start| start.as_int().is_none());
            classes.entry((variable.phi.ty(), step, start)).or_default().push(variable);
        }
    }
    if l.header.insertion_point().is_none() {
        return;
    }
    for class in classes.values() {
        let (survivor, twins) = class.split_first().expect("a class has a member");
        for twin in twins {
            let message = "counter merged with another that moves in step with it";
            context.function.passed(l.site(), "VariablesMerged", message);
            let distance =
                twin.start.as_int().zip(survivor.start.as_int()).map_or(0, |(a, b)| a - b);
            weaken(survivor, twin, distance);
            let top = l.header.insertion_point().expect("checked above");
            let same = match distance {
                0 => survivor.phi,
                _ => Builder::before(top).add(survivor.phi, twin.phi.ty().constant(distance)),
            };
            twin.phi.replace(same);
            tidy::erase_unused([twin.next]);
            context.function.changed();
        }
    }
}

/// The survivor must not be poison where its twin was not.
fn weaken(survivor: &Variable, twin: &Variable, distance: i128) {
    let [a, b] = [survivor.next, twin.next];
    let alike = distance == 0
        && survivor.web.len() == 1
        && twin.web.len() == 1
        && a.is_same_operation(b)
        && a.operands().skip(1).eq(b.operands().skip(1));
    if !alike || !a.intersect_with(b, false) {
        survivor.web.keys().for_each(|state| state.drop_poison_flags());
    }
}
