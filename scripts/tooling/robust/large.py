"""Runs every pass on a function of an extreme shape, under caps on time, memory and stack.

The caps are far above what linear work needs, and far below what quadratic work does.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from tooling.command import enter, observe, plugin
from tooling.toolchain import llvm_tool
from tooling.traps import PASSES

CAPS = ("--cpu=30", f"--as={2 << 30}", f"--stack={2 << 20}")


def function(lines: Iterable[str]) -> str:
    head = (
        "declare void @fail() noreturn\ndeclare i64 @pure(...) memory(none) nounwind willreturn\n"
        "define void @f(ptr %p, ptr %q, i64 %n, i64 %length) {"
    )
    return "\n".join(
        [head, "entry:", *lines, "ret void\nfailed:\ncall void @fail()\nunreachable\n}"]
    )


def loop(name: str, body: Iterable[str], start: str = "0", end: str = "%n") -> list[str]:
    """A loop whose counter is %i.NAME."""
    return [
        f"br label %before.{name}\nbefore.{name}:\nbr label %head.{name}\nhead.{name}:",
        f"%i.{name} = phi i64 [ {start}, %before.{name} ], [ %next.{name}, %latch.{name} ]",
        *body,
        f"br label %latch.{name}\nlatch.{name}:\n%next.{name} = add nuw nsw i64 %i.{name}, 1",
        f"%more.{name} = icmp ult i64 %next.{name}, {end}",
        f"br i1 %more.{name}, label %head.{name}, label %after.{name}\nafter.{name}:",
    ]


def checked_store(name: str, index: str) -> list[str]:
    return [
        f"%inside.{name} = icmp ult i64 {index}, %length",
        f"br i1 %inside.{name}, label %store.{name}, label %failed\nstore.{name}:",
        f"%at.{name} = getelementptr inbounds i64, ptr %p, i64 {index}",
        f"store i64 {index}, ptr %at.{name}",
    ]


def chain(size: int, step: Callable[[int, str], str], first: str = "%i.0") -> list[str]:
    """One loop that checks the last of `size` values, each computed from the one before."""
    body = [f"%v0 = add i64 {first}, 1", *(f"%v{k + 1} = {step(k, f'%v{k}')}" for k in range(size))]
    return loop("0", [*body, f"%index = add i64 %v{size}, %i.0", *checked_store("0", "%index")])


def deep_expression(size: int) -> list[str]:
    steps = ("add nuw i64 {}, %n", "mul i64 {}, 3", "sub i64 {}, %length", "lshr i64 {}, 1")
    return chain(size, lambda k, last: steps[k % 4].format(last))


def deep_invariant(size: int) -> list[str]:
    return chain(size, lambda k, last: f"{('add', 'udiv', 'mul')[k % 3]} i64 {last}, %length", "%n")


def shared_operands(size: int) -> list[str]:
    """As a tree, this expression has 2 ** size leaves."""
    return chain(
        size, lambda k, last: f"{('add', 'mul', 'and')[k % 3]} i64 {last}, %v{max(k - 1, 0)}"
    )


def wide_calls(size: int) -> list[str]:
    """The exit test has size ** 4 paths to its operands."""
    body = ["%v0 = add i64 %i.0, 1"]
    for k in range(4):
        body.append(f"%v{k + 1} = call i64 (...) @pure({', '.join([f'i64 %v{k}'] * size)})")
    body += [
        "%inside = icmp ult i64 %i.0, %n\n%found = trunc i64 %v4 to i1",
        "%on = and i1 %inside, %found\nbr i1 %on, label %onward, label %after.0\nonward:",
    ]
    return loop("0", body + checked_store("0", "%i.0"))


def phi_ladder(size: int, first: str) -> list[str]:
    """Makes %v5, which has size ** 5 paths through phis to `first`."""
    lines = [f"%v0 = {first}"]
    for k in range(5):
        cases = " ".join(f"i64 {case}, label %case.{k}.{case}" for case in range(size))
        lines.append(f"switch i64 %length, label %other.{k} [ {cases} ]")
        lines += [f"case.{k}.{case}:\nbr label %join.{k}" for case in range(size)]
        entries = ", ".join(f"[ %v{k}, %case.{k}.{case} ]" for case in range(size))
        lines.append(f"other.{k}:\nbr label %join.{k}\njoin.{k}:")
        lines.append(f"%v{k + 1} = phi i64 {entries}, [ {k}, %other.{k} ]")
    return lines


def wide_phis(size: int) -> list[str]:
    """The counter starts at the end of a ladder, on which nothing is poison."""
    return phi_ladder(size, "freeze i64 %n") + loop("0", checked_store("0", "%i.0"), start="%v5")


def frozen_phis(size: int) -> list[str]:
    """The bound is a frozen rung of a ladder, low enough for LLVM to search to the bottom."""
    ladder = [*phi_ladder(size, "freeze i64 %n"), "%end = freeze i64 %v4"]
    return ladder + loop("0", checked_store("0", "%i.0"), end="%end")


def clamped_phis(size: int) -> list[str]:
    """As frozen_phis, with a select in place of the freeze."""
    clamp = "%small = icmp ult i64 %v4, 16\n%end = select i1 %small, i64 %v4, i64 15"
    ladder = [*phi_ladder(size, "freeze i64 %n"), clamp]
    return ladder + loop("0", checked_store("0", "%i.0"), end="%end")


def carried_phis(size: int) -> list[str]:
    """The loop carries the end of a ladder."""
    carried = "%last = phi i64 [ 0, %before.0 ], [ %v5, %latch.0 ]\nstore i64 %last, ptr %q"
    return loop("0", [carried, *phi_ladder(size, "udiv i64 %i.0, %length")])


def deep_condition(size: int) -> list[str]:
    body = ["%all0 = icmp ult i64 %i.0, %length"]
    for k in range(size):
        body += [f"%v{k} = add i64 %i.0, {k}", f"%one{k} = icmp ult i64 %v{k}, %length"]
        body.append(f"%all{k + 1} = and i1 %all{k}, %one{k}")
    return loop("0", [*body, f"br i1 %all{size}, label %passed, label %failed\npassed:"])


def deep_nest(size: int) -> list[str]:
    """Each counter runs up to the one outside it."""
    body: list[str] = []
    for k in reversed(range(size)):
        body = loop(
            str(k), checked_store(str(k), f"%i.{k}") + body, end=f"%i.{k - 1}" if k else "%n"
        )
    return body


def many_loops(size: int) -> list[str]:
    """Each loop starts where the one before stopped."""
    loops = (
        loop(str(k), checked_store(str(k), f"%i.{k}"), f"%next.{k - 1}" if k else "0")
        for k in range(size)
    )
    return [line for each in loops for line in each]


def many_inner_loops(size: int) -> list[str]:
    return loop("outer", many_loops(size))


def many_checks(size: int) -> list[str]:
    checks = ([f"%v{k} = add i64 %i.0, {k}", *checked_store(str(k), f"%v{k}")] for k in range(size))
    return loop("0", (line for each in checks for line in each))


def many_counters(size: int) -> list[str]:
    phis = [f"%c{k} = phi i64 [ {k}, %before.0 ], [ %d{k}, %latch.0 ]" for k in range(size)]
    steps = (
        [f"%d{k} = add i64 %c{k}, {k % 50 + 1}", *checked_store(str(k), f"%c{k}")]
        for k in range(size)
    )
    return loop("0", [*phis, *(line for each in steps for line in each)])


def many_accumulators(size: int) -> list[str]:
    body = checked_store("0", "%i.0")
    cells = [f"%cell{k} = getelementptr i64, ptr %q, i64 {k}" for k in range(size)]
    for k in range(size):
        body += [f"%old{k} = load i64, ptr %cell{k}", f"%new{k} = add i64 %old{k}, %i.0"]
        body.append(f"store i64 %new{k}, ptr %cell{k}")
    return cells + loop("0", body)


def many_diamonds(size: int) -> list[str]:
    """One cursor that steps conditionally `size` times in an iteration."""
    body = [f"%c0 = phi i64 [ 0, %before.0 ], [ %c{size}, %latch.0 ]\nbr label %join0\njoin0:"]
    for k in range(size):
        body += [
            f"%flag{k} = load volatile i1, ptr %q",
            f"br i1 %flag{k}, label %step{k}, label %join{k + 1}\nstep{k}:",
            f"%d{k} = add nuw i64 %c{k}, 1\nbr label %join{k + 1}\njoin{k + 1}:",
            f"%c{k + 1} = phi i64 [ %c{k}, %join{k} ], [ %d{k}, %step{k} ]",
        ]
    return loop("0", body + checked_store("0", f"%c{size}"))


def many_exits(size: int) -> list[str]:
    """One loop with many ways out that do not fail."""
    body = []
    for number in range(size):
        body += [
            f"%read.{number} = load volatile i64, ptr %p",
            f"%ends.{number} = icmp eq i64 %read.{number}, %n",
            f"br i1 %ends.{number}, label %after.all, label %stays.{number}\nstays.{number}:",
        ]
    return loop("all", body)


def many_runs(size: int) -> list[str]:
    """Runs of checks at constant offsets, whose loads are all used at the end."""
    lines = []
    for run in range(size):
        lines.append(f"%length.{run} = load volatile i64, ptr %q")
        for name, offset in ((f"{run}.{offset}", offset) for offset in range(4)):
            lines += [
                f"%in.{name} = icmp ugt i64 %length.{run}, {offset}",
                f"br i1 %in.{name}, label %passed.{name}, label %failed\npassed.{name}:",
                f"%byte.{name} = load i8, ptr %p",
            ]
    uses = (f"store volatile i8 %byte.{run}.{n}, ptr %q" for run in range(size) for n in range(4))
    return [*lines, *uses]


SHAPES: dict[str, Callable[[int], list[str]]] = {
    shape.__name__: shape
    for shape in (
        *(deep_expression, deep_invariant, shared_operands, deep_condition, deep_nest, many_loops),
        *(many_inner_loops, many_checks, many_counters, many_accumulators, many_diamonds),
        *(wide_calls, wide_phis, frozen_phis, clamped_phis, carried_phis, many_runs),
        many_exits,
    )
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shape", choices=SHAPES)
    parser.add_argument("size", type=int)
    parser.add_argument("--passes", default=",".join(name for name in PASSES if name != "clang"))
    arguments = parser.parse_args()
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "large.ll")
        module.write_text(function(SHAPES[arguments.shape](arguments.size)))
        opt = (llvm_tool("opt"), f"-load-pass-plugin={plugin()}", "-disable-output", module)
        for name in arguments.passes.split(","):
            done = observe("prlimit", *CAPS, *opt, f"-passes={name}", seconds=600)
            print(
                f"{name:20} {done.seconds:6.2f} s {done.peak_kib >> 10:5} MiB  exit {done.status}"
            )
            print(done.stderr[:600].decode(errors="replace"), end="")
            failed |= done.status != 0
    return int(failed)


if __name__ == "__main__":
    enter(main)
