// What the parts of the bridge share. The bridge gives Rust the parts of LLVM that the C API
// lacks. It holds no optimisation logic. src/llvm/ffi.rs declares every `tl_` function again.
#ifndef TIGHTLOOP_BRIDGE_H
#define TIGHTLOOP_BRIDGE_H

#include "compat.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/IR/Function.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PassManager.h"

namespace tightloop {

/// A borrowed Rust string.
struct Text {
  const char *Data;
  size_t Size;
  llvm::StringRef ref() const { return {Data, Size}; }
};

/// One run of one pass on one function.
struct Session {
  llvm::Function &F;
  llvm::FunctionAnalysisManager &FAM;
  /// A function without a body, and so without assumptions, once one has been needed.
  std::unique_ptr<llvm::Function> Empty = nullptr;

  template <class Analysis> typename Analysis::Result &get() { return FAM.getResult<Analysis>(F); }
  const llvm::DataLayout &layout() const { return F.getParent()->getDataLayout(); }

  /// LLVM never invalidates its list of assumptions, and does not see them copied or erased.
  void forgetAssumptions() {
    if (auto *Cache = FAM.getCachedResult<llvm::AssumptionAnalysis>(F))
      Cache->clear();
  }
};

/// Whether the function's exception handlers are funclets, in which a call needs a bundle.
inline bool usesFunclets(const llvm::Function &F) {
  return F.hasPersonalityFn() &&
         llvm::isScopedEHPersonality(llvm::classifyEHPersonality(F.getPersonalityFn()));
}

/// A function of the C library. A private one of the module's own gives up the name.
inline llvm::FunctionCallee library(llvm::Module &M, llvm::StringRef Name,
                                    llvm::FunctionType *Signature) {
  if (llvm::GlobalValue *Own = M.getNamedValue(Name); Own && Own->hasLocalLinkage())
    Own->setName(Name + ".own");
  return M.getOrInsertFunction(Name, Signature);
}

/// Frees the instructions that this thread has erased. Until then their handles stay valid.
void freeErased();

} // namespace tightloop

#endif
