// Registers for values, constants and globals, and the operations that fill them.
#include "translator.h"

#include <llvm/IR/ConstantRange.h>
#include <llvm/Support/xxhash.h>

using llvm::dyn_cast;
using llvm::isa;

static u128 bitsOf(const llvm::APInt &number) {
  llvm::APInt wide = number.zext(128);
  return u128(wide.getRawData()[1]) << 64 | wide.getRawData()[0];
}

llvm::SmallVector<Translator::Element, 2> Translator::elements(llvm::Type *type,
                                                               uint64_t offset) const {
  llvm::SmallVector<Element, 2> found;
  if (type->isPointerTy() || type->isIntegerTy() || type->isFloatingPointTy()) {
    unsigned width = layout.getTypeSizeInBits(type);
    if (width > 128 || (type->isPointerTy() && width != 64))
      throw NotModelled();
    found.push_back({width, type->isPointerTy(), offset});
  } else if (auto *record = dyn_cast<llvm::StructType>(type)) {
    for (unsigned index = 0; index < record->getNumElements(); index++)
      found.append(elements(record->getElementType(index),
                            offset + layout.getStructLayout(record)->getElementOffset(index)));
  } else if (isa<llvm::ArrayType, llvm::FixedVectorType>(type)) {
    auto *vector = dyn_cast<llvm::FixedVectorType>(type);
    llvm::Type *item = type->getContainedType(0);
    uint64_t count = vector ? vector->getNumElements() : type->getArrayNumElements();
    for (uint64_t index = 0; index < count; index++)
      found.append(elements(item, offset + index * layout.getTypeAllocSize(item)));
  } else if (!type->isVoidTy()) {
    throw NotModelled();
  }
  return found;
}

Register Translator::fresh(Value initial) {
  program.registers.push_back(initial);
  return program.registers.size() - 1;
}

Registers Translator::freshFor(llvm::Type *type) {
  Registers made(elements(type).size());
  for (Register &slot : made)
    slot = fresh();
  return made;
}

Registers Translator::registersOf(const llvm::Value *value) {
  if (auto found = known.find(value); found != known.end())
    return found->second;
  Registers made = freshFor(value->getType());
  if (auto *constant = dyn_cast<llvm::Constant>(value)) {
    std::vector<Value> values;
    flatten(constant, values);
    auto parts = elements(value->getType());
    for (size_t index = 0; index < made.size(); index++) {
      program.registers[made[index]] = values[index];
      if (isa<llvm::UndefValue>(value) && !isa<llvm::PoisonValue>(value))
        program.undefined.push_back({made[index], parts[index].width});
    }
  }
  return known[value] = made;
}

void Translator::flatten(const llvm::Constant *constant, std::vector<Value> &into) {
  llvm::Type *type = constant->getType();
  if (type->isAggregateType() || type->isVectorTy()) {
    if (isa<llvm::ConstantExpr>(constant))
      throw NotModelled();
    for (unsigned index = 0; auto *item = constant->getAggregateElement(index); index++)
      flatten(item, into);
  } else if (isa<llvm::UndefValue, llvm::ConstantPointerNull>(constant)) {
    into.push_back({0, NoObject, isa<llvm::PoisonValue>(constant)});
  } else if (auto *integer = dyn_cast<llvm::ConstantInt>(constant)) {
    into.push_back({bitsOf(integer->getValue())});
  } else if (auto *real = dyn_cast<llvm::ConstantFP>(constant)) {
    into.push_back({bitsOf(real->getValue().bitcastToAPInt())});
  } else if (auto *cast = dyn_cast<llvm::ConstantExpr>(constant);
             cast && cast->getOpcode() == llvm::Instruction::IntToPtr) {
    flatten(cast->getOperand(0), into);
    into.back().object = AnyObject;
  } else if (type->isPointerTy()) {
    llvm::APInt distance(64, 0);
    auto *base = constant->stripAndAccumulateConstantOffsets(layout, distance, true);
    if (!isa<llvm::GlobalVariable, llvm::Function>(base))
      throw NotModelled();
    auto *global = dyn_cast<llvm::GlobalVariable>(base);
    Value pointer = global ? addressOf(*global) : Value{PrivateGlobals, AnyObject};
    pointer.bits = uint64_t(pointer.bits + distance.getZExtValue());
    into.push_back(pointer);
  } else {
    throw NotModelled();
  }
}

/// A global's address depends on its name alone, so that two versions of a module agree on it.
Value Translator::addressOf(const llvm::GlobalVariable &global) {
  if (auto found = addresses.find(&global); found != addresses.end())
    return found->second;
  uint64_t name = global.hasName() ? llvm::xxh3_64bits(global.getName()) : addresses.size() + 1;
  uint64_t address =
      (global.hasLocalLinkage() ? PrivateGlobals : ExportedGlobals) + (name % (1ull << 36) << 20);
  Value pointer{address, uint32_t(FirstObject + program.globals.size())};
  addresses[&global] = pointer;
  program.globals.push_back(
      {address, address + layout.getTypeAllocSize(global.getValueType()), global.isConstant()});
  if (!global.hasInitializer())
    return pointer;
  std::vector<Value> values;
  flatten(global.getInitializer(), values);
  for (auto [element, value] : llvm::zip(elements(global.getValueType(), address), values))
    for (unsigned byte = 0; byte * 8 < element.width; byte++) {
      uint64_t at = element.offset + byte, start = at - at % PageSize;
      Page &page = program.image.try_emplace(start, Page{start}).first->second;
      page.bytes[at - start] = uint8_t(value.bits >> 8 * byte);
      page.objects[at - start] = value.object;
    }
  return pointer;
}

Register Translator::emit(Code code, unsigned width, Register a, Register b, Register c,
                          uint8_t flags, uint64_t number) {
  if (width > 128)
    throw NotModelled();
  program.code.push_back({code, flags, uint8_t(width), fresh(), a, b, c, number, maskOf(width)});
  program.origins.push_back(current);
  return program.code.back().out;
}

Register Translator::convert(Code code, unsigned from, unsigned to, Register a, uint8_t flags) {
  Register out = emit(code, from, a, 0, 0, flags);
  program.code.back().mask = maskOf(to);
  return out;
}

void Translator::copy(const Registers &to, const Registers &from) {
  for (auto [out, in] : llvm::zip_equal(to, from)) {
    program.code.push_back({Code::Copy, 0, 0, out, in});
    program.origins.push_back(current);
  }
}

Register Translator::compare(llvm::CmpInst::Predicate predicate, unsigned width, Register a,
                             Register b, uint8_t flags) {
  switch (predicate) {
  case llvm::CmpInst::ICMP_EQ:
    return emit(Code::Equal, width, a, b, 0, flags);
  case llvm::CmpInst::ICMP_NE:
    return emit(Code::NotEqual, width, a, b, 0, flags);
  case llvm::CmpInst::ICMP_ULT:
    return emit(Code::Below, width, a, b, 0, flags);
  case llvm::CmpInst::ICMP_ULE:
    return emit(Code::BelowOrEqual, width, a, b, 0, flags);
  case llvm::CmpInst::ICMP_SLT:
    return emit(Code::Less, width, a, b, 0, flags);
  case llvm::CmpInst::ICMP_SLE:
    return emit(Code::LessOrEqual, width, a, b, 0, flags);
  default:
    return compare(llvm::CmpInst::getSwappedPredicate(predicate), width, b, a, flags);
  }
}

/// `value`, or poison if it lies in none of the ranges.
Register Translator::within(Register value, llvm::ArrayRef<llvm::ConstantRange> ranges) {
  unsigned width = ranges.front().getBitWidth();
  std::optional<Register> inAny;
  for (const llvm::ConstantRange &range : ranges) {
    Register above = emit(Code::Sub, width, value, constant(bitsOf(range.getLower()), width));
    Register size = constant(bitsOf(range.getUpper() - range.getLower()), width);
    Register inside = emit(Code::Below, width, above, size);
    inAny = inAny ? emit(Code::Or, 1, *inAny, inside) : inside;
  }
  return emit(Code::PoisonUnless, width, value, *inAny);
}

/// `pointer`, or poison if it is misaligned.
Register Translator::aligned(Register pointer, uint64_t alignment) {
  Register rest = emit(Code::And, 64, pointer, constant(alignment - 1, 64));
  return emit(Code::PoisonUnless, 64, pointer, emit(Code::Equal, 64, rest, constant(0, 64)));
}
