"""The ways in which the passes are run on a module."""

import re
import signal
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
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


def choose(passes: Sequence[str], random: Random) -> list[Pipeline]:
    """Some passes alone, one random order, and -O3 with the plugin if `clang` is among `passes`."""

    def spelt(name: str, chance: float) -> str:
        ours = name.startswith(("tl-", "tightloop")) and "<" not in name
        if not ours or random.random() >= chance:
            return name
        return f"{name}<force{random.choice(['', '', *VARIANTS.get(name, ())])}>"

    named = [name for name in passes if name != "clang"]
    chosen = []
    for name in named:
        # Check removal has the most to get wrong, so it meets every program.
        if name == "tl-bce" or random.random() < SHARE / len(named):
            chosen.append(Pipeline((spelt(name, 0.85),), random.random() < 0.5))
    if len(single := [name for name in named if name != "tightloop"]) > 1:
        order = random.choices(single, k=random.randint(2, 5))
        chosen.append(Pipeline(tuple(spelt(name, 0.7) for name in order), random.random() < 0.5))
    if "clang" in passes:
        chosen.append(Pipeline((O3,), options="tightloop<force>" * (random.random() < 0.6)))
    return chosen
