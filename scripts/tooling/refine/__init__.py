"""Checks by interpretation that optimised functions refine the originals.

The interpreter, in C++ beside this file, follows LLVM's rules for poison, provenance and undefined
behaviour. It drops the inputs on which the original is undefined, so a generated program may carry
any flags. It is built on first use, always against the newest LLVM, which reads older IR too.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tooling.refine.build import executable
from tooling.toolchain import run

# These hold the interpreter's inner loop.
HOT_FILES = ("machine.cpp", "memory.cpp", "comparison.cpp", "inputs.cpp")


@dataclass(frozen=True)
class Effort:
    """How hard to look for a difference."""

    seed: int = 1
    work: int = 200_000
    """Operations to execute for each pair of functions."""
    fuel: int = 8_000
    """Operations after which one run of the original is given up."""
    exhaustive: bool = False
    """Try every input instead of searching."""
    few: int = 0
    """Do so anyway for a function that has at most this many inputs."""
    traps: bool = True
    """Compare memory at a trap, which LLVM's own passes do not preserve."""
    unchanged: bool = False
    """Also run the functions that the optimiser left alone."""
    prefix: str = "case"
    """Only functions whose names start with this are compared."""
    control: str = ""
    """Another optimised module. A difference on an input where it differs too is excused."""


@dataclass(frozen=True)
class Verdict:
    """What running one function before and after an optimisation showed."""

    module: int
    function: str
    changed: bool
    exhaustive: bool
    tried: int
    compared: int
    """The inputs on which the original is defined and finishes."""
    failing: int
    """Those of them on which it fails a check or unwinds."""
    guards: list[int]
    """For each guard: bit 1 if it was ever true, bit 0 if it was ever false."""
    trace: list[int]
    """What an original without parameters passed to external functions, and returned."""
    difference: str
    excused: str
    """A difference that the control shows too."""
    unsupported: str


@cache
def interpreter() -> Path:
    """Returns the interpreter's executable, building it if its sources changed."""
    return executable(Path(__file__).parent, HOT_FILES)


def command(effort: Effort) -> list[str]:
    """The interpreter's command line, up to the names of the modules."""
    options = [
        f"--{name}={int(value) if isinstance(value, bool) else value}"
        for name, value in vars(effort).items()
    ]
    return [str(interpreter()), *options]


def compare(original: Path, optimised: Sequence[Path], effort: Effort) -> list[Verdict]:
    """Compares each function of `original` with its namesake in each of the other modules."""
    lines = run(*command(effort), original, *optimised).stdout.splitlines()
    return [Verdict(**json.loads(line)) for line in lines]
