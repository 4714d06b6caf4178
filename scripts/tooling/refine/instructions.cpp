// Instructions that compute a value or access memory.
#include "translator.h"

#include <llvm/IR/ConstantRange.h>
#include <llvm/IR/GetElementPtrTypeIterator.h>
#include <llvm/IR/Operator.h>

using llvm::cast;
using llvm::dyn_cast;
using llvm::Instruction;
using llvm::isa;

static uint8_t flagsOf(const Instruction &instruction) {
  uint8_t flags = 0;
  if (isa<llvm::OverflowingBinaryOperator, llvm::TruncInst>(instruction))
    flags |= (instruction.hasNoSignedWrap() ? NoSignedWrap : 0) |
             (instruction.hasNoUnsignedWrap() ? NoUnsignedWrap : 0);
  if (isa<llvm::PossiblyExactOperator>(instruction) && instruction.isExact())
    flags |= Exact;
  if (auto *bits = dyn_cast<llvm::PossiblyDisjointInst>(&instruction); bits && bits->isDisjoint())
    flags |= Disjoint;
  if (auto *test = dyn_cast<llvm::ICmpInst>(&instruction); test && test->hasSameSign())
    flags |= SameSign;
  if (isa<llvm::ZExtInst>(instruction) && instruction.hasNonNeg())
    flags |= SameSign;
  return flags;
}

void Translator::instruction(const Instruction &instruction) {
  current = &instruction;
  try {
    if (isa<llvm::PHINode, llvm::FenceInst>(instruction))
      return;
    if (!instruction.isTerminator() || isa<llvm::InvokeInst>(instruction)) {
      // Blocks are visited after their dominators, and phis last, so no use has asked yet.
      Registers results = compute(instruction);
      known[&instruction] = results;
    }
    if (instruction.isTerminator())
      terminator(instruction);
  } catch (NotModelled) {
    emit(Code::Unsupported, 0, 0);
  }
}

Registers Translator::compute(const Instruction &instruction) {
  switch (instruction.getOpcode()) {
  case Instruction::Call:
  case Instruction::Invoke:
    return call(cast<llvm::CallBase>(instruction));
  case Instruction::Load:
  case Instruction::Store:
    return access(instruction);
  case Instruction::Alloca: {
    auto size = cast<llvm::AllocaInst>(instruction).getAllocationSize(layout);
    if (!size || size->isScalable())
      throw NotModelled();
    Register pointer = emit(Code::Allocate, 64, constant(size->getFixedValue(), 64));
    for (const llvm::User *user : instruction.users())
      if (auto *marker = dyn_cast<llvm::IntrinsicInst>(user))
        if (marker->getIntrinsicID() == llvm::Intrinsic::lifetime_start)
          emit(Code::EndLifetime, 64, pointer);
    return {pointer};
  }
  case Instruction::LandingPad:
    return freshFor(instruction.getType());
  case Instruction::BitCast:
    return bitcast(instruction);
  case Instruction::ExtractValue:
  case Instruction::InsertValue:
  case Instruction::ExtractElement:
  case Instruction::InsertElement:
  case Instruction::ShuffleVector:
    return rearrange(instruction);
  default:
    Registers results(elements(instruction.getType()).size());
    for (unsigned index = 0; index < results.size(); index++)
      results[index] = lane(instruction, index);
    return results;
  }
}

/// One element of a vector; a scalar stands for all of them.
Register Translator::laneOf(const llvm::Value *value, unsigned index) {
  Registers all = registersOf(value);
  return all[all.size() == 1 ? 0 : index];
}

Register Translator::lane(const Instruction &instruction, unsigned index) {
  static const std::map<unsigned, Code> Binary = {
      {Instruction::Add, Code::Add},   {Instruction::Sub, Code::Sub},
      {Instruction::Mul, Code::Mul},   {Instruction::UDiv, Code::UDiv},
      {Instruction::SDiv, Code::SDiv}, {Instruction::URem, Code::URem},
      {Instruction::SRem, Code::SRem}, {Instruction::Shl, Code::Shl},
      {Instruction::LShr, Code::LShr}, {Instruction::AShr, Code::AShr},
      {Instruction::And, Code::And},   {Instruction::Or, Code::Or},
      {Instruction::Xor, Code::Xor}};
  auto operand = [&](unsigned number) { return laneOf(instruction.getOperand(number), index); };
  unsigned from = elements(instruction.getOperand(0)->getType()).front().width;
  unsigned to = elements(instruction.getType())[index].width;
  uint8_t flags = flagsOf(instruction);
  if (auto found = Binary.find(instruction.getOpcode()); found != Binary.end())
    return emit(found->second, to, operand(0), operand(1), 0, flags);
  switch (instruction.getOpcode()) {
  case Instruction::ICmp:
    return compare(cast<llvm::ICmpInst>(instruction).getPredicate(), from, operand(0), operand(1),
                   flags);
  case Instruction::Trunc:
  case Instruction::PtrToInt:
  case Instruction::PtrToAddr:
    return convert(Code::Trunc, from, to, operand(0), flags);
  case Instruction::ZExt:
    return convert(Code::ZExt, from, to, operand(0), flags);
  case Instruction::SExt:
    return convert(Code::SExt, from, to, operand(0));
  case Instruction::IntToPtr:
    return convert(Code::ToPointer, from, to, operand(0));
  case Instruction::Freeze:
    return emit(Code::Freeze, to, operand(0), 0, 0,
                instruction.getMetadata("tightloop.unless_poison") ? TrueIfPoison : 0);
  case Instruction::Select:
    return emit(Code::Select, to, operand(0), operand(1), operand(2));
  case Instruction::GetElementPtr:
    return address(cast<llvm::GetElementPtrInst>(instruction), index);
  default:
    throw NotModelled();
  }
}

Register Translator::address(const llvm::GetElementPtrInst &gep, unsigned index) {
  uint8_t flags = (gep.isInBounds() ? InBounds : 0) |
                  (gep.hasNoUnsignedWrap() ? NoUnsignedWrap : 0) |
                  (gep.hasNoUnsignedSignedWrap() ? NoSignedWrap : 0);
  Register pointer = laneOf(gep.getPointerOperand(), index);
  for (auto step = llvm::gep_type_begin(gep); step != llvm::gep_type_end(gep); ++step) {
    if (llvm::StructType *record = step.getStructTypeOrNull()) {
      auto field = cast<llvm::Constant>(step.getOperand())->getUniqueInteger().getZExtValue();
      uint64_t bytes = layout.getStructLayout(record)->getElementOffset(field);
      pointer = emit(Code::Offset, 64, pointer, constant(bytes, 64), 0, flags, 1);
      continue;
    }
    unsigned width = step.getOperand()->getType()->getScalarSizeInBits();
    Register count = laneOf(step.getOperand(), index);
    if (width > 64)
      count = convert(Code::Trunc, width, 64, count, flags & (NoSignedWrap | NoUnsignedWrap));
    pointer = emit(Code::Offset, std::min(width, 64u), pointer, count, 0, flags,
                   step.getSequentialElementStride(layout));
  }
  return pointer;
}

/// Applies the metadata of a load or a call to its result.
Register Translator::annotated(Register value, const Instruction &instruction) {
  auto number = [](const llvm::MDNode *node, unsigned index) {
    return llvm::mdconst::extract<llvm::ConstantInt>(node->getOperand(index))->getValue();
  };
  if (auto *ends = instruction.getMetadata(llvm::LLVMContext::MD_range)) {
    llvm::SmallVector<llvm::ConstantRange> ranges;
    for (unsigned index = 0; index < ends->getNumOperands(); index += 2)
      ranges.emplace_back(number(ends, index), number(ends, index + 1));
    value = within(value, ranges);
  }
  if (instruction.hasMetadata(llvm::LLVMContext::MD_nonnull))
    value = emit(Code::PoisonUnless, 64, value, value);
  if (auto *alignment = instruction.getMetadata(llvm::LLVMContext::MD_align))
    value = aligned(value, number(alignment, 0).getZExtValue());
  if (instruction.hasMetadata(llvm::LLVMContext::MD_noundef))
    emit(Code::Defined, 0, value);
  return value;
}

Registers Translator::access(const Instruction &instruction) {
  auto *store = dyn_cast<llvm::StoreInst>(&instruction);
  llvm::Type *type = llvm::getLoadStoreType(&instruction);
  if (type->isVectorTy() && !layout.typeSizeEqualsStoreSize(type->getScalarType()))
    throw NotModelled();
  Register base = only(llvm::getLoadStorePointerOperand(&instruction));
  Registers values = store ? registersOf(store->getValueOperand()) : Registers();
  for (auto [index, element] : llvm::enumerate(elements(type))) {
    Register at =
        index ? emit(Code::Offset, 64, base, constant(element.offset, 64), 0, 0, 1) : base;
    uint64_t alignment = index ? 1 : llvm::getLoadStoreAlignment(&instruction).value();
    if (store) {
      emit(Code::Store, element.width, at, values[index], 0, 0, alignment);
      continue;
    }
    Register value = emit(Code::Load, element.width, at, 0, 0, element.pointer, alignment);
    if (element.width < 8)
      program.byteMask &= maskOf(element.width);
    values.push_back(annotated(value, instruction));
  }
  if (instruction.isVolatile())
    for (Register value : values)
      emit(Code::Observe, 0, value);
  return store ? Registers() : values;
}

/// Takes vectors and aggregates apart, or puts them together.
Registers Translator::rearrange(const Instruction &instruction) {
  Registers whole = registersOf(instruction.getOperand(0));
  Register poison = fresh({0, NoObject, true});
  Registers results;
  if (auto *shuffle = dyn_cast<llvm::ShuffleVectorInst>(&instruction)) {
    whole.append(registersOf(shuffle->getOperand(1)));
    for (int index : shuffle->getShuffleMask())
      results.push_back(index < 0 ? poison : whole[index]);
  } else if (isa<llvm::ExtractElementInst, llvm::InsertElementInst>(instruction)) {
    Register chosen = only(instruction.getOperand(instruction.getNumOperands() - 1));
    bool inserts = isa<llvm::InsertElementInst>(instruction);
    results = inserts ? whole : Registers{poison};
    for (unsigned index = 0; index < whole.size(); index++) {
      Register here = emit(Code::Equal, 64, chosen, constant(index, 64));
      Register &result = results[inserts ? index : 0];
      result = emit(Code::Select, 0, here, inserts ? only(instruction.getOperand(1)) : whole[index],
                    result);
    }
  } else {
    auto *insert = dyn_cast<llvm::InsertValueInst>(&instruction);
    llvm::Type *type = instruction.getOperand(0)->getType();
    size_t first = 0;
    for (unsigned field :
         insert ? insert->getIndices() : cast<llvm::ExtractValueInst>(instruction).getIndices()) {
      for (unsigned earlier = 0; earlier < field; earlier++)
        first += elements(llvm::ExtractValueInst::getIndexedType(type, earlier)).size();
      type = llvm::ExtractValueInst::getIndexedType(type, field);
    }
    if (insert)
      llvm::copy(registersOf(insert->getInsertedValueOperand()), whole.begin() + first);
    results = insert ? whole : Registers(llvm::ArrayRef(whole).slice(first, elements(type).size()));
  }
  // A phi's register changes in the next iteration, so the result needs registers of its own.
  Registers own = freshFor(instruction.getType());
  copy(own, results);
  return own;
}

Registers Translator::bitcast(const Instruction &instruction) {
  Registers parts = registersOf(instruction.getOperand(0));
  unsigned from = elements(instruction.getOperand(0)->getType()).front().width;
  unsigned to = elements(instruction.getType()).front().width;
  if (std::max(from, to) % std::min(from, to))
    throw NotModelled();
  Registers results;
  for (unsigned bit = 0; bit < from * parts.size(); bit += std::min(from, to)) {
    Register piece = parts[bit / from];
    if (from != to) {
      piece =
          convert(Code::Trunc, from, to, emit(Code::LShr, from, piece, constant(bit % from, 8)));
      piece = emit(Code::Shl, to, piece, constant(bit % to, 8));
    }
    if (bit % to)
      results.back() = emit(Code::Or, to, results.back(), piece);
    else
      results.push_back(emit(Code::Copy, 0, piece));
  }
  return results;
}
