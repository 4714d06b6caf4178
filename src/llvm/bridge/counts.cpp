// The counters of a counting build, and the code that writes them out when the program ends.
//
// A row is two counts, the format that prints them, and the next row. The rows of a module form a
// list, and one destructor prints those that are not zero.
#include "bridge.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;
using namespace tightloop;

namespace {

struct Layout {
  PointerType *Pointer;
  IntegerType *Word;
  StructType *Row;

  explicit Layout(LLVMContext &Context)
      : Pointer(PointerType::get(Context, 0)), Word(Type::getInt64Ty(Context)),
        Row(StructType::get(Word, Word, Pointer, Pointer)) {}
};

/// Appends each row of the list at `First` to the file. A line is flushed by itself, so that those
/// of processes which end together do not mix.
Function *makeWriter(Module &M, GlobalVariable *First, StringRef Variable, StringRef Default) {
  LLVMContext &Context = M.getContext();
  Layout Types(Context);
  IRBuilder<> B(Context);
  Function *Writer = Function::Create(FunctionType::get(B.getVoidTy(), false),
                                      GlobalValue::InternalLinkage, "tl.count.write", M);
  for (auto Kind : {Attribute::NoUnwind, Attribute::NoInline, Attribute::OptimizeNone})
    Writer->addFnAttr(Kind);
  auto Block = [&] { return BasicBlock::Create(Context, "", Writer); };
  BasicBlock *Entry = Block(), *Failed = Block(), *Next = Block(), *Read = Block(),
             *Print = Block(), *Close = Block();
  auto Call = [&](StringRef Name, Type *Result, ArrayRef<Value *> Fixed,
                  ArrayRef<Value *> More = {}) {
    SmallVector<Type *, 2> Parameters(Fixed.size(), Types.Pointer);
    SmallVector<Value *, 4> Arguments(Fixed);
    Arguments.append(More.begin(), More.end());
    return B.CreateCall(library(M, Name, FunctionType::get(Result, Parameters, !More.empty())),
                        Arguments);
  };

  B.SetInsertPoint(Entry);
  Value *Given = Call("getenv", Types.Pointer, {B.CreateGlobalString(Variable)});
  Value *Path = B.CreateSelect(B.CreateIsNull(Given), B.CreateGlobalString(Default), Given);
  Value *File = Call("fopen", Types.Pointer, {Path, B.CreateGlobalString("a")});
  Value *Start = B.CreateLoad(Types.Pointer, First);
  B.CreateCondBr(B.CreateIsNull(File), Failed, Next);

  B.SetInsertPoint(Failed);
  Call("perror", B.getVoidTy(), {Path});
  B.CreateRetVoid();

  B.SetInsertPoint(Next);
  PHINode *Row = B.CreatePHI(Types.Pointer, 3);
  B.CreateCondBr(B.CreateIsNull(Row), Close, Read);

  B.SetInsertPoint(Read);
  auto Field = [&](unsigned N) {
    return B.CreateLoad(Types.Row->getElementType(N), B.CreateStructGEP(Types.Row, Row, N));
  };
  Value *Format = Field(2), *After = Field(3);
  SmallVector<Value *, 2> Counts;
  for (unsigned N : {0, 1}) {
    LoadInst *Count = Field(N);
    Count->setAlignment(Align(8));
    Count->setAtomic(AtomicOrdering::Monotonic);
    Counts.push_back(Count);
  }
  B.CreateCondBr(B.CreateIsNull(B.CreateOr(Counts)), Next, Print);

  B.SetInsertPoint(Print);
  Call("fprintf", B.getInt32Ty(), {File, Format}, Counts);
  Value *Flushed = Call("fflush", B.getInt32Ty(), {File});
  B.CreateCondBr(B.CreateIsNull(Flushed), Next, Failed);
  Row->addIncoming(Start, Entry);
  Row->addIncoming(After, Read);
  Row->addIncoming(After, Print);

  B.SetInsertPoint(Close);
  Call("fclose", B.getInt32Ty(), {File});
  B.CreateRetVoid();
  return Writer;
}

} // namespace

extern "C" {

/// Makes a row. The environment `Variable` names the file, which is otherwise `Default`.
Value *tl_count_row(Session *S, Text Format, Text Variable, Text Default) {
  Module &M = *S->F.getParent();
  Layout Types(M.getContext());
  StringRef Name = "tl.count.first";
  GlobalVariable *First = M.getNamedGlobal(Name);
  if (!First || !First->hasLocalLinkage() || !First->isExternallyInitialized()) {
    First = new GlobalVariable(M, Types.Pointer, false, GlobalValue::InternalLinkage,
                               ConstantPointerNull::get(Types.Pointer), Name, nullptr,
                               GlobalValue::NotThreadLocal, 0);
    // No pass may fold its value, since more rows can come.
    First->setExternallyInitialized(true);
    // The lowest priority that a program may use runs last, after its own destructors.
    appendToGlobalDtors(M, makeWriter(M, First, Variable.ref(), Default.ref()), 101);
  }
  Constant *Zero = ConstantInt::get(Types.Word, 0);
  Constant *Text = IRBuilder<>(M.getContext()).CreateGlobalString(Format.ref(), "", 0, &M);
  auto *Row = new GlobalVariable(
      M, Types.Row, false, GlobalValue::InternalLinkage,
      ConstantStruct::get(Types.Row, {Zero, Zero, Text, First->getInitializer()}), "tl.count.row",
      nullptr, GlobalValue::NotThreadLocal, 0);
  Row->setAlignment(Align(8));
  First->setInitializer(Row);
  S->F.removeFnAttr(Attribute::Memory);
  S->F.removeFnAttr(Attribute::Speculatable);
  return Row;
}

/// Adds an `i1`, before `At`, to one of the row's counts.
void tl_count_add(Instruction *At, GlobalVariable *Row, unsigned Column, Value *Bit) {
  IRBuilder<> B(At);
  B.CreateAtomicRMW(AtomicRMWInst::Add, B.CreateStructGEP(Row->getValueType(), Row, Column),
                    B.CreateZExt(Bit, B.getInt64Ty()), Align(8), AtomicOrdering::Monotonic);
}
}
