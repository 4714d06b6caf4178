//! Whether a stack slot is live. The bytes of a dead one may belong to another variable.

use super::flow::Flow;
use crate::llvm::{Block, Opcode, Set, Value};

/// The most blocks that are searched for the start of a slot's life.
const MOST_BLOCKS: usize = 256;

/// Whether a lifetime marker starts a life, if `inst` is one.
fn starts(inst: Value) -> Option<bool> {
    Some(inst.intrinsic()?.strip_prefix("lifetime.")? == "start")
}

/// Whether the slot that `pointer` points into is live at the end of `block`, on every path.
pub fn is_live(flow: &Flow, pointer: Value, block: Block) -> bool {
    let Some(slot) = pointer.stack_slot() else { return false };
    let users = slot.users();
    let is_marked = |value: &Value| value.users().into_iter().any(|user| starts(user).is_some());
    if users.iter().filter(|user| user.is(Opcode::GetElementPtr)).any(is_marked) {
        return false;
    }
    let markers: Set<Value> = users.into_iter().filter(|&user| starts(user).is_some()).collect();
    let (mut work, mut seen) = (vec![block], Set::from_iter([block]));
    while let Some(block) = work.pop().filter(|_| !markers.is_empty()) {
        match block.instructions().filter(|inst| markers.contains(inst)).last().and_then(starts) {
            Some(true) => {}
            None if block != slot.parent() && seen.len() < MOST_BLOCKS => {
                work.extend(flow.predecessors(block).iter().filter(|&&from| seen.insert(from)));
            }
            _ => return false,
        }
    }
    true
}
