// An interpreter that follows LLVM's rules for poison, provenance and undefined behaviour.
#pragma once

#include "program.h"

struct Input {
  /// For a pointer, its distance from the start of its region.
  std::vector<uint64_t> arguments;
  /// One bit for each argument that is poison.
  uint64_t poison = 0;
  Contents contents;
  /// The external call that does not return, counted from 1; none if 0.
  unsigned leavingCall = 0;
};

enum class End { Returned, Unwound, Left, Undefined, AuditFailed, OutOfFuel, Unsupported };

class Machine {
public:
  explicit Machine(const Program &program)
      : program(program), registers(program.registers), taken(program.code.size()) {}

  /// Whether frozen poison is one number for each `freeze`, one for all, or another each time.
  /// Merging and copying freezes turns the first into the others.
  enum class Choice { ForEach, ForAll, EachTime } choice = Choice::ForEach;

  /// Runs the program. `arbitrary` decides the values of `undef` and of frozen poison.
  ///
  /// Without `model`, each pointer argument's object grows to hold what the run reaches. With it,
  /// they are just as large as that run left them, so a speculated access is out of bounds.
  End run(const Input &input, uint64_t fuel, uint64_t arbitrary, const Machine *model = nullptr);

  const Program &program;
  Memory memory;
  /// External calls with their arguments, volatile accesses, and at last the results.
  std::vector<Value> trace;
  End end = End::Returned;
  uint64_t steps = 0;
  /// Whether the call at which the run left may read memory.
  bool memorySeen = true;
  /// What was undefined, and where.
  const char *fault = "";
  uint32_t position = 0;
  /// What a failed audit wrote.
  std::string message;
  /// Whether the run froze poison, so that another run might go differently.
  bool frozePoison = false;
  /// One bit for each side of each guard that this run took, modulo 32 guards.
  uint64_t guardSides = 0;

  std::vector<Value> registers;
  /// For each branch, over all runs: bit 1 if it was ever true, bit 0 if ever false.
  std::vector<uint8_t> taken;
  /// How many bits of `taken` are set.
  unsigned coverage = 0;

private:
  int64_t frozen(uint32_t position) const;
  End execute(uint32_t start);
  End call(const Op &op);
  End external(const Op &op);
  bool auditFails(Value text, Value length);
  bool access(const Op &op);
  bool reach(Value pointer, uint64_t size, uint64_t alignment, bool writes);
  bool holds(Value pointer, uint64_t size);
  Value offset(const Op &op, Value pointer, Value index);
  bool refuse(const char *why) {
    fault = why;
    return false;
  }

  std::vector<Object> objects;
  std::vector<uint32_t> stackObjects;
  uint32_t firstArgument = 0;
  uint64_t stackTop = 0, fuel = 0, arbitrary = 0;
  /// Decides what external calls return.
  uint64_t outsideSeed = 0;
  unsigned callsUntilLeaving = 0;
  bool isOriginal = true;
};
