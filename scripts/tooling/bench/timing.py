"""Compares and times builds of one program, which takes `[repetitions [short]]` as arguments."""

import re
from collections.abc import Mapping
from pathlib import Path
from statistics import median

from tooling.command import observe
from tooling.toolchain import ToolError

# Short samples keep the builds of a round close in time, and so in like conditions.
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


def repetitions_for_a_sample(binary: Path, idle: float) -> int:
    wanted = max(SAMPLE_SECONDS, 10 * idle)
    count = 1
    while (busy := spent(binary, count) - idle) < wanted / 3:
        count *= 4
    return int(count * wanted / busy) + 1


def time_samples(builds: Mapping[str, Path], rounds: int) -> list[dict[str, float]]:
    """For each round, each build's processor time for one repetition, set-up excluded."""
    idle = {way: min(spent(binary, 0) for _ in range(3)) for way, binary in builds.items()}
    counts = {way: repetitions_for_a_sample(builds[way], idle[way]) for way in builds}
    samples = []
    for turn in range(rounds):
        order = reversed(list(builds)) if turn % 2 else iter(builds)
        samples.append(
            {way: (spent(builds[way], counts[way]) - idle[way]) / counts[way] for way in order}
        )
    return samples


def time_ratios(builds: Mapping[str, Path], rounds: int) -> dict[str, float]:
    """Each build's time over the first build's.

    A round runs every build once, and the result is the median of the rounds' ratios. A ratio of
    best times would reward the one build that met a quiet moment on a busy machine.
    """
    samples, first = time_samples(builds, rounds), next(iter(builds))
    return {way: median(sample[way] / sample[first] for sample in samples) for way in builds}
