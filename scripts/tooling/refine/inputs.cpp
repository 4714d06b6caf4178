// Chooses inputs: all of them, or those near the boundaries where a guard or a check changes sides.
#include "comparison.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

/// Pointer arguments start this far apart, so that they overlap only when moved on purpose.
constexpr int64_t PointerSpacing = 1 << 16;

/// How many values an argument takes. The one past those of its type stands for poison.
static double countValues(const Parameter &parameter) {
  return parameter.pointer ? 1 : std::ldexp(1, parameter.width) + parameter.mayBePoison;
}

double countInputs(const Program &program) {
  double count = 1;
  for (const Parameter &parameter : program.parameters)
    count *= countValues(parameter);
  return count;
}

/// Gives an input random memory. Now and then a pointer is close to the others, or poison.
static void surround(Input &input, const std::vector<Parameter> &parameters, uint64_t random) {
  input.contents = {random, unsigned(random >> 8) % 2, (random >> 16) % 8 ? 0u : 2u};
  for (size_t index = 0; index < parameters.size(); index++) {
    uint64_t own = mix(random, index) >> 8;
    if (!parameters[index].pointer)
      continue;
    input.arguments[index] = (random >> 24) % 4 ? index * PointerSpacing : own % 6;
    input.poison |= uint64_t(parameters[index].mayBePoison && (own >> 8) % 16 == 0) << index;
  }
}

void tryAllInputs(Comparison &comparison, uint64_t seed, uint64_t work) {
  const auto &parameters = comparison.before.program.parameters;
  double count = countInputs(comparison.before.program);
  if (count >= 1 << 25)
    throw std::runtime_error("a function has more than 24 bits of arguments: too many to try all");
  bool pointers = std::ranges::any_of(parameters, &Parameter::pointer);
  Input input{std::vector<uint64_t>(parameters.size())};
  for (uint64_t number = 0;
       (number < count || (pointers && (number < 2 * count || comparison.work < work))) &&
       !comparison.settled();
       number++) {
    uint64_t rest = number;
    input.poison = 0;
    for (size_t index = 0; index < parameters.size(); index++) {
      uint64_t values = uint64_t(countValues(parameters[index]));
      input.arguments[index] = parameters[index].pointer ? index * PointerSpacing : rest % values;
      input.poison |= uint64_t(values > 1 && values % 2 && rest % values == values - 1) << index;
      rest /= values;
    }
    // The first pass keeps the pointers apart and valid, so that it leaves no argument untested.
    if (number >= count)
      surround(input, parameters, mix(seed, number));
    else
      input.contents.seed = mix(seed, number);
    comparison.test(input);
  }
}

namespace {

class Search {
public:
  Search(Comparison &comparison, uint64_t seed)
      : comparison(comparison), parameters(comparison.before.program.parameters), state(seed),
        loadsPointers(std::ranges::any_of(comparison.before.program.code, [](const Op &op) {
          return op.code == Code::Load && op.flags & IsPointer;
        })) {}

  void step() {
    if (kept.empty() || oneIn(5)) {
      test(freshInput());
      return;
    }
    // Later inputs reached what earlier ones did not, so they are drawn more often.
    auto [parent, parentKind] = kept[std::max(below(kept.size()), below(kept.size()))];
    Input child = parent;
    size_t index = below(parameters.size());
    switch (below(10)) {
    case 0:
    case 1:
      slide(child, index);
      break;
    case 2:
    case 4:
      changeSurroundings(child, index);
      break;
    case 3:
      change(child, below(parameters.size()));
      change(child, index);
      break;
    default:
      change(child, index);
      if (uint64_t kind = test(child); kind != parentKind && kind != uint64_t(End::OutOfFuel))
        bisect(parent, parentKind, index, child.arguments[index]);
      return;
    }
    test(child);
  }

private:
  uint64_t random() { return mix(state += 0x9e3779b97f4a7c15, 0x2545f4914f6cdd1d); }
  uint64_t below(uint64_t limit) { return u128(random()) * limit >> 64; }
  bool oneIn(uint64_t count) { return below(count) == 0; }
  int64_t around(int64_t reach) { return int64_t(below(2 * reach + 1)) - reach; }

  /// Zero, or the point where a signed or unsigned type no wider than the argument wraps.
  uint64_t typeEnd(size_t index) {
    unsigned width = std::min(parameters[index].width, 64u);
    if (oneIn(3))
      width = std::min(width, 8u << below(3));
    return (uint64_t(1) << (width - 1)) * below(3);
  }

  uint64_t anyInteger(size_t index) {
    switch (below(16)) {
    case 0:
      return random();
    case 1:
      return random() >> below(64);
    case 2:
    case 3:
      return typeEnd(index) + around(3);
    case 4:
      return -below(9);
    case 5:
    case 6:
    case 7:
      return below(128);
    case 8:
      return maskOf(parameters[index].width - 1) >> below(3);
    case 9:
    case 10:
    case 11:
      return below(24);
    default:
      return below(5);
    }
  }

  Contents anyContents(unsigned poisonedOneIn) {
    unsigned unit = (1u << below(5)) / 2;
    unsigned pointers = loadsPointers && !oneIn(4) ? 5 + below(4) : 0;
    return {random(), unit, oneIn(poisonedOneIn) ? 1u << below(4) : 0, pointers};
  }

  Input freshInput() {
    Input input;
    for (size_t index = 0; index < parameters.size(); index++)
      input.arguments.push_back(parameters[index].pointer ? index * PointerSpacing
                                                          : anyInteger(index));
    input.contents = anyContents(12);
    return input;
  }

  void change(Input &input, size_t index) {
    uint64_t &argument = input.arguments[index];
    size_t other = below(parameters.size());
    if (parameters[index].pointer) {
      while (!parameters[other].pointer)
        other = below(parameters.size());
      argument =
          input.arguments[other] + around(oneIn(2) ? 2 : 12) * (oneIn(4) ? 1 << below(3) : 8);
    } else if (oneIn(4)) {
      argument += around(2);
    } else if (oneIn(4) && !parameters[other].pointer) {
      argument = input.arguments[other] + around(2);
    } else {
      argument = anyInteger(index);
    }
  }

  /// Moves one argument to the end of a type and others with it, so that a short loop runs there.
  void slide(Input &input, size_t index) {
    uint64_t distance = typeEnd(index) + around(3) - input.arguments[index];
    for (size_t other = 0; other < parameters.size(); other++)
      if (!parameters[other].pointer && (other == index || oneIn(2)))
        input.arguments[other] += distance;
  }

  void changeSurroundings(Input &input, size_t index) {
    if (parameters[index].mayBePoison && !oneIn(3))
      input.poison ^= uint64_t(1) << index;
    else if (oneIn(2))
      input.leavingCall = below(5);
    else
      input.contents = anyContents(2);
  }

  /// Closes in on the value of one argument at which the input stops being of `kind`.
  void bisect(Input input, uint64_t kind, size_t index, uint64_t far) {
    unsigned spare = 64 - std::min(parameters[index].width, 64u);
    uint64_t near = input.arguments[index];
    for (int tries = oneIn(8) ? 70 : 12; tries && !comparison.settled(); tries--) {
      int64_t gap = int64_t((far - near) << spare) >> spare;
      if (gap >= -1 && gap <= 1)
        break;
      // Most boundaries are close by, so a wide gap is first cut to its square root.
      int length = std::bit_width(uint64_t(gap < 0 ? ~gap : gap));
      input.arguments[index] =
          near + (gap >> (tries > 8 && tries <= 12 ? std::max(length / 2, 1) : 1));
      uint64_t found = test(input);
      if (found == uint64_t(End::OutOfFuel))
        return;
      (found == kind ? near : far) = input.arguments[index];
    }
    input.arguments[index] = near;
    if (oneIn(3))
      kept.push_back({input, kind});
  }

  uint64_t test(const Input &input) {
    if (comparison.settled())
      return 0;
    unsigned coverage = comparison.after.coverage;
    uint64_t compared = comparison.compared;
    uint64_t kind = comparison.test(input);
    bool fast = comparison.after.guardSides & 0xaaaaaaaaaaaaaaaa;
    if (comparison.compared > compared &&
        (comparison.after.coverage > coverage || oneIn(fast ? 8 : 64)))
      kept.push_back({input, kind});
    return kind;
  }

  Comparison &comparison;
  const std::vector<Parameter> &parameters;
  uint64_t state;
  bool loadsPointers;
  std::vector<std::pair<Input, uint64_t>> kept;
};

} // namespace

void searchInputs(Comparison &comparison, uint64_t seed, uint64_t work) {
  if (comparison.before.program.parameters.empty()) {
    comparison.test({});
    return;
  }
  Search search(comparison, seed);
  while (comparison.work < work && !comparison.settled())
    search.step();
}
