// refine [OPTION=VALUE...] ORIGINAL OPTIMISED...
//
// Compares each function of ORIGINAL with its namesake in each OPTIMISED module, and prints one
// JSON object a line. The Python package beside this file builds it and documents the options.
#include "comparison.h"

#include <llvm/Support/JSON.h>
#include <llvm/Support/raw_ostream.h>

using Options = std::map<std::string, std::string>;

static llvm::json::Object compare(const Program &original, const Program &optimised,
                                  const Program *control, Options &options) {
  Comparison comparison(original, optimised, std::stoull(options["fuel"]), options["traps"] == "1");
  if (control)
    comparison.control.emplace(*control);
  uint64_t seed = std::stoull(options["seed"]), work = std::stoull(options["work"]);
  bool exhaustive =
      options["exhaustive"] == "1" || countInputs(original) <= std::stod(options["few"]);
  bool changed = !original.sameAs(optimised);
  if (changed || options["unchanged"] == "1") {
    (exhaustive ? tryAllInputs : searchInputs)(comparison, seed, work);
  }
  llvm::json::Array guards;
  for (size_t position = 0; position < optimised.code.size(); position++)
    if (optimised.code[position].code == Code::Branch && optimised.code[position].flags & IsGuard)
      guards.push_back(comparison.after.taken[position]);
  llvm::json::Array trace;
  if (original.parameters.empty() && comparison.compared)
    for (const Value &value : comparison.before.trace)
      trace.push_back(uint64_t(value.bits));
  return llvm::json::Object{{"changed", changed},
                            {"exhaustive", exhaustive},
                            {"tried", comparison.tried},
                            {"compared", comparison.compared},
                            {"failing", comparison.failing},
                            {"guards", std::move(guards)},
                            {"trace", std::move(trace)},
                            {"difference", comparison.difference},
                            {"excused", comparison.excused},
                            {"unsupported", comparison.unsupported}};
}

int main(int count, char **words) try {
  Options options;
  int next = 1;
  for (; next < count && llvm::StringRef(words[next]).starts_with("--"); next++) {
    auto [name, value] = llvm::StringRef(words[next] + 2).split('=');
    options[name.str()] = value;
  }
  if (count - next < 2)
    throw std::runtime_error("expected an original module and at least one optimised module");
  auto originals = readPrograms(words[next++], options["prefix"]);
  std::map<std::string, Program> controls;
  if (!options["control"].empty())
    controls = readPrograms(options["control"], options["prefix"]);
  for (int module = 0; next + module < count; module++) {
    auto optimised = readPrograms(words[next + module], options["prefix"]);
    for (auto &[name, original] : originals) {
      if (!optimised.contains(name))
        throw std::runtime_error(name + " is missing from " + words[next + module]);
      llvm::json::Object result = compare(
          original, optimised[name], controls.contains(name) ? &controls[name] : nullptr, options);
      result["module"] = module;
      result["function"] = name;
      llvm::outs() << llvm::json::Value(std::move(result)) << "\n";
    }
  }
} catch (const std::exception &error) {
  llvm::errs() << "refine: " << error.what() << "\n";
  return 2;
}
