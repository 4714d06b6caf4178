"""Prints the size of each family of enumerated loops, or the module of one seed."""

import argparse

from tooling.enumerator import MODULE_SIZE, generate
from tooling.enumerator.families import FAMILIES
from tooling.toolchain import LLVM_VERSION

parser = argparse.ArgumentParser(prog="python3 -m tooling.enumerator", description=__doc__)
parser.add_argument("seed", type=int, nargs="?")
seed = parser.parse_args().seed
if seed is None:
    for family in FAMILIES:
        print(f"{family.name:10} {len(family.axes):3} axes {family.size:9.1e} points")
else:
    print(generate(seed, MODULE_SIZE, LLVM_VERSION).text, end="")
