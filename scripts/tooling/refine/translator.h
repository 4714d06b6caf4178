// Translates LLVM IR to the interpreter's register code.
#pragma once

#include "program.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/IR/ConstantRange.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>

using Registers = llvm::SmallVector<Register, 2>;

/// Thrown for IR that the interpreter does not model. It only matters if a run gets there.
struct NotModelled {};

class Translator {
public:
  static Program translate(const llvm::Function &entry);

private:
  /// One integer or pointer inside a value of any type.
  struct Element {
    unsigned width;
    bool pointer;
    uint64_t offset;
  };
  struct Callee {
    uint32_t start = 0;
    Registers results;
  };
  /// A field of an operation that has to point at a block, by way of the copies for its phis.
  struct Edge {
    uint32_t position;
    Register Op::*field;
    const llvm::BasicBlock *from, *to;
  };

  explicit Translator(const llvm::DataLayout &layout) : layout(layout) {}

  // values.cpp
  llvm::SmallVector<Element, 2> elements(llvm::Type *type, uint64_t offset = 0) const;
  Registers registersOf(const llvm::Value *value);
  Register only(const llvm::Value *value) { return registersOf(value).front(); }
  Registers freshFor(llvm::Type *type);
  Register fresh(Value initial = {});
  Register constant(u128 bits, unsigned width) { return fresh({bits & maskOf(width)}); }
  void flatten(const llvm::Constant *constant, std::vector<Value> &into);
  Value addressOf(const llvm::GlobalVariable &global);
  Register emit(Code code, unsigned width, Register a, Register b = 0, Register c = 0,
                uint8_t flags = 0, uint64_t number = 0);
  Register convert(Code code, unsigned from, unsigned to, Register a, uint8_t flags = 0);
  void copy(const Registers &to, const Registers &from);
  Register compare(llvm::CmpInst::Predicate predicate, unsigned width, Register a, Register b,
                   uint8_t flags = 0);
  Register within(Register value, llvm::ArrayRef<llvm::ConstantRange> ranges);
  Register aligned(Register pointer, uint64_t alignment);

  // functions.cpp
  Callee &callee(const llvm::Function &function);
  void function(const llvm::Function &function);
  void link(Register Op::*field, const llvm::BasicBlock *from, const llvm::BasicBlock *to);
  void edge(const Edge &edge);
  void terminator(const llvm::Instruction &instruction);
  Registers call(const llvm::CallBase &call);
  Registers external(const llvm::CallBase &call, llvm::ArrayRef<Registers> arguments);
  Registers promised(Registers value, llvm::AttributeSet attributes);

  // instructions.cpp
  void instruction(const llvm::Instruction &instruction);
  Registers compute(const llvm::Instruction &instruction);
  Register lane(const llvm::Instruction &instruction, unsigned index);
  Register laneOf(const llvm::Value *value, unsigned index);
  Register address(const llvm::GetElementPtrInst &gep, unsigned index);
  Register annotated(Register value, const llvm::Instruction &instruction);
  Registers access(const llvm::Instruction &instruction);
  Registers rearrange(const llvm::Instruction &instruction);
  Registers bitcast(const llvm::Instruction &instruction);

  // intrinsics.cpp
  std::optional<Registers> intrinsic(const llvm::IntrinsicInst &call);
  Register combine(llvm::Intrinsic::ID id, unsigned width, Register a, Register b);
  Register intrinsicLane(const llvm::IntrinsicInst &call, unsigned index);
  std::pair<Register, Register> withOverflow(const llvm::BinaryOpIntrinsic &call, unsigned index);

  const llvm::DataLayout &layout;
  Program program;
  const llvm::Instruction *current = nullptr;
  llvm::DenseMap<const llvm::Value *, Registers> known;
  llvm::DenseMap<const llvm::GlobalVariable *, Value> addresses;
  llvm::DenseMap<const llvm::BasicBlock *, uint32_t> blockStarts;
  std::map<const llvm::Function *, Callee> callees;
  std::vector<const llvm::Function *> pending;
  std::vector<std::pair<uint32_t, const llvm::Function *>> calls;
  std::vector<Edge> edges;
  unsigned guardCount = 0;
};
