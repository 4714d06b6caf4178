#include "comparison.h"

#include "arithmetic.h"

/// What starting a run costs, counted in operations.
constexpr uint64_t RunOverhead = 40;

static std::string show(const Input &input, const Program &program) {
  std::string text = "(";
  for (size_t index = 0; index < input.arguments.size(); index++) {
    const Parameter &parameter = program.parameters[index];
    u128 mask = maskOf(std::min(parameter.width, 64u));
    text += index ? ", " : "";
    text += parameter.pointer ? "memory + " : "";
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
    Value expected{model.bytes[at], NoObject, bool(model.poison >> at & 1)};
    Value found{other.bytes[at], NoObject, bool(other.poison >> at & 1)};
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
  for (uint64_t arbitrary : {uint64_t(1), ~uint64_t(0), uint64_t(2), mix(tried, 1), mix(tried, 2),
                             mix(tried, 3), mix(tried, 4), mix(tried, 5)}) {
    if (again.run(input, fuel, arbitrary, &before) == End::Unsupported ||
        !differs(before, again).empty())
      return true;
  }
  return false;
}

uint64_t Comparison::test(const Input &input) {
  tried++;
  End end = before.run(input, fuel, 0);
  work += std::min(before.steps, fuel) + RunOverhead;
  if (end == End::Unsupported)
    unsupported = before.program.describe(before.position) + " in the original";
  if (end >= End::Undefined)
    return uint64_t(end);

  after.run(input, 50 * before.steps + 20000, mix(tried, 1), &before);
  work += after.steps + RunOverhead;
  if (after.end == End::Unsupported) {
    unsupported = after.program.describe(after.position) + " in the optimised function";
    return 0;
  }
  compared++;
  failing += end != End::Returned;
  if (std::string why = differs(before, after); !why.empty() && !dependsOnArbitraryValues(input))
    difference = why + "; on " + show(input, before.program);
  return mix(after.guardSides, uint64_t(end));
}
