"""Rewrites the figures in docs/benchmarks.md, between `<!-- MODE -->` and `<!-- end -->`."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from tooling.bench import chart
from tooling.bench.table import Table
from tooling.bench.workloads import command as workloads
from tooling.bench.workloads.files import write
from tooling.toolchain import ROOT, ToolError, llvm_tool, run

PAGE = ROOT / "docs/benchmarks.md"
CHART = ROOT / "docs/kernels.svg"
WORKLOADS_CHART = ROOT / "docs/workloads.svg"


def has_section(name: str) -> bool:
    return f"<!-- {name} -->\n" in PAGE.read_text()


def machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    llvm = run(llvm_tool("llvm-config"), "--version").stdout.strip()
    rustc = run("rustc", "--version").stdout.split()[1]
    gcc = run("gcc", "-dumpfullversion").stdout.strip()
    processor = f"{model[1] if model else 'an unknown processor'} ({os.cpu_count()} cores)"
    return f"Measured on {processor} with LLVM {llvm}, rustc {rustc} and GCC {gcc}."


def with_section(page: str, name: str, text: str) -> str:
    section = re.search(rf"<!-- {name} -->\n(.*?)<!-- end -->", page, re.DOTALL)
    if section is None:
        raise ToolError(f"{PAGE} has no `<!-- {name} -->` section")
    return f"{page[: section.start(1)]}{text}\n{page[section.end(1) :]}"


def record(mode: str, tables: Sequence[Table]) -> None:
    page = with_section(PAGE.read_text(), "machine", machine())
    text = "\n\n".join(table.markdown() for table in tables)
    write(PAGE, with_section(page, mode, f"\n{text}\n"))
    if mode == "kernels":
        title = "Time of checked code over the unchecked build (further left is faster)"
        write(CHART, chart.draw(tables[0], title, chart.KERNELS))
    if mode == "workloads":
        write(WORKLOADS_CHART, workloads.draw(tables))
