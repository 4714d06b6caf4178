// A pass plugin that deletes Rust's index and slice checks, as get_unchecked would. It is unsound,
// and serves only to build the baseline that shows what the checks cost.
#include "llvm/IR/Instructions.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Transforms/Utils/Local.h"
#if __has_include("llvm/Plugins/PassPlugin.h")
#include "llvm/Plugins/PassPlugin.h"
#else
#include "llvm/Passes/PassPlugin.h"
#endif

using namespace llvm;

namespace {
bool isFailure(Instruction &instruction) {
  auto *call = dyn_cast<CallBase>(&instruction);
  if (!call || !call->doesNotReturn() || !call->getCalledFunction())
    return false;
  StringRef name = call->getCalledFunction()->getName();
  return name.contains("panic_bounds_check") || name.contains("slice_index_fail") ||
         name.contains("len_mismatch_fail");
}

struct Unchecked : PassInfoMixin<Unchecked> {
  PreservedAnalyses run(Function &function, FunctionAnalysisManager &) {
    for (BasicBlock &block : function)
      if (auto found = find_if(block, isFailure); found != block.end())
        changeToUnreachable(&*found);
    return PreservedAnalyses::none();
  }
};
} // namespace

extern "C" PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "unchecked", "1", [](PassBuilder &builder) {
            builder.registerPipelineStartEPCallback(
                [](ModulePassManager &passes, OptimizationLevel) {
                  passes.addPass(createModuleToFunctionPassAdaptor(Unchecked()));
                });
          }};
}
