// Questions to LLVM's analyses: dominators, loops, aliasing, value tracking, target and profile.
#include "bridge.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/BasicAliasAnalysis.h"
#include "llvm/Analysis/BlockFrequencyInfo.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScopedNoAliasAA.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/Analysis/TypeBasedAliasAnalysis.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;
using namespace tightloop;

/// The memory that `Access` touches, with only the alias tags that the caller trusts.
static MemoryLocation locationOf(Instruction *Access, bool TrustTypes, bool TrustScopes) {
  MemoryLocation Location = MemoryLocation::get(Access);
  if (!TrustTypes)
    Location.AATags.TBAA = Location.AATags.TBAAStruct = nullptr;
  if (!TrustScopes)
    Location.AATags.Scope = Location.AATags.NoAlias = nullptr;
  return Location;
}

/// What `I` may do to `Location`, by an alias analysis that sees no branch and no assumption.
static ModRefInfo modRefAnywhere(Session &S, Instruction *I, MemoryLocation Location) {
  // About an index, LLVM would still use the branch just before the pointer.
  const Value *Base = Location.Ptr->stripInBoundsConstantOffsets();
  if (getUnderlyingObject(Base) != Base || isa<PHINode, SelectInst>(Base))
    Location.Size = LocationSize::beforeOrAfterPointer();
  if (!S.Empty)
    S.Empty.reset(Function::Create(S.F.getFunctionType(), GlobalValue::ExternalLinkage, 0));
  AssumptionCache NoAssumptions(*S.Empty);
  TargetLibraryInfo &TLI = S.get<TargetLibraryAnalysis>();
  BasicAAResult Basic(S.layout(), S.F, TLI, NoAssumptions, nullptr);
  AAResults AA(TLI);
  AA.addAAResult(Basic);
  AA.addAAResult(S.get<ScopedNoAliasAA>());
  AA.addAAResult(S.get<TypeBasedAA>());
  return AA.getModRefInfo(I, Location);
}

/// LLVM's searches follow every path through the operands of `V`, to a fixed depth. Whether there
/// are few through the instructions that `Follows` accepts, and `Suits` accepts all of those.
static bool hasFewPaths(Value *V, function_ref<bool(Instruction *)> Follows,
                        function_ref<bool(Instruction *)> Suits) {
  constexpr uint64_t MostPaths = 10000;
  SmallDenseMap<Value *, uint64_t, 8> Layer, Next;
  uint64_t Total = Layer[V] = 1;
  for (unsigned Depth = 0; Depth < MaxAnalysisRecursionDepth; ++Depth) {
    for (auto [Reached, Paths] : Layer) {
      auto *I = dyn_cast<Instruction>(Reached);
      if (!I || !Follows(I))
        continue;
      Total += Paths * I->getNumOperands();
      if (Total > MostPaths || !Suits(I))
        return false;
      for (Value *Operand : I->operand_values())
        Next[Operand] += Paths;
    }
    Layer.swap(Next);
    Next.clear();
  }
  return true;
}

/// Whether LLVM's search for poison in `V` is quick and right. It overlooks the attributes that
/// make a call's argument poison.
static bool maySearchForPoison(Value *V) {
  auto Follows = [](Instruction *I) {
    auto *Call = dyn_cast<CallBase>(I);
    return !isa<FreezeInst>(I) && !(Call && Call->hasRetAttr(Attribute::NoUndef)) &&
           (isa<PHINode>(I) || !canCreateUndefOrPoison(cast<Operator>(I)));
  };
  return hasFewPaths(V, Follows, [](Instruction *I) {
    return !isa<CallBase>(I) || !compat::hasArgumentPromise(cast<CallBase>(I));
  });
}

/// The same of its search for known bits, which may turn into one for poison at any step. Only
/// under a freeze would it matter if that were wrong.
static bool maySearchForBits(Value *V) {
  return hasFewPaths(
      V, [](Instruction *I) { return !isa<LoadInst>(I); },
      [](Instruction *I) { return !isa<FreezeInst>(I) || maySearchForPoison(I->getOperand(0)); });
}

static BasicBlock *headerOf(Loop *L) { return L ? L->getHeader() : nullptr; }

extern "C" {

void tl_invalidate(Session *S) {
  S->FAM.invalidate(S->F, PreservedAnalyses::none());
  S->forgetAssumptions();
}

BasicBlock *tl_immediate_dominator(Session *S, BasicBlock *B) {
  DomTreeNode *Node = S->get<DominatorTreeAnalysis>().getNode(B);
  return Node && Node->getIDom() ? Node->getIDom()->getBlock() : nullptr;
}

BasicBlock *tl_loop_header(Session *S, BasicBlock *B) {
  return headerOf(S->get<LoopAnalysis>().getLoopFor(B));
}

BasicBlock *tl_outer_loop_header(Session *S, BasicBlock *Header) {
  return headerOf(S->get<LoopAnalysis>().getLoopFor(Header)->getParentLoop());
}

/// Bit 0: `I` may read what `Access` touches. Bit 1: it may write it.
unsigned tl_interference(Session *S, Instruction *I, Instruction *Access, bool TrustTypes,
                         bool TrustScopes, bool TrustPlaces) {
  AAResults &AA = S->get<AAManager>();
  ModRefInfo Info = ModRefInfo::ModRef;
  if (isa<LoadInst, StoreInst>(Access)) {
    MemoryLocation Location = locationOf(Access, TrustTypes, TrustScopes);
    Info = AA.getModRefInfo(I, Location);
    if (!TrustPlaces && !isModAndRefSet(Info))
      Info |= modRefAnywhere(*S, I, Location);
  } else if (auto *Call = dyn_cast<CallBase>(Access)) {
    bool Scoped = Call->hasMetadata(LLVMContext::MD_alias_scope) ||
                  Call->hasMetadata(LLVMContext::MD_noalias);
    bool Typed = Call->hasMetadata(LLVMContext::MD_tbaa);
    if (TrustPlaces && (TrustScopes || !Scoped) && (TrustTypes || !Typed))
      Info = AA.getModRefInfo(I, Call);
  }
  return (isRefSet(Info) && I->mayReadFromMemory()) | (isModSet(Info) && I->mayWriteToMemory())
                                                          << 1;
}

/// Whether `I` may write anywhere in what `Base` points into, at the type that `Access` is tagged
/// with.
bool tl_may_write_through(Session *S, Instruction *I, Value *Base, Instruction *Access) {
  AAMDNodes Tags;
  Tags.TBAA = Access->getMetadata(LLVMContext::MD_tbaa);
  return isModSet(
      S->get<AAManager>().getModRefInfo(I, MemoryLocation::getBeforeOrAfter(Base, Tags)));
}

MDNode *tl_type_tag(Instruction *Access) { return Access->getMetadata(LLVMContext::MD_tbaa); }

bool tl_must_alias(Session *S, Instruction *A, Instruction *B) {
  return S->get<AAManager>().isMustAlias(MemoryLocation::get(A), MemoryLocation::get(B));
}

bool tl_may_speculate(Session *S, Instruction *I, Instruction *At) {
  return isSafeToSpeculativelyExecute(I, At, &S->get<AssumptionAnalysis>(),
                                      &S->get<DominatorTreeAnalysis>(),
                                      &S->get<TargetLibraryAnalysis>());
}

bool tl_is_swift_error(Value *V) { return V->isSwiftError(); }

bool tl_is_private_stack_slot(Value *Pointer) {
  const Value *Object = getUnderlyingObject(Pointer);
  return isa<AllocaInst>(Object) && !compat::mayBeCaptured(Object);
}

bool tl_is_well_defined(Value *V) {
  return maySearchForPoison(V) && isGuaranteedNotToBeUndefOrPoison(V);
}

/// Writes the least and the greatest value of an integer of at most 64 bits, as bit patterns.
/// LLVM is asked at the function's entry. Otherwise it would use the branch before `V`, which says
/// nothing of an invariant that is computed sooner.
void tl_known_range(Session *S, Value *V, bool Signed, uint64_t *Bounds) {
  Instruction *Entry = &S->F.getEntryBlock().front();
  ConstantRange Range = ConstantRange::getFull(V->getType()->getIntegerBitWidth());
  if (maySearchForBits(V)) {
    KnownBits Bits = compat::knownBitsAt(V, S->layout(), Entry);
    Range = computeConstantRange(V, Signed, true, nullptr, Entry);
    if (!Bits.hasConflict())
      Range = Range.intersectWith(ConstantRange::fromKnownBits(Bits, Signed),
                                  Signed ? ConstantRange::Signed : ConstantRange::Unsigned);
  }
  if (Range.isEmptySet())
    Range = ConstantRange::getFull(Range.getBitWidth());
  Bounds[0] = Signed ? Range.getSignedMin().getSExtValue() : Range.getUnsignedMin().getZExtValue();
  Bounds[1] = Signed ? Range.getSignedMax().getSExtValue() : Range.getUnsignedMax().getZExtValue();
}

unsigned tl_register_count(Session *S, bool Vector) {
  TargetTransformInfo &TTI = S->get<TargetIRAnalysis>();
  return TTI.getNumberOfRegisters(TTI.getRegisterClassForType(Vector));
}

bool tl_is_legal_address(Session *S, Type *Accessed, int64_t Offset, int64_t Scale) {
  return S->get<TargetIRAnalysis>().isLegalAddressingMode(Accessed, nullptr, Offset, true, Scale);
}

/// The caller frees both of these with LLVMDisposeMessage.
char *tl_target_triple(Session *S) {
  return strdup(Triple(S->F.getParent()->getTargetTriple()).str().c_str());
}

char *tl_target_features(Session *S) {
  return strdup(S->F.getFnAttribute("target-features").getValueAsString().str().c_str());
}

bool tl_profile_count(Session *S, BasicBlock *B, uint64_t *Count) {
  if (!S->F.hasProfileData())
    return false;
  auto Found = S->get<BlockFrequencyAnalysis>().getBlockProfileCount(B);
  if (Found)
    *Count = *Found;
  return bool(Found);
}
}
