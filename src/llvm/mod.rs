//! Safe handles over LLVM: inkwell and its C API bindings, and a C++ bridge for the rest.
//!
//! [`Value`], [`Block`] and [`Type`] are copyable handles that accept any IR, which inkwell's value
//! enums do not. A handle is good for one run of one pass. Erasing an instruction only detaches
//! it, and it is freed after the pass, so its handle neither dangles nor gets reused. The few
//! utilities that do free blocks take `&mut Function`: read the function afresh after them.
//!
//! Handles compare and hash by address and have no order. Never iterate over a hash table that is
//! keyed by them: use [`OrderedMap`].

#![allow(unsafe_code)]

mod audit;
mod block;
mod builder;
mod counts;
mod edit;
mod ffi;
mod function;
mod instruction;
mod names;
pub mod register;
mod remark;
mod ssa;
mod target;
mod types;
mod value;

pub use crate::arith::Sign;
pub use crate::tables::{Map, OrderedMap, OrderedSet, Set};
pub use block::Block;
pub use builder::Builder;
pub use counts::Row;
pub use function::{Function, Outcome, Tags};
pub use inkwell::values::InstructionOpcode as Opcode;
pub use instruction::{Branch, Flag, Order, Predicate, Trait};
pub use names::Names;
pub use remark::Site;
pub use ssa::SsaUpdater;
pub use types::Type;
pub use value::Value;
