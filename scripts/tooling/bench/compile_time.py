"""What the plugin costs at compile time: on real code, and as functions grow."""

import json
import shutil
import tempfile
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import median

from tooling.bench.crates import PACKAGE
from tooling.bench.suites import matching
from tooling.bench.table import Table
from tooling.cargo import Cargo
from tooling.command import Finished, in_parallel, observe, plugin, progress
from tooling.libraries import LIBRARIES, Library
from tooling.toolchain import llvm_tool, run

SMALL, LARGE = 200, 2000
PRELUDE = """
_Noreturn void fail(long index);
#define AT(i) a[(unsigned long)(i) < length ? (i) : (fail(i), 0)]
void grown(int *a, unsigned long length, long n, const long *from) {
"""


def many_loops(count: int) -> str:
    loop = "for (long i = from[{0}]; i < n; i++) AT(2 * i + {0}) += AT(i);\n"
    return PRELUDE + "".join(map(loop.format, range(count))) + "}"


def many_checks(count: int) -> str:
    body = "".join(f"AT({k % 7 + 1} * i + {k}) += {k + 1};\n" for k in range(count))
    return PRELUDE + f"for (long i = from[0]; i < n; i++) {{ {body} }} }}"


SHAPES = {"loops in a function": many_loops, "checks in a loop": many_checks}


def traced_seconds(trace: Path) -> dict[str, float]:
    """The total time of each pass or phase in one of LLVM's time traces."""
    events = json.loads(trace.read_text())["traceEvents"]
    totals = (event for event in events if event["name"].startswith("Total "))
    return {event["name"].removeprefix("Total "): event["dur"] / 1e6 for event in totals}


def our_passes(seconds: Mapping[str, float]) -> dict[str, float]:
    return {name: spent for name, spent in seconds.items() if name.startswith("tl-")}


def clang_build(library: Library, flags: Sequence[str], folder: Path) -> Finished:
    words = [llvm_tool("clang"), "-O2", "-c", *library.flags(), *flags, *library.sources()]
    return observe(*map(str, words), cwd=folder, seconds=1800).succeeded("clang")


def library_build(name: str, with_plugin: bool, folder: Path) -> Finished:
    return clang_build(LIBRARIES[name], [f"-fpass-plugin={plugin()}"] * with_plugin, folder)


def cargo_build(with_plugin: bool, folder: Path) -> Finished:
    shutil.rmtree(folder)
    return Cargo(folder, with_plugin).run(PACKAGE, "build", "--locked", "--examples", "--jobs=1")


def share_of_passes(name: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        clang_build(LIBRARIES[name], [f"-fpass-plugin={plugin()}", "-ftime-trace"], Path(folder))
        traces = [traced_seconds(file) for file in Path(folder).glob("*.json")]
    ours = sum(sum(our_passes(trace).values()) for trace in traces)
    return ours / sum(trace["ExecuteCompiler"] for trace in traces)


def added_cost(build: Callable[[bool, Path], Finished], rounds: int) -> dict[str, float]:
    def once(with_plugin: bool) -> Finished:
        with tempfile.TemporaryDirectory() as folder:
            return build(with_plugin, Path(folder))

    # The two builds run side by side, so both meet the machine in the same state.
    pairs = [tuple(in_parallel(once, (False, True))) for _ in range(rounds)]
    return {
        "stock": median(stock.seconds for stock, _ in pairs),
        "added time": median(ours.seconds / stock.seconds for stock, ours in pairs) - 1,
        "added memory": median(ours.peak_kib / stock.peak_kib for stock, ours in pairs) - 1,
    }


def pass_seconds(program: str, rounds: int) -> dict[str, float]:
    """The best time of each of our passes as `tightloop` runs on a C program, and their sum."""
    with tempfile.TemporaryDirectory() as folder:
        source, ir, trace = (Path(folder, name) for name in ("grown.c", "grown.bc", "trace.json"))
        source.write_text(program)
        unoptimised = ["-O2", "-Xclang", "-disable-llvm-passes", "-c", "-emit-llvm"]
        run(llvm_tool("clang"), *unoptimised, source, "-o", ir)
        flags = [f"-load-pass-plugin={plugin()}", "-passes=sroa,tightloop", "-disable-output"]
        flags += ["-time-trace", f"-time-trace-file={trace}"]
        samples = []
        for _ in range(rounds):
            run(llvm_tool("opt"), *flags, ir, seconds=600)
            samples.append(our_passes(traced_seconds(trace)))
    best = {name: min(sample[name] for sample in samples) for name in samples[0]}
    return {"tightloop": sum(best.values()), **best}


def scaling(rounds: int) -> Table:
    few, many = f"{SMALL:,}", f"{LARGE:,}"
    formats = {few: "{:.3f} s", many: "{:.3f} s", "ratio": "{:.1f}"}
    table = Table("what grows, and the pass", list(formats), formats=formats)
    for shape, program in SHAPES.items():
        progress(f"Timing {few} and {many} {shape}")
        small, large = (pass_seconds(program(count), rounds) for count in (SMALL, LARGE))
        for name, seconds in large.items():
            if seconds >= large["tightloop"] / 10:
                row = {few: small[name], many: seconds, "ratio": seconds / small[name]}
                table.rows[f"{shape}, `{name}`"] = row
    return table


def measure(filters: Sequence[str], rounds: int) -> list[Table]:
    parts = matching(("sqlite", "lua", "cargo", "scaling"), filters)
    plugin()
    formats = {"stock": "{:.1f} s", "added time": "{:+.1%}", "added memory": "{:+.1%}"}
    formats["in our passes"] = "{:.1%}"
    table = Table("build", list(formats), formats=formats)
    for name in parts:
        if name in LIBRARIES:
            progress(f"Compiling {name}, {rounds} rounds")
            row = added_cost(partial(library_build, name), rounds)
            table.rows[f"{name}, `clang -O2`"] = row | {"in our passes": share_of_passes(name)}
    if "cargo" in parts:
        progress(f"Compiling the crates, {rounds} rounds")
        table.rows["the crates, `cargo build --release`"] = added_cost(cargo_build, rounds)
    tables = [table] if table.rows else []
    return [*tables, scaling(rounds)] if "scaling" in parts else tables
