"""Mutates the functions of real programs.

The tool, in C++ beside this file, takes each function with a loop out of its module and makes it
fit for the interpreter. Calls lead to declarations, floating-point operations become integer ones,
and every claim that the interpreter cannot check is dropped, such as alias metadata.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from tooling.refine.build import executable
from tooling.toolchain import run

SOURCES = Path(__file__).parent


@cache
def tool() -> Path:
    return executable(SOURCES)


def extract(module: Path, folder: Path) -> None:
    """Writes each suitable function to a file of its own. Equal functions share a file."""
    run(tool(), "extract", folder, module)


def mutate(functions: Sequence[Path], seed: int, output: Path) -> int:
    """Writes a module with one mutant of each function. Returns how many loops it has."""
    return int(run(tool(), "mutate", str(seed), output, *functions).stdout)
