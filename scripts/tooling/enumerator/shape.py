"""What one enumerated function looks like.

    for (i = start; i EXIT bound; i += step) {     // or tested at the bottom
      if (condition) check(subject + offset, length);
      j = CURSOR(j, stride, size);
      work(i, divisor);
    }

An operand is a constant, a parameter (`a`, `b`, `c`), the `term`, the `outer` counter, or what the
first of two loops `left` behind.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Shape:
    width: int = 3
    attributes: str = ""
    """On the integer parameters."""

    term: str = "a"
    """The invariant expression; see `terms`."""
    wrapper: str = "{}"
    """An expression around the term."""
    roles: str = ""
    """The operands below that the term replaces."""
    place: str = "entry"
    """Where invariants are computed: in the `entry` block, in the `header`, or at each `use`."""
    precondition: str = ""
    """A test of the parameters, without which the function returns at once."""

    start: str = "0"
    step: str = "1"
    bound: str = "c"
    offset: str = "0"
    length: str = "b"
    origin: str = "0"
    """Where the cursor starts."""
    stride: str = "1"
    size: str = "c"
    divisor: str = "b"

    exit: str = "ult"
    """The predicate on which the loop goes on."""
    down: bool = False
    increment: str = ""
    """The flags on the counter's step."""
    order: str = "test check move"
    """The parts of the body, in order. The counter and the cursor step at `move`."""
    entered: bool = False
    """Whether the exit test is also made before the loop."""
    shield: str = ""
    """A test that comes before the exit test, and leaves the loop without looking at it."""
    side_exit: str = ""
    """The condition on which the loop is left at its top."""

    check: str = "ult"
    subject: str = "i"
    index: str = "(add {} offset)"
    """The expression that is checked, around the subject."""
    extension: str = ""
    """How the index and the length are widened before they are compared."""
    condition: str = ""
    """Under which the check is made."""

    cursor: str = ""
    """The next value of a second variable, `j`."""
    pointer: str = ""
    """The instruction that moves a pointer along with the counter."""
    use: str = ""
    """The condition under which the body uses the cursor, the pointer and the work."""
    work: str = ""
    """An expression that the body reports. In it, `d` is the `division`."""
    division: str = "0"
    result: str = ""
    """What is reported after the loop."""

    cell: str = ""
    """The operands that are read from a cell of memory, or `j` or `sum` if that is kept there."""
    read: str = "{}"
    """An expression around each load of the cell."""
    cell_attributes: str = ""
    address: str = "p"
    metadata: str = ""
    other: str = ""
    """Another access to the cell: a `load`, a `store` or a `check` against it."""
    other_address: str = "p"
    other_metadata: str = ""
    other_condition: str = "flag"
    other_first: bool = True
    clobber: str = ""
    """The index of a store that may alias the cell."""

    sibling: tuple[tuple[str, str | bool], ...] = ()
    """How a second loop differs from the first, if there is one."""
    sibling_first: bool = False
    nested: bool = False
    """Whether an outer loop surrounds everything."""
