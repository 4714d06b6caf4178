// Intrinsics, spelt out in the interpreter's few operations.
#include "translator.h"

using llvm::dyn_cast;
namespace id = llvm::Intrinsic;

/// The results of the call; nothing if it is to be treated as an external function.
std::optional<Registers> Translator::intrinsic(const llvm::IntrinsicInst &call) {
  auto argument = [&](unsigned index) { return only(call.getArgOperand(index)); };
  switch (call.getIntrinsicID()) {
  case id::trap:
  case id::ubsantrap:
    return std::nullopt;
  case id::experimental_noalias_scope_decl:
  case id::donothing:
  case id::sideeffect:
    return Registers();
  case id::assume:
    emit(Code::Assume, 1, argument(0));
    return Registers();
  case id::lifetime_start:
  case id::lifetime_end:
    emit(call.getIntrinsicID() == id::lifetime_start ? Code::StartLifetime : Code::EndLifetime, 64,
         argument(0));
    return Registers();
  case id::memset:
  case id::memcpy:
  case id::memmove:
    emit(call.getIntrinsicID() == id::memset ? Code::Fill : Code::Move, 64, argument(0),
         argument(1), argument(2));
    return Registers();
  default:
    break;
  }
  if (call.getType()->isVoidTy() || call.arg_empty())
    throw NotModelled();
  unsigned count = elements(call.getType()).size();
  Registers results(count);
  if (auto *checked = dyn_cast<llvm::WithOverflowInst>(&call)) {
    for (unsigned index = 0; index < count / 2; index++)
      std::tie(results[index], results[count / 2 + index]) = withOverflow(*checked, index);
  } else if (call.getCalledFunction()->getName().starts_with("llvm.vector.reduce.")) {
    Registers lanes = registersOf(call.getArgOperand(0));
    results[0] = emit(Code::Copy, 0, lanes.pop_back_val());
    for (Register each : lanes)
      results[0] =
          combine(call.getIntrinsicID(), call.getType()->getScalarSizeInBits(), results[0], each);
  } else {
    for (unsigned index = 0; index < count; index++)
      results[index] = intrinsicLane(call, index);
  }
  return results;
}

std::pair<Register, Register> Translator::withOverflow(const llvm::BinaryOpIntrinsic &call,
                                                       unsigned index) {
  Code code = call.getBinaryOp() == llvm::Instruction::Add   ? Code::Add
              : call.getBinaryOp() == llvm::Instruction::Sub ? Code::Sub
                                                             : Code::Mul;
  unsigned width = call.getLHS()->getType()->getScalarSizeInBits();
  Register a = laneOf(call.getLHS(), index), b = laneOf(call.getRHS(), index);
  Register plain = emit(code, width, a, b);
  Register flagged = emit(code, width, a, b, 0, call.isSigned() ? NoSignedWrap : NoUnsignedWrap);
  return {plain, emit(Code::Overflowed, 1, flagged, plain)};
}

Register Translator::combine(llvm::Intrinsic::ID which, unsigned width, Register a, Register b) {
  auto pick = [&](llvm::CmpInst::Predicate predicate) {
    return emit(Code::Select, width, compare(predicate, width, a, b), a, b);
  };
  switch (which) {
  case id::umin:
  case id::vector_reduce_umin:
    return pick(llvm::CmpInst::ICMP_ULT);
  case id::umax:
  case id::vector_reduce_umax:
    return pick(llvm::CmpInst::ICMP_UGT);
  case id::smin:
  case id::vector_reduce_smin:
    return pick(llvm::CmpInst::ICMP_SLT);
  case id::smax:
  case id::vector_reduce_smax:
    return pick(llvm::CmpInst::ICMP_SGT);
  case id::vector_reduce_add:
    return emit(Code::Add, width, a, b);
  case id::vector_reduce_mul:
    return emit(Code::Mul, width, a, b);
  case id::vector_reduce_and:
    return emit(Code::And, width, a, b);
  case id::vector_reduce_or:
    return emit(Code::Or, width, a, b);
  case id::vector_reduce_xor:
    return emit(Code::Xor, width, a, b);
  case id::ctlz:
    return emit(Code::LeadingZeros, width, a, b);
  case id::cttz:
    return emit(Code::TrailingZeros, width, a, b);
  case id::ctpop:
    return emit(Code::CountOnes, width, a);
  case id::expect:
    return emit(Code::Copy, width, a);
  default:
    throw NotModelled();
  }
}

Register Translator::intrinsicLane(const llvm::IntrinsicInst &call, unsigned index) {
  unsigned width = call.getArgOperand(0)->getType()->getScalarSizeInBits();
  auto number = [&](u128 bits) { return constant(bits, width); };
  Register a = laneOf(call.getArgOperand(0), index);
  Register b = call.arg_size() > 1 ? laneOf(call.getArgOperand(1), index) : a;
  id::ID which = call.getIntrinsicID();
  switch (which) {
  case id::abs: {
    bool leastIsPoison = llvm::cast<llvm::Constant>(call.getArgOperand(1))->isOneValue();
    Register negated = emit(Code::Sub, width, number(0), a, 0, leastIsPoison ? NoSignedWrap : 0);
    return combine(id::smax, width, a, negated);
  }
  case id::uadd_sat:
  case id::usub_sat:
  case id::sadd_sat:
  case id::ssub_sat: {
    auto [wrapped, overflowed] = withOverflow(llvm::cast<llvm::BinaryOpIntrinsic>(call), index);
    Register end = number(which == id::uadd_sat ? maskOf(width) : 0);
    if (which == id::sadd_sat || which == id::ssub_sat)
      end = emit(Code::Xor, width, emit(Code::AShr, width, a, number(width - 1)),
                 number(maskOf(width - 1)));
    return emit(Code::Select, width, overflowed, end, wrapped);
  }
  case id::ucmp:
  case id::scmp: {
    Code less = which == id::ucmp ? Code::Below : Code::Less;
    Register greater = emit(less, width, b, a);
    return emit(Code::Sub, call.getType()->getScalarSizeInBits(), greater, emit(less, width, a, b));
  }
  case id::fshl:
  case id::fshr: {
    Register by =
        emit(Code::URem, width, emit(Code::Freeze, width, laneOf(call.getArgOperand(2), index)),
             number(width));
    Register rest = emit(Code::Sub, width, number(width), by);
    Register high = emit(Code::Shl, width, a, which == id::fshl ? by : rest);
    Register low = emit(Code::LShr, width, b, which == id::fshl ? rest : by);
    Register shifts = emit(Code::NotEqual, width, laneOf(call.getArgOperand(2), index), number(0));
    shifts = emit(Code::And, 1, shifts, emit(Code::NotEqual, width, by, number(0)));
    return emit(Code::Select, width, shifts, emit(Code::Or, width, high, low),
                which == id::fshl ? a : b);
  }
  case id::bswap:
  case id::bitreverse: {
    unsigned unit = which == id::bswap ? 8 : 1;
    Register result = number(0);
    for (unsigned bit = 0; bit < width; bit += unit) {
      Register piece = convert(Code::Trunc, width, unit, emit(Code::LShr, width, a, number(bit)));
      result =
          emit(Code::Or, width, result, emit(Code::Shl, width, piece, number(width - unit - bit)));
    }
    return result;
  }
  default:
    return combine(which, width, a, b);
  }
}
