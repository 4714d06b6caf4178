"""Runs a pass on small counted loops, and interprets the result on every input.

Each function leaves free as many of its values as there are `--bits` for, and fixes the others. At
widths beyond that, all are free and inputs are searched for instead.
"""

import argparse
import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from random import Random

from tooling.command import enter
from tooling.exhaustive.counted import all_loops, signed
from tooling.fuzz.pipelines import Pipeline
from tooling.refine import Effort, compare

# Each body computes %v from the counter. T is the counter's type, and %k an invariant.
LINEAR = (
    *("add T %i, 0", "add T %i, %k", "add nsw T %i, %k", "add nuw T %i, %k", "sub T %k, %i"),
    *("sub T %i, 1", "mul T %i, 3", "mul nsw T %i, -2", "mul T %i, %k", "mul nuw T %i, %k"),
    *("shl T %i, 1", "shl nsw T %i, 2", "xor T %i, -1", "sub T %end, %i", "sub T %i, %start"),
)
DIVISIONS = tuple(f"{name} T %i, %k" for name in ("udiv", "urem", "sdiv", "srem"))
NONLINEAR = (
    *DIVISIONS,
    *("udiv T %i, 3", "sdiv T %i, -3", "srem T %i, 3", "lshr T %i, 1", "ashr T %i, 1"),
    *("and T %i, %k", "and T %i, -4", "mul T %i, %i", "shl T %i, %k"),
    *(
        f"call T @llvm.{name}.T(T %i, T %k)"
        for name in ("umin", "smin", "umax", "smax", "usub.sat")
    ),
)
PRELUDE = """target datalayout = "e-i64:64-n8:16:32:64"
declare void @fail(T) noreturn nounwind
declare void @use(T) nounwind willreturn memory(inaccessiblemem: write)
"""
USE = "call void @use(T %v)"


def check(test: str) -> str:
    return f"%ok = {test}\nbr i1 %ok, label %passed, label %failed\npassed:"


def guards(random: Random) -> str:
    """A check against a length that only a guard, or a split, can deal with."""
    index = random.choice(random.choice([LINEAR, LINEAR, NONLINEAR]))
    predicate = random.choice(["ult", "ult", "ult", "slt", "ule", "sge", "ne"])
    return f"%v = {index}\n{check(f'icmp {predicate} T %v, %length')}"


def ranges(random: Random) -> str:
    """A check against the loop's own ends or a constant, which often follows from its test."""
    index = random.choice([*LINEAR, *NONLINEAR])
    predicate = random.choice(["ult", "ule", "uge", "slt", "sle", "sge", "sgt", "ne"])
    limit = random.choice(["%end", "%end", "%start", "%k", "%i", "0", "-1", "4"])
    return f"%v = {index}\n{check(f'icmp {predicate} T %v, {limit}')}"


def overflows(random: Random) -> str:
    name = random.choice("su") + random.choice(["add", "sub", "mul"])
    operands = random.choice(["T %i, T %k", "T %k, T %i", "T %i, T 1", "T %i, T %i"])
    pair = f"%pair = call {{T, i1}} @llvm.{name}.with.overflow.T({operands})"
    return f"{pair}\n%over = extractvalue {{T, i1}} %pair, 1\n{check('xor i1 %over, true')}"


def derived(random: Random) -> str:
    """The counter is used only through a derived variable or an address."""
    value = f"%v = {random.choice([*LINEAR, 'mul T %i, %i'])}"
    if random.random() < 0.5:
        return f"{value}\n{USE}"
    address = f"%at = getelementptr {random.choice(['', 'inbounds'])} i16, ptr %memory, i64 %wide"
    return f"{value}\n%wide = {random.choice('sz')}ext T %v to i64\n{address}\nstore i16 1, ptr %at"


def remainders(random: Random) -> str:
    division = random.choice(DIVISIONS).replace("%i", random.choice(["%i", "%w"]))
    return f"%w = {random.choice(LINEAR)}\n%v = {division}\n{USE}"


TOPICS = {topic.__name__: topic for topic in (guards, ranges, overflows, derived, remainders)}


def function(name: str, width: int, free: int, body: str, random: Random) -> str:
    blocks = random.choice(all_loops()).blocks(width, body)
    used = sorted(set(re.findall(r"%(?:start|end|step|length|k)\b", blocks)))
    parameters = random.sample(used, min(free, len(used)))
    for value in used:
        if value not in parameters:
            number = signed(random.choice([0, 1 << width - 1]) + random.randint(-4, 7), width)
            blocks = re.sub(rf"{value}\b", str(number), blocks)
    head = ", ".join(["ptr %memory", *(f"T {parameter}" for parameter in parameters)])
    result = random.choice(["0", "0", "%i"])
    failure = "failed:\ncall void @fail(T %i)\nunreachable" if "%failed" in body else ""
    return f"define T @{name}({head}) {{\nentry:\n{blocks}\nret T {result}\n{failure}\n}}\n"


def module(functions: list[str], width: int) -> str:
    text = "".join(functions)
    calls = set(re.findall(r"call (.* @llvm\.[\w.]+)\(", text))
    return "".join([PRELUDE, *(f"declare {call}(T, T)\n" for call in sorted(calls)), text]).replace(
        "T", f"i{width}"
    )


def rewritten(arguments: argparse.Namespace, folder: Path) -> Iterator[str]:
    """Yields, from 5,000 random functions, those for which the pass makes the wanted remark."""
    random, width = Random(arguments.seed), arguments.width
    free = arguments.bits // width or 5
    for _ in range(25):
        made = [
            function(
                f"case_{random.getrandbits(48)}",
                width,
                free,
                TOPICS[arguments.topic](random),
                random,
            )
            for _ in range(200)
        ]
        (folder / "all.ll").write_text(module(made, width))
        Pipeline((arguments.passes,)).run(folder / "all.ll", folder / "all.bc")
        pattern = rf"^--- !Passed\n.*\nName: +(?:{arguments.remark})\nFunction: +(\w+)"
        fired = set(re.findall(pattern, (folder / "all.yaml").read_text(), re.MULTILINE))
        yield from (text for text in made if re.findall(r"@(\w+)", text)[0] in fired)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topic", choices=TOPICS)
    parser.add_argument("passes")
    parser.add_argument("remark", help="a pattern for the name of the remark that must be made")
    parser.add_argument("--width", type=int, default=8)
    parser.add_argument("--bits", type=int, default=16, help="of input, all tried")
    parser.add_argument("--functions", type=int, default=8)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    effort = Effort(seed=arguments.seed, unchanged=True)
    if arguments.width <= arguments.bits:
        # A loop that has not ended when its counter has had every value never will.
        effort = replace(effort, exhaustive=True, fuel=(16 << arguments.width) + 50)
    with tempfile.TemporaryDirectory() as name:
        before, after = Path(name, "before.ll"), Path(name, "after.bc")
        chosen = list(islice(rewritten(arguments, Path(name)), arguments.functions))
        before.write_text(module(chosen, arguments.width))
        Pipeline((arguments.passes,)).run(before, after)
        verdicts = compare(before, [after], effort)
    wrong = [verdict for verdict in verdicts if verdict.difference or verdict.unsupported]
    for verdict in wrong:
        print(verdict.difference or verdict.unsupported)
        print(module([text for text in chosen if f"@{verdict.function}(" in text], arguments.width))
    inputs = sum(verdict.compared for verdict in verdicts)
    print(f"{len(chosen)} functions rewritten, {inputs} inputs compared, {len(wrong)} wrong")
    return int(bool(wrong) or len(chosen) < arguments.functions or not inputs)


if __name__ == "__main__":
    enter(main)
