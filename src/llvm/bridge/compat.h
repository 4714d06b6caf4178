// The differences between LLVM 22, 19 and 16 that the bridge has to know about.
#ifndef TIGHTLOOP_COMPAT_H
#define TIGHTLOOP_COMPAT_H

#include "llvm/Analysis/CaptureTracking.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/DataLayout.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Operator.h"
#include "llvm/Support/KnownBits.h"

#if LLVM_VERSION_MAJOR >= 19
#include "llvm/IR/EHPersonalities.h"
#include "llvm/TargetParser/Triple.h"
#else
#include "llvm/ADT/Triple.h"
#include "llvm/Analysis/EHPersonalities.h"
#endif

namespace tightloop::compat {
using namespace llvm;

#if LLVM_VERSION_MAJOR >= 22

inline bool mayBeCaptured(const Value *Object) {
  return PointerMayBeCaptured(Object, /*ReturnCaptures=*/true);
}

constexpr unsigned CompareUsingIntersectedAttrs = Instruction::CompareUsingIntersectedAttrs;

inline bool intersectAttributes(CallBase *Survivor, CallBase *Other) {
  return Survivor->tryIntersectAttributes(Other);
}

#else

inline bool mayBeCaptured(const Value *Object) {
  return PointerMayBeCaptured(Object, /*ReturnCaptures=*/true, /*StoreCaptures=*/true);
}

// Attributes cannot be intersected here, so only calls with equal ones are merged.
constexpr unsigned CompareUsingIntersectedAttrs = 0;

inline bool intersectAttributes(CallBase *Survivor, CallBase *Other) {
  return Survivor->getAttributes() == Other->getAttributes();
}

#endif

#if LLVM_VERSION_MAJOR >= 19

inline bool hasWrapFlags(Instruction *I) { return isa<OverflowingBinaryOperator, TruncInst>(I); }

inline bool isDisjoint(Instruction *I) {
  auto *Or = dyn_cast<PossiblyDisjointInst>(I);
  return Or && Or->isDisjoint();
}

inline bool isNonNegative(Instruction *I) { return isa<PossiblyNonNegInst>(I) && I->hasNonNeg(); }

inline void dropPoisonFlags(Instruction *I) { I->dropPoisonGeneratingAnnotations(); }

inline void dropUBPromises(Instruction *I) { I->dropUBImplyingAttrsAndMetadata(); }

inline constexpr Attribute::AttrKind ArgumentPromises[] = {Attribute::NonNull, Attribute::Alignment,
                                                           Attribute::Range, Attribute::NoFPClass};

inline bool isScalable(Type *T) { return T->isScalableTy(); }

inline uint64_t elementStride(gep_type_iterator Step, const DataLayout &DL) {
  return Step.getSequentialElementStride(DL);
}

#else

inline bool hasWrapFlags(Instruction *I) { return isa<OverflowingBinaryOperator>(I); }

inline bool isDisjoint(Instruction *) { return false; }

inline bool isNonNegative(Instruction *) { return false; }

inline void dropPoisonFlags(Instruction *I) { I->dropPoisonGeneratingFlagsAndMetadata(); }

inline void dropUBPromises(Instruction *I) { I->dropUndefImplyingAttrsAndUnknownMetadata(); }

inline constexpr Attribute::AttrKind ArgumentPromises[] = {Attribute::NonNull,
                                                           Attribute::Alignment};

// No sized array or structure holds a scalable vector here.
inline bool isScalable(Type *T) { return isa<ScalableVectorType>(T); }

inline uint64_t elementStride(gep_type_iterator Step, const DataLayout &DL) {
  return DL.getTypeAllocSize(Step.getIndexedType()).getFixedValue();
}

#endif

inline KnownBits knownBitsAt(Value *V, const DataLayout &DL, Instruction *At) {
#if LLVM_VERSION_MAJOR >= 22
  return computeKnownBits(V, DL, nullptr, At);
#else
  return computeKnownBits(V, DL, 0, nullptr, At);
#endif
}

/// Whether an attribute makes an argument poison if it does not hold.
inline bool hasArgumentPromise(CallBase *Call) {
  for (unsigned N = 0; N < Call->arg_size(); ++N)
    for (Attribute::AttrKind Kind : ArgumentPromises)
      if (Call->paramHasAttr(N, Kind))
        return true;
  return false;
}

} // namespace tightloop::compat

#endif
