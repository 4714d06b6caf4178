"""`scripts/bench workloads`: its options, the choice of workloads, and its output files."""

import argparse
import json
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from tooling.bench import chart
from tooling.bench.suites import matching
from tooling.bench.table import Table
from tooling.bench.workloads import summary
from tooling.bench.workloads.catalog import (
    GROUPS,
    HALVES,
    ON_UNCHECKED,
    WAYS,
    Build,
    Group,
    Library,
    libraries,
)
from tooling.bench.workloads.files import write
from tooling.bench.workloads.measures import MEASURES, Readings, take
from tooling.command import plugin, plugin_version, progress
from tooling.toolchain import ToolError

CHEAP = ("instructions", "size")


def some_of(known: Sequence[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        if not set(chosen := text.split(",")) <= set(known):
            raise argparse.ArgumentTypeError(f"name some of {', '.join(known)}")
        return chosen

    return parse


def add_options(parser: argparse.ArgumentParser, count: Callable[[str], int]) -> list[str]:
    """Adds the options that only this mode takes, and returns their names in the namespace."""
    add = parser.add_argument_group(
        "options of `workloads`",
        "Each program stays at target/bench/workloads/GROUP/LIBRARY/WAY/WORKLOAD, and takes a\n"
        "number of repetitions. With --options or --lines, the plugin's WAY is `plugin-custom`.",
    ).add_argument
    groups = [group.name for group in GROUPS]
    actions = [
        add("--half", choices=HALVES, help="only this half of bench/workloads/split.toml"),
        add("--groups", type=some_of(groups), help=f"some of {','.join(groups)}"),
        add(
            "--take",
            type=some_of([*MEASURES, "checksums"]),
            help=f"some of {','.join(MEASURES)}, or only `checksums` "
            f"(all four; {','.join(CHEAP)} if a half, groups or names are chosen)",
        ),
        add("--compile-rounds", type=count, metavar="N", help="samples of each compile"),
        add(
            "--on-unchecked",
            action="store_true",
            help="also the plugin's size and compile time on unchecked C and C++",
        ),
        add("--no-plugin", action="store_true", help="build only `stock` and `unchecked`"),
        add(
            "--options",
            help="added to TIGHTLOOP_OPTIONS; `tightloop<count>` leaves WORKLOAD.counts",
        ),
        add("--lines", action="store_true", help="give the plugin's builds debug lines"),
        add("--json", type=Path, metavar="FILE", help="write the tables and all readings"),
        add("--svg", type=Path, metavar="FILE", help="draw the instructions, or else the times"),
    ]
    return [action.dest for action in actions]


def chosen(
    filters: Sequence[str], options: argparse.Namespace
) -> Iterator[tuple[Library, Group, list[str]]]:
    """Each library in each of its groups, with those of its workloads that are asked for."""
    halves = [options.half] if options.half else HALVES
    places = [
        (library, group)
        for half in halves
        for group in GROUPS
        for library in libraries()
        if (library.half, library.language) == (half, group.language)
        and (not options.groups or group.name in options.groups)
    ]
    names = {f"{library.name}/{name}" for library, _ in places for name in library.workloads}
    kept = matching(sorted(names), filters)
    for library, group in places:
        if workloads := [name for name in library.workloads if f"{library.name}/{name}" in kept]:
            yield library, group, workloads


def builds_of(library: Library, group: Group, options: argparse.Namespace) -> dict[str, Build]:
    builds = {}
    for way in [*WAYS, *[ON_UNCHECKED] * (options.on_unchecked and library.language != "rust")]:
        if not (plain := Build(library, group, way)).with_plugin:
            builds[way] = plain
        elif not options.no_plugin:
            custom = bool(options.options or options.lines)
            builds[way] = Build(library, group, way, custom, options.lines)
    return builds


def draw(tables: Sequence[Table]) -> str:
    """Charts the first table that has all three ways, as multiples of the unchecked build."""
    for table in tables:
        if summary.GAIN in table.columns and summary.COST in table.columns:
            drawn = Table(table.title, ["stock", "plugin"])
            for rows, given in ((drawn.rows, table.rows), (drawn.means, table.means)):
                for name, row in given.items():
                    cost = row[summary.COST]
                    rows[name] = {"stock": cost, "plugin": cost * row[summary.GAIN]}
            title = f"{table.title.capitalize()} of real programs over the unchecked build"
            return chart.draw(drawn, f"{title} (further left is better)", chart.PROGRAMS)
    raise ToolError("a chart needs instructions or time, with the plugin")


def as_json(results: Sequence[Readings], tables: Sequence[Table], version: str | None) -> str:
    figures = {table.title: {"means": table.means, "rows": table.rows} for table in tables}
    document = {
        "plugin": version,
        "options": os.environ.get("TIGHTLOOP_OPTIONS", ""),
        "tables": figures,
        "readings": [asdict(readings) for readings in results],
    }
    return json.dumps(document, indent=1) + "\n"


def measure(
    names: Sequence[str], options: argparse.Namespace, rounds: int, compile_rounds: int
) -> list[Table]:
    if options.options:
        given = os.environ.get("TIGHTLOOP_OPTIONS")
        os.environ["TIGHTLOOP_OPTIONS"] = ",".join(filter(None, [given, options.options]))
    # Only the run that records a counting build's counts may write them.
    os.environ["TIGHTLOOP_COUNTS"] = os.devnull
    work = list(chosen(names, options))
    wanted = options.take or (CHEAP if options.half or options.groups or names else MEASURES)
    if options.svg and (options.no_plugin or not {"instructions", "time"} & set(wanted)):
        raise ToolError("--svg needs instructions or time, with the plugin")
    if not options.no_plugin:
        plugin()
    results = []
    for index, (library, group, workloads) in enumerate(work, 1):
        progress(f"[{index}/{len(work)}] {group.name} {library.name}")
        builds = builds_of(library, group, options)
        try:
            results.append(take(builds, workloads, wanted, rounds, compile_rounds))
        except ToolError as error:
            raise ToolError(f"{group.name} {library.name}: {error}") from error
    progress("All checksums agree")
    tables = summary.tables(results)
    if options.json:
        version = None if options.no_plugin else plugin_version()
        write(options.json, as_json(results, tables, version))
    if options.svg:
        write(options.svg, draw(tables))
    return tables
