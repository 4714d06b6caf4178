// Copies a function into a module of its own, without what the interpreter does not model.
#include "mutator.h"

#include <llvm/IR/IntrinsicInst.h>
#include <llvm/Support/xxhash.h>
#include <llvm/Transforms/Utils/Cloning.h>

using namespace llvm;

constexpr unsigned MostInstructions = 300, MostParameters = 16, LargestTable = 1024;
/// Claims that the interpreter checks. A mutation could make any other false, unnoticed.
constexpr Attribute::AttrKind ValueAttributes[] = {Attribute::NoUndef, Attribute::NonNull,
                                                   Attribute::Range};
constexpr Attribute::AttrKind ParameterAttributes[] = {
    Attribute::NoUndef, Attribute::NonNull,         Attribute::Range,
    Attribute::NoAlias, Attribute::Dereferenceable, Attribute::Alignment};
constexpr Attribute::AttrKind CallAttributes[] = {Attribute::NoReturn, Attribute::NoUnwind,
                                                  Attribute::Cold, Attribute::WillReturn};
constexpr unsigned KeptMetadata[] = {LLVMContext::MD_range, LLVMContext::MD_nonnull,
                                     LLVMContext::MD_noundef, LLVMContext::MD_prof};

static AttributeSet only(LLVMContext &context, AttributeSet all,
                         ArrayRef<Attribute::AttrKind> kinds) {
  AttrBuilder kept(context);
  for (Attribute::AttrKind kind : kinds)
    if (all.hasAttribute(kind))
      kept.addAttribute(all.getAttribute(kind));
  return AttributeSet::get(context, kept);
}

/// A declaration whose name depends on its type alone. LLVM knows nothing of it, and it links.
static Function *external(Module &module, FunctionType *type) {
  std::string text;
  raw_string_ostream(text) << *type;
  std::string name = "external." + utohexstr(xxh3_64bits(text));
  return cast<Function>(module.getOrInsertFunction(name, type).getCallee());
}

namespace {

/// Gives the copy its own globals: small constant tables as they are, and zeros for the rest.
struct Globals final : ValueMaterializer {
  explicit Globals(Module &module) : module(module) {}

  Value *materialize(Value *value) override {
    if (auto *callee = dyn_cast<Function>(value); callee && callee->isIntrinsic())
      return module.getOrInsertFunction(callee->getName(), callee->getFunctionType()).getCallee();
    auto *global = dyn_cast<GlobalValue>(value);
    if (!global)
      return nullptr;
    if (auto *type = dyn_cast<FunctionType>(global->getValueType()))
      return external(module, type);
    auto *variable = dyn_cast<GlobalVariable>(global);
    Type *type = global->getValueType();
    uint64_t size = type->isSized() ? module.getDataLayout().getTypeAllocSize(type) : 0;
    GlobalVariable *made;
    if (variable && variable->isConstant() && variable->hasInitializer() && size <= LargestTable &&
        isa<ConstantDataArray>(variable->getInitializer())) {
      made = new GlobalVariable(module, type, true, GlobalValue::PrivateLinkage,
                                variable->getInitializer(), "table");
    } else {
      made = new GlobalVariable(module, ArrayType::get(Type::getInt8Ty(type->getContext()), size),
                                false, GlobalValue::ExternalLinkage, nullptr,
                                "data." + Twine(size) + "." + Twine(module.global_size()));
    }
    made->setAlignment(Align(64));
    return made;
  }

  Module &module;
};

} // namespace

/// The same dependences as a floating-point operation, on integers; null for other instructions.
static Value *withoutFloats(Instruction &instruction) {
  IRBuilder<> builder(&instruction);
  auto integers = [&](Type *type) {
    return type->getWithNewType(builder.getIntNTy(type->getScalarSizeInBits()));
  };
  auto bits = [&](unsigned index) {
    Value *operand = instruction.getOperand(index);
    return builder.CreateBitCast(operand, integers(operand->getType()));
  };
  Type *type = instruction.getType();
  if (isa<FCmpInst>(instruction))
    return builder.CreateICmpSLT(bits(0), bits(1));
  if (isa<FPToSIInst, FPToUIInst, SIToFPInst, UIToFPInst, FPExtInst, FPTruncInst>(instruction))
    return builder.CreateBitCast(builder.CreateSExtOrTrunc(bits(0), integers(type)), type);
  if (!type->isFPOrFPVectorTy() || !isa<BinaryOperator, UnaryOperator, IntrinsicInst>(instruction))
    return nullptr;
  Value *sum = ConstantInt::get(integers(type), 1);
  for (Use &operand : instruction.operands())
    if (operand->getType() == type)
      sum = builder.CreateAdd(sum, bits(operand.getOperandNo()));
  return builder.CreateBitCast(sum, type);
}

static void simplifyCall(CallBase &call) {
  LLVMContext &context = call.getContext();
  AttributeList all = call.getAttributes();
  if (isa<IntrinsicInst>(call)) {
    AttributeSet result = only(context, all.getRetAttrs(), ValueAttributes);
    call.setAttributes(AttributeList::get(context, {}, result, {}));
    return;
  }
  call.setAttributes(AttributeList::get(context, only(context, all.getFnAttrs(), CallAttributes),
                                        AttributeSet(), {}));
  call.setCalledFunction(external(*call.getModule(), call.getFunctionType()));
  call.setCallingConv(CallingConv::C);
  if (auto *plain = dyn_cast<CallInst>(&call))
    plain->setTailCallKind(CallInst::TCK_None);
}

static bool isDropped(const Instruction &instruction) {
  auto *call = dyn_cast<IntrinsicInst>(&instruction);
  return call && (isa<NoAliasScopeDeclInst>(call) || call->isLifetimeStartOrEnd() ||
                  call->hasOperandBundles() || call->getIntrinsicID() == Intrinsic::prefetch);
}

static bool suitable(Function &function) {
  auto scalar = [](Argument &argument) {
    return argument.getType()->isIntOrPtrTy() || argument.getType()->isFloatingPointTy();
  };
  auto odd = [](Instruction &instruction) {
    return isa<IndirectBrInst, CallBrInst, VAArgInst>(instruction) || instruction.isAtomic();
  };
  if (function.isDeclaration() || function.isVarArg() || function.arg_empty() ||
      function.arg_size() > MostParameters || function.getInstructionCount() > MostInstructions ||
      !all_of(function.args(), scalar) || any_of(instructions(function), odd))
    return false;
  return !LoopInfo(DominatorTree(function)).empty();
}

std::unique_ptr<Module> extract(Function &function) {
  if (!suitable(function))
    return nullptr;
  LLVMContext &context = function.getContext();
  // The declarations are about to lose their attributes, so each call carries its callee's.
  for (Instruction &each : instructions(function))
    if (auto *call = dyn_cast<CallBase>(&each))
      for (Attribute::AttrKind kind : CallAttributes)
        if (call->hasFnAttr(kind))
          call->addFnAttr(kind);

  auto module = std::make_unique<Module>("", context);
  module->setDataLayout(function.getDataLayout());
  module->setTargetTriple(function.getParent()->getTargetTriple());
  Function *copy =
      Function::Create(function.getFunctionType(), GlobalValue::ExternalLinkage, Subject, *module);
  ValueToValueMapTy map;
  SmallVector<AttributeSet> parameters;
  for (auto [from, to] : zip(function.args(), copy->args())) {
    map[&from] = &to;
    parameters.push_back(only(context, from.getAttributes(), ParameterAttributes));
  }
  Globals globals(*module);
  SmallVector<ReturnInst *> returns;
  CloneFunctionInto(copy, &function, map, CloneFunctionChangeType::ClonedModule, returns, "",
                    nullptr, nullptr, &globals);
  copy->setAttributes(AttributeList::get(context, AttributeSet(), AttributeSet(), parameters));
  copy->setCallingConv(CallingConv::C);
  copy->setVisibility(GlobalValue::DefaultVisibility);
  copy->clearMetadata();
  if (copy->hasPersonalityFn())
    copy->setPersonalityFn(cast<Constant>(
        module->getOrInsertFunction("__gxx_personality_v0", Type::getInt32Ty(context))
            .getCallee()));

  for (Instruction &each : make_early_inc_range(instructions(*copy))) {
    each.setName("");
    each.getParent()->setName("");
    each.dropUnknownNonDebugMetadata(KeptMetadata);
    if (isDropped(each)) {
      each.eraseFromParent();
    } else if (Value *replacement = withoutFloats(each)) {
      each.replaceAllUsesWith(replacement);
      each.eraseFromParent();
    } else if (auto *call = dyn_cast<CallBase>(&each)) {
      simplifyCall(*call);
    } else if (isa<FPMathOperator>(each)) {
      each.copyFastMathFlags(FastMathFlags());
    }
  }
  for (Function &each : make_early_inc_range(*module))
    if (each.isDeclaration() && each.use_empty())
      each.eraseFromParent();
  return module;
}
