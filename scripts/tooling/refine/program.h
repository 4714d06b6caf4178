// The register code that the interpreter runs: one function and all that it calls.
//
// Vectors and aggregates are spread over one register for each element. Programs do not recurse,
// so every register is allocated once, and constants are registers that nothing writes.
#pragma once

#include "memory.h"

#include <string>

using Register = uint32_t;

enum class Code : uint8_t {
  // out = f(a, b), poison if either is.
  Add,
  Sub,
  Mul,
  UDiv,
  SDiv,
  URem,
  SRem,
  Shl,
  LShr,
  AShr,
  And,
  Or,
  Xor,
  Equal,
  NotEqual,
  Below,
  BelowOrEqual,
  Less,
  LessOrEqual,
  Trunc,
  ZExt,
  SExt,
  ToPointer,
  LeadingZeros,
  TrailingZeros,
  CountOnes,
  Mix,
  // out = f(a, b, c), with rules of their own for poison.
  Copy,
  Select,
  Freeze,
  Overflowed,   // whether `a` is poison, given the same sum or product `b` without flags
  PoisonUnless, // `a` if `b` holds
  Offset,       // the pointer `a` moved by `b` elements of `number` bytes
  // Memory; `number` is the alignment.
  Allocate,
  Load,
  Store,
  Fill,
  Move,
  StartLifetime,
  EndLifetime,
  // Control; `b` and `c` are positions in the code.
  Jump,
  Branch,
  Call,
  Return,
  Resume,
  Assume,
  Defined,
  Unreachable,
  Unsupported,
  Audit,    // stops if the `b` bytes at `a` are the message of a failed audit
  Observe,  // adds `a` to the trace
  External, // a call out of the module, which may leave, or unwind to `c`
};

enum Flag : uint8_t {
  // On arithmetic and offsets.
  NoSignedWrap = 1,
  NoUnsignedWrap = 2,
  Exact = 4,
  Disjoint = 8,
  SameSign = 16,
  InBounds = 32,
  // On a load.
  IsPointer = 1,
  // On a freeze.
  TrueIfPoison = 1,
  // On a branch.
  IsGuard = 1,
  // On an external call.
  NeverReturns = 1,
  MayLeave = 2,
  MayUnwind = 4,
  SeesMemory = 8,
};

/// The unwind target of a plain call.
constexpr uint32_t ToCaller = ~0u;

struct Op {
  Code code;
  uint8_t flags = 0;
  /// The width of the operands, in bits.
  uint8_t width = 64;
  Register out = 0, a = 0, b = 0, c = 0;
  uint64_t number = 0;
  /// The bits of `width`; for a cast, those of the result.
  u128 mask = 0;
  bool operator==(const Op &) const = default;
};

/// An allocation: the addresses from `low` up to `high`.
struct Object {
  uint64_t low = 0, high = 0;
  bool constant = false;
  bool alive = true;
  /// Grows to hold whatever the program reaches through it.
  bool elastic = false;
  bool operator==(const Object &) const = default;
};

struct Parameter {
  Register slot;
  unsigned width;
  bool pointer, noalias, mayBePoison;
  uint64_t dereferenceable, alignment;
};

struct Program {
  std::vector<Op> code;
  std::vector<Value> registers;
  /// The registers that hold `undef`, with their widths.
  std::vector<std::pair<Register, unsigned>> undefined;
  std::vector<Parameter> parameters;
  std::vector<Register> results;
  /// Object number FirstObject + i is globals[i].
  std::vector<Object> globals;
  Image image;
  /// The bits of the narrowest integer that is loaded, if it is narrower than a byte.
  uint8_t byteMask = 0xff;
  /// The LLVM instruction that each operation came from, for `describe`.
  std::vector<const void *> origins;

  bool sameAs(const Program &other) const {
    return code == other.code && registers == other.registers && image == other.image;
  }
  std::string describe(uint32_t position) const;
};

/// Reads a module and translates each function defined there whose name starts with `prefix`.
/// Throws std::runtime_error if the file is not valid IR.
std::map<std::string, Program> readPrograms(const std::string &path, const std::string &prefix);
