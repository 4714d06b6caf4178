"""Builds a C or C++ program at -O3 with and without the plugin, shows the plugin's remarks,
and compares the two programs' output and time. The program gets no standard input."""

import argparse
import codecs
import os
import re
import sys
import tempfile
from pathlib import Path

from tooling.command import Finished, enter, observe, plugin
from tooling.toolchain import ROOT, ToolError, llvm_tool, run

COMPILERS = {".c": "clang"} | dict.fromkeys((".cpp", ".cc", ".cxx", ".C", ".CPP"), "clang++")
EXAMPLE = ROOT / "examples/blur.c"
ROUNDS = 7
TIMING_SECONDS = 10  # Rounds stop early once they have taken this long.
SHORTEST_SECONDS = 0.02  # Below this, starting the process is much of the time.


def check_source(source: Path) -> None:
    """Raises with the remedy if clang could not read `source`."""
    if source.is_dir():
        raise ToolError(f"{source} is a folder; name one source file")
    try:
        text = source.read_bytes()
    except OSError as error:
        raise ToolError(f"cannot read {source}: {error.strerror}") from error
    if source.suffix not in COMPILERS:
        raise ToolError(f"{source} is not C or C++: its name must end in {', '.join(COMPILERS)}")
    wide = text.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if wide or b"\0" in text[:4]:
        raise ToolError(f"{source} is UTF-16, UTF-32 or binary; clang needs it saved as UTF-8")
    if not text.strip():
        raise ToolError(f"{source} is empty")


def show_remarks(source: Path, flags: list[str], output: Path) -> None:
    """Compiles `source` to the object `output` with the plugin, and prints what it said."""
    clang = llvm_tool(COMPILERS[source.suffix])
    remarks = ["-Rpass=^tl-", "-Rpass-missed=^tl-", "-fno-caret-diagnostics", "-w"]
    load = f"-fpass-plugin={plugin()}"
    done = observe(clang, "-O3", load, *remarks, source, *flags, "-c", "-o", output, seconds=600)
    said = done.stderr.decode(errors="replace")
    if done.status:
        raise ToolError(f"{source} does not compile:\n{said.rstrip()}")
    # Inlining and unrolling repeat a remark, so each is shown once.
    lines = dict.fromkeys(line for line in said.splitlines() if "remark: " in line)
    for line in lines:
        print(re.sub(r"\[-Rpass(?:-missed)?=", "[", line.replace("remark: ", "", 1)))
    if not lines:
        print("No remarks: the plugin found nothing to do in this file's loops.")


def link(source: Path, flags: list[str], output: Path) -> None:
    """Builds `source` into the program `output`."""
    clang = llvm_tool(COMPILERS[source.suffix])
    done = observe(clang, "-O3", "-w", source, *flags, "-lm", "-o", output, seconds=600)
    if done.status:
        said = done.stderr.decode(errors="replace")
        raise ToolError(f"{source} does not link; name what it needs after it:\n{said.rstrip()}")


def behaviour(done: Finished) -> tuple[int, bytes, bytes]:
    return done.status, done.stdout, done.stderr


def compare(stock: Path, optimised: Path, arguments: list[str]) -> int:
    """Runs both programs in turn and reports. Returns 1 if they behave differently."""
    # Both run under one name, since programs print theirs in messages.
    alias = stock.with_name("program")
    before: list[Finished] = []
    after: list[Finished] = []
    while len(before) < 2 or (
        len(before) < ROUNDS and sum(done.seconds for done in before + after) < TIMING_SECONDS
    ):
        for program, runs in ((stock, before), (optimised, after)):
            alias.unlink(missing_ok=True)
            alias.symlink_to(program)
            runs.append(observe(alias, *arguments))
    old, new = (min(done.seconds for done in runs) for runs in (before, after))
    print(f"\nclang -O3       {old:8.3f} s\nwith tightloop  {new:8.3f} s", end="")
    if old < SHORTEST_SECONDS:
        print("\nThat is too short to compare: give the program more work.")
    else:
        print(f"   {old / max(new, 1e-6):.2f}x the speed (best of {len(before)} runs)")
    if before[0].status:
        print(f"The program fails without the plugin too, with status {before[0].status}.")
    if len({behaviour(done) for done in before}) > 1:
        print("The output varies from run to run even without the plugin, so it is not compared.")
    elif all(behaviour(done) == behaviour(before[0]) for done in after):
        print("Output and exit status are the same.")
    else:
        print("The two programs BEHAVE DIFFERENTLY. Unless this one has undefined behaviour")
        print("(try -fsanitize=address,undefined), that is a bug in tightloop.")
        return 1
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/try",
        usage="%(prog)s [FILE [COMPILER FLAGS]] [-- PROGRAM ARGUMENTS]",
        description=__doc__,
    )
    parser.add_argument("file", nargs="?", type=Path, help="default: examples/blur.c")
    parser.add_argument("flags", nargs=argparse.REMAINDER, help="such as -DN=9, -Iinclude or -lz")
    words = sys.argv[1:]
    split = words.index("--") if "--" in words else len(words)
    options = parser.parse_args(words[:split])
    source: Path = options.file or Path(os.path.relpath(EXAMPLE))
    check_source(source)
    with tempfile.TemporaryDirectory() as folder:
        unit, stock, optimised = (Path(folder, name) for name in ("unit.o", "stock", "optimised"))
        show_remarks(source, options.flags, unit)
        if not re.search(r" T main$", run(llvm_tool("llvm-nm"), unit).stdout, re.MULTILINE):
            print(f"\n{source} has no main function, so there is nothing to run and time.")
            return 0
        link(source, options.flags, stock)
        link(source, [*options.flags, f"-fpass-plugin={plugin()}"], optimised)
        return compare(stock, optimised, words[split + 1 :])


if __name__ == "__main__":
    enter(main)
