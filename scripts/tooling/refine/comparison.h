// Runs two versions of a function on one input, and says whether the second refines the first.
#pragma once

#include "machine.h"

#include <optional>

class Comparison {
public:
  /// `fuel` bounds one run of the original. With `trapsSeeMemory`, memory must match at a trap too,
  /// although LLVM itself does not promise that.
  Comparison(const Program &original, const Program &optimised, uint64_t fuel, bool trapsSeeMemory)
      : before(original), after(optimised), fuel(fuel), trapsSeeMemory(trapsSeeMemory) {}

  /// Returns a number that is equal for inputs that end alike and pass the same guards.
  uint64_t test(const Input &input);
  /// Whether testing is over: a difference was found, or the interpreter met its limits.
  bool settled() const { return !difference.empty() || !unsupported.empty(); }

  Machine before, after;
  /// Another optimised version. An input on which it differs from the original too is excused.
  std::optional<Machine> control;
  /// `excused` is the first difference that the control shows too.
  std::string difference, excused, unsupported;
  /// Inputs tried; those on which the original is defined; those on which it did not return.
  uint64_t tried = 0, compared = 0, failing = 0;
  /// Operations executed in all.
  uint64_t work = 0;

private:
  std::string differs(Machine &model, Machine &other) const;
  std::string runBeside(Machine &other, const Input &input, unsigned attempts);
  bool dependsOnArbitraryValues(const Input &input);

  uint64_t fuel;
  bool trapsSeeMemory;
};

/// How many combinations of integer arguments there are, poison included.
double countInputs(const Program &program);

/// Tries every value of every integer argument, and poison where it is allowed. Memory and the
/// overlap of pointers are sampled in further passes, until `work` operations have been executed.
void tryAllInputs(Comparison &comparison, uint64_t seed, uint64_t work);

/// Searches for an input that shows a difference, until `work` operations have been executed.
void searchInputs(Comparison &comparison, uint64_t seed, uint64_t work);
