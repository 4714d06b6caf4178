"""Writes instructions, from expressions such as `(add.nsw a (umin b 1))`.

The head of a list is an opcode, an intrinsic or a predicate, with its flags after dots. Constants
take the type of the other operand, or else the function's own. Of the casts, `zext`, `sext` and
`trunc` lead to that type, `half` to a narrower one, and `wide.zext` and `wide.sext` to a wider one.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

PRELUDE = """\
target datalayout = "e-m:e-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"
declare void @fail(i64, i64, i64) noreturn nounwind cold
declare void @observe(i64) nounwind willreturn memory(inaccessiblemem: readwrite)
declare noundef i1 @toss() nounwind willreturn memory(inaccessiblemem: readwrite)
"""
PREDICATES = ("eq", "ne", "ult", "ule", "ugt", "uge", "slt", "sle", "sgt", "sge")
INTRINSICS = ("umin", "umax", "smin", "smax", "abs", "ctlz", "cttz", "ctpop")
# Each piece of syntax, what to keep of it, and the first version of LLVM that reads it.
NEWER_SYNTAX = (
    (r"(or) disjoint", 18),
    (r"(zext) nneg", 18),
    (r"(trunc)(?: nuw| nsw)+", 19),
    (r"(getelementptr(?: inbounds)?)(?: nusw| nuw)+", 19),
    (r"(i\d+) range\(.*?\)", 19),
    (r"(icmp) samesign", 20),
)


def for_version(text: str, version: int) -> str:
    """Drops the flags and attributes that this version of LLVM does not know."""
    for pattern, first in NEWER_SYNTAX:
        if version < first:
            text = re.sub(rf"\b{pattern}", r"\1", text)
    return text


class Value(NamedTuple):
    type: str
    """Empty for a constant."""
    name: str

    def __str__(self) -> str:
        return f"{self.type} {self.name}"


class Builder:
    """The body of one function. `resolve` gives the value of a word in an expression."""

    def __init__(self, width: int, resolve: Callable[[str], Value], declarations: set[str]) -> None:
        self.width, self.type = width, f"i{width}"
        self.resolve, self.declarations = resolve, declarations
        self.lines: list[str] = []
        self.count = 0

    def fresh(self, prefix: str) -> str:
        self.count += 1
        return f"{prefix}.{self.count}"

    def compute(self, kind: str, instruction: str) -> Value:
        result = Value(kind, self.fresh("%v"))
        self.lines.append(f"  {result.name} = {instruction}")
        return result

    def do(self, instruction: str) -> None:
        self.lines.append(f"  {instruction}")

    def begin(self, label: str) -> None:
        self.lines.append(f"{label}:")

    def go_on_if(self, condition: Value, otherwise: str) -> None:
        label = self.fresh("then")
        self.do(f"br {condition}, label %{label}, label %{otherwise}")
        self.begin(label)

    def evaluate(self, expression: str, **names: Value) -> Value:
        """Emits an expression. Words are looked up in `names` first."""

        def parse(word: str, rest: Iterator[str]) -> Value:
            if word == "(":
                head = next(rest)
                operands = [parse(each, rest) for each in iter(lambda: next(rest), ")")]
                return self.apply(head, *operands)
            if re.fullmatch(r"-?\d+|true|false", word):
                return Value("", word)
            return names.get(word) or self.resolve(word)

        words = iter(re.findall(r"[()]|[^\s()]+", expression))
        value = parse(next(words), words)
        return value._replace(type=value.type or self.type)

    def apply(self, head: str, *operands: Value) -> Value:
        name, *flags = head.split(".")
        data = operands[name == "select" :]
        kind = next((each.type for each in data if each.type not in ("", "ptr")), self.type)
        typed = [each._replace(type=each.type or kind) for each in operands]
        first, spelt = typed[0], " ".join([name, *flags])
        if name in PREDICATES:
            test = " ".join(["icmp", *flags, name])
            return self.compute("i1", f"{test} {first}, {typed[1].name}")
        if name in INTRINSICS or name.endswith("_sat"):
            callee = f"{kind} @llvm.{name.replace('_', '.')}.{kind}"
            typed += [Value("i1", flag) for flag in flags]
            self.declarations.add(f"declare {callee}({', '.join(each.type for each in typed)})")
            return self.compute(kind, f"call {callee}({', '.join(map(str, typed))})")
        match name:
            case "zext" | "sext" | "trunc":
                return self.cast(spelt, first, self.type)
            case "half":
                return self.cast(" ".join(["trunc", *flags]), first, f"i{(self.width + 1) // 2}")
            case "wide":
                return self.cast(" ".join(flags), first, "i8" if self.width < 4 else "i64")
            case "long":
                return self.cast(" ".join(flags), first, "i64")
            case "select":
                return self.compute(kind, f"select {', '.join(map(str, typed))}")
            case "freeze":
                return self.compute(kind, f"freeze {first}")
            case "gep":
                words = " ".join(["getelementptr", *flags])
                element = "i8" if self.width <= 8 else self.type
                return self.compute("ptr", f"{words} {element}, {first}, {typed[1]}")
            case "load":
                attached = "".join(map(self.metadata, flags))
                return self.compute(self.type, f"load {self.type}, {first}{attached}")
            case _:
                return self.compute(kind, f"{spelt} {first}, {typed[1].name}")

    def cast(self, opcode: str, value: Value, to: str) -> Value:
        return value if value.type == to else self.compute(to, f"{opcode} {value} to {to}")

    def metadata(self, flag: str) -> str:
        if flag == "noundef":
            return ", !noundef !{}"
        ends = (f"{self.type} {end}" for end in flag.removeprefix("range").split(":"))
        return f", !range !{{{', '.join(ends)}}}"
