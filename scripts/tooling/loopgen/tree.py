"""The small imperative language in which loops are generated, before they become C, Rust or IR."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum


@dataclass(frozen=True)
class Type:
    """An integer type, or a pointer. Signedness chooses comparisons, divisions and extensions."""

    width: int
    signed: bool = False
    pointer: bool = False

    @property
    def least(self) -> int:
        return -(1 << self.width - 1) if self.signed else 0

    @property
    def greatest(self) -> int:
        return self.least + (1 << self.width) - 1

    @property
    def size(self) -> int:
        """Bytes from one array element to the next."""
        return max(8, 1 << (self.width - 1).bit_length()) // 8

    def with_sign(self, signed: bool) -> "Type":
        return Type(self.width, signed)


BOOL = Type(1)
U8 = Type(8)
U64 = Type(64)
I64 = Type(64, signed=True)
POINTER = Type(64, pointer=True)
# The function that reports a failed check, and returns.
REPORT = "report"


class Overflow(Enum):
    """What an operation does when its result does not fit."""

    WRAPS = "wraps"
    POISON = "poison"
    FAILS = "fails"


@dataclass(frozen=True)
class Constant:
    type: Type
    value: int


@dataclass(frozen=True)
class Variable:
    type: Type
    name: str


@dataclass(frozen=True)
class Binary:
    """One of + - * / % << >> & | ^ min max."""

    type: Type
    operator: str
    left: "Expression"
    right: "Expression"
    overflow: Overflow = Overflow.WRAPS


@dataclass(frozen=True)
class Compare:
    operator: str
    left: "Expression"
    right: "Expression"
    type: Type = BOOL


@dataclass(frozen=True)
class Cast:
    type: Type
    operand: "Expression"


@dataclass(frozen=True)
class Select:
    """Evaluates both sides in IR, and only the chosen one in C and Rust."""

    type: Type
    condition: "Expression"
    yes: "Expression"
    no: "Expression"


@dataclass(frozen=True)
class Address:
    """`base` moved by `index` elements of `size` bytes."""

    base: "Expression"
    index: "Expression"
    size: int
    inbounds: bool = True
    type: Type = POINTER


@dataclass(frozen=True)
class Load:
    type: Type
    address: "Expression"
    volatile: bool = False


@dataclass(frozen=True)
class Call:
    """A call of a function that each language's prelude declares or defines."""

    function: str
    arguments: tuple["Expression", ...]
    type: Type = U64


Expression = Constant | Variable | Binary | Compare | Cast | Select | Address | Load | Call


@dataclass(frozen=True)
class Assign:
    variable: Variable
    value: Expression


@dataclass(frozen=True)
class Store:
    address: Expression
    value: Expression
    volatile: bool = False


@dataclass(frozen=True)
class If:
    condition: Expression
    then: "Body"
    otherwise: "Body" = ()


@dataclass(frozen=True)
class Block:
    """Statements that `Break(label)` leaves. A loop is a block that repeats."""

    label: str
    body: "Body"
    repeats: bool = False


@dataclass(frozen=True)
class Break:
    label: str


@dataclass(frozen=True)
class RangeLoop:
    """A `for` loop over one of Rust's ranges; Rust only."""

    label: str
    counter: Variable
    start: Expression
    end: Expression
    inclusive: bool
    reverse: bool
    step: Expression | None
    position: Variable | None
    """Takes the count from `enumerate`."""
    body: "Body"


@dataclass(frozen=True)
class Label:
    """The target of a `Goto`; C and IR only."""

    name: str


@dataclass(frozen=True)
class Goto:
    label: str


@dataclass(frozen=True)
class Switch:
    """Goes to the label that `value` indexes, if there is one; C and IR only."""

    value: Expression
    labels: tuple[str, ...]


@dataclass(frozen=True)
class Scope:
    """Points `buffer` at 32 bytes of stack that live only during `body`."""

    buffer: Variable
    body: "Body"


@dataclass(frozen=True)
class Fail:
    """Does not return. `how` is fail, throw, trap or unreachable; the first two take arguments."""

    how: str
    index: Expression
    length: Expression


@dataclass(frozen=True)
class Return:
    value: Expression


Statement = (
    Assign
    | Store
    | If
    | Block
    | Break
    | RangeLoop
    | Label
    | Goto
    | Switch
    | Scope
    | Fail
    | Return
    | Call
)
Body = Sequence[Statement]


@dataclass
class Function:
    """Returns a 64-bit integer. Every local starts as zero."""

    name: str
    parameters: list[Variable] = field(default_factory=list)
    locals: list[Variable] = field(default_factory=list)
    noalias: list[Variable] = field(default_factory=list)
    maybe_poison: list[Variable] = field(default_factory=list)
    """Parameters without `noundef`; IR only."""
    dereferenceable: list[Variable] = field(default_factory=list)
    """Pointers to at least 16 bytes."""
    must_progress: bool = False
    body: Body = ()


def constant(kind: Type, value: int) -> Constant:
    """Returns `value`, wrapped into the range of its type."""
    return Constant(kind, (value - kind.least) % (1 << kind.width) + kind.least)


def cast(kind: Type, operand: Expression) -> Expression:
    if isinstance(operand, Constant):
        return constant(kind, operand.value)
    return operand if operand.type == kind else Cast(kind, operand)


def is_rare(body: Body) -> bool:
    """Whether a side of a branch only reports an error, so that the front end calls it unlikely."""
    return len(body) == 1 and isinstance(body[0], Call) and body[0].function == REPORT


def walk(body: Body) -> Iterator[Statement]:
    """Yields every statement, nested ones included."""
    for statement in body:
        yield statement
        if isinstance(statement, If):
            yield from walk([*statement.then, *statement.otherwise])
        elif isinstance(statement, Block | RangeLoop | Scope):
            yield from walk(statement.body)


def count_loops(function: Function) -> int:
    return sum(
        isinstance(statement, RangeLoop) or (isinstance(statement, Block) and statement.repeats)
        for statement in walk(function.body)
    )
