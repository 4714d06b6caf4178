"""Writes generated functions as LLVM IR, with locals in allocas for SROA to promote."""

from tooling.loopgen import tree
from tooling.loopgen.tree import I64, Overflow, Type

PRELUDE = """\
target datalayout = "e-m:e-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"
declare void @fail(i64, i64) noreturn nounwind cold
declare void @throw(i64, i64) noreturn cold
declare i64 @observe(i64) nounwind
declare i64 @report(i64) nounwind
declare i64 @may_throw(i64)
declare i64 @may_leave(i64) nosync memory(inaccessiblemem: readwrite)
declare i64 @pure(i64) nounwind willreturn memory(none)
declare i32 @__gxx_personality_v0(...)
define i64 @put(ptr %to, i64 %value) noinline nounwind willreturn memory(argmem: write) {
  store i64 %value, ptr %to, align 1
  ret i64 0
}
define i64 @put_pointer(ptr %to, ptr %p) noinline nounwind willreturn memory(argmem: write) {
  store ptr %p, ptr %to, align 1
  ret i64 0
}
define i64 @peek(ptr %from) noinline nounwind willreturn memory(argmem: read) {
  %byte = load i8, ptr %from
  %wide = zext i8 %byte to i64
  ret i64 %wide
}
"""
OPCODES = {"+": "add", "-": "sub", "*": "mul", "<<": "shl", "&": "and", "|": "or", "^": "xor"}
SIGNED_OPCODES = {"/": ("udiv", "sdiv"), "%": ("urem", "srem"), ">>": ("lshr", "ashr")}
PREDICATES = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "==": "eq", "!=": "ne"}


def _type(kind: Type) -> str:
    return "ptr" if kind.pointer else f"i{kind.width}"


class _Writer:
    def __init__(self, function: tree.Function, declarations: set[str]) -> None:
        self.function = function
        self.declarations = declarations
        self.lines: list[str] = []
        self.allocas = [f"%{v.name} = alloca {_type(v.type)}" for v in function.locals]
        self.count = 0

    def name(self, prefix: str) -> str:
        self.count += 1
        return f"{prefix}.{self.count}"

    def compute(self, instruction: str) -> str:
        result = self.name("%v")
        self.lines.append(f"{result} = {instruction}")
        return result

    def end_block(self, terminator: str, next_label: str | None = None) -> None:
        self.lines += [terminator, f"{next_label or self.name('dead')}:"]

    def intrinsic(self, result: str, name: str, *operands: str) -> str:
        types = ", ".join(operand.split()[0] for operand in operands)
        self.declarations.add(f"declare {result} @llvm.{name}({types})")
        return f"call {result} @llvm.{name}({', '.join(operands)})"

    def typed(self, node: tree.Expression) -> str:
        return f"{_type(node.type)} {self.value(node)}"

    def binary(self, node: tree.Binary) -> str:
        kind, sign = _type(node.type), "s" if node.type.signed else "u"
        left, right = self.typed(node.left), self.value(node.right)
        if node.operator in ("min", "max"):
            return self.intrinsic(kind, f"{sign}{node.operator}.{kind}", left, f"{kind} {right}")
        if node.operator in SIGNED_OPCODES:
            return f"{SIGNED_OPCODES[node.operator][node.type.signed]} {left}, {right}"
        opcode = OPCODES[node.operator]
        if node.overflow is Overflow.FAILS and opcode != "shl":
            pair, name = f"{{{kind}, i1}}", f"{sign}{opcode}.with.overflow.{kind}"
            both = self.compute(self.intrinsic(pair, name, left, f"{kind} {right}"))
            minus_one = tree.constant(I64, -1)
            self.branch(
                self.compute(f"extractvalue {pair} {both}, 1"),
                [tree.Fail("fail", minus_one, minus_one)],
                (),
            )
            return f"extractvalue {pair} {both}, 0"
        flags = ""
        if node.overflow is Overflow.POISON:
            # Mostly the flag that suits the type; now and then the other one, or both.
            flags = {0: " nuw nsw", 1: " nuw nsw", 2: " nsw", 3: " nuw"}.get(
                self.count % 11, f" n{sign}w"
            )
        return f"{opcode}{flags} {left}, {right}"

    def cast(self, kind: Type, operand: tree.Expression) -> str:
        source = operand.type
        if source.pointer:
            opcode = "ptrtoint"
        elif kind.width == source.width:
            return self.value(operand)
        else:
            opcode = "trunc" if kind.width < source.width else "sext" if source.signed else "zext"
        return self.compute(f"{opcode} {self.typed(operand)} to {_type(kind)}")

    def value(self, node: tree.Expression) -> str:
        match node:
            case tree.Constant(kind, value):
                return str(tree.constant(kind.with_sign(True), value).value)
            case tree.Variable(_, name) if node in self.function.parameters:
                return f"%{name}"
            case tree.Variable(kind, name):
                text = f"load {_type(kind)}, ptr %{name}"
            case tree.Binary():
                text = self.binary(node)
            case tree.Compare(operator, left, right):
                sign = "" if operator in ("==", "!=") else "s" if left.type.signed else "u"
                text = f"icmp {sign}{PREDICATES[operator]} {self.typed(left)}, {self.value(right)}"
            case tree.Cast(kind, operand):
                return self.cast(kind, operand)
            case tree.Select(_, condition, yes, no):
                text = f"select {self.typed(condition)}, {self.typed(yes)}, {self.typed(no)}"
            case tree.Address(base, index, size, inbounds):
                # A narrow signed index is extended by the instruction itself.
                implicit = index.type.signed and self.count % 3 == 0
                offset = self.typed(index if implicit else tree.cast(I64, index))
                operands = f"i{size * 8}, {self.typed(base)}, {offset}"
                text = f"getelementptr {'inbounds ' * inbounds}{operands}"
            case tree.Load(kind, address, volatile):
                text = f"load {'volatile ' * volatile}{_type(kind)}, {self.typed(address)}, align 1"
                text += ", !noundef !{}" * (self.count % 3 == 0)
            case tree.Call(function, arguments):
                call = f"i64 @{function}({', '.join(map(self.typed, arguments))})"
                text = f"call {'noundef ' * (self.count % 3 == 0)}{call}"
        return self.compute(text)

    def branch(self, condition: str, then: tree.Body, otherwise: tree.Body) -> None:
        yes, no, join = self.name("then"), self.name("else"), self.name("join")
        # A lone jump needs no block, so an exit test can sit in the latch, as after -O1.
        targets, arms = [], []
        for label, body in ((yes, then), (no, otherwise)):
            match body:
                case []:
                    targets.append(join)
                case [tree.Break(target) | tree.Goto(target)]:
                    targets.append(target)
                case _:
                    targets.append(label)
                    arms.append((label, body))
        self.lines.append(f"br i1 {condition}, label %{targets[0]}, label %{targets[1]}")
        if tree.is_rare(then) or tree.is_rare(otherwise):
            weights = "i32 1, i32 1048575" if tree.is_rare(then) else "i32 1048575, i32 1"
            self.lines[-1] += f', !prof !{{!"branch_weights", {weights}}}'
        for label, body in arms:
            self.lines.append(f"{label}:")
            self.statements(body)
            self.lines.append(f"br label %{join}")
        self.lines.append(f"{join}:")

    def fail(self, node: tree.Fail) -> None:
        if node.how == "trap":
            self.lines.append(self.intrinsic("void", "trap"))
        elif node.how == "fail":
            self.lines.append(
                f"call void @fail({self.typed(node.index)}, {self.typed(node.length)})"
            )
        elif node.how == "throw":
            never, pad = self.name("never"), self.name("pad")
            call = f"invoke void @throw({self.typed(node.index)}, {self.typed(node.length)})"
            self.end_block(f"{call} to label %{never} unwind label %{pad}", pad)
            thrown = self.compute("landingpad {ptr, i32} cleanup")
            self.value(tree.Call("observe", (self.function.locals[0],)))
            self.end_block(f"resume {{ptr, i32}} {thrown}", never)
        self.end_block("unreachable")

    def statements(self, body: tree.Body) -> None:
        for node in body:
            match node:
                case tree.Assign(variable, value):
                    self.lines.append(f"store {self.typed(value)}, ptr %{variable.name}")
                case tree.Store(address, value, volatile):
                    operands = f"{self.typed(value)}, {self.typed(address)}"
                    self.lines.append(f"store {'volatile ' * volatile}{operands}, align 1")
                case tree.If(condition, then, otherwise):
                    self.branch(self.value(condition), then, otherwise)
                case tree.Block(label, inner, repeats):
                    head = self.name("head")
                    self.end_block(f"br label %{head}", head)
                    self.statements(inner)
                    self.end_block(f"br label %{head if repeats else label}", label)
                case tree.Break(label) | tree.Goto(label):
                    self.end_block(f"br label %{label}")
                case tree.Switch(value, labels):
                    rest = self.name("default")
                    cases = " ".join(f"i8 {n}, label %{label}" for n, label in enumerate(labels))
                    self.end_block(f"switch {self.typed(value)}, label %{rest} [{cases}]", rest)
                case tree.Label(name):
                    self.end_block(f"br label %{name}", name)
                case tree.Scope(buffer, inner):
                    space = self.name("%space")
                    self.allocas.append(f"{space} = alloca [4 x i64]")
                    self.lines.append(
                        self.intrinsic("void", "lifetime.start.p0", "i64 32", f"ptr {space}")
                    )
                    self.lines.append(f"store ptr {space}, ptr %{buffer.name}")
                    self.statements(inner)
                    self.lines.append(
                        self.intrinsic("void", "lifetime.end.p0", "i64 32", f"ptr {space}")
                    )
                case tree.Fail():
                    self.fail(node)
                case tree.Return(value):
                    self.end_block(f"ret {self.typed(value)}")
                case tree.Call():
                    self.value(node)
                case _:
                    raise ValueError(f"IR has no {type(node).__name__}")


def write(function: tree.Function, declarations: set[str]) -> str:
    """Returns the function's text, and adds the intrinsics that it needs to `declarations`."""

    def parameter(variable: tree.Variable) -> str:
        attributes = (
            "noalias " * (variable in function.noalias)
            + "dereferenceable(16) " * (variable in function.dereferenceable)
            + "noundef " * (variable not in function.maybe_poison)
        )
        return f"{_type(variable.type)} {attributes}%{variable.name}"

    writer = _Writer(function, declarations)
    writer.lines += [
        f"store {_type(v.type)} zeroinitializer, ptr %{v.name}" for v in function.locals
    ]
    writer.statements(function.body)
    head = f"define i64 @{function.name}({', '.join(map(parameter, function.parameters))})"
    head += " mustprogress" * function.must_progress + " personality ptr @__gxx_personality_v0"
    return "\n".join([head + " {", "entry:", *writer.allocas, *writer.lines, "unreachable", "}\n"])
