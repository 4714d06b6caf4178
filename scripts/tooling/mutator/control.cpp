// Mutations of control flow.
#include "mutator.h"

#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Cloning.h>
#include <llvm/Transforms/Utils/Local.h>
#include <llvm/Transforms/Utils/LoopUtils.h>

using namespace llvm;

/// Runs a copy of a loop just before it. The two share all their invariants.
bool Mutation::duplicateLoop() {
  Loop *loop = anyOf(loops.getLoopsInPreorder());
  if (!loop)
    return false;
  BasicBlock *entry = loop->getLoopPreheader();
  if (!entry && !(entry = InsertPreheaderForLoop(loop, &dominators, &loops, nullptr, false)))
    return false;
  SmallVector<Loop::Edge> exits, ordinary;
  loop->getExitEdges(exits);
  copy_if(exits, std::back_inserter(ordinary), [](Loop::Edge edge) {
    return isa<BranchInst>(edge.first->getTerminator()) &&
           !isa<UnreachableInst>(edge.second->getTerminator());
  });
  if (ordinary.empty())
    return false;
  formLCSSARecursively(*loop, dominators, &loops, nullptr);
  BasicBlock *between = SplitBlock(entry, entry->getTerminator());

  ValueToValueMapTy map;
  SmallVector<BasicBlock *> copies;
  for (BasicBlock *block : loop->blocks())
    map[block] = copies.emplace_back(CloneBasicBlock(block, map, "", &function));
  map[between] = entry;
  remapInstructionsInBlocks(copies, map);
  entry->getTerminator()->setSuccessor(0, cast<BasicBlock>(map[loop->getHeader()]));
  Loop::Edge onward = anyOf(ordinary);
  for (auto [from, to] : exits) {
    auto *copy = cast<BasicBlock>(map[from]);
    if (Loop::Edge(from, to) == onward) {
      copy->getTerminator()->replaceSuccessorWith(to, between);
      continue;
    }
    for (PHINode &phi : to->phis()) {
      Value *value = phi.getIncomingValueForBlock(from), *mapped = map.lookup(value);
      phi.addIncoming(mapped ? mapped : value, copy);
    }
  }
  return true;
}

/// Drops a test that leads to a loop, so that what it established no longer holds there.
bool Mutation::foldBranch() {
  Loop *loop = anyOf(loops.getLoopsInPreorder());
  if (!loop)
    return false;
  BasicBlock *header = loop->getHeader();
  auto leadsThere = [&](BranchInst &branch, unsigned side) {
    return dominators.dominates(BasicBlockEdge(branch.getParent(), branch.getSuccessor(side)),
                                header);
  };
  auto *branch = anyInstruction<BranchInst>([&](BranchInst &each) {
    return each.isConditional() && loopOf(each) == loop->getParentLoop() &&
           leadsThere(each, 0) != leadsThere(each, 1);
  });
  if (!branch)
    return false;
  branch->setCondition(ConstantInt::getBool(function.getContext(), leadsThere(*branch, 0)));
  ConstantFoldTerminator(branch->getParent());
  removeUnreachableBlocks(function);
  return true;
}

/// Computes `value` again before `at`, with other flags.
Value *Mutation::copyExpression(Value *value, Instruction *at, unsigned depth) {
  auto *old = dyn_cast<Instruction>(value);
  if (!depth || !old || !isa<BinaryOperator, CastInst, GetElementPtrInst>(old))
    return value;
  Instruction *copy = old->clone();
  for (Use &operand : copy->operands())
    operand.set(copyExpression(operand, at, depth - 1));
  randomFlags(copy);
  return IRBuilder<>(at).Insert(copy);
}

bool Mutation::addConditionalAccess() {
  bool invariant = !oneIn(4);
  Instruction *access = anyInstruction([&](Instruction &each) {
    return isa<LoadInst, StoreInst>(each) && loopOf(each) &&
           (!invariant || loopOf(each)->isLoopInvariant(getLoadStorePointerOperand(&each)));
  });
  if (access)
    repeatUnderCondition(access);
  return access;
}

/// Repeats a load or a store under a condition, with other metadata and other flags on its address.
void Mutation::repeatUnderCondition(Instruction *access) {
  IRBuilder<> builder(access);
  Value *tested = available(builder.getInt64Ty(), access);
  Value *condition = builder.CreateICmpEQ(tested, builder.getInt64(below(8)));
  Instruction *copy = access->clone();
  Use &pointer = copy->getOperandUse(isa<StoreInst>(copy));
  BasicBlock *before = loopOf(*access)->getLoopPredecessor();
  bool early = before && dominators.dominates(pointer.get(), before->getTerminator());
  pointer.set(copyExpression(pointer, early ? before->getTerminator() : access, below(4)));
  builder.SetInsertPoint(SplitBlockAndInsertIfThen(condition, access, false));
  builder.Insert(copy);
  if (auto *load = dyn_cast<LoadInst>(copy)) {
    randomMetadata(*load);
    FunctionType *type = FunctionType::get(builder.getVoidTy(), true);
    CallInst *use =
        builder.CreateCall(function.getParent()->getOrInsertFunction("use", type), load);
    use->setOnlyAccessesInaccessibleMemory();
    use->setDoesNotThrow();
    use->addFnAttr(Attribute::WillReturn);
  }
}
