"""Shrinks a failure to one pass and a few lines of IR, written as a lit case."""

import functools
import re
import shlex
import tempfile
from dataclasses import replace
from pathlib import Path

from tooling.command import observe
from tooling.fuzz.campaign import Failure
from tooling.fuzz.pipelines import HANGS, O3, Pipeline, with_option
from tooling.refine import Effort, command, compare
from tooling.toolchain import ToolError, llvm_tool, run

# These would leave a case that has no entry point, or that is valid only by accident.
SKIPPED_REDUCTIONS = (
    "global-values,global-objects,module-data,target-features-attr,operands-poison,ir-passes"
)


def symptom(failure: Failure) -> str:
    """The part of a failure's message that other failures with the same cause share."""
    if failure.function:
        return re.split("[:;]", failure.message)[0]
    lines = failure.message.splitlines()
    if place := re.search(r"src/\S+\.rs:\d+", failure.message):
        return place[0]
    telling = [line for line in lines if line.strip() and "PLEASE" not in line]
    return re.sub(r"[%@'\d].*", "", telling[0] if telling else "")[:60].strip()


class Reducer:
    def __init__(self, failure: Failure, folder: Path) -> None:
        self.failure, self.folder = failure, folder
        self.pipeline = replace(failure.pipeline, seconds=2)
        self.effort: Effort = failure.effort
        self.module = folder / "case.ll"
        self.after = folder / "after.ll"

    def fails(self, pipeline: Pipeline, *flags: str) -> str:
        """Returns what goes wrong when the pipeline runs on the current module."""
        try:
            pipeline.run(self.module, self.after, "-S", *flags)
        except ToolError as error:
            return str(error)
        verdicts = compare(self.module, [self.after], self.effort) if self.failure.function else []
        return next((verdict.difference for verdict in verdicts if verdict.difference), "")

    def extract(self) -> None:
        """Keeps the failing function and what it needs."""
        run(llvm_tool("opt"), "-S", self.failure.module, "-o", self.module)
        names = re.findall(
            r"^define .*?@((?:case|autogen)\w+)\(", self.module.read_text(), re.MULTILINE
        )
        names = [self.failure.function] if self.failure.function else names

        def keep(chosen: list[str]) -> None:
            exported = f"-internalize-public-api-list={','.join(chosen)}"
            run(
                llvm_tool("opt"),
                "-S",
                "-passes=internalize,globaldce",
                exported,
                self.failure.module,
                "-o",
                self.module,
            )

        while len(names) > 1:
            first, second = names[: len(names) // 2], names[len(names) // 2 :]
            keep(first)
            names = first if self.fails(self.pipeline) else second
        keep(names)

    def leave_group(self) -> None:
        """Finds the first pass of a group that goes wrong. If it is ours, keeps it alone."""
        said = observe(
            *self.pipeline.command(), "-opt-bisect-limit=-1", "-disable-output", self.module
        ).stderr
        names = re.findall(r"running pass \(\d+\) (\S+)", said.decode(errors="replace"))
        good, bad = 0, len(names)
        while bad - good > 1:
            middle = (good + bad) // 2
            good, bad = (
                (good, middle)
                if self.fails(self.pipeline, f"-opt-bisect-limit={middle}")
                else (middle, bad)
            )
        if names and names[bad - 1].startswith("tl-"):
            whole = self.module.read_text()
            self.pipeline.run(self.module, self.after, "-S", f"-opt-bisect-limit={good}")
            self.after.replace(self.module)
            options = [each for each in ("force", "audit") if each in self.pipeline.shown()]
            name = functools.reduce(with_option, options, names[bad - 1])
            alone = replace(self.pipeline, passes=(name,), options="")
            if self.fails(alone):
                self.pipeline = alone
            else:
                self.module.write_text(whole)

    def single_pass(self) -> None:
        """Runs the passes one at a time, up to the first that goes wrong."""
        whole = self.module.read_text()
        for name in self.pipeline.passes:
            alone = replace(self.pipeline, passes=(name,))
            if self.fails(alone):
                self.pipeline = alone
                return
            self.after.replace(self.module)
        self.module.write_text(whole)

    def shrink(self, message: str) -> None:
        wanted = shlex.quote(symptom(replace(self.failure, message=message)))
        optimise = f'{shlex.join(self.pipeline.command())} "$1" -o "$1.bc"'
        test = f'! {optimise} 2>"$1.log" && grep -qF {wanted} "$1.log"'
        if self.failure.function:
            checker = shlex.join(command(self.effort))
            test = f'{optimise} && {checker} "$1" "$1.bc" | grep -qF {wanted}'
        script = self.folder / "interesting"
        script.write_text(f"#!/bin/sh\n{test}\n")
        script.chmod(0o755)
        flags = (
            f"--test={script}",
            f"--skip-delta-passes={SKIPPED_REDUCTIONS}",
            "--max-pass-iterations=2",
        )
        run(
            llvm_tool("llvm-reduce"),
            *flags,
            self.module,
            "-o",
            self.module,
            env={"TMPDIR": str(self.folder)},
        )

    def lit_case(self, message: str) -> str:
        passes = shlex.quote(str(self.pipeline))
        setting = (
            f"env TIGHTLOOP_OPTIONS='{self.pipeline.options}' " if self.pipeline.options else ""
        )
        line = (
            f"%refine {passes} %s"
            if self.failure.function
            else f"%opt -passes={passes} -disable-output %s"
        )
        said = message if self.failure.function else symptom(replace(self.failure, message=message))
        text = re.sub(
            r"^(; ModuleID|source_filename|; Function Attrs).*\n",
            "",
            self.module.read_text(),
            flags=re.MULTILINE,
        )
        return f"; {self.pipeline}: {said}\n; RUN: {setting}{line}\n{text}"


def reduce(failure: Failure) -> str:
    """Returns the text of a lit case. Raises if the failure does not recur on its own."""
    with tempfile.TemporaryDirectory() as folder:
        reducer = Reducer(failure, Path(folder))
        reducer.extract()
        if reducer.pipeline.passes == (O3,) or str(reducer.pipeline).startswith("tightloop"):
            reducer.leave_group()
        reducer.single_pass()
        message = reducer.fails(reducer.pipeline)
        if not message:
            raise ToolError("the failure does not recur in a module of its own")
        if not message.startswith(HANGS):
            reducer.shrink(message)
        return reducer.lit_case(reducer.fails(reducer.pipeline))
