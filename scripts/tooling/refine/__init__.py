"""Checks by interpretation that optimised functions refine the originals.

The interpreter, in C++ beside this file, follows LLVM's rules for poison, provenance and undefined
behaviour. It drops the inputs on which the original is undefined, so a generated program may carry
any flags. It is built on first use, always against the newest LLVM, which reads older IR too.
"""

import fcntl
import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tooling.toolchain import ROOT, run

SOURCES = Path(__file__).parent
LLVM_CONFIG = "llvm-config-22"
# These hold the interpreter's inner loop. The others include LLVM's headers and are compiled as one
# unit, so that the headers are read once.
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
    traps: bool = True
    """Compare memory at a trap, which LLVM's own passes do not preserve."""
    unchanged: bool = False
    """Also run the functions that the optimiser left alone."""
    prefix: str = "case"
    """Only functions whose names start with this are compared."""


@dataclass(frozen=True)
class Verdict:
    """What running one function before and after an optimisation showed."""

    module: int
    function: str
    changed: bool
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
    unsupported: str


def _build(binary: Path, sources: Sequence[Path]) -> None:
    def config(option: str) -> list[str]:
        return run(LLVM_CONFIG, option).stdout.split()

    compiler = [f"{config('--bindir')[0]}/clang++", "-std=c++20", "-Wall", "-Werror"]
    objects = []
    for name, level, hot in (("hot", "-O2", True), ("cold", "-O1", False)):
        unit = binary.with_name(f"{name}.cpp")
        chosen = [s for s in sources if s.suffix == ".cpp" and (s.name in HOT_FILES) == hot]
        unit.write_text("".join(f'#include "{source}"\n' for source in chosen))
        objects.append(unit.with_suffix(".o"))
        run(*compiler, level, "-isystem", *config("--includedir"), "-c", unit, "-o", objects[-1])
    partial = binary.with_suffix(".partial")
    run(*compiler, *objects, *config("--ldflags"), *config("--libs"), "-o", partial)
    partial.replace(binary)


@cache
def interpreter() -> Path:
    """Returns the interpreter's executable, building it if its sources changed."""
    sources = sorted([*SOURCES.glob("*.cpp"), *SOURCES.glob("*.h")])
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    binary = ROOT / "target/refine" / f"refine-{digest[:12]}"
    binary.parent.mkdir(parents=True, exist_ok=True)
    with (binary.parent / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not binary.exists():
            _build(binary, sources)
    return binary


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
