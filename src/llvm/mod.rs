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

mod block;
mod builder;
mod edit;
mod ffi;
mod function;
mod instruction;
mod names;
pub mod register;
mod remark;
mod ssa;
mod types;
mod value;

pub use block::Block;
pub use builder::Builder;
pub use function::{Function, Outcome, Tags};
pub use inkwell::values::InstructionOpcode as Opcode;
pub use instruction::{Branch, Flag, Order, Predicate, Sign, Trait};
pub use names::Names;
pub use remark::Site;
pub use ssa::SsaUpdater;
pub use types::Type;
pub use value::Value;

pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<K> = rustc_hash::FxHashSet<K>;
/// A map that iterates in the order of insertion.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A set that iterates in the order of insertion.
pub type OrderedSet<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;
