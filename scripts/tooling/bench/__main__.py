"""The command line of scripts/bench."""

import argparse
from collections.abc import Sequence

from tooling.bench import compile_time, crates, report, suites, ways
from tooling.bench.table import Table
from tooling.bench.workloads import command as workloads
from tooling.command import enter, progress

MODES = {
    "workloads": "real C, C++ and Rust libraries: instructions, time, size and compile time",
    **{name: suite.about for name, suite in suites.SUITES.items()},
    "crates": "published crates: speed and code size",
    "remarks": "published crates: what became of each check, and why",
    "compile-time": "what the plugin adds to a build; NAME is sqlite, lua, cargo or scaling",
}
REPORT = "reruns the modes named, or all, and rewrites their figures in docs/benchmarks.md"
DEFAULT = "With no mode: workloads, then kernels. A NAME or --ways alone means kernels."
ROUNDS, COMPILE_ROUNDS = 11, 3


def way_list(text: str) -> list[str]:
    chosen = list(dict.fromkeys(text.split(",")))
    if len(chosen) < 2 or not set(chosen) <= set(ways.WAYS):
        raise argparse.ArgumentTypeError(f"name two or more of {', '.join(ways.WAYS)}")
    return chosen


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number")
    return int(text)


def parse() -> argparse.Namespace:
    modes = MODES | {"report": REPORT}
    listing = "\n".join(f"  {name:14}{about}" for name, about in modes.items())
    parser = argparse.ArgumentParser(
        prog="scripts/bench",
        usage="%(prog)s [MODE] [NAME...] [options]",
        description=f"modes:\n{listing}\n\n{DEFAULT}",
        epilog=ways.__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help="only programs with this in theirs"
    )
    parser.add_argument("--ways", type=way_list, help="ways to compare, the baseline first")
    parser.add_argument(
        "--rounds", type=positive, help=f"samples of each ({ROUNDS}; {COMPILE_ROUNDS} of a compile)"
    )
    parser.add_argument(
        "--check", action="store_true", help="compare the single-file programs, and time nothing"
    )
    own = workloads.add_options(parser, positive)
    options = parser.parse_intermixed_args()
    given = [name for name in own if getattr(options, name)]
    named = options.names and options.names[0] in modes
    options.bare = not (options.names or options.ways or given)
    usual = "workloads" if given or options.bare else "kernels"
    options.mode = options.names.pop(0) if named else usual
    if given and (options.check or options.mode != "workloads"):
        parser.error(f"only workloads takes --{given[0].replace('_', '-')}")
    if options.check and (named or options.ways):
        parser.error("--check takes no mode and no --ways")
    if options.ways and options.mode not in suites.SUITES:
        parser.error(f"{options.mode} takes no --ways")
    if options.mode == "report" and not set(options.names) <= set(MODES):
        parser.error(f"report takes any of {', '.join(MODES)}")
    return options


def measure(
    mode: str, names: Sequence[str], chosen: Sequence[str] | None, options: argparse.Namespace
) -> list[Table]:
    """Runs one mode, and prints its tables."""
    rounds = options.rounds
    if mode == "workloads":
        compile_rounds = options.compile_rounds or COMPILE_ROUNDS
        tables = workloads.measure(names, options, rounds or ROUNDS, compile_rounds)
    elif mode == "compile-time":
        tables = compile_time.measure(names, rounds or COMPILE_ROUNDS)
    elif mode == "crates":
        tables = [crates.measure(names, rounds or ROUNDS)]
    elif mode == "remarks":
        tables = [crates.count_remarks(names)]
    else:
        suite = suites.SUITES[mode]
        tables = [suites.measure(suite, chosen or suite.ways, names, rounds or ROUNDS)]
    print(*(table.text() for table in tables), sep="\n\n", flush=True)
    return tables


def main() -> int:
    options = parse()
    if options.check:
        return suites.check(options.names)
    if options.mode != "report":
        measure(options.mode, options.names, options.ways, options)
        if options.bare:
            print()
            measure("kernels", [], None, options)
        return 0
    for mode in options.names or filter(report.has_section, MODES):
        progress(f"== {mode}")
        suite = suites.SUITES.get(mode)
        every_way = [*suite.ways, *suite.rivals] if suite else None
        report.record(mode, measure(mode, [], every_way, options))
    return 0


enter(main)
