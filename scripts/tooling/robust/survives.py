"""Runs every pass on a module, with and without debug information and profile weights.

The output has to be valid, the same on each run, and the same but for the debug information. Calls
and stores have to keep their source lines, and the branches that stay have to keep their weights.
"""

import argparse
import difflib
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from tooling.command import enter
from tooling.fuzz.pipelines import O3, Pipeline
from tooling.toolchain import ToolError, llvm_tool, run
from tooling.traps import PASSES

PRINTERS = "print<tl-loops>,print<tl-iv>,print<tl-dataflow>"
NEEDS_LINE = re.compile(
    r"^  (%\S+ = )?(tail )?(call|invoke) (?!.*@llvm\.).*(\n +to label.*)?|^  store volatile.*",
    re.MULTILINE,
)
BRANCH = re.compile(r"^  br i1 .*", re.MULTILINE)
WEIGHTS = '!999999 = !{!"branch_weights", i32 3, i32 5}\n'


def code(text: str) -> list[str]:
    """The functions' instructions, without names for metadata or attributes."""
    bodies = "".join(re.findall(r"^define .*?^}\n", text, re.MULTILINE | re.DOTALL))
    return [
        re.sub(r",? !(dbg|llvm\.loop) !\d+|(?<=[!#])\d+| *;.*", "", line)
        for line in bodies.splitlines()
    ]


class Subject:
    def __init__(self, module: Path, folder: Path) -> None:
        self.folder = folder
        self.plain = self.opt("plain.ll", module, "-passes=verify")
        # LLVM's debugify cannot describe a variable of scalable size.
        level = "locations" if "<vscale" in self.plain.read_text() else "location+variables"
        self.debug = self.opt(
            "debug.ll", self.plain, "-passes=debugify", f"-debugify-level={level}"
        )
        # Every branch gets weights, and a mark that its copies inherit and new branches lack.
        self.weighted = folder / "weighted.ll"
        marked = BRANCH.sub(r"\g<0>, !prof !999999, !original !999999", self.plain.read_text())
        self.weighted.write_text(marked + WEIGHTS)

    def opt(self, name: str, *words: str | Path) -> Path:
        run(llvm_tool("opt"), "-S", *words, "-o", self.folder / name)
        return self.folder / name

    def after(self, pipeline: Pipeline, module: Path) -> str:
        return run(*pipeline.command(), "-S", module, seconds=120).stdout

    def faults(self, pipeline: Pipeline) -> Iterator[str]:
        plain = self.after(pipeline, self.plain)
        # This run also takes the other side of each test for whether remarks are wanted.
        pipeline.run(self.plain, self.folder / "again.ll", "-S")
        if plain != (self.folder / "again.ll").read_text():
            yield "the output differs between two runs"
        if pipeline.passes == (O3,):
            # What remains would test LLVM's own passes.
            return
        debug = self.after(pipeline, self.debug)
        (self.folder / "result.ll").write_text(debug)
        stripped = self.opt("stripped.ll", self.folder / "result.ll", "-strip-debug").read_text()
        if changes := list(difflib.unified_diff(code(plain), code(stripped), lineterm="")):
            yield "debug information changes the code:\n" + "\n".join(changes[:40])
        # Debugify passes over functions that the linker may replace.
        described = re.findall(r"^define [^\n]* !dbg .*?^}\n", debug, re.MULTILINE | re.DOTALL)
        for found in NEEDS_LINE.finditer("".join(described)):
            if "!dbg" not in found[0]:
                yield f"no source line on {found[0].strip()}"
        for branch in BRANCH.findall(self.after(pipeline, self.weighted)):
            if "!original" in branch and "!prof" not in branch:
                yield f"no profile weights on {branch.strip()}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("module", type=Path)
    parser.add_argument("--passes", default=",".join(PASSES))
    arguments = parser.parse_args()
    chosen = [
        Pipeline((O3,), options="tightloop<force>")
        if name == "clang"
        else Pipeline((f"{name}<force>",))
        for name in arguments.passes.split(",")
    ]
    found = []
    with tempfile.TemporaryDirectory() as folder:
        subject = Subject(arguments.module, Path(folder))
        for pipeline in chosen:
            try:
                found += [f"{pipeline}: {fault}" for fault in subject.faults(pipeline)]
            except ToolError as error:
                found.append(f"{pipeline}: {error}")
        print(*found, sep="\n")
        subject.after(Pipeline((PRINTERS,)), subject.plain)
    return int(bool(found))


if __name__ == "__main__":
    enter(main)
