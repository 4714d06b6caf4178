// LLVM's mechanical utilities on blocks and loops, and loop metadata.
#include "bridge.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/ProfDataUtils.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"
#include "llvm/Transforms/Utils/LoopUtils.h"
#include "llvm/Transforms/Utils/SSAUpdater.h"

using namespace llvm;
using namespace tightloop;

/// Makes the LCSSA phis for uses in exit blocks. LLVM would try a phi in every exit for each such
/// value, which is quadratic in a loop with many checks.
static bool closeAtExits(Loop &L) {
  SmallVector<BasicBlock *, 8> Exits;
  L.getUniqueExitBlocks(Exits);
  bool Changed = false;
  for (BasicBlock *Exit : Exits) {
    BasicBlock *From = Exit->getSinglePredecessor();
    if (Exits.size() < 16 || !From || Exit->isEHPad())
      continue;
    for (Instruction &I : *Exit)
      for (Use &Operand : I.operands()) {
        auto *Def = dyn_cast<Instruction>(Operand);
        if (isa<PHINode>(I) || !Def || !L.contains(Def) || Def->getType()->isTokenTy())
          continue;
        PHINode *Phi = PHINode::Create(Def->getType(), 1, Def->getName() + ".lcssa");
        Phi->insertInto(Exit, Exit->begin());
        Phi->addIncoming(Def, From);
        Operand.set(Phi);
        Changed = true;
      }
  }
  return Changed;
}

/// A lifetime marker has to name its `alloca`, and not an LCSSA phi. A slot without markers lives
/// on.
static bool dropMarkersOutside(LoopInfo &LI, Loop &Nest) {
  SmallVector<Instruction *, 4> Dropped;
  for (BasicBlock *B : Nest.blocks())
    for (Instruction &Slot : *B) {
      if (!isa<AllocaInst>(Slot))
        continue;
      SmallVector<Instruction *, 4> Markers;
      for (User *U : Slot.users())
        if (cast<Instruction>(U)->isLifetimeStartOrEnd())
          Markers.push_back(cast<Instruction>(U));
      if (any_of(Markers, [&](Instruction *Marker) { return !LI.getLoopFor(B)->contains(Marker); }))
        Dropped.append(Markers);
    }
  for (Instruction *Marker : Dropped)
    Marker->eraseFromParent();
  return !Dropped.empty();
}

extern "C" {

/// A session on a copy of the function, which is in the module until it is dropped.
Session *tl_copy_function(Session *S, Function **Copy) {
  ValueToValueMapTy Map;
  *Copy = CloneFunction(&S->F, Map);
  return new Session{**Copy, S->FAM};
}

void tl_drop_copy(Session *S) {
  S->FAM.clear(S->F, S->F.getName());
  S->F.eraseFromParent();
  delete S;
}

bool tl_form_loops(Session *S) {
  LoopInfo &LI = S->get<LoopAnalysis>();
  DominatorTree &DT = S->get<DominatorTreeAnalysis>();
  // Dead code may jump into a loop. It is in neither analysis, so both stay right.
  bool Changed = !LI.empty() && EliminateUnreachableBlocks(S->F, nullptr, true);
  if (Changed)
    S->forgetAssumptions();
  for (Loop *L : LI)
    Changed |= simplifyLoop(L, &DT, &LI, nullptr, &S->get<AssumptionAnalysis>(), nullptr, false);
  for (Loop *L : LI)
    Changed |= dropMarkersOutside(LI, *L);
  for (Loop *L : LI.getLoopsInPreorder())
    Changed |= L->isInnermost() && closeAtExits(*L);
  for (Loop *L : LI)
    Changed |= formLCSSARecursively(*L, DT, &LI, nullptr);
  return Changed;
}

/// Copies blocks in front of `Before`. The copies refer to each other, and the noalias scopes
/// that they declare are new ones.
void tl_clone_blocks(BasicBlock **Blocks, size_t Count, BasicBlock *Before, Text Suffix,
                     BasicBlock **Copies) {
  ArrayRef<BasicBlock *> Originals(Blocks, Count);
  SmallVector<BasicBlock *, 16> Made;
  ValueToValueMapTy Map;
  for (BasicBlock *B : Originals) {
    BasicBlock *Copy = CloneBasicBlock(B, Map, Suffix.ref(), B->getParent());
    Copy->moveBefore(Before);
    Map[B] = Copy;
    Made.push_back(Copy);
  }
  remapInstructionsInBlocks(Made, Map);
  SmallVector<MDNode *, 4> Scopes;
  identifyNoAliasScopesToClone(Originals, Scopes);
  cloneAndAdaptNoAliasScopes(Scopes, Made, Before->getContext(), Suffix.ref());
  llvm::copy(Made, Copies);
}

BasicBlock *tl_split_before(Instruction *At) {
  return At->getParent()->splitBasicBlock(At->getIterator());
}

/// Routes every edge from `From` to `To` through one new block. Null where that cannot be done.
BasicBlock *tl_split_edges(BasicBlock *From, BasicBlock *To) {
  if (To->isEHPad() || isa<IndirectBrInst, CallBrInst>(From->getTerminator()))
    return nullptr;
  return SplitBlockPredecessors(To, {From}, ".edge");
}

bool tl_merge_into_predecessor(BasicBlock *B) { return MergeBlockIntoPredecessor(B); }

bool tl_remove_unreachable(Session *S) { return EliminateUnreachableBlocks(S->F, nullptr, true); }

bool tl_has_profile(BasicBlock *B) { return B->getParent()->hasProfileData(); }

bool tl_address_is_taken(BasicBlock *B) { return B->hasAddressTaken(); }

Instruction *tl_first_insertion_point(BasicBlock *B) {
  auto At = B->getFirstInsertionPt();
  return At == B->end() ? nullptr : &*At;
}

SSAUpdater *tl_ssa_new(Type *T, Text Name) {
  auto *Updater = new SSAUpdater;
  Updater->Initialize(T, Name.ref());
  return Updater;
}

void tl_ssa_free(SSAUpdater *Updater) { delete Updater; }

void tl_ssa_define(SSAUpdater *Updater, BasicBlock *B, Value *V) {
  Updater->AddAvailableValue(B, V);
}

Value *tl_ssa_value(SSAUpdater *Updater, BasicBlock *B, bool AtEnd) {
  Value *Found = AtEnd ? Updater->GetValueAtEndOfBlock(B) : Updater->GetValueInMiddleOfBlock(B);
  // The updater reuses phis, whose fast-math flags were promised only to their old users.
  SmallSetVector<Value *, 8> Phis;
  Phis.insert(Found);
  for (size_t N = 0; N < Phis.size(); ++N)
    if (auto *Phi = dyn_cast<PHINode>(Phis[N]); Phi && isa<FPMathOperator>(Phi)) {
      Phi->copyFastMathFlags(FastMathFlags());
      Phis.insert(Phi->value_op_begin(), Phi->value_op_end());
    }
  return Found;
}

BasicBlock *tl_switch_target(SwitchInst *Switch, ConstantInt *Selector) {
  return Switch->findCaseValue(Selector)->getCaseSuccessor();
}

bool tl_branch_weights(Instruction *Branch, uint64_t *Weights) {
  return extractBranchWeights(*Branch, Weights[0], Weights[1]);
}

void tl_set_branch_weights(Instruction *Branch, uint32_t Taken, uint32_t NotTaken) {
  Branch->setMetadata(LLVMContext::MD_prof,
                      MDBuilder(Branch->getContext()).createBranchWeights(Taken, NotTaken));
}

/// Reads a property from the loop metadata on a back edge. One without a number reads as 1.
bool tl_loop_property(Instruction *BackEdge, Text Name, int64_t *Number) {
  MDNode *ID = BackEdge->getMetadata(LLVMContext::MD_loop);
  MDNode *Found = ID && ID->getNumOperands() ? findOptionMDForLoopID(ID, Name.ref()) : nullptr;
  if (!Found)
    return false;
  ConstantInt *Given = nullptr;
  if (Found->getNumOperands() > 1)
    Given = mdconst::dyn_extract_or_null<ConstantInt>(Found->getOperand(1));
  *Number = Given ? Given->getLimitedValue(INT64_MAX) : 1;
  return true;
}

/// Gives a back edge loop metadata of its own: what it had, and `Name`.
void tl_add_loop_property(Instruction *BackEdge, Text Name) {
  LLVMContext &Context = BackEdge->getContext();
  MDNode *Added = MDNode::get(Context, MDString::get(Context, Name.ref()));
  SmallVector<Metadata *, 8> Operands{nullptr};
  if (MDNode *Old = BackEdge->getMetadata(LLVMContext::MD_loop))
    for (const MDOperand &Operand : Old->operands())
      if (Operand != Old && Operand != Added)
        Operands.push_back(Operand);
  Operands.push_back(Added);
  MDNode *ID = MDNode::getDistinct(Context, Operands);
  ID->replaceOperandWith(0, ID);
  BackEdge->setMetadata(LLVMContext::MD_loop, ID);
}

bool tl_has_same_metadata(Instruction *A, Instruction *B, Text Kind) {
  return A->getMetadata(Kind.ref()) == B->getMetadata(Kind.ref());
}

void tl_copy_metadata(Instruction *To, Instruction *From, Text Kind) {
  To->setMetadata(Kind.ref(), From ? From->getMetadata(Kind.ref()) : nullptr);
}

void tl_mark(Instruction *I, Text Kind) {
  I->setMetadata(Kind.ref(), MDNode::get(I->getContext(), {}));
}

/// Attaches a text as metadata, or with null removes it.
void tl_set_label(Instruction *I, Text Kind, const Text *Label) {
  LLVMContext &Context = I->getContext();
  I->setMetadata(Kind.ref(),
                 Label ? MDNode::get(Context, MDString::get(Context, Label->ref())) : nullptr);
}

bool tl_label(Instruction *I, Text Kind, Text *Label) {
  MDNode *Node = I->getMetadata(Kind.ref());
  auto *Found =
      Node && Node->getNumOperands() ? dyn_cast_or_null<MDString>(Node->getOperand(0)) : nullptr;
  if (Found)
    *Label = {Found->getString().data(), Found->getLength()};
  return Found;
}

bool tl_has_attribute(Session *S, Text Name) {
  Attribute::AttrKind Kind = Attribute::getAttrKindFromName(Name.ref());
  return Kind != Attribute::None ? S->F.hasFnAttribute(Kind) : S->F.hasFnAttribute(Name.ref());
}
}
