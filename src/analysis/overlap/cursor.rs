//! Cursors in memory, as in `out->bytes[out->used++]`: locations that a loop only adds constants to.

use crate::analysis::flow::Loop;
use crate::analysis::range::Context;
use crate::llvm::{Opcode, Value};

/// The most additions and joins between a load of a cursor and its store.
const LONGEST_SUM: u32 = 4;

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
    /// iteration, and to write what that iteration loaded from there, plus constants.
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
            rise.step = rise.step.max(beyond(context, l, &found, access.operand(0), LONGEST_SUM)?);
            rise.ahead = if is_ahead { rise.step } else { rise.ahead };
            rise.is_usual &= flow.runs_every_iteration(l.id, access.parent());
        }
        Some(rise)
    }
}

/// The most that `value` is beyond the cursor at the start of the iteration. It is not below that.
fn beyond(
    context: Context,
    l: &Loop,
    found: &[(Value, i128)],
    value: Value,
    room: u32,
) -> Option<i128> {
    if let Some(&(_, most)) = found.iter().find(|(load, _)| *load == value) {
        return Some(most);
    }
    let (room, block) = (room.checked_sub(1)?, value.block()?);
    (context.flow.loop_of(block) == Some(l.id)).then_some(())?;
    let of = |source| beyond(context, l, found, source, room);
    let amount = match value.opcode()? {
        Opcode::Phi if block != l.header && value.operand_count() <= 4 => {
            return value.operands().try_fold(0, |most, entry| Some(of(entry)?.max(most)));
        }
        Opcode::Add => value.operand(1).as_int()?,
        _ => context.function.gep_offset(value).filter(|(_, indices)| indices.is_empty())?.0,
    };
    (0..1 << 16).contains(&amount).then_some(of(value.operand(0))? + amount)
}
