//! tightloop: loop optimisations for LLVM that run checked code at unchecked speed.
//!
//! Imports run one way: `pipeline` -> `passes` -> `rewrite` -> `analysis` -> `llvm` -> `arith`.
//! docs/architecture.md is the map.

mod analysis;
mod arith;
mod llvm;
mod options;
mod passes;
mod pipeline;
mod rewrite;
mod tables;

/// The entry point that opt, clang, rustc and lld look for.
#[allow(unsafe_code)]
#[unsafe(export_name = "llvmGetPassPluginInfo")]
extern "C" fn plugin_info() -> llvm::register::LibraryInfo {
    llvm::register::library_info(pipeline::plugin)
}
