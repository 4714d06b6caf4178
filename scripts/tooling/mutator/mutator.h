// Takes functions out of real programs, and mutates them.
#pragma once

#include <llvm/ADT/STLExtras.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Module.h>

#include <random>

/// The name of the one function that an extracted module defines.
constexpr char Subject[] = "subject";

/// A module with a copy of `function` that the interpreter can run; null if it is not suitable.
std::unique_ptr<llvm::Module> extract(llvm::Function &function);

/// One change to a function. It need not keep the meaning: the mutant is its own reference.
class Mutation {
public:
  Mutation(llvm::Function &function, std::mt19937_64 &random)
      : function(function), random(random), dominators(function), loops(dominators) {}

  /// Makes a change of a random kind. Returns false if there was no place for it.
  bool apply();

private:
  // annotations.cpp
  bool changeFlags();
  bool changeMetadata();
  bool changeAttributes();
  void randomFlags(llvm::Value *value);
  void randomMetadata(llvm::LoadInst &load);
  llvm::ConstantRange randomRange(unsigned width);

  // operands.cpp
  bool hoist();
  bool reuseOperand();
  bool wrapInvariant();
  bool reloadInvariant();
  bool addInvariants();
  bool changePredicate();
  bool vectorize();
  bool widens(llvm::Instruction &instruction) const;
  void vectorizeFrom(llvm::Instruction *root);
  std::vector<llvm::Use *> usesOfInvariant(llvm::Loop *loop);
  llvm::Value *available(llvm::Type *type, llvm::Instruction *at);
  llvm::Value *randomExpression(llvm::Value *value, llvm::Instruction *at);

  // control.cpp
  bool duplicateLoop();
  bool foldBranch();
  bool addConditionalAccess();
  void repeatUnderCondition(llvm::Instruction *access);
  llvm::Value *copyExpression(llvm::Value *value, llvm::Instruction *at, unsigned depth);

  uint64_t below(uint64_t limit) { return random() % limit; }
  bool oneIn(uint64_t count) { return below(count) == 0; }
  template <class Items> auto anyOf(const Items &items) {
    return items.empty() ? typename Items::value_type() : items[below(items.size())];
  }
  /// A random instruction of this class that passes the test, or null.
  template <class Kind = llvm::Instruction, class Test> Kind *anyInstruction(Test test) {
    std::vector<Kind *> found;
    for (llvm::Instruction &each : llvm::instructions(function))
      if (auto *typed = llvm::dyn_cast<Kind>(&each); typed && test(*typed))
        found.push_back(typed);
    return anyOf(found);
  }
  llvm::Loop *loopOf(const llvm::Instruction &instruction) const {
    return loops.getLoopFor(instruction.getParent());
  }

  llvm::Function &function;
  std::mt19937_64 &random;
  llvm::DominatorTree dominators;
  llvm::LoopInfo loops;
};
