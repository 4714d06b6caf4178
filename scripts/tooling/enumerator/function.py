"""Writes a shape as a function, with its variables in allocas for mem2reg to promote."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from typing import Any

from tooling.enumerator.ir import Builder, Value
from tooling.enumerator.shape import Shape

OPERANDS = ("start", "step", "bound", "offset", "length", "origin", "stride", "size", "divisor")
POINTERS = ("p", "q", "out")
CONDITIONS = {
    "flag": "on",
    "odd": "(ne (and i 1) 0)",
    "late": "(ne i start)",
    "data": "(ne (and (load (gep q (long.zext (half i)))) 1) 0)",
}
# Each check is a series of tests, all of which have to hold.
CHECKS = {
    **{name: (f"({name} x n)",) for name in ("ult", "ule", "slt", "sle", "ne", "ugt", "sge")},
    "samesign": ("(ult.samesign x n)",),
    "frozen": ("(freeze (ult x n))",),
    "low high": ("(sge x 0)", "(slt x n)"),
    "high low": ("(slt x n)", "(sge x 0)"),
    "and": ("(and (sge x 0) (slt x n))",),
    "select": ("(select (sge x 0) (slt x n) false)",),
    "pair": ("(ult x n)", "(ult (add x 1) n)"),
    "none": (),
}
MIRRORED = {"ult": "ugt", "ule": "uge", "slt": "sgt", "sle": "sge", "ne": "ne"}


class _Writer:
    def __init__(self, shape: Shape, declarations: set[str]) -> None:
        self.shape = shape
        self.ir = Builder(shape.width, self.resolve, declarations)
        self.variables = {"sum": "i16", "walker": "ptr"}
        self.variables |= dict.fromkeys(("i", "j", "outer", "left"), self.ir.type)
        self.parameters: dict[str, str] = {}
        self.known: dict[str, Value] = {}
        """Invariants by their expressions, as computed in a block that dominates this one."""

    def resolve(self, word: str) -> Value:
        shape, ir = self.shape, self.ir
        if word in shape.cell.split():
            loaded = self.load(shape.address, shape.metadata)
            if word == "sum":
                return ir.cast("zext" if shape.width < 16 else "trunc", loaded, "i16")
            return loaded if word == "j" else self.keep_loaded(loaded)
        if word in self.variables:
            return ir.compute(self.variables[word], f"load {self.variables[word]}, ptr %{word}")
        if word in OPERANDS:
            return ir.evaluate("term" if word in shape.roles.split() else getattr(shape, word))
        if word == "term":
            return self.invariant(shape.wrapper.format(shape.term))
        if word == "toss":
            return ir.compute("i1", "call i1 @toss()")
        kind = "ptr" if word in POINTERS else "i1" if word == "on" else ir.type
        self.parameters[word] = kind
        return Value(kind, f"%{word}")

    def invariant(self, expression: str) -> Value:
        return self.known.get(expression) or self.ir.evaluate(expression)

    def compute_invariants(self) -> None:
        shape = self.shape
        wanted = [shape.wrapper.format(shape.term)] * bool(shape.roles)
        wanted += [shape.address] * bool(shape.cell) + [shape.other_address] * bool(shape.other)
        self.known |= {expression: self.invariant(expression) for expression in wanted}

    def load(self, address: str, metadata: str) -> Value:
        return self.ir.apply(f"load{metadata}", self.invariant(address))

    def keep_loaded(self, loaded: Value) -> Value:
        """Applies the shape's `read`, and leaves the result behind for a sibling."""
        value = self.ir.evaluate(self.shape.read.format("x"), x=loaded)
        self.assign("left", value)
        return value

    def assign(self, variable: str, value: Value) -> None:
        if variable in self.shape.cell.split():
            resize = "trunc" if self.shape.width < 16 else "zext"
            value = self.ir.cast(resize, value, self.ir.type)
            self.ir.do(f"store {value}, {self.invariant(self.shape.address)}")
        else:
            self.ir.do(f"store {value}, ptr %{variable}")

    def set(self, variable: str, expression: str, **names: Value) -> None:
        self.assign(variable, self.ir.evaluate(expression, **names))

    def long(self, value: Value) -> Value:
        if value.type == "ptr":
            return self.ir.cast("ptrtoint", value, "i64")
        return self.ir.cast("zext", value, "i64")

    def observe(self, value: Value) -> None:
        self.ir.do(f"call void @observe({self.long(value)})")

    @contextmanager
    def under(self, condition: str) -> Iterator[None]:
        if not condition:
            yield
            return
        after = self.ir.fresh("join")
        self.ir.go_on_if(self.ir.evaluate(CONDITIONS.get(condition, condition)), after)
        yield
        self.ir.do(f"br label %{after}")
        self.ir.begin(after)

    def check(self, length: Value) -> None:
        shape, ir = self.shape, self.ir
        index = ir.evaluate(shape.index.format(shape.subject))
        if shape.extension:
            index, length = (ir.apply(f"wide.{shape.extension}", each) for each in (index, length))
        failure, passed = ir.fresh("failure"), ir.fresh("passed")
        for test in CHECKS[shape.check]:
            ir.go_on_if(ir.evaluate(test, x=index, n=length), failure)
        ir.do(f"br label %{passed}")
        ir.begin(failure)
        trips = ir.compute("i16", "load i16, ptr %sum")
        ir.do(f"call void @fail({self.long(index)}, i64 {ir.count}, {self.long(trips)})")
        ir.do("unreachable")
        ir.begin(passed)

    def other_access(self) -> None:
        shape = self.shape
        with self.under(shape.other_condition):
            if shape.other == "store":
                self.ir.do(f"store {self.ir.type} 1, {self.invariant(shape.other_address)}")
                return
            loaded = self.load(shape.other_address, shape.other_metadata)
            value = self.ir.evaluate(shape.read.format("x"), x=loaded)
            (self.check if shape.other == "check" else self.observe)(value)

    def body(self) -> None:
        shape, ir = self.shape, self.ir
        if shape.other and shape.other_first:
            self.other_access()
        with self.under(shape.condition):
            if CHECKS[shape.check]:
                self.check(ir.evaluate("length"))
            # The sum depends on nothing that may be poison, and tells how often this is reached.
            self.set("sum", "(add (mul sum 3) 1)")
        with self.under(shape.use):
            if shape.pointer:
                ir.do(f"store {ir.type} 1, {ir.evaluate('walker')}")
            if shape.work:
                self.observe(ir.evaluate(shape.work, d=ir.evaluate(shape.division)))
        if shape.other and not shape.other_first:
            self.other_access()
        if shape.clobber:
            ir.do(f"store {ir.type} 2, {ir.evaluate(f'(gep out (long.zext {shape.clobber}))')}")

    def exit_test(self) -> Value:
        predicate = MIRRORED[self.shape.exit] if self.shape.down else self.shape.exit
        return self.ir.evaluate(f"({predicate} i bound)")

    def move(self, names: dict[str, Value]) -> None:
        shape, ir = self.shape, self.ir
        if shape.cursor:
            self.set("j", shape.cursor, **names)
        if shape.pointer:
            self.set("walker", shape.pointer, **names)
        step = ir.evaluate(shape.step, **names) if "(" in shape.step else ir.evaluate("step")
        self.set("i", f"({'sub' if shape.down else 'add'}{shape.increment} i by)", by=step)

    def loop(self) -> None:
        shape, ir = self.shape, self.ir
        header, done = ir.fresh("header"), ir.fresh("done")
        self.set("i", "start")
        if "j" not in shape.cell.split():
            self.set("j", "origin" if shape.cursor else "0")
        if shape.pointer:
            self.set("walker", "out")
        if shape.entered:
            ir.go_on_if(self.exit_test(), done)
        ir.do(f"br label %{header}")
        ir.begin(header)
        outside = dict(self.known)
        if shape.place == "header":
            self.compute_invariants()
        # `stay` is the condition of the side exit, and `more` that of the exit test.
        names: dict[str, Value] = {}
        if shape.side_exit:
            names["stay"] = ir.evaluate(CONDITIONS.get(shape.side_exit, shape.side_exit))
        if re.search(r"\bmore\b", shape.cursor + shape.step):
            names["more"] = self.exit_test()
        parts = shape.order.split()
        if shape.side_exit and "leave" not in parts:
            parts.insert(0, "leave")
        moved = False
        for part in parts:
            match part:
                case "check":
                    self.body()
                case "move":
                    self.move(names)
                    moved = True
                case "leave" if shape.side_exit:
                    ir.go_on_if(names["stay"], done)
                case "test":
                    if shape.shield:
                        ir.go_on_if(ir.evaluate(shape.shield), done)
                    own = names.get("more") if not moved or "more" in shape.step else None
                    ir.go_on_if(own or self.exit_test(), done)
        self.close_loop(header)
        ir.begin(done)
        self.known = outside
        if shape.result:
            self.observe(ir.evaluate(shape.result))

    def close_loop(self, header: str) -> None:
        """Makes the back edge. If the loop ends in a test, that test's own branch is the edge."""
        lines = self.ir.lines
        if lines[-1].startswith("then."):
            label = lines.pop().removesuffix(":")
            lines[-1] = lines[-1].replace(f"%{label},", f"%{header},")
        else:
            self.ir.do(f"br label %{header}")

    def loops(self) -> None:
        first = self.shape
        changes: dict[str, Any] = dict(first.sibling)
        shapes = [first, replace(first, **changes)] if changes else [first]
        for self.shape in shapes[:: -1 if first.sibling_first else 1]:
            self.loop()
        self.shape = first

    def function(self) -> None:
        shape, ir = self.shape, self.ir
        for variable, kind in self.variables.items():
            ir.do(f"%{variable} = alloca {kind}")
            ir.do(f"store {kind} {'null' if kind == 'ptr' else 0}, ptr %{variable}")
        if shape.place == "entry":
            self.compute_invariants()
        with self.under(shape.precondition):
            if shape.nested:
                ir.do("br label %nest")
                ir.begin("nest")
            self.loops()
            if shape.nested:
                self.set("outer", "(add.nuw outer 1)")
                ir.go_on_if(ir.evaluate("(ult outer c)"), "nest.done")
                self.close_loop("nest")
                ir.begin("nest.done")
        ir.do(f"ret {ir.compute('i16', 'load i16, ptr %sum')}")

    def parameter(self, name: str) -> str:
        kind = self.parameters[name]
        attributes = {
            "ptr": self.shape.cell_attributes * (name == "p"),
            "i1": "noundef",
        }.get(kind, self.shape.attributes.format(kind))
        return " ".join(filter(None, (kind, attributes, f"%{name}")))


def write(name: str, shape: Shape, declarations: set[str]) -> str:
    """Returns the function's text, after a comment that lists its point of the space."""
    writer = _Writer(shape, declarations)
    writer.function()
    values = ((each.name, getattr(shape, each.name), each.default) for each in fields(shape))
    comment = ", ".join(f"{axis}={value!r}" for axis, value, usual in values if value != usual)
    parameters = ", ".join(map(writer.parameter, sorted(writer.parameters)))
    head = f"; {comment}\ndefine i16 @{name}({parameters}) {{\nentry:"
    return "\n".join([head, *writer.ir.lines, "}"])
