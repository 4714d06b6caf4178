"""The spaces that are enumerated. A choice that an axis lists twice comes up twice as often."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tooling.enumerator.function import CHECKS
from tooling.enumerator.shape import Shape
from tooling.enumerator.terms import METADATA, TERMS, WRAPPERS, WRAPS

Axes = Mapping[str, Sequence[Any]]


@dataclass(frozen=True)
class Family:
    """An axis is named after the fields of `Shape` that it sets; for several, it holds tuples."""

    name: str
    axes: Axes

    @cached_property
    def size(self) -> int:
        return math.prod(map(len, self.axes.values()))

    @cached_property
    def stride(self) -> int:
        """Near the golden section of the space, and prime to its size so that no point repeats."""
        stride = (math.isqrt(5 * self.size**2) - self.size) // 2
        while math.gcd(stride, self.size) != 1:
            stride += 1
        return stride

    def shape(self, position: int) -> Shape:
        """The point at this position of the walk."""
        rest = (position + 1) * self.stride % self.size
        chosen: dict[str, Any] = {}
        for names, choices in self.axes.items():
            rest, digit = divmod(rest, len(choices))
            values = choices[digit] if " " in names else [choices[digit]]
            chosen.update(zip(names.split(), values, strict=True))
        return Shape(**chosen)


BOTH = (False, True)
ORDERS = ("test check move", "check test move", "check move test", "move test check")
EXITS = ("ult", "ule", "slt", "sle", "ne")
CONDITIONS = ("", "", "flag", "odd", "data")

TERM: Axes = {
    "term": TERMS,
    "wrapper": WRAPPERS,
    "place": ("entry", "entry", "header", "use"),
    "attributes": ("", "", "noundef", "noundef", "range({} 0, 3)"),
}
COUNTER: Axes = {
    "width": (3, 3, 3, 4),
    "exit": EXITS,
    "order": ORDERS,
    "increment": WRAPS,
    "entered": (False, False, True),
    "down start step bound": (
        *((False, "0", "1", bound) for bound in ("a", "c", "c", "c", "3")),
        *((False, "b", step, bound) for step in ("1", "2") for bound in ("a", "c")),
        (False, "1", "2", "c"),
        (False, "0", "b", "c"),
        (True, "c", "1", "0"),
        (True, "a", "1", "b"),
        (True, "c", "2", "b"),
    ),
}
CHECK: Axes = {
    "check": ("ult", "ult", "ult", "slt", "low high", *(name for name in CHECKS if name != "none")),
    "index offset": (
        *(("{}", "0"),) * 4,
        *((f"(add{flags} {{}} offset)", offset) for flags in WRAPS[:3] for offset in ("a", "b")),
        ("(sub offset {})", "a"),
        ("(mul {} offset)", "b"),
    ),
    "length": ("a", "b", "c", "3"),
    "extension": ("", "", "", "", "zext", "sext"),
    "condition": CONDITIONS,
}

# Facts that a flag on the term suggests are tested by a check on the term's own operands.
COUNTED: Axes = {
    **TERM,
    **COUNTER,
    **CHECK,
    "roles": (
        *("start", "step", "step", "bound", "bound", "bound", "offset", "length", "length"),
        *("bound length", "start offset", "bound offset", "step length"),
    ),
    "precondition": ("", "", "", "", "(sgt a 0)", "(sge b 0)", "(ult b a)", "(slt b a)"),
    "shield": ("", "", "", "(uge a b)", "toss"),
    "result": ("", "i"),
}

RINGS = (
    "(select (eq (add j 1) size) 0 (add j 1))",
    "(select (ult (add.nuw j 1) size) (add.nuw j 1) 0)",
    "(select (slt (add.nsw j 1) size) (add.nsw j 1) 0)",
    "(select (uge (add j stride) size) (sub (add j stride) size) (add j stride))",
    "(select (eq j 0) (sub size 1) (sub j 1))",
    "(urem (add j stride) size)",
    "(srem (add.nsw j 1) size)",
    "(and (add j 1) (sub size 1))",
    "(and (add j stride) size)",
)
STEPS = (
    *(f"({name}{flags} j stride)" for name in ("add", "add", "sub") for flags in WRAPS[:3]),
    *(f"(add{flags} j (select toss stride 0))" for flags in WRAPS[:3]),
    *(f"(select toss (add{flags} j stride) j)" for flags in WRAPS[:3]),
    "(add j (select toss stride 1))",
    "(umin (add j stride) size)",
    "(add (or.disjoint j 1) stride)",
    "(add j (lshr (sub size j) 1))",
)
CURSORS: Axes = {
    **TERM,
    **COUNTER,
    **CHECK,
    "subject": ("j",),
    "cursor roles": (
        *((ring, role) for ring in RINGS for role in ("size", "size length")),
        *((step, role) for step in STEPS for role in ("stride", "stride", "origin")),
    ),
    "origin": ("0", "0", "b", "c"),
    "stride": ("1", "b"),
    "result": ("", "j"),
}

# Steps that depend on a test which also leaves the loop.
OWN_STEPS = tuple(
    step.format(test)
    for test in ("more", "stay")
    for step in ("(zext {})", "(sext {})", "(select {} 1 0)", "(select {} b 1)", "(select {} 2 -1)")
)
# A second counter or a pointer, which can take over the exit test or be reduced.
SECOND: Axes = {
    **TERM,
    **COUNTER,
    "roles": ("start", "step", "step", "bound", "bound", "origin", "stride"),
    "check": ("none", "none", "none", "ult"),
    "cursor pointer work": (
        *((f"(add{flags} j stride)", "", "j") for flags in WRAPS),
        *((f"(add{flags} j 1)", "", "(mul j origin)") for flags in WRAPS[:2]),
        ("(add (or.disjoint j 1) 1)", "", "j"),
        ("(trunc.nuw (add (wide.zext j) 1))", "", "j"),
        *(("", f"(gep{flags} walker 1)", "") for flags in ("", ".inbounds", ".inbounds.nuw")),
        ("", "(gep.inbounds walker (long.sext stride))", ""),
        *(("", "", f"(add origin (mul{flags} i stride))") for flags in WRAPS[:3]),
        *(("", "", f"(mul (wide.{how} i) (wide.{how} stride))") for how in ("zext", "sext")),
        ("", "", "(gep.inbounds out (long.sext (add.nsw (mul.nsw i stride) origin)))"),
        ("", "", "(mul i (add i origin))"),
    ),
    "origin": ("0", "b"),
    "stride": ("1", "1", "3", "b"),
    "use": ("", "", "flag", "late"),
    "side_exit": ("", "", "toss", "data"),
    "order": (*ORDERS, "check leave move test", "check leave test move"),
    "result": ("", "", "i", "j"),
}
FEEDBACK: Axes = {
    **COUNTER,
    **CHECK,
    "attributes": ("", "noundef"),
    "check": ("none", "none", "none", "ult", "slt", "low high"),
    "step cursor subject work": (
        *((step, "", "i", "") for step in OWN_STEPS),
        *(("1", f"(add{flags} j {step})", "j", "j") for step in OWN_STEPS for flags in WRAPS[:3]),
    ),
    "side_exit": ("toss", "toss", "data", "(ne i a)", "(eq j origin)"),
    "order": (
        *ORDERS,
        *("check move test leave", "move check test leave", "move test check leave"),
        *("move check leave test", "test move check leave"),
    ),
    "origin": ("0", "b"),
    "result": ("", "i", "j"),
}

DIVISIONS = tuple(
    f"({name} {dividend} divisor)"
    for name in ("udiv", "urem", "udiv", "sdiv", "srem", "udiv.exact")
    for dividend in ("i", "(add i a)", "(xor i a)", "a")
)
# In the last two, the result of the division turns out not to be needed.
AROUND_DIVISIONS = (
    "d",
    "(mul (add i d) c)",
    "(mul (sub (add i d) d) a)",
    "(mul (add i (mul d 0)) a)",
)
DIVIDED: Axes = {
    **TERM,
    **COUNTER,
    # Reciprocals are made only at the usual widths.
    "width": (3, 4, 8, 8, 32),
    "roles": ("", "divisor", "divisor", "divisor length", "start", "bound"),
    "division": DIVISIONS,
    "work": AROUND_DIVISIONS,
    "check index": (
        *(("none", "{}"),) * 3,
        *(("ult", f"({name} {{}} divisor)") for name in ("udiv", "urem")),
        ("low high", "(srem {} divisor)"),
    ),
    "use": ("", "", "flag", "late"),
    "sibling": ((), *((("division", other), ("work", "d")) for other in DIVISIONS[:8])),
    "sibling_first": BOTH,
    "nested": BOTH,
}

SIBLINGS: Axes = {
    **TERM,
    **COUNTER,
    **CHECK,
    "roles": ("", "", "", "bound", "bound", "start", "step", "length", "offset"),
    "step": ("1", "2", "2", "3", "b"),
    "start": ("0", "1", "b", "b"),
    "nested bound": ((False, "c"), (False, "a"), (True, "outer"), (True, "outer"), (True, "a")),
    "sibling": (
        *(
            (("order", order), ("entered", entered), ("length", length))
            for order in ORDERS
            for entered in BOTH
            for length in ("a", "b")
        ),
        *((("exit", predicate),) for predicate in EXITS),
        *((("increment", flags),) for flags in WRAPS[:3]),
        (("shield", "(uge a b)"),),
        (("roles", "length"),),
        (("start", "i"),),
    ),
    "sibling_first": BOTH,
}

# In each group the addresses are equal, wherever they are not poison.
ADDRESSES = (
    ("p",),
    tuple(f"(gep{flags} p (long.sext a))" for flags in ("", ".inbounds", ".nuw", ".nusw.nuw")),
    (
        "(gep p (add (long.sext a) 1))",
        "(gep p (long.sext (add.nsw a 1)))",
        "(gep.inbounds p (long.sext (or.disjoint a 1)))",
        "(gep (gep.inbounds.nuw p (long.zext.nneg a)) 1)",
    ),
)
CELL: Axes = {
    **COUNTER,
    **CHECK,
    "attributes": ("", "noundef"),
    "place": ("entry", "use"),
    "cell_attributes": (
        *("", "align 8 dereferenceable(64)", "align 8 dereferenceable(64)"),
        "noalias align 8 dereferenceable(64)",
    ),
    "address other_address": (
        *(("p", "p"),) * 23,
        *((one, other) for group in ADDRESSES for one in group for other in group),
    ),
    "metadata": (*("",) * 6, *METADATA),
    "other_metadata": METADATA,
    "other_condition": ("flag", "odd", "data", "late"),
    "other_first": BOTH,
    "clobber": ("", "(half i)", "(half i)", "0"),
}
READ: Axes = {
    **CELL,
    "cell": ("length", "length", "offset", "offset", "bound", "step", "length offset"),
    "read": ("{}", "{}", "{}", "(add {} 1)", "(lshr {} 1)", "(shl.nuw {} 1)", "(umin {} c)"),
    "other": ("", "load", "load", "check"),
}
WRITTEN: Axes = {
    **CELL,
    "cell cursor subject": (
        *(("sum", "", "i"),) * 4,
        *(("j", f"(add{flags} j 1)", "j") for flags in WRAPS),
        ("j", "(add j (zext (ne (and i 1) 0)))", "j"),
        ("j", RINGS[0], "j"),
    ),
    "check": ("none", "ult", "ult", "low high"),
    "other": ("", "load", "store", "store", "check"),
}
# A second loop runs on what the first one loaded. At 64 bits its guard has to avoid overflow.
HANDED_ON: Axes = {
    **READ,
    "width read": (
        *((3, read) for read in ("{}", "(lshr {} 1)")),
        *((64, read) for read in ("{}", "(lshr {} 36)", "(lshr {} 48)", "(and {} 255)")),
        (64, "(zext (half {}))"),
    ),
    "sibling": tuple(
        (("cell", ""), ("other", ""), ("index", index), ("bound", bound), ("clobber", ""))
        for index in ("(add {} left)", "(mul {} left)", "(add (mul {} left) left)")
        for bound in ("c", "left")
    ),
    "nested": (False, False, True),
}

FAMILIES = (
    Family("counted", COUNTED),
    Family("cursor", CURSORS),
    Family("second", SECOND),
    Family("feedback", FEEDBACK),
    Family("divided", DIVIDED),
    Family("siblings", SIBLINGS),
    Family("read", READ),
    Family("written", WRITTEN),
    Family("handed", HANDED_ON),
)
