// The run-time tests of an audited build. Each is a marker while passes work on the function, so
// that it adds no edge, and becomes a branch afterwards.
#include "bridge.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;
using namespace tightloop;

extern "C" {

/// The caller frees the result with LLVMDisposeMessage.
char *tl_demangled_name(Session *S) { return strdup(demangle(S->F.getName().str()).c_str()); }

Instruction *tl_audit_marker(Instruction *At, Value *Holds, Text Message) {
  IRBuilder<> Builder(At);
  Value *String = Builder.CreateGlobalString(Message.ref(), "tl.audit.message");
  return cast<Instruction>(
      Builder.CreateIntrinsic(Intrinsic::annotation, {Holds->getType(), String->getType()},
                              {Holds, String, String, Builder.getInt32(Message.Size)}));
}

/// Adds the branch for a marker. The marker stays, for the caller to erase.
void tl_audit_branch(CallInst *Marker) {
  Function &F = *Marker->getFunction();
  Module &M = *F.getParent();
  IRBuilder<> Builder(Marker);
  MDNode *Rare = MDBuilder(F.getContext()).createBranchWeights(1, 1 << 20);
  Value *Fails = Builder.CreateNot(Marker->getArgOperand(0));
  Builder.SetInsertPoint(SplitBlockAndInsertIfThen(Fails, Marker, /*Unreachable=*/true, Rare));
  if (DISubprogram *Scope = F.getSubprogram(); Scope && !Marker->getDebugLoc())
    Builder.SetCurrentDebugLocation(DILocation::get(F.getContext(), 0, 0, Scope));
  // A call in a funclet would need its bundle, and such targets have no `write`.
  if (usesFunclets(F)) {
    Builder.CreateIntrinsic(Intrinsic::trap, ArrayRef<Type *>(), ArrayRef<Value *>());
    return;
  }
  Type *Size = M.getDataLayout().getIntPtrType(F.getContext());
  Value *Message = Marker->getArgOperand(1);
  auto *Write = FunctionType::get(Size, {Builder.getInt32Ty(), Message->getType(), Size}, false);
  Value *Length = Builder.CreateZExtOrTrunc(Marker->getArgOperand(3), Size);
  Builder.CreateCall(library(M, "write", Write), {Builder.getInt32(2), Message, Length})
      ->setDoesNotThrow();
  Builder.CreateCall(library(M, "abort", FunctionType::get(Builder.getVoidTy(), false)))
      ->setDoesNotThrow();
}
}
