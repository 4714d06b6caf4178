"""Prints a module of generated loops."""

import argparse

from tooling.loopgen import SUFFIXES, generate

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("language", choices=SUFFIXES)
parser.add_argument("--seed", type=int, default=1)
parser.add_argument("--functions", type=int, default=100)
arguments = parser.parse_args()
print(generate(arguments.language, arguments.seed, arguments.functions).text)
