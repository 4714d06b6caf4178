//! Cursors in memory, as in `out->bytes[out->used++]`: locations that a loop only adds constants to.

use crate::analysis::flow::Loop;
use crate::analysis::range::Context;
use crate::llvm::{Opcode, Value};

/// How far a cursor may rise.
pub struct Rise {
    /// In one iteration.
    pub step: i128,
    /// In one iteration, before the load in question.
    pub ahead: i128,
    /// Whether every iteration makes every store.
    pub is_usual: bool,
}

impl Rise {
    /// Looks at the location that `first` and `load` read. `memory` is all that touches memory in the
    /// loop, in the order of its blocks. Each store to the location has to run at most once in an
    /// iteration, and to write what that iteration loaded from there, plus a constant.
    pub fn of(
        context: Context,
        l: &Loop,
        memory: &[Value],
        load: Value,
        first: Value,
    ) -> Option<Rise> {
        let Context { function, flow, .. } = context;
        let is_here = |access: Value| {
            flow.defines(l.id, access)
                && access.access().is_some_and(|(_, ty)| ty == load.ty())
                && function.must_alias(access, first)
        };
        if !load.is(Opcode::Load) || !first.is(Opcode::Load) || l.irreducible {
            return None;
        }
        let (mut rise, mut is_ahead) = (Rise { step: 0, ahead: 0, is_usual: true }, true);
        // What each load may find, beyond the value at the start of the iteration.
        let mut found: Vec<(Value, i128)> = Vec::new();
        for &access in memory.iter().filter(|&&access| is_here(access)) {
            (flow.loop_of(access.parent()) == Some(l.id)).then_some(())?;
            is_ahead &= access != load;
            if access.is(Opcode::Load) {
                found.push((access, rise.step));
                continue;
            }
            let sum = access.operand(0);
            let amount = match sum.opcode()? {
                Opcode::Add => sum.operand(1).as_int(),
                _ => function
                    .gep_offset(sum)
                    .filter(|(_, indices)| indices.is_empty())
                    .map(|(bytes, _)| bytes),
            };
            let amount = amount.filter(|amount| (0..1 << 16).contains(amount))?;
            let &(_, before) = found.iter().find(|(source, _)| *source == sum.operand(0))?;
            rise.step = rise.step.max(before + amount);
            rise.ahead = if is_ahead { rise.step } else { rise.ahead };
            rise.is_usual &= flow.runs_every_iteration(l.id, access.parent());
        }
        Some(rise)
    }
}
