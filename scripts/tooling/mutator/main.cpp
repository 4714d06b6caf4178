// mutator extract FOLDER MODULE
// mutator mutate SEED OUTPUT FUNCTION...
//
// The first writes each suitable function of MODULE to FOLDER, under a hash of its text. The second
// mutates such files, links them as case_0, case_1 and so on, and prints the number of loops.
#include "mutator.h"

#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/DebugInfo.h>
#include <llvm/IR/Verifier.h>
#include <llvm/IRReader/IRReader.h>
#include <llvm/Linker/Linker.h>
#include <llvm/Support/SourceMgr.h>
#include <llvm/Support/xxhash.h>

using namespace llvm;

constexpr unsigned MostMutations = 6, MostTries = 40;

bool Mutation::apply() {
  static constexpr bool (Mutation::*Kinds[])() = {&Mutation::changeFlags,
                                                  &Mutation::changeMetadata,
                                                  &Mutation::changeAttributes,
                                                  &Mutation::changeAttributes,
                                                  &Mutation::hoist,
                                                  &Mutation::reuseOperand,
                                                  &Mutation::reuseOperand,
                                                  &Mutation::wrapInvariant,
                                                  &Mutation::wrapInvariant,
                                                  &Mutation::wrapInvariant,
                                                  &Mutation::reloadInvariant,
                                                  &Mutation::reloadInvariant,
                                                  &Mutation::reloadInvariant,
                                                  &Mutation::addInvariants,
                                                  &Mutation::changePredicate,
                                                  &Mutation::vectorize,
                                                  &Mutation::duplicateLoop,
                                                  &Mutation::duplicateLoop,
                                                  &Mutation::foldBranch,
                                                  &Mutation::addConditionalAccess,
                                                  &Mutation::addConditionalAccess};
  return (this->*Kinds[below(std::size(Kinds))])();
}

static std::unique_ptr<Module> read(const std::string &path, LLVMContext &context) {
  SMDiagnostic error;
  auto module = parseIRFile(path, error, context);
  if (!module)
    throw std::runtime_error(path + ": " + error.getMessage().str());
  return module;
}

static void write(const Module &module, const std::string &path) {
  if (verifyModule(module, &errs()))
    throw std::runtime_error("the IR for " + path + " is not valid");
  std::error_code error;
  raw_fd_ostream file(path, error);
  if (error)
    throw std::runtime_error(path + ": " + error.message());
  WriteBitcodeToFile(module, file);
}

static void extractAll(const std::string &folder, const std::string &path) {
  LLVMContext context;
  auto whole = read(path, context);
  StripDebugInfo(*whole);
  for (Function &function : *whole)
    if (auto module = extract(function)) {
      std::string text;
      raw_string_ostream(text) << *module;
      write(*module, folder + "/" + utohexstr(xxh3_64bits(text), true, 16) + ".bc");
    }
}

/// The calls that would have filled the locals do nothing here, and a branch on `undef` is
/// undefined.
static void clearLocals(Function &function) {
  for (Instruction &each : make_early_inc_range(instructions(function)))
    if (auto *local = dyn_cast<AllocaInst>(&each))
      if (auto size = local->getAllocationSize(function.getDataLayout())) {
        IRBuilder<> builder(local->getNextNode());
        builder.CreateMemSet(local, builder.getInt8(0), size->getFixedValue(), local->getAlign());
      }
}

/// A mutation may have changed one of a phi's entries for a switch that comes there twice.
static void agreeOnEntries(Function &function) {
  for (BasicBlock &block : function)
    for (PHINode &phi : block.phis())
      for (BasicBlock *from : phi.blocks())
        phi.setIncomingValueForBlock(from, phi.getIncomingValueForBlock(from));
}

static void mutateAll(uint64_t seed, const std::string &output, ArrayRef<std::string> paths) {
  LLVMContext context;
  Module linked("mutants", context);
  size_t loops = 0;
  for (auto [number, path] : enumerate(paths)) {
    auto module = read(path, context);
    Function &function = *module->getFunction(Subject);
    function.setName("case_" + Twine(number));
    std::seed_seq seeds{seed, uint64_t(number)};
    std::mt19937_64 random(seeds);
    for (unsigned left = 1 + random() % MostMutations, tries = 0; left && tries < MostTries;
         tries++)
      left -= Mutation(function, random).apply();
    agreeOnEntries(function);
    clearLocals(function);
    loops += LoopInfo(DominatorTree(function)).getLoopsInPreorder().size();
    if (!linked.empty())
      module->setTargetTriple(linked.getTargetTriple());
    if (Linker::linkModules(linked, std::move(module)))
      throw std::runtime_error(path + " does not link");
  }
  write(linked, output);
  outs() << loops << "\n";
}

int main(int count, char **start) try {
  std::vector<std::string> words(start + 1, start + count);
  if (words.size() == 3 && words[0] == "extract")
    extractAll(words[1], words[2]);
  else if (words.size() > 3 && words[0] == "mutate")
    mutateAll(std::stoull(words[1]), words[2], ArrayRef(words).drop_front(3));
  else
    throw std::runtime_error(
        "expected `extract FOLDER MODULE` or `mutate SEED OUTPUT FUNCTION...`");
} catch (const std::exception &error) {
  errs() << "mutator: " << error.what() << "\n";
  return 2;
}
