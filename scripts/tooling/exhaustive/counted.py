"""Every way to write a counted loop, as IR and as a plain model."""

import operator
from dataclasses import dataclass
from functools import cache
from itertools import product

RELATIONS = {"lt": operator.lt, "le": operator.le, "gt": operator.gt, "ge": operator.ge}
PREDICATES = (*(sign + relation for sign in "us" for relation in RELATIONS), "ne")


def signed(bits: int, width: int) -> int:
    half = 1 << width - 1
    return (bits + half) % (2 * half) - half


@dataclass(frozen=True)
class Counted:
    """A counter %i that goes from %start by `step` for as long as it is `predicate` %end."""

    predicate: str
    step: int | None
    """None for the parameter %step."""
    flag: str
    place: str
    """The test is of %i at the "top" or the "bottom", or of the "next" value."""

    def blocks(self, width: int, body: str) -> str:
        """The loop, from %entry to %exit. `body` may use %i, the type T, and branch to %failed."""
        tested = "%next" if self.place == "next" else "%i"
        test = f"%more = icmp {self.predicate} T {tested}, %end\nbr i1 %more, label"
        top = f"{test} %body, label %exit" if self.place == "top" else "br label %body"
        bottom = "br label %loop" if self.place == "top" else f"{test} %loop, label %exit"
        text = f"""br label %loop
loop:
%i = phi T [ %start, %entry ], [ %next, %latch ]
{top}
body:
{body}
br label %latch
latch:
%next = add {self.flag} T %i, {"%step" if self.step is None else self.step}
{bottom}
exit:"""
        return text.replace("T", f"i{width}")

    def goes_on(self, value: int, end: int, width: int) -> bool:
        """The test, on bits read as unsigned numbers."""
        if self.predicate == "ne":
            return value != end
        if self.predicate[0] == "s":
            value, end = signed(value, width), signed(end, width)
        return bool(RELATIONS[self.predicate[1:]](value, end))

    def advance(self, value: int, step: int, width: int) -> int | None:
        """The next value, or None if it is poison."""
        total = (value + step) % (1 << width)
        if self.flag == "nsw" and signed(value, width) + signed(step, width) != signed(
            total, width
        ):
            return None
        return None if self.flag == "nuw" and total < value else total

    def back_edges(self, start: int, end: int, step: int, width: int, most: int) -> int | None:
        """Runs the loop. None if it branches on poison, or takes more than `most` back edges."""
        value = self.advance(start, step, width) if self.place == "next" else start
        for count in range(most + 1):
            if value is None or not self.goes_on(value, end, width):
                return None if value is None else count
            value = self.advance(value, step, width)
        return None


@cache
def all_loops() -> list[Counted]:
    steps = (1, 2, 3, 4, -1, -2, -3, None)
    parts = product(PREDICATES, steps, ("", "nuw", "nsw"), ("top", "bottom", "next"))
    return [Counted(*each) for each in parts]
