//! Peeling: running a loop's first iterations in copies of its body.

use super::clone::CloneMap;
use crate::analysis::flow::Loop;

/// Peels a loop in LCSSA form that has both its `ends` and may be cloned. The copies keep every
/// test and every exit. The loop is left without a preheader, and without exits of its own.
pub fn peel(l: &Loop, iterations: usize) {
    let (mut from, latch) = l.ends().expect("the plan checked the loop's shape");
    let mut copied_phis = Vec::new();
    for _ in 0..iterations {
        let copy = CloneMap::of(l, l.header, ".peeled");
        let (header, end) = (copy.block(l.header), copy.block(latch));
        end.terminator().replace_successor(header, l.header);
        end.terminator().copy_metadata("llvm.loop", None);
        from.terminator().replace_successor(l.header, header);
        for phi in l.header.phis() {
            let copied = copy.value(phi);
            phi.set_incoming(from, copied.incoming_from(end).expect("an entry"), end);
            copied.remove_incoming(end);
            copied_phis.push(copied);
        }
        from = end;
    }
    copied_phis.into_iter().for_each(|phi| phi.replace(phi.operand(0)));
}
