"""Where programs come from. Each source turns a seed into one module of many functions."""

import re
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path
from random import Random

from tooling import enumerator, loopgen, mutator
from tooling.mutator import corpus
from tooling.toolchain import LLVM_VERSION, llvm_tool, run

UNOPTIMISED = ("-w", "-O2", "-Xclang", "-disable-llvm-passes", "-c", "-emit-llvm")
RUSTC = ("--edition=2021", "--crate-type=lib", "-O", "-Coverflow-checks", "-Ccodegen-units=1")
CSMITH_INCLUDE = "-I/usr/include/csmith"
# Unions and packed structures let Csmith break C's rules on aliasing and alignment.
CSMITH_OPTIONS = ("--no-argc", "--concise", "--no-unions", "--no-packed-struct", "--max-funcs", "3")
CSMITH_SIZE = ("--max-block-depth", "4", "--max-expr-complexity", "5", "--max-array-dim", "2")
CSMITH_LEAST_LOOPS = 4
# Stands in for csmith.h, so that each program returns its checksum and builds no CRC table.
CSMITH_PRELUDE = """\
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#define NO_PRINTF
#include <random_inc.h>
#define printf(...) (void)0
#define platform_main_begin() uint64_t sum = 0
#define crc32_gentab()
#define transparent_crc(value, name, show) sum = sum * 1000003 + (value)
#define platform_main_end(checksum, show) return sum
"""


@dataclass(frozen=True)
class Batch:
    """A module that has seen little more than SROA."""

    ir: Path
    programs: int
    loops: int
    source: Path


def _tidy(module: Path, passes: str = "sroa") -> Path:
    tidied = module.with_name("raw.bc")
    run(llvm_tool("opt"), f"-passes={passes}", module, "-o", tidied)
    return tidied


def generated(language: str, seed: int, programs: int, folder: Path) -> Batch:
    module = loopgen.generate(language, seed, programs)
    source = folder / f"loops{loopgen.SUFFIXES[language]}"
    source.write_text(module.text)
    ir = folder / "front.bc"
    if language == "c":
        run(
            llvm_tool("clang"),
            *UNOPTIMISED,
            "-fexceptions",
            "-fno-strict-aliasing",
            source,
            "-o",
            ir,
        )
    elif language == "rust":
        run("rustc", *RUSTC, "-Cno-prepopulate-passes", "--emit=llvm-bc", source, "-o", ir)
    return Batch(_tidy(source if source.suffix == ".ll" else ir), programs, module.loops, source)


def _csmith_loops(text: str) -> int:
    """Counts the loops outside `main`, which only sums the globals."""
    return text.partition("int main")[0].count("for (")


def csmith(seed: int, programs: int, folder: Path) -> Batch:
    texts = (
        run("csmith", "--seed", str(number), *CSMITH_OPTIONS, *CSMITH_SIZE, cwd=folder).stdout
        for number in count(seed * 1000)
    )
    kept = list(islice((t for t in texts if _csmith_loops(t) >= CSMITH_LEAST_LOOPS), programs))
    parts = [CSMITH_PRELUDE]
    for number, text in enumerate(kept):
        renamed = re.sub(r"\b(g_\d+|func_\d+|S\d+)\b", rf"\1_{number}", text)
        renamed = renamed.replace('#include "csmith.h"', "")
        parts.append(renamed.replace("int main (", f"uint64_t case_{number}("))
    source, ir = folder / "csmith.c", folder / "front.bc"
    source.write_text("\n".join(parts))
    run(llvm_tool("clang"), *UNOPTIMISED, CSMITH_INCLUDE, source, "-o", ir)
    # Until its safe arithmetic is inlined, a Csmith loop holds little but calls.
    tidied = _tidy(ir, "function(sroa),cgscc(inline),function(sroa,simplifycfg)")
    return Batch(tidied, programs, sum(map(_csmith_loops, kept)), source)


def stress(seed: int, programs: int, folder: Path) -> Batch:
    """Modules from llvm-stress, which make no sense to run: they only must not crash a pass."""
    files = [folder / f"stress{number}.ll" for number in range(programs)]
    for number, file in enumerate(files):
        run(llvm_tool("llvm-stress"), f"-seed={seed * 1000 + number}", "-size=200", "-o", file)
    linked = folder / "stress.bc"
    run(llvm_tool("llvm-link"), *files, "-o", linked)
    return Batch(linked, programs, 0, linked)


def enumerated(seed: int, programs: int, folder: Path) -> Batch:
    module = enumerator.generate(seed, programs, LLVM_VERSION)
    source = folder / "enumerated.ll"
    source.write_text(module.text)
    return Batch(_tidy(source, "mem2reg"), programs, module.loops, source)


def corpora(crates: bool) -> list[list[Path]]:
    return [corpus.kernels(), corpus.crates()] if crates else [corpus.kernels()]


def mutated(seed: int, programs: int, folder: Path, crates: bool) -> Batch:
    """Mutants of real functions. With `crates`, only half of them come from the kernels."""
    random, groups = Random(f"mutated {seed}"), corpora(crates)
    chosen = [random.choice(groups[number % len(groups)]) for number in range(programs)]
    ir = folder / "raw.bc"
    return Batch(ir, programs, mutator.mutate(chosen, seed, ir), ir)


def batch(source: str, seed: int, programs: int, folder: Path, crates: bool) -> Batch:
    if source in loopgen.SUFFIXES:
        return generated(source, seed, programs, folder)
    if source == "mutated":
        return mutated(seed, programs, folder, crates)
    makers = {"csmith": csmith, "stress": stress, "enumerated": enumerated}
    return makers[source](seed, programs, folder)
