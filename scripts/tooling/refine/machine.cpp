#include "machine.h"

#include "arithmetic.h"

/// How large an elastic object may grow: room for any 32-bit index.
constexpr uint64_t LargestObject = 1ull << 44;
constexpr u128 LongestMessage = 1000;

/// What one `freeze` makes of poison: zero in the first run of an original, and otherwise a number
/// of its own. That is most often harmful when it is small, or else when it is random.
int64_t Machine::frozen(uint32_t position) const {
  uint64_t occasion = choice == Choice::ForAll    ? 0
                      : choice == Choice::ForEach ? position
                                                  : mix(position, steps);
  return arbitrary ? int64_t(mix(arbitrary, occasion)) >> (arbitrary % 4 ? 59 : 0) : 0;
}

End Machine::run(const Input &input, uint64_t newFuel, uint64_t newArbitrary,
                 const Machine *model) {
  fuel = newFuel;
  arbitrary = newArbitrary;
  steps = guardSides = 0;
  stackTop = Stack;
  memorySeen = true;
  frozePoison = false;
  isOriginal = !model;
  callsUntilLeaving = input.leavingCall;
  outsideSeed = input.contents.seed;
  trace.clear();
  stackObjects.clear();
  Contents contents = input.contents;
  contents.byteMask = (model ? model->program : program).byteMask;
  memory.reset(program.image, contents, arbitrary);
  objects.assign(FirstObject, {});
  objects[HeapObject] = model ? model->objects[HeapObject] : Object{HeapEnd, 0};
  objects[HeapObject].elastic = !model;
  objects.insert(objects.end(), program.globals.begin(), program.globals.end());
  firstArgument = objects.size();
  for (auto [slot, width] : program.undefined)
    registers[slot].bits = arbitrary & maskOf(width);

  for (size_t index = 0; index < program.parameters.size(); index++) {
    const Parameter &parameter = program.parameters[index];
    Value &value = registers[parameter.slot];
    value = {u128(int64_t(input.arguments[index])) & maskOf(parameter.width), NoObject,
             bool(input.poison >> index & 1)};
    if (!parameter.pointer)
      continue;
    uint64_t address = parameter.noalias ? NoaliasArguments * (index + 1) : SharedArguments;
    address = (address + uint64_t(value.bits)) & -parameter.alignment;
    Object object{address, address + parameter.dereferenceable};
    if (model)
      object = model->objects[model->firstArgument + objects.size() - firstArgument];
    object.elastic = !model;
    value.bits = address;
    value.object = objects.size();
    objects.push_back(object);
  }

  end = execute(0);
  if (end == End::Returned)
    for (Register result : program.results)
      trace.push_back(registers[result]);
  return end;
}

/// Whether the `size` bytes at `pointer` lie in its object.
bool Machine::holds(Value pointer, uint64_t size) {
  uint64_t low = uint64_t(pointer.bits), high = low + size;
  if (high < low)
    return false;
  auto inside = [&](const Object &object) { return object.low <= low && high <= object.high; };
  if (pointer.object == AnyObject && low >= Heap && high <= HeapEnd)
    pointer.object = HeapObject;
  if (pointer.object == AnyObject)
    for (pointer.object = objects.size() - 1; pointer.object >= FirstObject; pointer.object--)
      if (inside(objects[pointer.object]))
        return true;
  if (pointer.object == HeapObject && (low < Heap || high > HeapEnd))
    return false;
  Object &object = objects[pointer.object];
  if (object.elastic && std::max(high, object.high) - std::min(low, object.low) < LargestObject) {
    object.low = std::min(low, object.low);
    object.high = std::max(high, object.high);
  }
  return pointer.object >= HeapObject && inside(object);
}

bool Machine::reach(Value pointer, uint64_t size, uint64_t alignment, bool writes) {
  if (pointer.poison)
    return refuse("an access through a poison pointer");
  if (!holds(pointer, size))
    return refuse("an access out of bounds");
  if (uint64_t(pointer.bits) & (alignment - 1))
    return refuse("a misaligned access");
  if (writes && (objects[pointer.object].constant || !objects[pointer.object].alive))
    return refuse("a store to a constant or a dead object");
  return true;
}

Value Machine::offset(const Op &op, Value pointer, Value index) {
  i128 distance = toSigned(index.bits, op.mask) * i128(op.number);
  u128 unsignedDistance = u128(uint64_t(toSigned(index.bits, op.mask))) * op.number;
  Value moved{uint64_t(pointer.bits + distance), pointer.object, pointer.poison || index.poison};
  if (op.flags & NoSignedWrap)
    moved.poison |= distance != int64_t(distance) || pointer.bits + distance != moved.bits;
  if (op.flags & NoUnsignedWrap)
    moved.poison |= pointer.bits + unsignedDistance != moved.bits;
  if (op.flags & InBounds && distance && !moved.poison)
    moved.poison = !holds(pointer, 0) || !holds(moved, 0);
  return moved;
}

/// Performs one of the operations on memory; returns false if it is undefined.
bool Machine::access(const Op &op) {
  Value a = registers[op.a], b = registers[op.b];
  uint64_t address = uint64_t(a.bits);
  unsigned size = (op.width + 7) / 8;
  switch (op.code) {
  case Code::Allocate:
    if (a.poison || a.bits > LargestObject)
      return refuse("an alloca of no sensible size");
    registers[op.out] = {stackTop, uint32_t(objects.size())};
    stackObjects.push_back(objects.size());
    objects.push_back({stackTop, stackTop + address});
    stackTop += (address / 4096 + 1) * 4096;
    return true;
  case Code::Load: {
    if (!reach(a, size, op.number, false))
      return false;
    if (isOriginal && memory.hasPadding(address, op.width))
      return refuse("a load of unspecified bits");
    // LLVM does not say what such a pointer may access, and drops the stores that make one.
    if (isOriginal && op.flags & IsPointer && memory.mixesProvenance(address, size))
      return refuse("a load of a pointer that was partly overwritten");
    Value value = memory.read(address, size);
    value.bits &= op.mask;
    value.poison |= !objects[a.object].alive;
    value.object = op.flags & IsPointer ? std::max(value.object, AnyObject) : NoObject;
    registers[op.out] = value;
    return true;
  }
  case Code::Store:
    if (!reach(a, size, op.number, true))
      return false;
    memory.write(address, size, b);
    memory.pad(address, op.width);
    return true;
  case Code::Fill:
  case Code::Move: {
    Value count = registers[op.c];
    uint64_t length = uint64_t(count.bits), source = uint64_t(b.bits);
    if (count.poison)
      return refuse("a poison length");
    if (length &&
        !(reach(a, length, 1, true) && (op.code == Code::Fill || reach(b, length, 1, false))))
      return false;
    steps += length / 8;
    for (uint64_t done = 0; done < length && steps <= fuel; done++) {
      uint64_t at = address < source ? done : length - 1 - done;
      if (isOriginal && op.code == Code::Move && memory.hasPadding(source + at, 8))
        return refuse("a copy of unspecified bits");
      memory.write(address + at, 1, op.code == Code::Fill ? b : memory.read(source + at, 1));
    }
    return true;
  }
  default: {
    Object &object = objects[a.object];
    object.alive = op.code == Code::StartLifetime;
    for (uint64_t at = object.low; object.alive && at < object.high; at++)
      memory.write(at, 1, {uint8_t(arbitrary)});
    return true;
  }
  }
}

End Machine::call(const Op &op) {
  size_t depth = stackObjects.size();
  End ended = execute(op.b);
  for (; stackObjects.size() > depth; stackObjects.pop_back())
    objects[stackObjects.back()] = {};
  return ended;
}

End Machine::external(const Op &op) {
  trace.push_back({op.number});
  registers[op.out] = {mix(op.number + outsideSeed, trace.size())};
  bool chosen = op.flags & (MayLeave | MayUnwind) && callsUntilLeaving && !--callsUntilLeaving;
  if (!chosen && !(op.flags & NeverReturns))
    return End::Returned;
  if (op.flags & MayUnwind)
    return End::Unwound;
  memorySeen = op.flags & SeesMemory;
  return End::Left;
}

bool Machine::auditFails(Value text, Value length) {
  message.clear();
  for (unsigned at = 0; at < std::min(length.bits, LongestMessage); at++)
    message += char(memory.read(uint64_t(text.bits) + at, 1).bits);
  message.erase(message.find_last_not_of('\n') + 1);
  return message.starts_with("tightloop audit:");
}

End Machine::execute(uint32_t next) {
  const Op *code = program.code.data();
  Value *values = registers.data();
  auto stop = [&](End how, const char *why) {
    fault = why;
    position = next - 1;
    return how;
  };
  for (uint32_t blockStart = next;;) {
    const Op &op = code[next++];
    const Value &a = values[op.a];
    if (op.code <= Code::Mix) {
      const Value &b = values[op.b];
      if (op.code >= Code::UDiv && op.code <= Code::SRem && !divisionIsDefined(op, a, b))
        return stop(End::Undefined, "a division by zero or poison, or one that overflows");
      Value result = evaluate(op, a.bits, b.bits);
      result.poison |= a.poison | b.poison;
      values[op.out] = result;
      continue;
    }
    uint32_t target = op.b;
    switch (op.code) {
    case Code::Copy:
      values[op.out] = a;
      continue;
    case Code::Select:
      values[op.out] = values[a.bits ? op.b : op.c];
      values[op.out].poison |= a.poison;
      continue;
    case Code::Freeze:
      frozePoison |= a.poison && !(op.flags & TrueIfPoison);
      values[op.out] = !a.poison                 ? a
                       : op.flags & TrueIfPoison ? Value{1}
                                                 : Value{u128(frozen(next)) & op.mask};
      continue;
    case Code::Overflowed:
      values[op.out] = {a.poison, NoObject, values[op.b].poison};
      continue;
    case Code::PoisonUnless:
      values[op.out] = {a.bits, a.object, a.poison || !values[op.b].bits};
      continue;
    case Code::Offset:
      values[op.out] = offset(op, a, values[op.b]);
      continue;
    case Code::Assume:
      if (a.poison || !a.bits)
        return stop(End::Undefined, "a false assumption");
      continue;
    case Code::Defined:
      if (a.poison)
        return stop(End::Undefined, "poison where noundef was promised");
      continue;
    case Code::Audit:
      if (auditFails(a, values[op.b]))
        return End::AuditFailed;
      continue;
    case Code::Observe:
      // Where a local or a global lies differs between two versions of a program.
      trace.push_back(a.object != NoObject && a.bits >= ExportedGlobals ? Value{} : a);
      continue;
    case Code::Unreachable:
      return stop(End::Undefined, "unreachable code");
    case Code::Unsupported:
      return stop(End::Unsupported, "an instruction that the interpreter does not know");
    case Code::Return:
    case Code::Resume:
      steps += next - blockStart;
      return op.code == Code::Return ? End::Returned : End::Unwound;
    case Code::Call:
    case Code::External: {
      End ended = op.code == Code::Call ? call(op) : external(op);
      if (ended == End::Returned)
        continue;
      if (ended != End::Unwound || op.c == ToCaller)
        return ended;
      target = op.c;
      break;
    }
    case Code::Branch: {
      if (a.poison)
        return stop(End::Undefined, "a branch on poison");
      unsigned side = a.bits != 0;
      coverage += !(taken[next - 1] >> side & 1);
      taken[next - 1] |= 1 << side;
      guardSides |= uint64_t(op.flags & IsGuard) << (op.number % 32 * 2 + side);
      target = side ? op.b : op.c;
      break;
    }
    case Code::Jump:
      break;
    default:
      if (!access(op))
        return stop(End::Undefined, fault);
      if (steps > fuel)
        return End::OutOfFuel;
      continue;
    }
    steps += next - blockStart;
    if (steps > fuel)
      return End::OutOfFuel;
    blockStart = next = target;
  }
}
