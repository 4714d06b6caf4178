"""Puts one batch of programs through its pipelines, and counts what happened."""

import shutil
import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from random import Random

from tooling.command import observe, plugin
from tooling.fuzz import pipelines, sources
from tooling.fuzz.pipelines import O3, Pipeline
from tooling.refine import Effort, Verdict, compare
from tooling.toolchain import ToolError, llvm_tool, run

# A Csmith program takes no input, so all of its effort goes into one long run.
CSMITH_FUEL = 3_000_000
# An enumerated function with at most this many inputs is run on all of them. Its loops are short.
FEW_INPUTS, ENUMERATED_FUEL = 7_000, 1_500
GUARD_SIDES = ("never reached", "only false", "only true", "both sides run")


@dataclass(frozen=True)
class Settings:
    passes: Sequence[str]
    work: int
    keep: Path
    """Where the inputs of failures are copied."""
    audit: bool
    crates: bool
    """Whether functions from crates are mutated, besides the kernels."""


@dataclass(frozen=True)
class Job:
    source: str
    seed: int
    programs: int


@dataclass(frozen=True)
class Failure:
    job: Job
    pipeline: Pipeline
    effort: Effort
    module: Path
    """The pipeline's input."""
    function: str | None
    """None if the compiler crashed or left invalid IR."""
    message: str

    def __str__(self) -> str:
        where = f"{self.module} {self.function or ''} under {self.pipeline.shown()}"
        return f"{where}: {' '.join(self.message.split())[:400]}"


@dataclass
class Outcome:
    counts: Counter[tuple[str, ...]] = field(default_factory=Counter)
    """Keyed by the section of the report, then by the row."""
    failures: list[Failure] = field(default_factory=list)
    excused: list[Failure] = field(default_factory=list)
    """Differences that stock -O3 shows too, on the same input."""


class Trial:
    def __init__(self, job: Job, settings: Settings, folder: Path) -> None:
        self.job, self.settings, self.folder = job, settings, folder
        self.batch = sources.batch(job.source, job.seed, job.programs, folder, settings.crates)
        self.effort = Effort(seed=job.seed, work=settings.work)
        if job.source == "enumerated":
            self.effort = replace(self.effort, few=FEW_INPUTS, fuel=ENUMERATED_FUEL)
        if job.source == "csmith":
            self.effort = replace(self.effort, fuel=CSMITH_FUEL)
        self.outcome = Outcome()
        self.count("programs", job.source, amount=self.batch.programs)
        self.count("loops", job.source, amount=self.batch.loops)

    def count(self, *key: str, amount: int = 1) -> None:
        self.outcome.counts[key] += amount

    def fail(
        self, pipeline: Pipeline, effort: Effort, module: Path, function: str | None, message: str
    ) -> None:
        failure = Failure(self.job, pipeline, effort, self.keep(module), function, message)
        self.outcome.failures.append(failure)

    def keep(self, module: Path) -> Path:
        kept = self.settings.keep / f"{self.job.source}-{self.job.seed}-{module.name}"
        kept.parent.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(module, kept))

    def check(self, module: Path, chosen: Sequence[Pipeline]) -> list[Verdict]:
        """Runs pipelines that share an input, and compares each result with that input."""
        effort = replace(self.effort, traps=all(each.passes != (O3,) for each in chosen))
        outputs: dict[Path, Pipeline] = {}
        for number, pipeline in enumerate(chosen):
            output = self.folder / f"after{number}.bc"
            try:
                for key, amount in pipeline.run(module, output).items():
                    self.count("remarks", *key, amount=amount)
                outputs[output] = pipeline
            except ToolError as error:
                self.fail(pipeline, effort, module, None, str(error))
        if self.job.source == "stress" or not outputs:
            return []
        verdicts = compare(module, list(outputs), effort)
        for verdict in verdicts:
            self.tally(verdict)
            output, pipeline = list(outputs.items())[verdict.module]
            if verdict.difference and pipeline.passes == (O3,):
                self.apportion(pipeline, effort, output, verdict.function)
            elif verdict.difference:
                self.fail(pipeline, effort, module, verdict.function, verdict.difference)
        return verdicts

    def tally(self, verdict: Verdict) -> None:
        if not verdict.changed:
            state = "left alone by a pipeline"
        elif verdict.unsupported:
            state = "beyond the interpreter"
        else:
            state = "compared" if verdict.compared else "with no defined, finishing run"
        self.count("functions", state)
        if state == "compared" and verdict.exhaustive:
            self.count("functions", "compared, on every value of their integer arguments")
        self.count("runs", "compared", amount=verdict.compared)
        self.count("runs", "compared, in which a check fails", amount=verdict.failing)
        self.count(
            "runs", "dropped as undefined or too long", amount=verdict.tried - verdict.compared
        )
        for sides in verdict.guards:
            self.count("guards", GUARD_SIDES[sides])

    def apportion(self, pipeline: Pipeline, effort: Effort, output: Path, function: str) -> None:
        """Searches a function that differs under -O3 again, beside what stock -O3 makes of it.

        Only the inputs on which that differs too are excused, so that a fault of LLVM's does not
        hide one of ours in the same function.
        """
        module, stock = self.batch.ir, self.folder / "stock.bc"
        if not stock.exists():
            run(llvm_tool("opt"), f"-passes={O3}", module, "-o", stock)
        harder = replace(effort, prefix=function, work=10 * effort.work, control=str(stock))
        verdict = next(v for v in compare(module, [output], harder) if v.function == function)
        if verdict.excused:
            self.count("functions", "changed in behaviour by stock -O3 too")
            self.outcome.excused.append(
                Failure(self.job, pipeline, effort, self.keep(module), function, verdict.excused)
            )
        if verdict.difference:
            self.fail(pipeline, effort, module, function, verdict.difference)

    def run_natively(self, pipeline: Pipeline, verdicts: Sequence[Verdict]) -> None:
        """Builds Csmith's programs with clang, and expects the interpreter's checksums."""
        expected = {verdict.function: verdict.trace[-1] for verdict in verdicts if verdict.trace}
        calls = "".join(f'(printf)("%lu\\n", {name}());' for name in expected)
        main, binary = self.folder / "main.c", self.folder / "native"
        main.write_text(
            f'#include "{self.batch.source}"\n'
            f"int (printf)(const char *, ...);\nint main() {{ {calls} }}"
        )
        build = (
            "-w",
            "-O3",
            f"-fpass-plugin={plugin()}",
            sources.CSMITH_INCLUDE,
            main,
            "-o",
            binary,
        )
        try:
            run(
                llvm_tool("clang"),
                *build,
                env={"TIGHTLOOP_OPTIONS": pipeline.options},
                seconds=300,
            )
            printed = observe(binary, seconds=20).succeeded("the native program").stdout.split()
            if list(map(int, printed)) != list(expected.values()):
                raise ToolError("the native program's checksums differ from the interpreter's")
            self.count("runs", "native", amount=len(expected))
        except ToolError as error:
            self.fail(
                pipeline, self.effort, main.with_name(self.batch.source.name), None, str(error)
            )

    def all_pipelines(self) -> None:
        random = Random(f"{self.job.source} {self.job.seed}")
        direct = self.job.source in ("enumerated", "mutated")
        chosen = pipelines.choose(self.settings.passes, random, self.settings.audit, direct)
        self.count("pipelines", "in all", amount=len(chosen))
        self.count("pipelines", "with audit", amount=sum("audit" in p.shown() for p in chosen))
        named = [each for each in chosen if each.passes != (O3,)]
        self.check(self.batch.ir, [each for each in named if not each.canonical])
        # LLVM's pipeline deletes nearly all that llvm-stress writes.
        canonical = self.batch.ir
        if self.job.source != "stress" and any(each.canonical for each in named):
            canonical = self.folder / "canonical.bc"
            run(llvm_tool("opt"), f"-passes={pipelines.CANONICAL}", self.batch.ir, "-o", canonical)
        self.check(canonical, [each for each in named if each.canonical])
        for pipeline in chosen[len(named) :]:
            verdicts = self.check(self.batch.ir, [pipeline])
            if self.job.source == "csmith":
                self.run_natively(pipeline, verdicts)


def perform(job: Job, settings: Settings) -> Outcome:
    """Tests one batch."""
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(job, settings, Path(folder))
        trial.all_pipelines()
        return trial.outcome
