"""Takes the measures of one library in one group."""

import hashlib
import os
import re
import shutil
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from tooling.bench.crates import text_size
from tooling.bench.timing import agreed, time_samples
from tooling.bench.workloads import by_cargo, by_clang
from tooling.bench.workloads.catalog import ON_UNCHECKED, Build
from tooling.bench.workloads.files import drafted, write
from tooling.command import in_parallel, kept_folder, observe
from tooling.toolchain import ToolError, run

MEASURES = ("instructions", "size", "time", "compile")
COUNTER = ("valgrind", "--tool=cachegrind", "--cache-sim=no", f"--cachegrind-out-file={os.devnull}")


@dataclass
class Readings:
    """What was measured, in absolute terms. Whatever was not asked for stays empty."""

    half: str
    group: str
    library: str
    # By workload, then way: the instructions of one repetition.
    instructions: dict[str, dict[str, int]] = field(default_factory=dict)
    # By workload, then round, then way: the seconds of one repetition.
    seconds: dict[str, list[dict[str, float]]] = field(default_factory=dict)
    # By way: bytes of text.
    size: dict[str, int] = field(default_factory=dict)
    # By round, then way, then file or crate.
    compile_seconds: list[dict[str, dict[str, float]]] = field(default_factory=list)


def install(build: Build) -> None:
    """Brings the program in the build's folder up to date."""
    product = by_cargo.make(build) if build.library.language == "rust" else by_clang.make(build)
    with drafted(build.folder / "program") as draft:
        shutil.copy(product, draft)
    for workload in build.library.workloads:
        with drafted(build.folder / workload) as draft:
            draft.symlink_to("program")


@cache
def counter_version() -> str:
    return run("valgrind", "--version").stdout


def executed(program: Path, repetitions: int) -> int:
    done = observe(*COUNTER, program, str(repetitions), seconds=600).succeeded(str(program))
    total = re.search(rb"I\s+refs:\s+([\d,]+)", done.stderr)
    if total is None:
        raise ToolError(f"valgrind gave no count for {program}")
    return int(total[1].replace(b",", b""))


def instructions(program: Path) -> int:
    """The instructions of one repetition, set-up excluded. They are counted once for a binary."""
    inputs = counter_version() + hashlib.sha256(program.read_bytes()).hexdigest()
    record = kept_folder(program.parent / "instructions", inputs) / program.name
    if not record.exists():
        once, idle = in_parallel(lambda repetitions: executed(program, repetitions), (1, 0))
        write(record, str(once - idle))
    return int(record.read_text())


def record_counts(program: Path) -> None:
    """Leaves WORKLOAD.counts from one run beside a program that was built with `count`."""
    counts = program.with_name(f"{program.name}.counts")
    with drafted(counts) as draft:
        draft.touch()
        run(program, env={"TIGHTLOOP_COUNTS": str(draft)})
    if not counts.stat().st_size:
        counts.unlink()


def take(
    builds: Mapping[str, Build],
    workloads: Collection[str],
    wanted: Collection[str],
    rounds: int,
    compile_rounds: int,
) -> Readings:
    """Builds each way, raises unless their checksums agree, and takes the `wanted` measures."""
    first = next(iter(builds.values()))
    readings = Readings(first.library.half, first.group.name, first.library.name)
    for build in builds.values():
        install(build)
    for workload in workloads:
        programs = {way: build.folder / workload for way, build in builds.items()}
        agreed(programs, "1")
        programs.pop(ON_UNCHECKED, None)
        if "plugin" in programs:
            record_counts(programs["plugin"])
        if "instructions" in wanted:
            readings.instructions[workload] = {way: instructions(programs[way]) for way in programs}
        if "time" in wanted:
            readings.seconds[workload] = time_samples(programs, rounds)
    in_rust = first.library.language == "rust"
    if "size" in wanted:
        empty = by_cargo.empty_size() if in_rust else by_clang.empty_size()
        readings.size = {way: text_size(builds[way].folder / "program") - empty for way in builds}
    if "compile" in wanted and "plugin" in builds:
        one_round = by_cargo.compile_seconds if in_rust else by_clang.compile_seconds
        ways = [way for way in builds if way != "unchecked" or ON_UNCHECKED in builds]
        for turn in range(compile_rounds):
            order = reversed(ways) if turn % 2 else ways
            readings.compile_seconds.append(one_round({way: builds[way] for way in order}))
    return readings
