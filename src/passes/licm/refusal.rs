//! Why something stays in its loop.

use crate::llvm::{Function, Site};

/// The name of a variant is the name of its remark.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Refusal {
    NoPreheader,
    NestTooDeep,
    MayTrap,
    MayBeOverwritten,
    Synchronises,
    TooManyAccesses,
    MayAlias,
    StoreNotCertain,
    MayLeaveUnseen,
    NoPlaceToWriteBack,
    OverlapTestTooDear,
}

impl Refusal {
    pub fn report(self, function: &Function, site: Site) {
        use Refusal::*;
        let message = match self {
            NoPreheader => {
                "nothing hoisted: the loop cannot be given a single entry; avoid computed \
                 gotos into it"
            }
            NestTooDeep => {
                "nothing hoisted: the loop has too many levels inside it; move some into a function"
            }
            MayTrap => {
                "not hoisted: it may trap, and the loop may not reach it; \
                 move it before the loop's first exit or call, or before the loop"
            }
            MayBeOverwritten => {
                "not hoisted: a store or call in the loop may change what it reads; \
                 copy the value to a local variable, or mark the pointers restrict"
            }
            Synchronises => {
                "not moved: the loop has a volatile or atomic access, or a call that may \
                 synchronise; \
                 copy the value to a local variable"
            }
            TooManyAccesses => {
                "not moved: the loop touches memory in too many places to check; split it"
            }
            MayAlias => {
                "not kept in a register: another access in the loop may touch the same memory; \
                 use a local variable, or mark the pointers restrict"
            }
            StoreNotCertain => {
                "not kept in a register: the loop may not store to it, so it may be \
                 read-only or shared; \
                 use a local variable"
            }
            MayLeaveUnseen => {
                "not kept in a register: a call in the loop may throw or never return, and \
                 leave it stale; \
                 use a local variable"
            }
            NoPlaceToWriteBack => {
                "not kept in a register: an exit of the loop cannot take the store; use a \
                 local variable"
            }
            OverlapTestTooDear => {
                "not hoisted behind an overlap test: the test would cost more than it saves; \
                 copy the value to a local variable"
            }
        };
        function.missed(site, &format!("{self:?}"), message);
    }
}
