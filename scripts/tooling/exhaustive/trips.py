"""Compares the counts that print<tl-iv> gives with a plain model, and with LLVM's own."""

import argparse
import re
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from random import Random

from tooling.command import enter, plugin
from tooling.exhaustive.counted import Counted, all_loops, signed
from tooling.toolchain import llvm_tool, run

# The longest loop that the model runs, at widths where not every input is tried.
LONGEST = 300
Formula = Callable[[int, int, int], int | None]


def printed(printer: str, functions: list[str], heading: str) -> list[str]:
    """Returns what a printing pass says about each function."""
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "loops.ll")
        module.write_text("".join(f"define void @f{n}{text}\n" for n, text in enumerate(functions)))
        done = run(
            llvm_tool("opt"),
            f"-load-pass-plugin={plugin()}",
            f"-passes={printer}",
            "-disable-output",
            module,
        )
    return (done.stdout + done.stderr).split(heading)[1:]


def our_counts(functions: list[str]) -> list[str | None]:
    """For each function, text such as `div(%n, 3) back edges, if %n >= 0`."""
    reports = printed("print<tl-iv>", functions, "induction variables of")
    found = (re.search(r"after exactly (.*)", report) for report in reports)
    return [match and match[1] for match in found]


def formula(text: str, width: int) -> Formula:
    """Makes a function of the unsigned start, end and step, which is None where a need fails."""
    text = re.sub(r"u\(%(\w+)\)", r"\1", text)
    text = re.sub(r"%(\w+)", rf"signed(\1, {width})", text)
    text = re.sub(r"wrap(\d+)\(", r"wrap(\1, ", text)
    count, _, needs = text.partition(" back edges")
    names = {
        "signed": signed,
        "div": lambda a, b: a // max(b, 1),
        "wrap": lambda bits, a: a % (1 << bits),
    }
    made: Formula = eval(
        f"lambda start, end, step: {count} if {needs.removeprefix(', if ') or True} else None",
        names,
    )
    return made


@dataclass
class Tally:
    loops: int = 0
    inputs: int = 0
    wrong: int = 0

    def differs(self, message: str) -> None:
        self.wrong += 1
        print(message)


def near_ends(random: Random, loop: Counted, width: int) -> tuple[int, int, int]:
    """A start near an end of either type, and an end that is about a whole number of steps away."""
    size = 1 << width
    step = loop.step or random.choice([random.randint(-9, 9), random.getrandbits(width), size // 4])
    start = random.choice([0, size // 2]) + random.choice(
        [random.randint(-3, 3), random.randint(-99, 99)]
    )
    end = start + step * random.randint(-2, 40) + random.choice([0, 0, random.randint(-3, 3)])
    if random.random() < 0.3:
        end = random.choice([0, size // 2]) + random.randint(-3, 3)
    return start % size, end % size, step % size


def every_input(loop: Counted, width: int, step: int) -> Iterator[tuple[int, int, int, int]]:
    """Yields each start, end and step with its count, which is -1 if the loop never ends.

    A start's count is one more than that of the next value, so each value is stepped only once.
    """
    size = 1 << width
    following = [loop.advance(value, step, width) for value in range(size)]
    for end in range(size):
        counts: dict[int | None, int | None] = {None: None}
        for start in range(size):
            path, value = [], following[start] if loop.place == "next" else start
            first = value
            while value is not None and value not in counts:
                counts[value] = -1 if loop.goes_on(value, end, width) else 0
                if counts[value]:
                    path.append(value)
                    value = following[value]
            rest = counts[value]
            for distance, earlier in enumerate(reversed(path), 1):
                counts[earlier] = rest if rest is None or rest < 0 else rest + distance
            if (count := counts[first]) is not None:
                yield start, end, step, count


def some_inputs(loop: Counted, width: int, random: Random) -> Iterator[tuple[int, int, int, int]]:
    for _ in range(60):
        start, end, step = near_ends(random, loop, width)
        if (count := loop.back_edges(start, end, step, width, LONGEST)) is not None:
            yield start, end, step, count


def against_model(loops: list[Counted], width: int, random: Random, tally: Tally) -> None:
    head = "(T %start, T %end, T %step) {\nentry:\n".replace("T", f"i{width}")
    counts = our_counts([f"{head}{loop.blocks(width, '')}\nret void\n}}" for loop in loops])
    for loop, text in zip(loops, counts, strict=True):
        if text is None:
            continue
        tally.loops += 1
        ours, size = formula(text, width), 1 << width
        steps = (
            [loop.step % size]
            if loop.step
            else [random.getrandbits(width) for _ in range(3 if width > 4 else 16)]
        )
        inputs = (each for step in steps for each in every_input(loop, width, step))
        for start, end, step, count in inputs if width <= 8 else some_inputs(loop, width, random):
            if (found := ours(start, end, step)) is None:
                continue
            tally.inputs += 1
            if found != count:
                tally.differs(f"{loop} from {start} to {end} by {step}: {count}, not {text}")
                break


def against_llvm(loops: list[Counted], width: int, random: Random, tally: Tally) -> None:
    """With constant operands both analyses print a number."""
    functions = []
    for loop, _ in product(loops, range(4)):
        start, end, step = near_ends(random, loop, width)
        # Where the loop branches on poison, any count is right.
        if loop.back_edges(start, end, step, width, LONGEST) is not None:
            blocks = replace(loop, step=signed(step, width)).blocks(width, "")
            blocks = blocks.replace("%start", str(signed(start, width))).replace(
                "%end", str(signed(end, width))
            )
            functions.append(f"() {{\nentry:\n{blocks}\nret void\n}}")
    reports = printed("print<scalar-evolution>", functions, "Determining loop execution counts")
    for function, text, report in zip(functions, our_counts(functions), reports, strict=True):
        theirs = re.search(r": backedge-taken count is (?:i\d+ )?(-?\d+)\n", report)
        ours = formula(text, width)(0, 0, 0) if text else None
        if theirs and ours is not None:
            tally.loops += 1
            tally.inputs += 1
            if ours != int(theirs[1]) % (1 << width):
                tally.differs(f"LLVM counts {theirs[1]}, not {ours}, in {function}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("oracle", choices=("model", "llvm"))
    parser.add_argument("--width", type=int, default=8, help="up to 8, every input is tried")
    parser.add_argument("--shapes", type=int, default=len(all_loops()))
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    random, tally = Random(arguments.seed), Tally()
    compare = against_model if arguments.oracle == "model" else against_llvm
    compare(random.sample(all_loops(), arguments.shapes), arguments.width, random, tally)
    print(f"{tally.loops} loops counted, {tally.inputs} inputs compared, {tally.wrong} wrong")
    # Half of the shapes step away from their end, and have no count.
    return int(tally.wrong > 0 or tally.loops < arguments.shapes // 4)


if __name__ == "__main__":
    enter(main)
