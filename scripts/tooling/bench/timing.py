"""Compares and times builds of one program, which takes `[repetitions [short]]` as arguments."""

import re
from collections.abc import Mapping
from pathlib import Path

from tooling.command import observe
from tooling.toolchain import ToolError

# Many short samples find a quiet moment more often than a few long ones.
SAMPLE_SECONDS = 0.03


def behaviour(binary: Path, *arguments: str) -> str:
    done = observe(binary, *arguments, env={"RUST_BACKTRACE": "0"}, seconds=60)
    said = (done.stdout + done.stderr).decode(errors="replace")
    # A Rust panic names the thread by its id.
    return f"status {done.status}\n" + re.sub(r"(thread '\w+') \(\d+\)", r"\1", said)


def agreed(builds: Mapping[str, Path], *arguments: str) -> str:
    """Returns what every build does with these arguments; raises if one differs or fails."""
    (first, expected), *others = ((way, behaviour(builds[way], *arguments)) for way in builds)
    for way, seen in others:
        if seen != expected:
            given = " ".join(arguments)
            raise ToolError(f"given `{given}`,\n-- {first}: {expected}-- but {way}: {seen}")
    if not expected.startswith("status 0\n"):
        raise ToolError(f"every build fails: {expected}")
    return expected


def spent(binary: Path, repetitions: int) -> float:
    return observe(binary, str(repetitions)).succeeded(str(binary)).seconds


def repetitions_for_a_sample(binary: Path) -> int:
    idle = min(spent(binary, 0), spent(binary, 0))
    wanted = max(SAMPLE_SECONDS, 3 * idle)
    count = 1
    while (busy := spent(binary, count) - idle) < wanted / 3:
        count *= 4
    return int(count * wanted / busy) + 1


def seconds_each(builds: Mapping[str, Path], rounds: int) -> dict[str, float]:
    """The best processor time for one repetition of each build, set-up excluded.

    Each round runs every build once, so that a slow spell of the machine hits all alike.
    """
    counts = {way: repetitions_for_a_sample(binary) for way, binary in builds.items()}
    busy: dict[str, list[float]] = {way: [] for way in builds}
    idle: dict[str, list[float]] = {way: [] for way in builds}
    for _ in range(rounds):
        for way, binary in builds.items():
            busy[way].append(spent(binary, counts[way]))
            idle[way].append(spent(binary, 0))
    return {way: (min(busy[way]) - min(idle[way])) / counts[way] for way in builds}
