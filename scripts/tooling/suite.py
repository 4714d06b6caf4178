"""Runs the linters and the tests: every stage, or those named."""

import argparse
import os
import re
import subprocess
import sys
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from tooling.command import JOBS, enter, tally
from tooling.toolchain import ROOT, llvm_tool

# How cargo, lit and our own runners each say how many tests passed, and how many failed.
PASSED = re.compile(r"^(?:test result: \w+\. )?(\d+) passed[,;]|^ +Passed *: +(\d+)")
FAILED = re.compile(r"passed[,;] (\d+) failed|^ +(?:Failed|Unresolved|Timed Out) *: +(\d+)")


@dataclass(frozen=True)
class Step:
    """One command. If it is `needed` and fails, the rest of its stage cannot run."""

    words: tuple[str | Path, ...]
    env: Mapping[str, str] = field(default_factory=dict)
    needed: bool = False


def module(name: str, *arguments: str) -> tuple[str, ...]:
    return (sys.executable, "-m", f"tooling.{name}", *arguments)


def lit() -> tuple[str | Path, ...]:
    return (llvm_tool("lit"), "--succinct", "--verbose", f"--workers={JOBS}", "test-ir")


def older_llvm(version: int) -> list[Step]:
    folder = ROOT / f"target/llvm{version}"
    build = ("--lib", "--locked", "--no-default-features", f"--features=llvm{version}")
    build_env = {"CARGO_TARGET_DIR": str(folder)}
    env = {
        "TIGHTLOOP_LLVM": str(version),
        "TIGHTLOOP_PLUGIN": str(folder / "release/libtightloop.so"),
    }
    return [
        Step(("cargo", "clippy", *build, "--", "-D", "warnings"), build_env),
        Step(("cargo", "build", "--release", *build), build_env, needed=True),
        Step(lit(), env),
        Step(module("traps"), env),
    ]


def stages() -> dict[str, list[Step]]:
    build = Step(("cargo", "build", "--release", "--locked", "--target-dir=target"), needed=True)
    return {
        "lint": [Step(module("lint"))],
        "cargo": [build, Step(("cargo", "test", "--locked", "--no-fail-fast", "--quiet"))],
        "lit": [build, Step(lit())],
        "traps": [Step(module("traps"))],
        "kernels": [Step(module("bench", "--check"))],
        "try": [Step(module("try_test"))],
        "fuzz": [build, Step((ROOT / "scripts/fuzz", "--short"))],
        "llvm19": older_llvm(19),
        "llvm16": older_llvm(16),
    }


def count(pattern: re.Pattern[str], line: str) -> int:
    match = pattern.search(line)
    return int(match[1] or match[2]) if match else 0


def perform(step: Step) -> tuple[int, int]:
    """Runs a step, showing its output. Returns how many tests passed and how many failed."""
    passed = failed = 0
    try:
        process = subprocess.Popen(
            step.words,
            cwd=ROOT,
            env={**os.environ, **step.env},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
    except OSError as error:
        print(error)
        return 0, 1
    with process:
        for line in process.stdout or ():
            print("  " + line, end="", flush=True)
            passed += count(PASSED, line)
            failed += count(FAILED, line)
    return passed, max(failed, 1) if process.returncode else 0


def main() -> int:
    known = stages()
    parser = argparse.ArgumentParser(prog="scripts/test", description=__doc__)
    parser.add_argument("stages", nargs="*", metavar="STAGE", help=", ".join(known))
    names = parser.parse_args().stages or list(known)
    if unknown := [name for name in names if name not in known]:
        parser.error(f"unknown stage {unknown[0]!r}; the stages are {', '.join(known)}")
    summary = []
    total_passed = total_failed = 0
    for name in names:
        print(f"== {name}", flush=True)
        start = time.monotonic()
        passed = failed = 0
        for step in known[name]:
            good, bad = perform(step)
            passed, failed = passed + good, failed + bad
            if bad and step.needed:
                break
        verdict = f"FAILED ({failed})" if failed else "ok"
        summary.append(f"{name:8} {time.monotonic() - start:5.0f} s {passed:5} good  {verdict}")
        total_passed, total_failed = total_passed + passed, total_failed + failed
    print("", *summary, sep="\n")
    return tally(total_passed, total_failed)


if __name__ == "__main__":
    enter(main)
