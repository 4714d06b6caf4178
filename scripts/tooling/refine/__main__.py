"""Runs passes on a module, and checks by interpretation that its functions behave as before.

Only functions whose names start with `case` are run. Their parameters are integers and pointers.
"""

import argparse
import tempfile
from pathlib import Path

from tooling.command import enter, plugin
from tooling.refine import Effort, Verdict, compare
from tooling.toolchain import llvm_tool, run


def complaint(verdict: Verdict, must_change: bool) -> str:
    if verdict.unsupported:
        return f"the interpreter does not know {verdict.unsupported}"
    if not verdict.compared:
        return "the original is undefined, or does not finish, on every input tried"
    return "the passes left it alone" if must_change and not verdict.changed else verdict.difference


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/refine", description=__doc__)
    parser.add_argument("passes", help="as for `opt -passes=`")
    parser.add_argument("file", type=Path, help="LLVM IR")
    parser.add_argument("--exhaustive", action="store_true", help="try every input, up to 24 bits")
    parser.add_argument("--changed", action="store_true", help="fail if a function is left alone")
    parser.add_argument("--work", type=int, default=5_000_000, help="operations for each function")
    arguments = parser.parse_args()
    effort = Effort(
        work=arguments.work,
        fuel=20_000,
        exhaustive=arguments.exhaustive,
        traps="default<" not in arguments.passes,
        unchanged=True,
    )
    with tempfile.TemporaryDirectory() as folder:
        after = Path(folder, "after.bc")
        passes = (f"-load-pass-plugin={plugin()}", f"-passes={arguments.passes}", "-verify-each")
        run(llvm_tool("opt"), *passes, arguments.file, "-o", after)
        verdicts = compare(arguments.file, [after], effort)
    complaints = [complaint(verdict, arguments.changed) for verdict in verdicts]
    for verdict, wrong in zip(verdicts, complaints, strict=True):
        print(f"{verdict.function}: {wrong or f'the same on {verdict.compared} inputs'}")
    if not verdicts:
        print("no function's name starts with `case`")
    return int(any(complaints) or not verdicts)


if __name__ == "__main__":
    enter(main)
