"""The ways in which the passes are run on a module."""

import re
import signal
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from tooling.command import observe, plugin
from tooling.toolchain import ToolError, llvm_tool

HANGS = "the compiler is still running after"
# Freed memory is overwritten, so that a stale handle crashes at once.
SCRIBBLE = "GLIBC_TUNABLES=glibc.malloc.perturb=165:glibc.malloc.tcache_count=0"
# Options that send a loop down a path which the defaults seldom take.
VARIANTS = {
    "tl-bce": (";no-split",),
    "tl-licm": (";no-motion",),
    "tl-unroll": (";factor=2", ";factor=3"),
}
# How many of the other passes meet each module alone, besides tl-bce.
SHARE = 4
ENGINE_USERS = ("tl-bce", "tl-licm", "tl-strength-reduce", "tl-lftr", "tl-unroll", "tightloop")
# The share of pipelines that have the option `audit`.
AUDITED = 1 / 3
O3 = "default<O3>"
# LLVM's pipeline up to its loop optimisations: much like what the plugin meets inside -O3.
CANONICAL = "thinlto-pre-link<O2>,function(loop(loop-rotate))"


@dataclass(frozen=True)
class Pipeline:
    passes: tuple[str, ...]
    canonical: bool = False
    """Whether it starts from the output of CANONICAL instead of that of SROA."""
    options: str = ""
    """The value of TIGHTLOOP_OPTIONS."""
    seconds: int = 15
    """A cap on processor time. A module of generated loops takes under a second."""

    def __str__(self) -> str:
        return ",".join(self.passes)

    def shown(self) -> str:
        return f"{self} with {self.options}" if self.options else str(self)

    def command(self) -> list[str]:
        words = [str(llvm_tool("opt")), f"-load-pass-plugin={plugin()}", f"-passes={self}"]
        words += [] if self.passes == (O3,) else ["-verify-each"]
        setting = ["env", "RUST_BACKTRACE=0", SCRIBBLE, f"TIGHTLOOP_OPTIONS={self.options}"]
        return [*setting, "prlimit", f"--cpu={self.seconds}", *words, "-disable-symbolication"]

    def run(self, module: Path, output: Path, *flags: str) -> Counter[tuple[str, str, str]]:
        """Optimises a module, and counts the remarks by pass, kind and name."""
        record = output.with_suffix(".yaml")
        remarks = (f"-pass-remarks-output={record}", "-pass-remarks-filter=tl-")
        done = observe(*self.command(), *remarks, *flags, module, "-o", output, seconds=600)
        if done.status == -signal.SIGKILL:
            raise ToolError(f"{HANGS} {self.seconds} s")
        if done.status:
            raise ToolError(done.stderr[:1500].decode(errors="replace").strip())
        found = re.findall(
            r"^--- !(\w+)\nPass: +(\S+)\nName: +(\S+)", record.read_text(), re.MULTILINE
        )
        return Counter((name_of_pass, kind, name) for kind, name_of_pass, name in found)


def with_option(name: str, option: str) -> str:
    return f"{name[:-1]};{option}>" if name.endswith(">") else f"{name}<{option}>"


def is_ours(name: str) -> bool:
    return name.startswith(("tl-", "tightloop"))


def audited(pipeline: Pipeline) -> Pipeline:
    """The same pipeline, testing at run time what its rewrites rely on."""
    if pipeline.passes == (O3,):
        return replace(pipeline, options=with_option(pipeline.options or "tightloop", "audit"))
    names = (
        with_option(name, "audit") if is_ours(name) and "audit" not in name else name
        for name in pipeline.passes
    )
    return replace(pipeline, passes=tuple(names))


def choose(passes: Sequence[str], random: Random, audit: bool, direct: bool) -> list[Pipeline]:
    """Some passes alone, one random order, and -O3 with the plugin if `clang` is among `passes`.

    A `direct` module is made for the range engine. It meets every pass that uses the engine, and
    is seldom simplified first.
    """

    def spelt(name: str, chance: float) -> str:
        if not is_ours(name) or "<" in name or random.random() >= chance:
            return name
        return f"{name}<force{random.choice(['', '', *VARIANTS.get(name, ())])}>"

    def canonical() -> bool:
        return random.random() < (0.2 if direct else 0.5)

    named = [name for name in passes if name != "clang"]
    # Check removal has the most to get wrong, so it meets every program.
    always, share = (ENGINE_USERS, 1) if direct else (("tl-bce",), SHARE)
    chosen = []
    for name in named:
        if name in always or random.random() < share / len(named):
            chosen.append(Pipeline((spelt(name, 0.85),), canonical()))
    if len(single := [name for name in named if name != "tightloop"]) > 1:
        order = random.choices(single, k=random.randint(2, 5))
        chosen.append(Pipeline(tuple(spelt(name, 0.7) for name in order), canonical()))
    if "clang" in passes:
        chosen.append(Pipeline((O3,), options="tightloop<force>" * (random.random() < 0.6)))
    return [audited(each) if audit and random.random() < AUDITED else each for each in chosen]
