// Integer operations at any width up to 128 bits, with the flags that make them poison.
#pragma once

#include "program.h"

#include <bit>

inline i128 toSigned(u128 bits, u128 mask) {
  u128 sign = (mask >> 1) + 1;
  return i128((bits ^ sign) - sign);
}

/// Add, subtract or multiply: `exact` is one of the compiler's overflow built-ins.
template <class Exactly> Value wrapping(const Op &op, u128 a, u128 b, Exactly exact) {
  u128 result;
  bool wrapsUnsigned = exact(a, b, &result) || result > op.mask;
  bool poison = op.flags & NoUnsignedWrap && wrapsUnsigned;
  if (op.flags & NoSignedWrap) {
    i128 whole;
    poison |= exact(toSigned(a, op.mask), toSigned(b, op.mask), &whole) ||
              whole != toSigned(result & op.mask, op.mask);
  }
  return {result & op.mask, NoObject, poison};
}

inline bool divisionIsDefined(const Op &op, const Value &a, const Value &b) {
  bool isSigned = op.code == Code::SDiv || op.code == Code::SRem;
  bool mayBeLeast = a.poison || a.bits == (op.mask >> 1) + 1;
  return !b.poison && b.bits && !(isSigned && b.bits == op.mask && mayBeLeast);
}

inline Value divide(const Op &op, u128 a, u128 b) {
  bool isSigned = op.code == Code::SDiv || op.code == Code::SRem;
  u128 quotient = isSigned ? u128(toSigned(a, op.mask) / toSigned(b, op.mask)) : a / b;
  u128 remainder = (a - quotient * b) & op.mask;
  if (op.code == Code::URem || op.code == Code::SRem)
    return {remainder};
  return {quotient & op.mask, NoObject, op.flags & Exact && remainder};
}

inline Value shift(const Op &op, u128 a, u128 b) {
  if (b >= op.width)
    return {0, NoObject, true};
  unsigned by = unsigned(b);
  if (op.code == Code::Shl) {
    u128 result = a << by & op.mask;
    return {
        result, NoObject,
        (op.flags & NoUnsignedWrap && result >> by != a) ||
            (op.flags & NoSignedWrap && toSigned(result, op.mask) >> by != toSigned(a, op.mask))};
  }
  u128 result = op.code == Code::LShr ? a >> by : u128(toSigned(a, op.mask) >> by) & op.mask;
  return {result, NoObject, op.flags & Exact && a & maskOf(by)};
}

inline Value compared(const Op &op, u128 a, u128 b, bool holds) {
  return {holds, NoObject, op.flags & SameSign && (a ^ b) > op.mask >> 1};
}

inline Value truncate(const Op &op, u128 a) {
  u128 result = a & op.mask;
  return {
      result, NoObject,
      (op.flags & NoUnsignedWrap && result != a) ||
          (op.flags & NoSignedWrap && toSigned(result, op.mask) != toSigned(a, maskOf(op.width)))};
}

inline unsigned countOnes(u128 a) {
  return std::popcount(uint64_t(a)) + std::popcount(uint64_t(a >> 64));
}

inline unsigned bitLength(u128 a) {
  return a >> 64 ? 64 + std::bit_width(uint64_t(a >> 64)) : std::bit_width(uint64_t(a));
}

/// Evaluates one of the operations from Add to Mix on operands that are not poison.
[[gnu::always_inline]] inline Value evaluate(const Op &op, u128 a, u128 b) {
  switch (op.code) {
  case Code::Add:
    return wrapping(op, a, b,
                    [](auto x, auto y, auto r) { return __builtin_add_overflow(x, y, r); });
  case Code::Sub:
    return wrapping(op, a, b,
                    [](auto x, auto y, auto r) { return __builtin_sub_overflow(x, y, r); });
  case Code::Mul:
    return wrapping(op, a, b,
                    [](auto x, auto y, auto r) { return __builtin_mul_overflow(x, y, r); });
  case Code::UDiv:
  case Code::SDiv:
  case Code::URem:
  case Code::SRem:
    return divide(op, a, b);
  case Code::Shl:
  case Code::LShr:
  case Code::AShr:
    return shift(op, a, b);
  case Code::And:
    return {a & b};
  case Code::Or:
    return {a | b, NoObject, op.flags & Disjoint && a & b};
  case Code::Xor:
    return {a ^ b};
  case Code::Equal:
    return compared(op, a, b, a == b);
  case Code::NotEqual:
    return compared(op, a, b, a != b);
  case Code::Below:
    return compared(op, a, b, a < b);
  case Code::BelowOrEqual:
    return compared(op, a, b, a <= b);
  case Code::Less:
    return compared(op, a, b, toSigned(a, op.mask) < toSigned(b, op.mask));
  case Code::LessOrEqual:
    return compared(op, a, b, toSigned(a, op.mask) <= toSigned(b, op.mask));
  case Code::Trunc:
    return truncate(op, a);
  case Code::ZExt:
    return {a, NoObject, op.flags & SameSign && a >> (op.width - 1)};
  case Code::SExt:
    return {u128(toSigned(a, maskOf(op.width))) & op.mask};
  case Code::ToPointer:
    return {uint64_t(a), AnyObject};
  // The second operand says whether zero gives poison.
  case Code::LeadingZeros:
    return {op.width - bitLength(a), NoObject, b && !a};
  case Code::TrailingZeros:
    return {countOnes(~a & (a - 1) & op.mask), NoObject, b && !a};
  case Code::CountOnes:
    return {countOnes(a)};
  case Code::Mix:
    return {mix(uint64_t(a), uint64_t(b)) & op.mask};
  default:
    __builtin_unreachable();
  }
}
