//! Promoting memory to a register: one load before the loop, and one store at each exit.
//!
//! Every access that may touch the location has to be a plain one of the same address and type. The
//! stores at the exits are harmless if the loop was certain to store anyway. A stack slot that
//! nothing else can see is written back only if the loop did store: it may be dead, or hold another
//! type.

use super::memory::LoopMemory;
use super::refusal::Refusal;
use crate::analysis::effects;
use crate::llvm::{Block, Opcode, Set, Tags, Trait, Value};
use crate::rewrite::promote::{Promotion, WriteBack};

/// The most locations, and the most instructions touching memory, that are looked at in one loop.
const MOST_PLACES: usize = 32;
const MOST_ACCESSES: usize = 500;

/// Returns whether it split the loop's exits.
pub fn run(memory: &LoopMemory, preheader: Block) -> bool {
    let &LoopMemory { function, flow, l, .. } = memory;
    let mut all: Vec<Value> =
        l.instructions().filter(|inst| inst.may(&[Trait::Reads, Trait::Writes])).collect();
    let is_fixed = |inst: Value| {
        effects::is_plain_access(inst)
            && inst.access().is_some_and(|(p, ty)| !flow.defines(l.id, p) && !ty.is_token_like())
    };
    let stores: Vec<Value> =
        all.iter().copied().filter(|&i| i.is(Opcode::Store) && is_fixed(i)).collect();
    let (exits, mut seen) = (Vec::from_iter(l.exit_blocks()), Set::default());
    let mut has_split = false;
    for store in stores.into_iter().filter(|store| store.block().is_some()).take(MOST_PLACES) {
        if seen.contains(&store) {
            continue;
        }
        let (_, ty) = store.access().expect("a store");
        // An access of no bytes aliases nothing, not even itself.
        let same = |&other: &Value| {
            is_fixed(other)
                && other.access().is_some_and(|a| a.1 == ty)
                && (other == store || function.must_alias(other, store))
        };
        let (accesses, others): (Vec<Value>, Vec<Value>) =
            all.iter().partition(|other| same(other));
        seen.extend(accesses.iter().copied());
        match plan(memory, &accesses, &others, preheader) {
            Ok((write_back, sure)) => {
                let (pointer, alignment) = (sure.access().expect("an access").0, sure.alignment());
                function.passed(
                    l.site_of(store),
                    "Promoted",
                    "kept in a register, and stored once after the loop",
                );
                Promotion { accesses: &accesses, pointer, alignment, preheader, exits: &exits }
                    .apply(write_back);
                function.changed();
                if matches!(write_back, WriteBack::IfStored) {
                    function.flow_changed();
                    has_split = true;
                }
                all = others;
            }
            Err(refusal) => refusal.report(function, l.site_of(store)),
        }
    }
    has_split
}

/// How to write the location back, and an access whose pointer and alignment hold before the loop.
/// Those of one that may not run need not.
fn plan(
    memory: &LoopMemory,
    accesses: &[Value],
    others: &[Value],
    preheader: Block,
) -> Result<(WriteBack, Value), Refusal> {
    let &LoopMemory { function, flow, l, .. } = memory;
    if others.len() + accesses.len() > MOST_ACCESSES {
        return Err(Refusal::TooManyAccesses);
    }
    let certain = effects::certain_to_run(flow, l);
    let store = accesses.iter().copied().find(|a| a.is(Opcode::Store) && certain.contains(a));
    // The tags of a store that may not run say nothing about what is at the location.
    let scopes = store.is_some() && !memory.declares_scopes;
    let tags = Tags { types: store.is_some(), scopes, ..Tags::ALL };
    let touches = |&other: &Value| {
        accesses.iter().any(|&access| {
            // A store may change the type of what it overwrites, so types let none pass another.
            let types = tags.types && !other.may(&[Trait::Writes]);
            let found = function.interference(other, access, Tags { types, ..tags });
            found.reads || found.writes
        })
    };
    if others.iter().any(touches) {
        return Err(Refusal::MayAlias);
    }
    memory.check_ordering(accesses[0])?;
    if flow.nest(l).any(|l| l.asks_for_vectors()) && store.is_none() {
        return Err(Refusal::StoreNotCertain);
    }

    let is_private =
        accesses[0].access().is_some_and(|(pointer, _)| pointer.is_private_stack_slot());
    if !is_private && l.instructions().any(effects::may_stop)
        || function.is_sanitized() && store.is_none()
    {
        return Err(Refusal::MayLeaveUnseen);
    }
    // A coroutine's frame may be gone once it has suspended.
    let can_take = |exit: Block| exit.insertion_point().is_some();
    if l.exits.is_empty()
        || !flow.has_own_exits(l)
        || !l.exit_blocks().into_iter().all(can_take)
        || function.has_attribute("presplitcoroutine")
    {
        return Err(Refusal::NoPlaceToWriteBack);
    }
    let readable = |load: &&Value| {
        load.is(Opcode::Load) && effects::may_speculate(function, **load, preheader.terminator())
    };
    let (write_back, sure) = match (store, accesses.iter().find(readable)) {
        (Some(store), _) => (WriteBack::Like(store), store),
        (None, Some(load)) if is_private => (WriteBack::IfStored, *load),
        _ => return Err(Refusal::StoreNotCertain),
    };
    // They were gathered by one pointer, which says nothing of the others if it is poison.
    let is_same = |&access: &Value| access == sure || function.must_alias(access, sure);
    accesses.iter().all(is_same).then_some((write_back, sure)).ok_or(Refusal::MayAlias)
}
