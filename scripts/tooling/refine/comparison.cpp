#include "comparison.h"

#include "arithmetic.h"

#include <array>

/// What starting a run costs, counted in operations.
constexpr uint64_t RunOverhead = 40;
/// How often an optimised function that freezes poison is run on one input.
constexpr unsigned FrozenAttempts = 4;
/// How often the original or the control is run again, before a difference is believed.
constexpr unsigned Confirmations = 200;

static std::string show(const Input &input, const Program &program) {
  std::string text = "(";
  for (size_t index = 0; index < input.arguments.size(); index++) {
    const Parameter &parameter = program.parameters[index];
    u128 mask = maskOf(std::min(parameter.width, 64u));
    text += index ? ", " : "";
    text += parameter.pointer && !(input.poison >> index & 1) ? "memory + " : "";
    text += input.poison >> index & 1
                ? "poison"
                : std::to_string(int64_t(toSigned(input.arguments[index] & mask, mask)));
  }
  text += input.contents.poisonOneIn ? ") with poison in memory" : ")";
  if (input.leavingCall)
    text += " when external call " + std::to_string(input.leavingCall) + " does not return";
  return text;
}

static std::string show(const Value &value) {
  return value.poison ? "poison" : std::to_string(int64_t(value.bits));
}

static std::string pagesDiffer(const Page &model, const Page &other) {
  bool shared = model.address < NoaliasArguments || model.address >= ExportedGlobals;
  uint64_t extraWrites = shared ? other.written & ~model.written : 0;
  if (!extraWrites && model.poison == other.poison && !memcmp(model.bytes, other.bytes, PageSize))
    return "";
  for (unsigned at = 0; at < PageSize; at++) {
    uint8_t specified = ~model.padding[at];
    Value expected{uint8_t(model.bytes[at] & specified), NoObject, bool(model.poison >> at & 1)};
    Value found{uint8_t(other.bytes[at] & specified), NoObject, bool(other.poison >> at & 1)};
    auto place = [&] {
      return "memory + " + std::to_string(int64_t(model.address + at - SharedArguments));
    };
    if (!expected.poison && found != expected)
      return "leaves other memory: " + show(found) + " for " + show(expected) + " at " + place();
    if (extraWrites >> at & 1)
      return "writes a byte that the original does not: " + place();
  }
  return "";
}

std::string Comparison::differs(Machine &model, Machine &other) const {
  static const char *const Ends[] = {"returns", "unwinds", "leaves in a call"};
  if (other.end == End::Undefined)
    return std::string("has undefined behaviour, ") + other.fault + ": " +
           other.program.describe(other.position);
  if (other.end == End::AuditFailed)
    return "fails its audit: \"" + other.message + '"';
  if (other.end == End::OutOfFuel)
    return "does not finish";
  if (other.end != model.end)
    return std::string("ends differently: it ") + Ends[int(other.end)] + ", the original " +
           Ends[int(model.end)];
  if (other.trace.size() != model.trace.size())
    return "makes other calls";
  for (size_t index = 0; index < model.trace.size(); index++) {
    const Value &expected = model.trace[index], &found = other.trace[index];
    if (!expected.poison && (found.poison || found.bits != expected.bits))
      return "gives another result or argument: " + show(found) + " for " + show(expected);
  }
  if (!model.memorySeen && !trapsSeeMemory)
    return "";
  for (Machine *side : {&model, &other})
    for (size_t index = 0; index < side->memory.pageCount(); index++) {
      const Page &page = side->memory.pageAt(index);
      // A callee cannot see what only a noalias argument points to.
      bool hidden = model.end == End::Left && page.address >= NoaliasArguments / 2 &&
                    page.address < ExportedGlobals;
      if (!page.written || hidden || page.address >= PrivateGlobals)
        continue;
      if (std::string why =
              pagesDiffer(model.memory.page(page.address), other.memory.page(page.address));
          !why.empty())
        return why;
    }
  return "";
}

/// Whether the original itself behaves differently as `undef` and frozen poison vary.
bool Comparison::dependsOnArbitraryValues(const Input &input) {
  Machine again(before.program);
  for (unsigned attempt = 0; attempt < (before.frozePoison ? 10 * Confirmations : 8); attempt++) {
    again.choice = Machine::Choice(attempt < 8 ? 0 : attempt % 3);
    // These include the values that the optimised function was run with.
    uint64_t arbitrary =
        attempt < 3 ? std::array{1ull, ~0ull, 2ull}[attempt] : mix(tried, attempt - 2);
    if (again.run(input, fuel, arbitrary, &before) == End::Unsupported ||
        !differs(before, again).empty())
      return true;
  }
  return false;
}

/// Runs an optimised version after the original, and says how it differs. If it freezes poison, it
/// is run with other values, up to `attempts` times.
std::string Comparison::runBeside(Machine &other, const Input &input, unsigned attempts) {
  for (unsigned attempt = 1;; attempt++) {
    End end = other.run(input, 50 * before.steps + 20000, mix(tried, attempt), &before);
    work += other.steps + RunOverhead;
    std::string why = end == End::Unsupported ? "" : differs(before, other);
    if (!why.empty() || end == End::Unsupported || !other.frozePoison || attempt == attempts)
      return why;
  }
}

uint64_t Comparison::test(const Input &input) {
  tried++;
  End end = before.run(input, fuel, 0);
  work += std::min(before.steps, fuel) + RunOverhead;
  if (end == End::Unsupported)
    unsupported = before.program.describe(before.position) + " in the original";
  if (end >= End::Undefined)
    return uint64_t(end);

  std::string why = runBeside(after, input, FrozenAttempts);
  if (after.end == End::Unsupported) {
    unsupported = after.program.describe(after.position) + " in the optimised function";
    return 0;
  }
  // LLVM's passes, which the control stands for, move the freeze that excuses an audit's test of
  // poison, and drop its mark. The test then looks at an arbitrary value.
  if (control && after.end == End::AuditFailed && after.frozePoison)
    return 0;
  compared++;
  failing += end != End::Returned;
  if (!why.empty() && !dependsOnArbitraryValues(input)) {
    bool shared = control && !runBeside(*control, input, Confirmations).empty();
    if (std::string &said = shared ? excused : difference; said.empty())
      said = why + "; on " + show(input, before.program);
  }
  return mix(after.guardSides, uint64_t(end));
}
