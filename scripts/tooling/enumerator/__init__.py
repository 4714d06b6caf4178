"""Enumerates small loops in LLVM IR, most of them so narrow that every input can be tried.

A family is a product of axes, and a function is one point of it. A module takes its functions from
the families in turn. Each family is walked in an order that changes every axis at once and visits
each point exactly once, and the seed says where on that walk the module starts.
"""

from tooling.enumerator.families import FAMILIES
from tooling.enumerator.function import write
from tooling.enumerator.ir import PRELUDE, for_version
from tooling.loopgen import Module

# How many points of each family belong to one seed.
SLICE = 20
MODULE_SIZE = SLICE * len(FAMILIES)


def size() -> int:
    """How many points the families have. Points that differ only in an idle axis look alike."""
    return sum(family.size for family in FAMILIES)


def generate(seed: int, count: int, llvm_version: int) -> Module:
    """Returns a module of `count` functions, named case_0_FAMILY and so on."""
    if count > MODULE_SIZE:
        raise ValueError(f"a slice has only {MODULE_SIZE} functions")
    declarations: set[str] = set()
    bodies, loops = [], 0
    for number in range(count):
        turn, which = divmod(number, len(FAMILIES))
        family = FAMILIES[which]
        shape = family.shape((seed - 1) * SLICE + turn)
        bodies.append(write(f"case_{number}_{family.name}", shape, declarations))
        loops += 1 + bool(shape.sibling) + shape.nested
    text = "\n".join([PRELUDE, *bodies, *sorted(declarations)])
    return Module(for_version(text, llvm_version) + "\n", loops)
