//! Building recurrences.

use crate::analysis::flow::Loop;
use crate::analysis::induction::{Link, Variable};
use crate::llvm::{Builder, Map, Value};

/// Adds a header phi that starts as `start`, and goes on as what `next` makes of it in the latch.
pub fn carry(
    l: &Loop,
    start: Value,
    name: &str,
    next: impl FnOnce(&Builder, Value) -> Value,
) -> Value {
    let (preheader, latch) = l.ends().expect("the plan checked the loop's shape");
    let phi = Builder::phi(l.header, start.ty()).named(name);
    let next = next(&Builder::before(latch.terminator()), phi).named(&format!("{name}.next"));
    phi.add_incoming(start, preheader);
    latch.successors().filter(|&to| to == l.header).for_each(|_| phi.add_incoming(next, latch));
    phi
}

/// Adds a header phi that starts as `start` and gains `step` in each iteration.
pub fn stepped(l: &Loop, start: Value, step: Value, name: &str) -> Value {
    carry(l, start, name, |builder, phi| builder.advance(phi, step))
}

/// Adds a variable that changes wherever `variable` does, by the amount in `steps` for that state.
/// Returns its counterpart of each state.
pub fn mirror(
    l: &Loop,
    variable: &Variable,
    start: Value,
    steps: &Map<Value, Value>,
    name: &str,
) -> Map<Value, Value> {
    let phi = Builder::phi(l.header, start.ty()).named(name);
    let mut mirrors = Map::from_iter([(variable.phi, phi)]);
    for (&state, &link) in &variable.web {
        let mirrored = match link {
            Link::Add { from, .. } | Link::Offset { from } => {
                Builder::before(state).advance(mirrors[&from], steps[&state])
            }
            Link::Choice => {
                let [a, b] = [1, 2].map(|arm| mirrors[&state.operand(arm)]);
                Builder::before(state).select(state.operand(0), a, b)
            }
            Link::Join => {
                let join = Builder::phi(state.parent(), start.ty());
                state.incoming().for_each(|(value, from)| join.add_incoming(mirrors[&value], from));
                join
            }
        };
        mirrors.insert(state, mirrored.named(name));
    }
    for (_, from) in variable.phi.incoming() {
        phi.add_incoming(
            if Some(from) == l.preheader { start } else { mirrors[&variable.next] },
            from,
        );
    }
    mirrors
}
