"""Compares generated programs before and after each pass, random orders of passes, and -O3."""

import argparse
import math
import re
import shutil
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from tooling import enumerator
from tooling.command import enter, in_parallel, plugin, progress, tally
from tooling.fuzz import campaign, reduce, sources
from tooling.fuzz.campaign import Failure, Job, Settings
from tooling.refine import Effort, interpreter
from tooling.toolchain import LLVM_VERSION, ROOT, ToolError
from tooling.traps import PASSES

# For each source: the programs in one module, in a short run, and in a full run.
SIZES = {
    "ir": (100, 1_000, 18_000),
    "odd": (100, 100, 1_000),
    "c": (100, 400, 8_000),
    "rust": (100, 300, 5_000),
    "enumerated": (enumerator.MODULE_SIZE, 900, 36_000),
    "mutated": (100, 500, 20_000),
    "csmith": (20, 40, 2_000),
    "stress": (20, 40, 400),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/fuzz", description=__doc__)
    add = parser.add_argument
    add("--short", action="store_true", help="the run of two minutes that scripts/test makes")
    for source, (_, _, full) in SIZES.items():
        add(
            f"--{source}",
            type=int,
            metavar="N",
            help=f"programs from this source (a full run has {full})",
        )
    add("--minutes", type=float, default=math.inf, help="start no further module after this long")
    add("--seed", type=int, default=1, help="the seed of each source's first module")
    add("--passes", default=",".join(PASSES), help="which to test; `clang` is -O3 with the plugin")
    add("--no-audit", action="store_true", help="give no pipeline the option `audit`")
    add("--no-crates", action="store_true", help="mutate only the kernels, as --short does")
    add("--work", type=int, default=Effort.work, help="operations to interpret for each function")
    add("--reduce", type=int, default=3, metavar="N", help="reduce at most N kinds of failure")
    add("--output", type=Path, default=ROOT / "target/fuzz", help="where failures are written")
    return parser.parse_args()


def jobs(arguments: argparse.Namespace) -> list[Job]:
    """All the batches, with the sources interleaved so that each is heard from early."""
    named = any(getattr(arguments, source) is not None for source in SIZES)
    placed = []
    for source, (size, short, full) in SIZES.items():
        total = (getattr(arguments, source) or 0) if named else short if arguments.short else full
        if source in ("rust", "mutated") and LLVM_VERSION != 22:
            # Only the LLVM that rustc carries can read its IR.
            continue
        for number, first in enumerate(range(0, total, size)):
            placed.append(
                (first / total, Job(source, arguments.seed + number, min(size, total - first)))
            )
    return [job for _, job in sorted(placed, key=lambda pair: pair[0])]


def report(counts: Counter[tuple[str, ...]]) -> Iterator[str]:
    for section, rows in groupby(sorted((+counts).items()), key=lambda row: row[0][0]):
        yield section
        yield from (f"{amount:>12,}  {' '.join(key[1:])}" for key, amount in rows)


def idle_passes(passes: Sequence[str], counts: Counter[tuple[str, ...]]) -> list[str]:
    """The passes that never rewrote anything, about which the run therefore says nothing."""
    fired = {key[1] for key in counts if key[0] == "remarks" and key[2] == "Passed"}
    return [name for name in passes if name.startswith("tl-") and name.split("<")[0] not in fired]


def write_cases(failures: Sequence[Failure], limit: int, folder: Path) -> None:
    """Reduces one failure of each kind, those of single passes first."""
    kinds: dict[tuple[str, str], Failure] = {}
    for failure in sorted(
        failures, key=lambda f: (len(f.pipeline.passes), not str(f.pipeline).startswith("tl-"))
    ):
        if failure.module.suffix == ".bc":
            kinds.setdefault(
                (re.sub("<.*?>", "", str(failure.pipeline)), reduce.symptom(failure)), failure
            )
    for number, failure in enumerate(list(kinds.values())[:limit]):
        case = (
            folder
            / f"{failure.job.source}-{failure.job.seed}-{failure.function or 'crash'}-{number}.ll"
        )
        try:
            case.write_text(reduce.reduce(failure))
            print(f"reduced to {case}", flush=True)
        except ToolError as error:
            print(f"could not reduce {failure.module}: {error}", flush=True)


def main() -> int:
    arguments = parse_arguments()
    passes, planned = arguments.passes.split(","), jobs(arguments)
    if any(job.source == "csmith" for job in planned) and not shutil.which("csmith"):
        raise ToolError("csmith is not installed: run scripts/setup")
    plugin()
    interpreter()
    settings = Settings(
        passes,
        arguments.work,
        arguments.output,
        audit=not arguments.no_audit,
        crates=not (arguments.no_crates or arguments.short),
    )
    if any(job.source == "mutated" for job in planned):
        # The jobs share these, so they are made first.
        sources.corpora(settings.crates)
    start = time.monotonic()
    counts: Counter[tuple[str, ...]] = Counter()
    failures: list[Failure] = []
    outcomes = in_parallel(lambda job: campaign.perform(job, settings), planned)
    for done, outcome in enumerate(outcomes, 1):
        counts += outcome.counts
        failures += outcome.failures
        for failure in outcome.failures:
            print(f"FAIL {failure}", flush=True)
        for failure in outcome.excused:
            print(f"STOCK {failure}", flush=True)
        if time.monotonic() - start > 60 * arguments.minutes:
            break
        if done % 10 == 0:
            progress(f"{done} of {len(planned)} modules, {len(failures)} failures")
    print(*report(counts), sep="\n", flush=True)
    if any(job.source == "enumerated" for job in planned):
        print(f"the enumerated loops are a slice of a space of {enumerator.size():.1e}")
    write_cases(failures, arguments.reduce, arguments.output)
    idle = idle_passes(passes, counts)
    for name in idle:
        print(f"FAIL {name} rewrote nothing")
    programs = sum(amount for key, amount in counts.items() if key[0] == "programs")
    failed = len({(failure.job, failure.function) for failure in failures})
    return tally(max(0, programs - failed), failed + len(idle))


if __name__ == "__main__":
    enter(main)
