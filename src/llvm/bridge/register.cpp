// Registers the passes that Rust describes with the new pass manager.
#include "bridge.h"
#include "llvm/Passes/PassBuilder.h"

using namespace llvm;
using namespace tightloop;

/// A pass with its options, owned by Rust.
struct Instance;

/// As `Outcome` in function.rs.
enum Outcome : unsigned { Unchanged, Canonicalised, Rewritten };

/// The passes that one name stands for, as Rust adds them.
struct Stage {
  FunctionPassManager Passes;
  /// The slot and the text of the group's name, where the passes form a group.
  std::optional<std::pair<size_t, std::string>> Group;
  std::string CleanUp;
};

extern "C" {
const char *tl_rust_pass_name(size_t Slot);
bool tl_rust_parse(Text Name, Stage *Out);
void tl_rust_vectorizer_start(Stage *Out);
Outcome tl_rust_run(const Instance *Pass, Session *S, Function *F);
void tl_rust_drop(Instance *Pass);
}

namespace {

/// Stays preserved while passes do no more than put loops into canonical form.
AnalysisKey NotRewritten;

using Body = unique_function<PreservedAnalyses(Function &, FunctionAnalysisManager &)>;

/// LLVM takes a pass's name from its type, so each name has a slot and each slot a type.
template <size_t Slot> struct NamedPass : PassInfoMixin<NamedPass<Slot>> {
  Body Run;
  std::string Spelling;

  static StringRef name() { return tl_rust_pass_name(Slot); }
  static bool isRequired() { return name().take_front(6) == "print<"; }
  void printPipeline(raw_ostream &OS, function_ref<StringRef(StringRef)>) { OS << Spelling; }
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &FAM) { return Run(F, FAM); }
};

/// As `SLOTS` in register.rs.
constexpr size_t Slots = 16;

template <size_t Slot = 0>
void addNamed(FunctionPassManager &FPM, size_t Wanted, std::string Spelling, Body Run) {
  if (Slot == Wanted)
    FPM.addPass(NamedPass<Slot>{{}, std::move(Run), std::move(Spelling)});
  else if constexpr (Slot + 1 < Slots)
    addNamed<Slot + 1>(FPM, Wanted, std::move(Spelling), std::move(Run));
}

/// LLVM 16's header lets `run` be inlined here, where it would give the host's instrumentation
/// this library's own `llvm::Any` type ids, and crash it. The volatile pointer prevents that.
PreservedAnalyses runInHost(FunctionPassManager &FPM, Function &F, FunctionAnalysisManager &FAM) {
  auto volatile Run = &FunctionPassManager::run;
  return (FPM.*Run)(F, FAM);
}

void addStage(PassBuilder &PB, FunctionPassManager &FPM, Stage Added) {
  if (!Added.Group)
    return FPM.addPass(std::move(Added.Passes));
  FunctionPassManager CleanUp;
  if (!Added.CleanUp.empty())
    if (Error Problem = PB.parsePassPipeline(CleanUp, Added.CleanUp))
      report_fatal_error(std::move(Problem), false);
  addNamed(FPM, Added.Group->first, Added.Group->second,
           [Passes = std::move(Added.Passes),
            CleanUp = std::move(CleanUp)](Function &F, FunctionAnalysisManager &FAM) mutable {
             PreservedAnalyses Kept = runInHost(Passes, F, FAM);
             if (!Kept.getChecker(&NotRewritten).preserved())
               Kept.intersect(runInHost(CleanUp, F, FAM));
             return Kept;
           });
}

} // namespace

extern "C" {

void tl_stage_add(Stage *To, size_t Slot, Text Spelling, Instance *Pass) {
  std::shared_ptr<Instance> Owned(Pass, tl_rust_drop);
  addNamed(To->Passes, Slot, Spelling.ref().str(),
           [Owned](Function &F, FunctionAnalysisManager &FAM) {
             Session S{F, FAM};
             Outcome Result = tl_rust_run(Owned.get(), &S, &F);
             if (Result == Rewritten)
               S.forgetAssumptions();
             freeErased();
             if (Result == Unchanged)
               return PreservedAnalyses::all();
             PreservedAnalyses Kept;
             if (Result == Canonicalised)
               Kept.preserve(&NotRewritten);
             return Kept;
           });
}

void tl_stage_group(Stage *To, size_t Slot, Text Spelling, Text CleanUp) {
  To->Group = {Slot, Spelling.ref().str()};
  To->CleanUp = CleanUp.ref().str();
}

void tl_name_passes(PassBuilder *PB, size_t Names) {
  if (PassInstrumentationCallbacks *PIC = PB->getPassInstrumentationCallbacks())
    for (size_t Slot = 0; Slot < Names; ++Slot)
      PIC->addClassToPassName(tl_rust_pass_name(Slot), tl_rust_pass_name(Slot));
}

#if LLVM_VERSION_MAJOR > 16

void tl_register(PassBuilder *PB) {
  PB->registerPipelineParsingCallback(
      [PB](StringRef Name, FunctionPassManager &FPM, ArrayRef<PassBuilder::PipelineElement> Inner) {
        Stage Parsed;
        if (!Inner.empty() || !tl_rust_parse({Name.data(), Name.size()}, &Parsed))
          return false;
        addStage(*PB, FPM, std::move(Parsed));
        return true;
      });
  PB->registerVectorizerStartEPCallback([PB](FunctionPassManager &FPM, OptimizationLevel Level) {
    if (Level == OptimizationLevel::O0)
      return;
    Stage Added;
    tl_rust_vectorizer_start(&Added);
    addStage(*PB, FPM, std::move(Added));
  });
}

#else

/// A stage with analysis managers of its own, for llvm-plugin, which keeps the host's to itself.
/// The host's builder fills them, so they have its target, alias analyses and instrumentation.
struct Enclosed {
  LoopAnalysisManager LAM;
  FunctionAnalysisManager FAM;
  CGSCCAnalysisManager CGAM;
  ModuleAnalysisManager MAM;
  FunctionPassManager Passes;

  Enclosed(PassBuilder &PB, Stage Added) {
    PB.registerLoopAnalyses(LAM);
    PB.registerFunctionAnalyses(FAM);
    PB.registerCGSCCAnalyses(CGAM);
    PB.registerModuleAnalyses(MAM);
    PB.crossRegisterProxies(LAM, FAM, CGAM, MAM);
    addStage(PB, Passes, std::move(Added));
  }
};

/// Null if the name is not the plugin's.
Enclosed *tl_enclose_named(PassBuilder *PB, Text Name) {
  Stage Parsed;
  return tl_rust_parse(Name, &Parsed) ? new Enclosed(*PB, std::move(Parsed)) : nullptr;
}

Enclosed *tl_enclose_vectorizer_start(PassBuilder *PB) {
  Stage Added;
  tl_rust_vectorizer_start(&Added);
  return new Enclosed(*PB, std::move(Added));
}

/// Returns whether `F` may have changed.
bool tl_enclosed_run(Enclosed *E, Function *F) {
  // The passes build untyped pointers, and LLVM 16 can still be asked for typed ones.
  if (F->getContext().supportsTypedPointers())
    return false;
  bool Changed = !runInHost(E->Passes, *F, E->FAM).areAllPreserved();
  // These managers do not hear of what the host's passes do next.
  E->LAM.clear();
  E->FAM.clear();
  return Changed;
}

void tl_enclosed_free(Enclosed *E) { delete E; }

#endif
}
