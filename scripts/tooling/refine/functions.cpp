// Modules, functions, control flow and calls.
#include "translator.h"

#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/ConstantRange.h>
#include <llvm/IRReader/IRReader.h>
#include <llvm/Support/SourceMgr.h>
#include <llvm/Support/xxhash.h>

using llvm::Attribute;
using llvm::dyn_cast;
using llvm::isa;

std::map<std::string, Program> readPrograms(const std::string &path, const std::string &prefix) {
  // Programs point at their instructions, so a module lives as long as the process.
  llvm::SMDiagnostic error;
  llvm::Module *module = llvm::parseIRFile(path, error, *new llvm::LLVMContext).release();
  if (!module)
    throw std::runtime_error(path + ": " + error.getMessage().str());
  std::map<std::string, Program> programs;
  for (const llvm::Function &function : *module)
    if (!function.isDeclaration() && function.getName().starts_with(prefix))
      programs[function.getName().str()] = Translator::translate(function);
  return programs;
}

std::string Program::describe(uint32_t position) const {
  std::string text;
  if (origins[position])
    llvm::raw_string_ostream(text) << *static_cast<const llvm::Instruction *>(origins[position]);
  return llvm::StringRef(text).trim().str();
}

Program Translator::translate(const llvm::Function &entry) {
  Translator self(entry.getDataLayout());
  self.fresh();
  try {
    for (const llvm::Argument &argument : entry.args()) {
      if (argument.getType()->isAggregateType() || argument.getType()->isVectorTy() ||
          self.layout.isBigEndian())
        throw NotModelled();
      Element element = self.elements(argument.getType()).front();
      self.program.parameters.push_back(
          {self.only(&argument), element.width, element.pointer, argument.hasNoAliasAttr(),
           !argument.hasAttribute(Attribute::NoUndef) &&
               !argument.hasAttribute(Attribute::Dereferenceable),
           element.pointer ? argument.getDereferenceableBytes() : 0,
           element.pointer ? argument.getParamAlign().valueOrOne().value() : 1});
    }
    Registers results = self.callee(entry).results;
    self.program.results.assign(results.begin(), results.end());
    for (size_t index = 0; index < self.pending.size(); index++)
      self.function(*self.pending[index]);
    for (auto [position, function] : self.calls)
      self.program.code[position].b = self.callees[function].start;
  } catch (NotModelled) {
    self.program.code = {{Code::Unsupported}};
    self.program.origins = {nullptr};
  }
  return std::move(self.program);
}

Translator::Callee &Translator::callee(const llvm::Function &function) {
  if (!callees.contains(&function)) {
    callees[&function] = {0, freshFor(function.getReturnType())};
    pending.push_back(&function);
  }
  return callees[&function];
}

void Translator::function(const llvm::Function &function) {
  callees[&function].start = program.code.size();
  current = nullptr;
  for (const llvm::Argument &argument : function.args()) {
    Registers value = promised(registersOf(&argument),
                               function.getAttributes().getParamAttrs(argument.getArgNo()));
    if (llvm::Type *type = argument.getParamByValType()) {
      Register size = constant(layout.getTypeAllocSize(type).getFixedValue(), 64);
      Register own = emit(Code::Allocate, 64, size);
      emit(Code::Move, 64, own, value.front(), size);
      value = {own};
    }
    if (value != registersOf(&argument))
      copy(registersOf(&argument), value);
  }
  for (const llvm::BasicBlock *block : llvm::ReversePostOrderTraversal(&function)) {
    blockStarts[block] = program.code.size();
    for (const llvm::Instruction &each : *block)
      instruction(each);
  }
  for (const Edge &each : std::exchange(edges, {}))
    edge(each);
}

/// Makes a field of the last operation lead along the edge between two blocks.
void Translator::link(Register Op::*field, const llvm::BasicBlock *from,
                      const llvm::BasicBlock *to) {
  edges.push_back({uint32_t(program.code.size() - 1), field, from, to});
}

void Translator::edge(const Edge &edge) {
  if (edge.to->phis().empty()) {
    program.code[edge.position].*edge.field = blockStarts[edge.to];
    return;
  }
  program.code[edge.position].*edge.field = program.code.size();
  Registers to, from;
  for (const llvm::PHINode &phi : edge.to->phis()) {
    to.append(registersOf(&phi));
    from.append(registersOf(phi.getIncomingValueForBlock(edge.from)));
  }
  // Phis read at the same moment, so one that another phi reads is saved first.
  for (Register &source : from)
    if (llvm::is_contained(to, source))
      source = emit(Code::Copy, 0, source);
  copy(to, from);
  emit(Code::Jump, 0, 0, blockStarts[edge.to]);
}

void Translator::terminator(const llvm::Instruction &instruction) {
  const llvm::BasicBlock *block = instruction.getParent();
  auto jump = [&](const llvm::BasicBlock *to) {
    emit(Code::Jump, 0, 0);
    link(&Op::b, block, to);
  };
  if (auto *branch = dyn_cast<llvm::BranchInst>(&instruction); branch && branch->isConditional()) {
    bool guard = branch->getMetadata("tightloop.guard");
    emit(Code::Branch, 1, only(branch->getCondition()), 0, 0, guard, guard ? guardCount++ : 0);
    link(&Op::b, block, branch->getSuccessor(0));
    link(&Op::c, block, branch->getSuccessor(1));
  } else if (isa<llvm::BranchInst, llvm::InvokeInst>(instruction)) {
    jump(instruction.getSuccessor(0));
  } else if (auto *choice = dyn_cast<llvm::SwitchInst>(&instruction)) {
    for (auto &arm : choice->cases()) {
      Register same =
          emit(Code::Equal, 128, only(choice->getCondition()), only(arm.getCaseValue()));
      emit(Code::Branch, 1, same, 0, program.code.size() + 1);
      link(&Op::b, block, arm.getCaseSuccessor());
    }
    jump(choice->getDefaultDest());
  } else if (auto *exit = dyn_cast<llvm::ReturnInst>(&instruction)) {
    const llvm::Function *function = block->getParent();
    if (const llvm::Value *result = exit->getReturnValue())
      copy(callees[function].results,
           promised(registersOf(result), function->getAttributes().getRetAttrs()));
    emit(Code::Return, 0, 0);
  } else if (isa<llvm::ResumeInst, llvm::UnreachableInst>(instruction)) {
    emit(isa<llvm::ResumeInst>(instruction) ? Code::Resume : Code::Unreachable, 0, 0);
  } else {
    throw NotModelled();
  }
}

/// Applies the attributes of a parameter or a result.
Registers Translator::promised(Registers value, llvm::AttributeSet attributes) {
  for (Register &part : value) {
    if (attributes.hasAttribute(Attribute::Range))
      part = within(part, attributes.getAttribute(Attribute::Range).getRange());
    if (attributes.hasAttribute(Attribute::NonNull))
      part = emit(Code::PoisonUnless, 64, part, part);
    if (attributes.hasAttribute(Attribute::NoUndef))
      emit(Code::Defined, 0, part);
  }
  return value;
}

Registers Translator::call(const llvm::CallBase &call) {
  const llvm::Function *target = call.getCalledFunction();
  if (!target || target == call.getFunction())
    throw NotModelled();
  llvm::SmallVector<Registers> arguments;
  for (unsigned index = 0; index < call.arg_size(); index++)
    if (!call.getArgOperand(index)->getType()->isMetadataTy())
      arguments.push_back(promised(registersOf(call.getArgOperand(index)),
                                   call.getAttributes().getParamAttrs(index)));
  std::optional<Registers> results;
  if (auto *builtIn = dyn_cast<llvm::IntrinsicInst>(&call))
    results = intrinsic(*builtIn);
  if (!results && target->isDeclaration())
    results = external(call, arguments);
  if (!results) {
    for (auto [parameter, argument] : llvm::zip(target->args(), arguments))
      copy(registersOf(&parameter), argument);
    calls.push_back({program.code.size(), target});
    emit(Code::Call, 0, 0, 0, ToCaller);
    if (auto *invoke = dyn_cast<llvm::InvokeInst>(&call))
      link(&Op::c, call.getParent(), invoke->getUnwindDest());
    results = freshFor(call.getType());
    copy(*results, callee(*target).results);
  }
  for (Register &part : *results)
    part = annotated(part, call);
  return promised(*results, call.getAttributes().getRetAttrs());
}

/// A function that is only declared returns a hash. Unless it is free of effects, calling it is an
/// event that both programs must show, with the same arguments.
Registers Translator::external(const llvm::CallBase &call, llvm::ArrayRef<Registers> arguments) {
  if (call.getCalledFunction()->getName() == "write" && arguments.size() == 3)
    emit(Code::Audit, 64, arguments[1].front(), arguments[2].front());
  uint64_t name = llvm::xxh3_64bits(call.getCalledFunction()->getName());
  Register hash = constant(name, 64);
  bool event = call.mayHaveSideEffects();
  for (const Registers &argument : arguments)
    for (Register part : argument)
      hash = emit(event ? Code::Observe : Code::Mix, 64, part, hash);
  if (event) {
    bool sees = isRefSet(call.getMemoryEffects().getModRef(llvm::IRMemLocation::Other));
    uint8_t flags = (call.doesNotReturn() ? NeverReturns : 0) | (call.willReturn() ? 0 : MayLeave) |
                    (call.doesNotThrow() ? 0 : MayUnwind) | (sees ? SeesMemory : 0);
    hash = emit(Code::External, 64, 0, 0, ToCaller, flags, name);
    if (auto *invoke = dyn_cast<llvm::InvokeInst>(&call))
      link(&Op::c, call.getParent(), invoke->getUnwindDest());
  }
  Registers results;
  for (Element element : elements(call.getType())) {
    Register result = emit(Code::Mix, element.width, hash, constant(element.offset, 64));
    // A pointer leads into the heap, or now and then is null.
    if (element.pointer)
      result = convert(Code::ToPointer, 64, 64, emit(Code::And, 64, result, constant(0xfc0, 64)));
    results.push_back(result);
  }
  return results;
}
