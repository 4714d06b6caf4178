// Mutations of flags, metadata and attributes.
#include "mutator.h"

#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/MDBuilder.h>

using namespace llvm;

void Mutation::randomFlags(Value *value) {
  auto *instruction = dyn_cast<Instruction>(value);
  if (!instruction)
    return;
  if (isa<OverflowingBinaryOperator, TruncInst>(instruction)) {
    instruction->setHasNoSignedWrap(oneIn(2));
    instruction->setHasNoUnsignedWrap(oneIn(2));
  } else if (isa<PossiblyExactOperator>(instruction)) {
    instruction->setIsExact(oneIn(2));
  } else if (isa<ZExtInst>(instruction)) {
    instruction->setNonNeg(oneIn(2));
  } else if (auto *bits = dyn_cast<PossiblyDisjointInst>(instruction)) {
    bits->setIsDisjoint(oneIn(2));
  } else if (auto *test = dyn_cast<ICmpInst>(instruction)) {
    test->setSameSign(oneIn(2));
  } else if (auto *address = dyn_cast<GetElementPtrInst>(instruction)) {
    using Flags = GEPNoWrapFlags;
    address->setNoWrapFlags(std::array{Flags::none(), Flags::inBounds(), Flags::noUnsignedWrap(),
                                       Flags::noUnsignedSignedWrap(), Flags::all()}[below(5)]);
  } else if (auto *call = dyn_cast<IntrinsicInst>(instruction);
             call && is_contained({Intrinsic::abs, Intrinsic::ctlz, Intrinsic::cttz},
                                  call->getIntrinsicID())) {
    call->setArgOperand(1, ConstantInt::getBool(call->getContext(), oneIn(2)));
  }
}

bool Mutation::changeFlags() {
  for (Instruction &each : instructions(function))
    if (oneIn(loopOf(each) ? 6 : 3))
      randomFlags(&each);
  return true;
}

/// Most are narrow enough that the small numbers which the interpreter favours fall on both sides.
ConstantRange Mutation::randomRange(unsigned width) {
  APInt low = APInt(width, oneIn(3));
  APInt high = oneIn(4) ? APInt::getSignedMinValue(width) : APInt(width, 2 << below(4));
  return {low, high};
}

void Mutation::randomMetadata(LoadInst &load) {
  LLVMContext &context = load.getContext();
  auto present = [&] { return oneIn(2) ? MDNode::get(context, {}) : nullptr; };
  load.setMetadata(LLVMContext::MD_noundef, present());
  if (load.getType()->isPointerTy())
    load.setMetadata(LLVMContext::MD_nonnull, present());
  if (auto *type = dyn_cast<IntegerType>(load.getType()); type && type->getBitWidth() >= 8) {
    ConstantRange range = randomRange(type->getBitWidth());
    MDNode *ends = MDBuilder(context).createRange(range.getLower(), range.getUpper());
    load.setMetadata(LLVMContext::MD_range, oneIn(4) ? nullptr : ends);
  }
}

bool Mutation::changeMetadata() {
  auto *load = anyInstruction<LoadInst>([](auto &) { return true; });
  if (load)
    randomMetadata(*load);
  return load;
}

bool Mutation::changeAttributes() {
  LLVMContext &context = function.getContext();
  for (Argument &argument : function.args()) {
    if (oneIn(2))
      argument.removeAttr(Attribute::NoUndef);
    if (!oneIn(3))
      continue;
    Type *type = argument.getType();
    if (type->isIntegerTy() && type->getIntegerBitWidth() >= 8) {
      argument.removeAttr(Attribute::Range);
      if (oneIn(2))
        argument.addAttr(
            Attribute::get(context, Attribute::Range, randomRange(type->getIntegerBitWidth())));
    } else if (type->isPointerTy() && argument.hasNoAliasAttr()) {
      argument.removeAttr(Attribute::NoAlias);
    } else if (type->isPointerTy()) {
      argument.addAttr(oneIn(2) ? Attribute::get(context, Attribute::NoAlias)
                                : Attribute::getWithDereferenceableBytes(context, 64));
    }
  }
  return true;
}
