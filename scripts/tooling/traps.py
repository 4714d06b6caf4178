"""Runs the programs in test-ir/traps, whose output changes under a wrong transformation.

Each pass runs alone on IR that has seen only SROA, with and without `force`. The result is
verified and built at -O0 and -O2, since wrong flags and metadata show only under later
optimisation. The pass `clang` stands for -O3 with the plugin.
"""

import argparse
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tooling.command import enter, in_parallel, observe, plugin, tally
from tooling.toolchain import LLVM_VERSION, ROOT, ToolError, llvm_tool, run

PASSES = (
    *("tl-rotate", "tl-licm", "tl-strength-reduce", "tl-lftr", "tl-bce", "tl-unroll"),
    *("tl-lvn", "tl-cse", "tl-pre", "tl-dce", "tightloop", "clang"),
)


class Trap:
    """One program, with the output that it has when nothing optimises it."""

    def __init__(self, source: Path, folder: Path) -> None:
        self.source = source
        self.folder = folder
        self.clang = llvm_tool("clang++" if source.suffix == ".cpp" else "clang")
        self.expected = self.output(source, "-O0")
        self.verified: set[str] = set()
        self.ir = source
        if source.suffix != ".ll":
            raw, self.ir = folder / "raw.ll", folder / "before.ll"
            unoptimised = ["-O2", "-Xclang", "-disable-llvm-passes", "-S", "-emit-llvm"]
            run(self.clang, "-w", *unoptimised, source, "-o", raw)
            run(llvm_tool("opt"), "-passes=sroa", "-S", raw, "-o", self.ir)

    def output(self, program: Path, *flags: str, options: str = "") -> bytes:
        binary = self.folder / "trap"
        env = {"TIGHTLOOP_OPTIONS": options}
        run(self.clang, "-w", *flags, program, "-lm", "-o", binary, env=env, seconds=60)
        return observe(binary, seconds=20).succeeded("the program").stdout

    def expect(self, program: Path, *flags: str, options: str = "") -> None:
        if self.output(program, *flags, options=options) != self.expected:
            raise ToolError(f"the output differs at {flags[0]}")

    def check(self, name: str, force: bool) -> None:
        """Raises if the pass crashes, leaves invalid IR or changes the output."""
        if name == "clang":
            options = "tightloop<force>" if force else ""
            self.expect(self.source, "-O3", f"-fpass-plugin={plugin()}", options=options)
            return
        passes = f"-passes={name}<force>" if force else f"-passes={name}"
        opt: list[str | Path] = [llvm_tool("opt"), "-load-pass-plugin", plugin()]
        text = run(*opt, passes, "-verify-each", "-S", self.ir, seconds=60).stdout
        if text not in self.verified:
            after = self.folder / "after.ll"
            after.write_text(text)
            self.expect(after, "-O0")
            self.expect(after, "-O2")
            self.verified.add(text)


def faults(source: Path, passes: Sequence[str]) -> list[str]:
    """Returns one message for each way in which `source` goes wrong."""
    found = []
    with tempfile.TemporaryDirectory() as folder:
        trap = Trap(source, Path(folder))
        for name in passes:
            for force in (False, True):
                try:
                    trap.check(name, force)
                except ToolError as error:
                    found.append(f"{source.name}: {name}{'<force>' * force}: {error}")
    return found


def parses(source: Path) -> bool:
    """Whether this LLVM is new enough for the trap, which may say `Needs LLVM 19.`"""
    needs = re.search(r"Needs LLVM (\d+)\.", source.read_text())
    return needs is None or int(needs[1]) <= LLVM_VERSION


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--passes", default=",".join(PASSES))
    passes = parser.parse_args().passes.split(",")
    plugin()
    files = sorted((ROOT / "test-ir/traps").iterdir())
    sources = [file for file in files if file.suffix in (".c", ".cpp", ".ll") and parses(file)]
    failed = 0
    for found in in_parallel(lambda source: faults(source, passes), sources):
        for fault in found:
            print(fault, flush=True)
        failed += bool(found)
    return tally(len(sources) - failed, failed)


if __name__ == "__main__":
    enter(main)
