"""Generates checked loop nests in C, Rust and LLVM IR.

Arithmetic carries no-wrap flags at random and arrays have no fixed size, so a function is undefined
on some inputs. The interpreter in `tooling.refine` recognises those inputs and drops them.
"""

from dataclasses import dataclass
from random import Random

from tooling.loopgen import loops, to_c, to_ir, to_rust, tree

# "odd" is IR with integers from i1 to i256, which the interpreter runs only up to i128.
SUFFIXES = {"ir": ".ll", "odd": ".ll", "c": ".c", "rust": ".rs"}


@dataclass(frozen=True)
class Module:
    text: str
    loops: int


def generate(language: str, seed: int, count: int) -> Module:
    """Returns a module of `count` functions, named case_0, case_1 and so on."""
    functions = [
        loops.function(f"case_{number}", language, Random(f"{language} {seed} {number}"))
        for number in range(count)
    ]
    if SUFFIXES[language] == ".ll":
        declarations: set[str] = set()
        bodies = [to_ir.write(function, declarations) for function in functions]
        parts = [to_ir.PRELUDE, *bodies, *sorted(declarations)]
    else:
        writer = to_c if language == "c" else to_rust
        parts = [writer.PRELUDE, *map(writer.write, functions)]
    return Module("\n".join(parts) + "\n", sum(map(tree.count_loops, functions)))
