// Runs two versions of a function on one input, and says whether the second refines the first.
#pragma once

#include "machine.h"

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
  std::string difference, unsupported;
  /// Inputs tried; those on which the original is defined; those on which it did not return.
  uint64_t tried = 0, compared = 0, failing = 0;
  /// Operations executed in all.
  uint64_t work = 0;

private:
  std::string differs(Machine &model, Machine &other) const;
  bool dependsOnArbitraryValues(const Input &input);

  uint64_t fuel;
  bool trapsSeeMemory;
};

/// Tries every value of every integer argument.
void tryAllInputs(Comparison &comparison);

/// Searches for an input that shows a difference, until `work` operations have been executed.
void searchInputs(Comparison &comparison, uint64_t seed, uint64_t work);
