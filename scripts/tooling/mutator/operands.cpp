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

/// The uses of one of a loop's invariants, such as its start, step or bound. Some may be left out.
std::vector<Use *> Mutation::usesOfInvariant(Loop *loop) {
  BasicBlock *before = loop ? loop->getLoopPredecessor() : nullptr;
  if (!before)
    return {};
  std::vector<Use *> uses;
  for (BasicBlock *block : loop->blocks())
    for (Instruction &each : *block)
      for (Use &use : each.operands())
        if (isFree(use) && dominators.dominates(use.get(), before->getTerminator()))
          uses.push_back(&use);
  Use *chosen = anyOf(uses);
  std::erase_if(uses, [&](Use *use) {
    return use != chosen && (use->get() != chosen->get() || isa<Constant>(use->get()) || oneIn(2));
  });
  return uses;
}

bool Mutation::wrapInvariant() {
  Loop *loop = anyOf(loops.getLoopsInPreorder());
  std::vector<Use *> uses = usesOfInvariant(loop);
  if (uses.empty())
    return false;
  Value *made = randomExpression(*uses.front(), loop->getLoopPredecessor()->getTerminator());
  for (Use *use : uses)
    use->set(made);
  return true;
}

/// Reads an invariant from memory in each iteration, where the loop's stores may change it.
bool Mutation::reloadInvariant() {
  Loop *loop = anyOf(loops.getLoopsInPreorder());
  std::vector<Use *> uses = usesOfInvariant(loop);
  std::erase_if(uses, [&](Use *use) { return !loop->contains(placeOf(*use)); });
  std::vector<Argument *> pointers;
  for (Argument &argument : function.args())
    if (argument.getType()->isPointerTy())
      pointers.push_back(&argument);
  if (uses.empty() || pointers.empty())
    return false;
  Argument *pointer = anyOf(pointers);
  if (pointer->getDereferenceableBytes() < 16 && !oneIn(4))
    pointer->addAttr(Attribute::getWithDereferenceableBytes(function.getContext(), 16));
  LoadInst *load = nullptr;
  for (Use *use : uses) {
    load = IRBuilder<>(placeOf(*use)).CreateAlignedLoad(use->get()->getType(), pointer, Align(1));
    use->set(oneIn(3) ? randomExpression(load, placeOf(*use)) : load);
  }
  if (oneIn(2))
    repeatUnderCondition(load);
  return true;
}

/// Adds invariants to a value that varies, and now and then widens the sum.
bool Mutation::addInvariants() {
  auto *value = anyInstruction([&](Instruction &each) {
    return isa<LoadInst, BinaryOperator>(each) && each.getType()->isIntegerTy() &&
           each.getType()->getIntegerBitWidth() >= 8 && !each.use_empty() && loopOf(each) &&
           loopOf(each)->getLoopPredecessor();
  });
  if (!value)
    return false;
  Use &use = *value->use_begin();
  Instruction *before = loopOf(*value)->getLoopPredecessor()->getTerminator();
  IRBuilder<> builder(value->getNextNode());
  bool isSigned = oneIn(2);
  Value *sum = value;
  for (unsigned terms = 1 + below(2); terms; terms--)
    sum = builder.CreateAdd(sum, available(value->getType(), before), "", !isSigned, isSigned);
  if (value->getType()->getIntegerBitWidth() < 64 && oneIn(2)) {
    sum = builder.CreateIntCast(sum, builder.getInt64Ty(), isSigned);
    sum = builder.CreateTrunc(builder.CreateLShr(sum, 1), value->getType());
  }
  use.set(sum);
  if (oneIn(3))
    vectorizeFrom(cast<Instruction>(sum));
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

bool Mutation::widens(Instruction &instruction) const {
  return isa<BinaryOperator, ZExtInst, SExtInst, TruncInst>(instruction) &&
         instruction.getType()->isIntegerTy() && loopOf(instruction) &&
         loopOf(instruction)->getLoopPredecessor();
}

bool Mutation::vectorize() {
  Instruction *root = anyInstruction([&](Instruction &each) { return widens(each); });
  if (root)
    vectorizeFrom(root);
  return root;
}

/// Computes an expression in a loop on vectors, with its invariants spread before the loop.
void Mutation::vectorizeFrom(Instruction *root) {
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
  Value *vector = widen(root, 5);
  root->replaceAllUsesWith(IRBuilder<>(root).CreateExtractElement(vector, below(lanes)));
  root->eraseFromParent();
}
