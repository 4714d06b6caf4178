// Optimisation remarks, printing and fatal errors.
#include "bridge.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/Support/ErrorHandling.h"

using namespace llvm;
using namespace tightloop;

static const DILocation *ownLine(const Value *V) {
  auto *I = dyn_cast<Instruction>(V);
  const DILocation *Location = I ? I->getDebugLoc().get() : nullptr;
  return Location && Location->getLine() ? Location : nullptr;
}

/// Merged instructions lose their line, so this falls back on an operand's or a neighbour's.
static const DILocation *lineOf(const Instruction *I) {
  if (const DILocation *Own = ownLine(I))
    return Own;
  for (const Value *Operand : I->operands())
    if (const DILocation *Near = ownLine(Operand))
      return Near;
  for (const Instruction &Other : reverse(*I->getParent()))
    if (const DILocation *Near = ownLine(&Other))
      return Near;
  return nullptr;
}

static const DILocation *lineOfLoop(const Instruction *BackEdge) {
  if (MDNode *ID = BackEdge->getMetadata(LLVMContext::MD_loop))
    for (const MDOperand &Operand : ID->operands())
      if (auto *Start = dyn_cast_or_null<DILocation>(Operand))
        return Start;
  return lineOf(BackEdge);
}

/// The frame of `Line` that is in the same inlined call as a frame of `Other`. For a check in an
/// inlined accessor and its loop, that is the line in the loop's body.
static const DILocation *sharedFrame(const DILocation *Line, const DILocation *Other) {
  for (const DILocation *A = Line; A; A = A->getInlinedAt())
    for (const DILocation *B = Other; B; B = B->getInlinedAt())
      if (A->getInlinedAt() == B->getInlinedAt() && A->getLine())
        return A;
  return Line;
}

static const DILocation *shownLine(Instruction *At, Instruction *BackEdge, bool AboutLoop) {
  const DILocation *Line = lineOf(At), *Loop = BackEdge ? lineOfLoop(BackEdge) : nullptr;
  return AboutLoop && Loop ? sharedFrame(Loop, Line) : sharedFrame(Line, Loop);
}

static void addFrames(DiagnosticInfoOptimizationBase &Remark, StringRef Key,
                      const DILocation *Frame) {
  for (; Frame; Frame = Frame->getInlinedAt()) {
    DISubprogram *Owner = Frame->getScope()->getSubprogram();
    StringRef Linkage = Owner->getLinkageName();
    DiagnosticInfoOptimizationBase::Argument Entry(Key,
                                                   Linkage.empty() ? Owner->getName() : Linkage);
    Entry.Loc = DebugLoc(Frame);
    Remark.insert(Entry);
  }
}

extern "C" {

bool tl_wants_remarks(Session *S, const char *Pass) {
  return OptimizationRemarkEmitter::allowExtraAnalysis(S->F, Pass);
}

/// Reports on `At`, or on the loop of `BackEdge` if `AboutLoop`. `BackEdge` may be null.
void tl_remark(Session *S, const char *Pass, unsigned Kind, Text Name, Text Message,
               Instruction *At, Instruction *BackEdge, bool AboutLoop) {
  const DILocation *Line = lineOf(At);
  const DILocation *Loop = BackEdge ? lineOfLoop(BackEdge) : nullptr;
  const DILocation *Shown = shownLine(At, BackEdge, AboutLoop);
  auto Emit = [&](auto Remark) {
    Remark.insert(Message.ref());
    Remark.insert(DiagnosticInfoOptimizationBase::setExtraArgs());
    addFrames(Remark, "Frame", AboutLoop && Loop ? Loop : Line);
    addFrames(Remark, "LoopFrame", Loop);
    OptimizationRemarkEmitter(&S->F, nullptr).emit(Remark);
  };
  // As `Kind` in remark.rs.
  if (Kind == 2)
    Emit(OptimizationRemarkAnalysis(Pass, Name.ref(), DebugLoc(Shown), At->getParent()));
  else if (Kind == 0)
    Emit(OptimizationRemark(Pass, Name.ref(), DebugLoc(Shown), At->getParent()));
  else
    Emit(OptimizationRemarkMissed(Pass, Name.ref(), DebugLoc(Shown), At->getParent()));
}

/// `file:line` of the outermost frame, or nothing. The caller frees it with LLVMDisposeMessage.
char *tl_source_line(Instruction *I) {
  const DILocation *Line = lineOf(I);
  while (Line && Line->getInlinedAt())
    Line = Line->getInlinedAt();
  return strdup(Line ? (Line->getFilename() + ":" + Twine(Line->getLine())).str().c_str() : "");
}

/// The file, line and column at which a remark would stand, or with no loop the outermost frame.
/// Null if there is none. The caller frees the file's name with LLVMDisposeMessage.
char *tl_location(Instruction *At, Instruction *BackEdge, bool AboutLoop, unsigned *Numbers) {
  const DILocation *Line = shownLine(At, BackEdge, AboutLoop);
  while (!BackEdge && Line && Line->getInlinedAt())
    Line = Line->getInlinedAt();
  if (!Line)
    return nullptr;
  Numbers[0] = Line->getLine();
  Numbers[1] = Line->getColumn();
  return strdup(Line->getFilename().str().c_str());
}

void tl_print(Text Output) { errs() << Output.ref(); }

[[noreturn]] void tl_fatal(Text Message) {
  report_fatal_error(Twine(Message.ref()), /*gen_crash_diag=*/false);
}
}
