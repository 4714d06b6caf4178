"""Published crates, unmodified: speed, code size, and why checks stay."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from tooling.bench.suites import matching
from tooling.bench.table import Table
from tooling.bench.timing import agreed, time_ratios
from tooling.bench.ways import BENCH, BUILT
from tooling.cargo import Cargo, dependencies
from tooling.command import progress
from tooling.toolchain import ToolError, llvm_tool, run

PACKAGE = BENCH / "crates"
REMARK = re.compile(r"^--- !(Passed|Missed)\nPass: +tl-bce\nName: +(\w+)", re.MULTILINE)


def text_size(binary: Path) -> int:
    sections = run(llvm_tool("llvm-size"), "--format=sysv", binary).stdout
    return int(re.findall(r"^\.text +(\d+)", sections, re.MULTILINE)[0])


def build_words(names: Iterable[str]) -> list[str]:
    return ["build", "--locked", *(f"--example={name}" for name in (*names, "empty"))]


def count_remarks(filters: Sequence[str]) -> Table:
    names = matching(dependencies(PACKAGE), filters)
    # With several code units, the plugin runs in a stage whose remarks rustc does not record.
    cargo = Cargo(BUILT / "crates/remarks", True, inputs=str(names))
    folder = cargo.target / "records"
    progress(f"Building {len(names)} crates for the remarks in {folder}")
    flags = ["-Ccodegen-units=1", "-Cdebuginfo=line-tables-only", "-Cremark=tl-bce"]
    cargo.run(PACKAGE, *build_words(names), rustflags=[*flags, f"-Zremark-dir={folder}"])
    counts = Counter[tuple[str, str]]()
    for record in folder.glob("*.yaml"):
        counts.update(REMARK.findall(record.read_text(errors="replace")))
    if not counts:
        raise ToolError(f"rustc wrote no remark of tl-bce to {folder}")
    table = Table("tl-bce remark", ["count"], formats={"count": "{:,.0f}"})
    for kind, verdict in (("Passed", "done"), ("Missed", "kept")):
        for (found, name), count in counts.most_common():
            if found == kind:
                table.rows[f"{verdict}: {name}"] = {"count": count}
    return table


def measure(filters: Sequence[str], rounds: int) -> Table:
    versions = {name: folder.name for name, folder in dependencies(PACKAGE).items()}
    names = matching(versions, filters)
    stock, plugin = Cargo(BUILT / "crates/stock", False), Cargo(BUILT / "crates/plugin", True)
    for cargo, word in ((stock, "without"), (plugin, "with")):
        progress(f"Building {len(names)} crates {word} the plugin")
        cargo.run(PACKAGE, *build_words(names))

    progress(f"Timing {rounds} rounds")
    table = Table("crate", ["speed-up", "code size"], formats={"code size": "{:.3f}"})
    folders = {"stock": stock.products / "examples", "plugin": plugin.products / "examples"}
    for name in names:
        builds = {way: folder / name for way, folder in folders.items()}
        try:
            agreed(builds, "2")
        except ToolError as error:
            raise ToolError(f"{name}: {error}") from error
        size = {way: text_size(builds[way]) - text_size(folders[way] / "empty") for way in builds}
        table.rows[versions[name]] = {
            "speed-up": 1 / time_ratios(builds, rounds)["plugin"],
            "code size": size["plugin"] / size["stock"],
        }
    table.add_mean("geometric mean", table.rows.values())
    return table
