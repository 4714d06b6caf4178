"""The command line of scripts/bench."""

import argparse

from tooling.bench import suites, ways
from tooling.command import enter

ABOUT = {name: suite.about for name, suite in suites.SUITES.items()}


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
    modes = "\n".join(f"  {name:14}{about}" for name, about in ABOUT.items())
    parser = argparse.ArgumentParser(
        prog="scripts/bench",
        usage="%(prog)s [MODE] [NAME...] [options]",
        description=f"modes (the first is the default):\n{modes}",
        epilog=ways.__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help="only programs with this in theirs"
    )
    parser.add_argument("--ways", type=way_list, help="ways to compare, the baseline first")
    parser.add_argument("--rounds", type=positive, default=9, help="samples of each build (9)")
    parser.add_argument("--check", action="store_true", help="only compare behaviour, all modes")
    options = parser.parse_intermixed_args()
    named = options.names and options.names[0] in ABOUT
    options.mode = options.names.pop(0) if named else "kernels"
    return options


def main() -> int:
    options = parse()
    if options.check:
        return suites.check(options.names)
    suite = suites.SUITES[options.mode]
    print(suites.measure(suite, options.ways or suite.ways, options.names, options.rounds).text())
    return 0


enter(main)
