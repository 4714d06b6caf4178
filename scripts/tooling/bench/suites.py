"""The benchmarks that build single-file programs several ways, compare them and time them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from tooling.bench.table import Row, Table
from tooling.bench.timing import agreed, time_ratios
from tooling.bench.ways import BENCH, LEAVE_OUT, WITH_PLUGIN, applies, build, name_of
from tooling.command import in_parallel, plugin, progress, tally
from tooling.toolchain import ToolError

CHECKED = ("c", "cpp", "rust")


@dataclass(frozen=True)
class Suite:
    """Folders of bench/, and ways to build them. Times are given over the first way's."""

    about: str
    folders: Sequence[str]
    ways: Sequence[str]
    rivals: Sequence[str] = ()


SUITES = {
    "kernels": Suite(
        "checked C, C++ and Rust", CHECKED, ("unchecked", "stock", "plugin"), ("irce", "gcc")
    ),
    "plain": Suite(
        "plain C that -O3 leaves slow", ("plain",), ("reduced", "stock", "plugin"), ("gcc",)
    ),
    "programs": Suite("ordinary C at -O3", ("programs",), ("stock", "plugin"), ("gcc",)),
    "pipeline": Suite(
        "`tightloop` against LLVM's loop passes",
        ("c", "programs"),
        ("llvm-passes", "bare", "our-passes"),
    ),
    "passes": Suite("`tightloop` less each pass", ("programs",), ("our-passes", *LEAVE_OUT)),
}


def matching(names: Collection[str], filters: Sequence[str]) -> list[str]:
    """The names that contain one of the filters; all of them if there is none."""
    for part in filters:
        if not any(part in name for name in names):
            raise ToolError(f"{part!r} is no mode, and matches none of {', '.join(names)}")
    return [name for name in names if not filters or any(part in name for part in filters)]


def sources_in(folders: Sequence[str], filters: Sequence[str]) -> list[Path]:
    files = [file for folder in folders for file in sorted((BENCH / folder).iterdir())]
    sources = {name_of(file): file for file in files if file.suffix in (".c", ".cpp", ".rs")}
    return [sources[name] for name in matching(sources, filters)]


def verified_builds(source: Path, ways: Sequence[str]) -> dict[str, Path]:
    """Builds `source` each way that applies, and raises unless all behave alike."""
    try:
        builds = {way: build(source, way) for way in ways if applies(source, way)}
        if builds:
            agreed(builds, "3")
        failing = {way: builds[way] for way in builds if way in ("stock", "plugin", "forced")}
        if failing and source.parent.name in CHECKED:
            said = agreed(failing, "1", "short")
            if not any(sign in said for sign in ("index", "trap", "panicked")):
                raise ToolError("no check fails in the `short` run")
    except ToolError as error:
        raise ToolError(f"{name_of(source)}: {error}") from error
    return builds


def add_means(table: Table, baseline: str) -> None:
    rows = table.rows.values()
    table.add_mean("geometric mean", rows)
    if baseline == "unchecked":
        # A kernel that beats its unchecked build must not hide one that falls short of it.
        floored = [{way: max(ratio, 1) for way, ratio in row.items()} for row in rows]
        table.add_mean("with none under 1.00", floored)
    folders: dict[str, list[Row]] = {}
    for name, row in table.rows.items():
        folders.setdefault(name.split("/")[0], []).append(row)
    if len(folders) > 1:
        for folder, members in folders.items():
            table.add_mean(f"of {folder}/", members)
    for way in table.columns:
        built = [row for row in rows if way in row]
        if 0 < len(built) < len(rows):
            table.add_mean(f"of the {len(built)} that {way} builds", built)


def measure(suite: Suite, ways: Sequence[str], filters: Sequence[str], rounds: int) -> Table:
    sources = [source for source in sources_in(suite.folders, filters) if applies(source, ways[0])]
    if not sources:
        raise ToolError(f"none of these programs can be built the {ways[0]} way")
    if set(ways) & set(WITH_PLUGIN):
        plugin()
    progress(f"Building {len(sources)} programs {len(ways)} ways")
    built = list(in_parallel(lambda source: verified_builds(source, ways), sources))
    progress(f"All agree. Timing {rounds} rounds")
    table = Table(f"time over {ways[0]}", ways[1:])
    for source, builds in zip(sources, built, strict=True):
        table.rows[name_of(source)] = time_ratios(builds, rounds)
    add_means(table, ways[0])
    return table


def check(filters: Sequence[str]) -> int:
    """Compares the behaviour of every program, with no timing. Returns the exit status."""

    def holds(source: Path) -> bool:
        ways = ["stock", "plugin", "forced", "our-passes"]
        try:
            verified_builds(source, ways + ["unchecked"] * (source.parent.name != "programs"))
        except ToolError as error:
            print(error, flush=True)
            return False
        return True

    plugin()
    sources = sources_in((*CHECKED, "plain", "programs"), filters)
    passed = sum(in_parallel(holds, sources))
    return tally(passed, len(sources) - passed)
