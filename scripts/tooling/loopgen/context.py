"""What the parts of the generator share while they build one function."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import TypeVar

from tooling.loopgen.tree import (
    I64,
    POINTER,
    U64,
    Address,
    Assign,
    Binary,
    Call,
    Expression,
    Function,
    Load,
    Overflow,
    Statement,
    Type,
    Variable,
    cast,
    constant,
)

T = TypeVar("T")
# With more integers than this, few random inputs pass all of a function's checks.
MOST_INTEGER_PARAMETERS = 7


@dataclass(frozen=True)
class Slice:
    """An array with a length. Either expression may be a load, repeated at each use."""

    data: Expression
    length: Expression
    element: Type


class Context:
    """One function under construction, and the random choices that give it its character."""

    def __init__(self, name: str, language: str, random: Random) -> None:
        self.random = random
        self.language = language
        self.function = Function(name, must_progress=self.chance(0.4))
        self.prologue: list[Statement] = []
        self.epilogue: list[Statement] = []
        self.counter_type = self.any_type()
        wider = Type(
            max(self.counter_type.width, random.choice([16, 32, 64, 64])), self.chance(0.4)
        )
        self.index_type = self.counter_type if self.chance(0.65) else wider
        self.result = self.local(U64, "result")
        self.counters: list[Variable] = []
        """The counters of the loops around the current statement, outermost first."""
        self.cursors: list[Variable] = []
        """Other variables that those loops change."""
        self.exits: list[str] = []
        """The labels that the current statement may break to."""
        self.slices: list[Slice] = []
        self.cells: list[Load] = []
        self.seen: list[Expression] = []
        """Expressions to compute again, so that there is redundancy to find."""
        self._overflow = {
            Overflow.WRAPS: random.choice([0, 1, 2, 4]),
            Overflow.POISON: random.choice([0.1, 4, 8]),
            Overflow.FAILS: random.choice([0, 0, 0, 0, 5]),
        }
        self._taste: dict[str, float] = {}
        self._names = 0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def weighted(self, weights: Mapping[T, float]) -> T:
        return self.random.choices(list(weights), list(weights.values()))[0]

    def taste(self, feature: str) -> float:
        """How much this function likes a feature.

        Each function all but drops half of the features and dwells on a few, which reaches more
        rewrites than an even mixture does (Groce et al., Swarm Testing).
        """
        if feature not in self._taste:
            self._taste[feature] = self.random.choice([0.02, 0.02, 1, 3])
        return self._taste[feature]

    def pick(self, makers: Mapping[Callable[..., T], float]) -> Callable[..., T]:
        """Chooses a maker by its weight and this function's taste for it."""
        return self.weighted({m: weight * self.taste(m.__name__) for m, weight in makers.items()})

    def overflow(self) -> Overflow:
        return self.weighted(self._overflow)

    def any_type(self) -> Type:
        width = self.weighted({8: 6, 16: 2, 32: 5, 64: 6})
        if self.language == "ir" and self.chance(0.1):
            width = self.random.choice([3, 4, 5, 7, 9, 12, 31, 33, 63])
        if self.language == "odd" and self.chance(0.7):
            width = self.random.choice([1, 2, 3, 65, 96, 127, 128, 128, 129, 256])
        return Type(width, self.chance(0.5))

    def name(self, prefix: str) -> str:
        self._names += 1
        return f"{prefix}_{self._names}"

    def local(self, kind: Type, prefix: str) -> Variable:
        variable = Variable(kind, prefix if prefix == "result" else self.name(prefix))
        self.function.locals.append(variable)
        return variable

    def parameter(self, kind: Type, prefix: str, reuse: float = 0.3) -> Expression:
        integers = [p for p in self.function.parameters if not p.type.pointer]
        if integers and (len(integers) >= MOST_INTEGER_PARAMETERS or self.chance(reuse)):
            alike = [p for p in integers if p.type == kind]
            return cast(kind, self.random.choice(alike or integers))
        variable = Variable(kind, self.name(prefix))
        self.function.parameters.append(variable)
        if self.chance(0.4):
            self.function.maybe_poison.append(variable)
        return variable

    def pointer(self, prefix: str) -> Variable:
        variable = Variable(POINTER, self.name(prefix))
        self.function.parameters.append(variable)
        if self.chance(0.2):
            self.function.noalias.append(variable)
        if self.chance(0.2 if prefix == "data" else 0.5):
            self.function.dereferenceable.append(variable)
        return variable

    def slice(self) -> Slice:
        if not self.slices or self.chance(0.3 / len(self.slices)):
            self.slices.append(self._new_slice())
        return self.random.choice(self.slices)

    def _new_slice(self) -> Slice:
        data: Expression = self.pointer("data")
        length = self.parameter(self.index_type, "length", reuse=0.1)
        if self.chance(0.1):
            length = constant(self.index_type, self.random.choice([1, 8, 100, 127, 128, 255, 256]))
        elif self.chance(0.2 * self.taste("header")):
            header = self.pointer("header")
            field = Address(header, constant(I64, 1), 8)
            self.prologue.append(Call("put", (field, cast(U64, length))))
            length = Load(self.index_type, field)
            if self.chance(0.5):
                self.prologue.append(Call("put_pointer", (header, data)))
                data = Load(POINTER, header)
        return Slice(data, length, self.any_type())

    def cell(self) -> Load:
        """Returns a load from a fixed address, which a store elsewhere may or may not hit."""
        if not self.cells or self.chance(0.25):
            base = (
                self.cells[0].address if self.cells and self.chance(0.5) else self.pointer("cell")
            )
            if self.chance(0.3):
                base = Address(base, constant(I64, self.random.choice([1, 4, 8])), 1)
            self.cells.append(Load(self.index_type if self.chance(0.5) else self.any_type(), base))
        return self.random.choice(self.cells)

    def arithmetic(self, left: Expression, operator: str, right: Expression | int) -> Expression:
        """Combines two values at the type of the first."""
        kind = left.type
        right = constant(kind, right) if isinstance(right, int) else cast(kind, right)
        overflow = self.overflow() if operator in ("+", "-", "*", "<<") else Overflow.WRAPS
        return Binary(kind, operator, left, right, overflow)

    def record(self, value: Expression) -> Assign:
        """Makes `value` part of the function's result."""
        scaled = Binary(U64, "*", self.result, constant(U64, 31))
        return Assign(self.result, Binary(U64, "+", scaled, cast(U64, value)))
