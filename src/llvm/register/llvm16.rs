//! Registration on LLVM 16, through the llvm-plugin crate.
//!
//! The crate does not give out the host's analysis manager. So each stage is one pass to it, and
//! the bridge runs the stage with analyses that it builds afresh for each function.

use crate::llvm::ffi::Text;
use llvm_plugin::inkwell::values::{AsValueRef, FunctionValue};
use llvm_plugin::{
    FunctionAnalysisManager, LlvmFunctionPass, OptimizationLevel, PassBuilder, PipelineParsing,
    PreservedAnalyses,
};
use std::ffi::c_void;
use std::ptr::NonNull;

/// Owns an `Enclosed` of register.cpp.
#[repr(transparent)]
struct Enclosed(NonNull<c_void>);

unsafe extern "C" {
    fn tl_enclose_named(pass_builder: *mut c_void, name: Text) -> Option<Enclosed>;
    fn tl_enclose_vectorizer_start(pass_builder: *mut c_void) -> Enclosed;
    fn tl_enclosed_run(stage: NonNull<c_void>, function: *mut c_void) -> bool;
    fn tl_enclosed_free(stage: NonNull<c_void>);
}

impl LlvmFunctionPass for Enclosed {
    fn run_pass(
        &self,
        function: &mut FunctionValue,
        _: &FunctionAnalysisManager,
    ) -> PreservedAnalyses {
        let changed = unsafe { tl_enclosed_run(self.0, function.as_value_ref().cast()) };
        if changed { PreservedAnalyses::None } else { PreservedAnalyses::All }
    }
}

impl Drop for Enclosed {
    fn drop(&mut self) {
        unsafe { tl_enclosed_free(self.0) }
    }
}

/// # Safety
///
/// `host` is LLVM's `PassBuilder`. It owns the callbacks, and so is alive whenever they run.
pub unsafe fn register(host: *mut c_void) {
    let mut builder = unsafe { PassBuilder::from_raw(host) };
    builder.add_function_pipeline_parsing_callback(move |name, passes| {
        let Some(stage) = (unsafe { tl_enclose_named(host, name.into()) }) else {
            return PipelineParsing::NotParsed;
        };
        passes.add_pass(stage);
        PipelineParsing::Parsed
    });
    builder.add_vectorizer_start_ep_callback(move |passes, level| {
        if !matches!(level, OptimizationLevel::O0) {
            passes.add_pass(unsafe { tl_enclose_vectorizer_start(host) });
        }
    });
}

/// A pipeline of LLVM's passes, without the options that came after LLVM 16.
pub fn respell(pipeline: &str) -> String {
    pipeline.replace("<no-verify-fixpoint>", "")
}
