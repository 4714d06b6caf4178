"""Published crates, unmodified: speed, code size, and why checks stay."""

import re
from collections import Counter
from collections.abc import Sequence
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


def remark_table(folder: Path) -> Table:
    counts = Counter[tuple[str, str]]()
    for record in folder.glob("*.yaml"):
        counts.update(REMARK.findall(record.read_text(errors="replace")))
    table = Table("tl-bce remark", ["count"], formats={"count": "{:,.0f}"})
    for kind, verdict in (("Passed", "done"), ("Missed", "kept")):
        for (found, name), count in counts.most_common():
            if found == kind:
                table.rows[f"{verdict}: {name}"] = {"count": count}
    return table


def measure(filters: Sequence[str], rounds: int) -> list[Table]:
    versions = {name: folder.name for name, folder in dependencies(PACKAGE).items()}
    names = matching(versions, filters)
    examples = [f"--example={name}" for name in (*names, "empty")]
    stock, plugin = Cargo(BUILT / "crates/stock", False), Cargo(BUILT / "crates/plugin", True)
    remarks = plugin.target / "remarks"
    progress(f"Building {len(names)} crates without the plugin")
    stock.run(PACKAGE, "build", "--locked", *examples)
    progress(f"Building them with it; the remarks go to {remarks}")
    recording = ["-Cremark=tl-bce", f"-Zremark-dir={remarks}"]
    plugin.run(PACKAGE, "build", "--locked", *examples, rustflags=recording)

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
    return [table, remark_table(remarks)]
