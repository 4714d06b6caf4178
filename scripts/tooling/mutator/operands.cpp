// Mutations of where values are computed, and from what.
#include "mutator.h"

#include <llvm/IR/IntrinsicInst.h>

using namespace llvm;

static bool isComputation(const Instruction &instruction) {
  return isa<BinaryOperator, CastInst, ICmpInst, SelectInst, GetElementPtrInst, MinMaxIntrinsic>(
      instruction);
}

/// Where a value has to be available for this use.
static Instruction *placeOf(Use &use) {
  auto *phi = dyn_cast<PHINode>(use.getUser());
  return phi ? phi->getIncomingBlock(use)->getTerminator() : cast<Instruction>(use.getUser());
}

/// Whether any integer of the same type could stand here.
static bool isFree(Use &use) {
  auto *user = cast<Instruction>(use.getUser());
  if (!use->getType()->isIntegerTy() || use->getType()->getIntegerBitWidth() < 8)
    return false;
  if (auto *phi = dyn_cast<PHINode>(user))
    return count(phi->blocks(), phi->getIncomingBlock(use)) == 1 && placeOf(use) != use.get();
  return isComputation(*user) && !(isa<GetElementPtrInst>(user) && isa<Constant>(use));
}

/// A random value of this type that dominates `at`, or else 1.
Value *Mutation::available(Type *type, Instruction *at) {
  std::vector<Value *> found;
  for (Argument &argument : function.args())
    if (argument.getType() == type)
      found.push_back(&argument);
  for (Instruction &each : instructions(function))
    if (each.getType() == type && dominators.dominates(&each, at))
      found.push_back(&each);
  return found.empty() ? ConstantInt::get(type, 1) : anyOf(found);
}

/// Moves instructions as far up as their operands allow, flags and all, as speculation does.
bool Mutation::hoist() {
  bool moved = false;
  bool loads = oneIn(3);
  std::vector<Instruction *> chosen;
  for (Instruction &each : instructions(function))
    if (((isComputation(each) && !each.isIntDivRem()) || (loads && isa<LoadInst>(each))) &&
        !oneIn(4))
      chosen.push_back(&each);
  for (Instruction *each : chosen)
    for (DomTreeNode *node = dominators.getNode(each->getParent());
         node && (node = node->getIDom());) {
      Instruction *end = node->getBlock()->getTerminator();
      if (!all_of(each->operands(), [&](Use &use) { return dominators.dominates(use.get(), end); }))
        break;
      each->moveBefore(end->getIterator());
      moved = true;
    }
  return moved;
}

bool Mutation::reuseOperand() {
  auto *user = anyInstruction([](Instruction &each) { return any_of(each.operands(), isFree); });
  if (!user)
    return false;
  Use &use = user->getOperandUse(below(user->getNumOperands()));
  if (!isFree(use))
    return false;
  // Half of the time the new operand is invariant, so that the loop stays one that passes take on.
  Loop *loop = loops.getLoopFor(placeOf(use)->getParent());
  BasicBlock *before = loop && oneIn(2) ? loop->getLoopPredecessor() : nullptr;
  use.set(available(use->getType(), before ? before->getTerminator() : placeOf(use)));
  return true;
}

/// A small expression of `value`, placed before `at`.
Value *Mutation::randomExpression(Value *value, Instruction *at) {
  using enum Instruction::BinaryOps;
  Type *type = value->getType();
  Value *other = oneIn(3) ? ConstantInt::get(type, 1 + below(3)) : available(type, at);
  IRBuilder<> builder(at);
  Value *made;
  switch (below(8)) {
  case 0:
    made = builder.CreateBinaryIntrinsic(Intrinsic::abs, other, builder.getTrue());
    break;
  case 1:
    made = builder.CreateBinaryIntrinsic(
        std::array{Intrinsic::umin, Intrinsic::umax, Intrinsic::smin, Intrinsic::smax}[below(4)],
        value, other);
    break;
  case 2:
    made = builder.CreateTrunc(value, builder.getIntNTy(type->getIntegerBitWidth() / 2));
    randomFlags(made);
    made = builder.CreateIntCast(made, type, oneIn(2));
    break;
  case 3:
    made = builder.CreateBinOp(
        std::array{Shl, LShr, AShr}[below(3)], value,
        ConstantInt::get(type, oneIn(2) ? 1 : below(type->getIntegerBitWidth())));
    break;
  default:
    made = builder.CreateBinOp(std::array{Add, Add, Sub, Sub, Mul, Or, UDiv, URem}[below(8)], value,
                               other);
  }
  if (made != value)
    randomFlags(made);
  return made;
}

/// Puts an expression in place of a loop's start, step, bound or other invariant.
bool Mutation::wrapInvariant() {
  Loop *loop = anyOf(loops.getLoopsInPreorder());
  BasicBlock *before = loop ? loop->getLoopPredecessor() : nullptr;
  if (!before)
    return false;
  std::vector<Use *> uses;
  for (BasicBlock *block : loop->blocks())
    for (Instruction &each : *block)
      for (Use &use : each.operands())
        if (isFree(use) && dominators.dominates(use.get(), before->getTerminator()))
          uses.push_back(&use);
  Use *chosen = anyOf(uses);
  if (!chosen)
    return false;
  Value *old = chosen->get(), *made = randomExpression(old, before->getTerminator());
  for (Use *use : uses)
    if (use == chosen || (use->get() == old && !isa<Constant>(old) && oneIn(2)))
      use->set(made);
  return true;
}

bool Mutation::changePredicate() {
  auto *test = anyInstruction<ICmpInst>([&](ICmpInst &each) { return loopOf(each); });
  if (!test)
    return false;
  CmpInst::Predicate old = test->getPredicate();
  if (test->isEquality())
    test->setPredicate(old == CmpInst::ICMP_EQ ? CmpInst::ICMP_UGE : CmpInst::ICMP_ULT);
  else
    test->setPredicate(oneIn(2) ? ICmpInst::getFlippedSignednessPredicate(old)
                                : CmpInst::getFlippedStrictnessPredicate(old));
  return true;
}

/// Computes an expression in a loop on vectors, with its invariants spread before the loop.
bool Mutation::vectorize() {
  auto widens = [&](Instruction &each) {
    return loopOf(each) && loopOf(each)->getLoopPredecessor() &&
           isa<BinaryOperator, ZExtInst, SExtInst, TruncInst>(each) &&
           each.getType()->isIntegerTy();
  };
  Instruction *root = anyInstruction(widens);
  if (!root)
    return false;
  Instruction *before = loopOf(*root)->getLoopPredecessor()->getTerminator();
  unsigned lanes = 2 << below(2);
  std::function<Value *(Value *, unsigned)> widen = [&](Value *value, unsigned depth) -> Value * {
    auto *scalar = dyn_cast<Instruction>(value);
    bool invariant = dominators.dominates(value, before);
    if (invariant || !depth || !widens(*scalar))
      return IRBuilder<>(invariant ? before : root).CreateVectorSplat(lanes, value);
    Instruction *vector = scalar->clone();
    vector->mutateType(FixedVectorType::get(scalar->getType(), lanes));
    for (Use &operand : vector->operands())
      operand.set(widen(operand, depth - 1));
    return IRBuilder<>(root).Insert(vector);
  };
  Value *vector = widen(root, 4);
  root->replaceAllUsesWith(IRBuilder<>(root).CreateExtractElement(vector, below(lanes)));
  root->eraseFromParent();
  return true;
}
