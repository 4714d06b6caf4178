// Properties of single instructions and types, and edits to single instructions.
#include "bridge.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/ModuleSlotTracker.h"
#include "llvm/IR/Operator.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;
using namespace tightloop;

static thread_local std::vector<Instruction *> Erased;

void tightloop::freeErased() {
  for (Instruction *I : Erased)
    I->deleteValue();
  Erased.clear();
}

/// Packs booleans into bits, the first into bit 0.
static unsigned pack(std::initializer_list<bool> Bits) {
  unsigned Word = 0, Next = 0;
  for (bool Bit : Bits)
    Word |= unsigned(Bit) << Next++;
  return Word;
}

/// Only an intrinsic that works on plain numbers is known to give the same on every thread.
static bool dependsOnThread(CallBase *Call) {
  if (!Call || !Call->getParent() || !Call->getFunction()->isPresplitCoroutine())
    return false;
  Function *Callee = Call->getCalledFunction();
  return !Callee || !Callee->isIntrinsic() || Callee->isTargetIntrinsic() ||
         Call->getType()->isPointerTy();
}

static bool mayBeInFunclet(CallBase *Call) {
  return Call->getParent() && usesFunclets(*Call->getFunction());
}

extern "C" {

/// LLVM takes a `noundef` result at its word, which holds only of a call that runs.
bool tl_may_make_poison(Instruction *I) {
  if (!isa<CallBase>(I))
    return canCreateUndefOrPoison(cast<Operator>(I));
  Instruction *Copy = I->clone();
  compat::dropUBPromises(Copy);
  bool May = compat::hasArgumentPromise(cast<CallBase>(Copy)) ||
             canCreateUndefOrPoison(cast<Operator>(Copy));
  Copy->deleteValue();
  return May;
}

/// In the order of `Trait` in instruction.rs.
unsigned tl_traits(Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  return pack({I->mayReadFromMemory(),
               I->mayWriteToMemory(),
               I->mayThrow(),
               !I->willReturn(),
               I->isVolatile(),
               I->isAtomic(),
               Call && Call->isConvergent(),
               Call && Call->cannotDuplicate(),
               Call && Call->cannotMerge(),
               Call && Call->isInlineAsm(),
               Call && Call->hasOperandBundles(),
               I->isEHPad(),
               I->isTerminator(),
               Call && Call->onlyAccessesInaccessibleMemory(),
               Call && !Call->hasFnAttr(Attribute::NoSync),
               Call && Call->hasFnAttr(Attribute::ReturnsTwice),
               Call && Call->returnDoesNotAlias(),
               Call && Call->isStrictFP(),
               dependsOnThread(Call),
               Call && mayBeInFunclet(Call),
               I->hasMetadataOtherThanDebugLoc() && I->getMetadata("tightloop.audit"),
               I->hasMetadataOtherThanDebugLoc() && I->getMetadata("tightloop.guard")});
}

/// In the order of `Flag` in instruction.rs.
unsigned tl_flags(Instruction *I) {
  bool Wraps = compat::hasWrapFlags(I);
  auto *GEP = dyn_cast<GetElementPtrInst>(I);
  bool Float = isa<FPMathOperator>(I);
  return pack({Wraps && I->hasNoSignedWrap(), Wraps && I->hasNoUnsignedWrap(),
               isa<PossiblyExactOperator>(I) && I->isExact(), compat::isDisjoint(I),
               compat::isNonNegative(I), GEP && GEP->isInBounds(), Float && I->hasAllowReassoc(),
               Float && I->hasAllowReciprocal(), Float && I->hasNoSignedZeros(),
               Float && I->hasNoNaNs(), Float && I->hasNoInfs()});
}

void tl_set_no_wrap(Instruction *I, bool Signed) {
  if (isa<OverflowingBinaryOperator>(I))
    Signed ? I->setHasNoSignedWrap() : I->setHasNoUnsignedWrap();
}

void tl_copy_flags(Instruction *To, Instruction *From) { To->copyIRFlags(From); }

void tl_drop_poison_flags(Instruction *I) { compat::dropPoisonFlags(I); }

void tl_drop_ub_promises(Instruction *I) { compat::dropUBPromises(I); }

/// The C API has 32 bits for an alignment, and the largest is 2^32.
uint64_t tl_alignment(Instruction *Access) { return getLoadStoreAlignment(Access).value(); }

void tl_set_alignment(Instruction *Access, uint64_t Bytes) {
  if (auto *Load = dyn_cast<LoadInst>(Access))
    Load->setAlignment(Align(Bytes));
  else
    cast<StoreInst>(Access)->setAlignment(Align(Bytes));
}

bool tl_is_same_operation(Instruction *A, Instruction *B) {
  return A->isSameOperationAs(B, Instruction::CompareIgnoringAlignment |
                                     compat::CompareUsingIntersectedAttrs);
}

bool tl_intersect(Instruction *Survivor, Instruction *Other, bool Moves) {
  auto *Call = dyn_cast<CallBase>(Survivor);
  auto *OtherCall = dyn_cast<CallBase>(Other);
  if (Call && OtherCall && !compat::intersectAttributes(Call, OtherCall))
    return false;
  Survivor->andIRFlags(Other);
  // LLVM drops the metadata that it does not know.
  StringRef Ours = "tightloop.unless_poison";
  MDNode *Kept =
      isa<FreezeInst>(Other) && Other->getMetadata(Ours) ? Survivor->getMetadata(Ours) : nullptr;
  combineMetadataForCSE(Survivor, Other, Moves);
  if (Kept)
    Survivor->setMetadata(Ours, Kept);
  return true;
}

const char *tl_intrinsic_name(unsigned ID, size_t *Size) {
  StringRef Name = Intrinsic::getBaseName(ID);
  *Size = Name.size();
  return Name.data();
}

bool tl_is_debug_marker(Instruction *I) { return isa<DbgInfoIntrinsic>(I); }

bool tl_is_unneeded(Session *S, Instruction *I) {
  return wouldInstructionBeTriviallyDead(I, &S->get<TargetLibraryAnalysis>());
}

Value *tl_fold_constant(Session *S, Instruction *I) {
  return ConstantFoldInstruction(I, S->layout(), &S->get<TargetLibraryAnalysis>());
}

bool tl_comes_before(Instruction *A, Instruction *B) { return A->comesBefore(B); }

void tl_move_before(Instruction *I, Instruction *At) {
  if (I->getParent())
    I->moveBefore(*At->getParent(), At->getIterator());
  else
    I->insertInto(At->getParent(), At->getIterator());
}

void tl_move_to_front(Instruction *I) { I->moveBefore(*I->getParent(), I->getParent()->begin()); }

void tl_forget_line(Instruction *I) { I->dropLocation(); }

void tl_copy_line(Instruction *To, Instruction *From) { To->setDebugLoc(From->getDebugLoc()); }

void tl_erase(Instruction *I) {
  salvageDebugInfo(*I);
  if (!I->getType()->isVoidTy())
    I->replaceAllUsesWith(I->getType()->isTokenTy()
                              ? cast<Constant>(ConstantTokenNone::get(I->getContext()))
                              : PoisonValue::get(I->getType()));
  I->removeFromParent();
  I->dropAllReferences();
  Erased.push_back(I);
}

void tl_remove_incoming(PHINode *Phi, unsigned Index) { Phi->removeIncomingValue(Index, false); }

void tl_set_incoming_block(PHINode *Phi, unsigned Index, BasicBlock *B) {
  Phi->setIncomingBlock(Index, B);
}

/// What index `N` of a GEP adds: `Bytes` itself for a field (1), `Bytes` times the index for an
/// element (2), or something that depends on the vector length (0).
unsigned tl_gep_index(Session *S, GetElementPtrInst *GEP, unsigned N, uint64_t *Bytes) {
  auto Step = gep_type_begin(GEP);
  std::advance(Step, N);
  if (compat::isScalable(GEP->getSourceElementType()))
    return 0;
  if (StructType *Struct = Step.getStructTypeOrNull()) {
    unsigned Field = cast<Constant>(Step.getOperand())->getUniqueInteger().getZExtValue();
    *Bytes = S->layout().getStructLayout(Struct)->getElementOffset(Field);
    return 1;
  }
  *Bytes = compat::elementStride(Step, S->layout());
  return 2;
}

/// The width of a pointer that is nothing but an address, and 0 for any other.
unsigned tl_address_width(Session *S, Type *Pointer) {
  const DataLayout &DL = S->layout();
  unsigned Width = DL.getPointerTypeSizeInBits(Pointer);
  bool Plain = !DL.isNonIntegralPointerType(Pointer) && DL.getIndexTypeSizeInBits(Pointer) == Width;
  return Plain ? Width : 0;
}

/// 0 where the size is not a constant.
uint64_t tl_store_size(Session *S, Type *T) {
  if (!T->isSized())
    return 0;
  TypeSize Size = S->layout().getTypeStoreSize(T);
  return Size.isScalable() ? 0 : Size.getFixedValue();
}

bool tl_small_constant(Value *V, int64_t *Out) {
  auto *C = dyn_cast<ConstantInt>(V);
  if (!C || !V->getType()->isIntegerTy() || !C->getValue().isSignedIntN(64))
    return false;
  *Out = C->getSExtValue();
  return true;
}

ModuleSlotTracker *tl_names_new(Session *S) {
  auto *Names = new ModuleSlotTracker(S->F.getParent(), false);
  Names->incorporateFunction(S->F);
  return Names;
}

void tl_names_free(ModuleSlotTracker *Names) { delete Names; }

/// The caller frees the result with LLVMDisposeMessage.
char *tl_names_print(ModuleSlotTracker *Names, Value *V) {
  std::string Name;
  raw_string_ostream Stream(Name);
  V->printAsOperand(Stream, false, *Names);
  return strdup(Stream.str().c_str());
}
}
