"""Builds real programs with the plugin, and checks that they still work.

zlib, lua, zstd and sqlite each go through the `tightloop` pipeline with -verify-each, and through
clang -O3 with the plugin; both must print what an unoptimised build prints. `crates` runs the
test suites of published crates. Sources come from Cargo packages, pinned in bench/real.
Everything is built twice: as it would ship, and with the option `audit`.
"""

import argparse
import os
import re
import shutil
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from tooling.cargo import Cargo, dependencies
from tooling.command import enter, in_parallel, kept_folder, observe, plugin, plugin_version, tally
from tooling.libraries import LIBRARIES, PACKAGE, Library
from tooling.toolchain import ROOT, ToolError, llvm_tool, run

BUILT = ROOT / "target/real"
WAYS = ("pipeline", "O3")


def compile_unit(library: Library, way: str, folder: Path, source: Path) -> Path:
    unit = folder / f"{source.stem}.o"
    if unit.exists():
        return unit
    clang: list[str | Path] = [llvm_tool("clang"), *library.flags(), "-c"]
    if way == "reference":
        run(*clang, "-O0", source, "-o", unit)
    elif way == "O3":
        run(
            *clang,
            "-O3",
            f"-fpass-plugin={plugin()}",
            "-fverify-intermediate-code",
            source,
            "-o",
            unit,
        )
    else:
        ir = unit.with_suffix(".bc")
        run(*clang, "-O2", "-Xclang", "-disable-llvm-passes", "-emit-llvm", source, "-o", ir)
        passes = ["-passes=function(sroa,tightloop)", "-verify-each"]
        run(llvm_tool("opt"), f"-load-pass-plugin={plugin()}", *passes, ir, "-o", ir)
        # Wrong flags and metadata show only under later optimisation.
        run(*clang, "-O1", ir, "-o", unit)
    return unit


def output(name: str, way: str) -> bytes:
    """Builds a library one way, and returns what its workload prints."""
    library = LIBRARIES[name]
    inputs = f"{library.flags()} {'' if way == 'reference' else plugin_version()}"
    folder = kept_folder(BUILT / name / way, inputs)
    units = list(in_parallel(partial(compile_unit, library, way, folder), library.sources()))
    program = folder / name
    run(
        llvm_tool("clang"), *library.flags(), PACKAGE / library.driver, *units, "-lm", "-o", program
    )
    printed = observe(program, library.argument(), seconds=600).succeeded(str(program)).stdout
    (folder / "output").write_bytes(printed)
    return printed


def check_library(name: str, way: str) -> str:
    expected = output(name, "reference")
    if output(name, way) != expected:
        raise ToolError(f"{BUILT / name / way}/output differs from ../reference/output")
    return f"the same {len(expected.splitlines())} lines"


def check_crate(source: Path) -> str:
    # Cargo writes a lock file beside the manifest, so the tests run in a copy.
    copy = BUILT / "sources" / source.name
    shutil.copytree(source, copy, dirs_exist_ok=True)
    said = Cargo(BUILT / "crates", True).run(copy, "test", "--tests").stdout.decode()
    passed = sum(map(int, re.findall(r"^test result: ok\. (\d+) passed", said, re.MULTILINE)))
    if not passed:
        raise ToolError("no test ran")
    return f"{passed} tests pass"


def checks(parts: list[str], ways: list[str]) -> Iterator[tuple[str, Callable[[], str]]]:
    carriers = {library.crate for library in LIBRARIES.values()}
    crates = {name: path for name, path in dependencies(PACKAGE).items() if name not in carriers}
    known = [*LIBRARIES, "crates", *crates]
    if unknown := [part for part in parts if part not in known]:
        raise ToolError(f"unknown part {unknown[0]!r}; the parts are {', '.join(known)}")
    for name in LIBRARIES:
        if name in parts:
            yield from ((f"{name}, {way}", partial(check_library, name, way)) for way in ways)
    for name, source in crates.items():
        if name in parts or "crates" in parts:
            yield source.name, partial(check_crate, source)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/real", description=__doc__)
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help="a library, `crates`, or one crate"
    )
    parser.add_argument("--way", choices=WAYS, help="build the libraries this way only")
    parser.add_argument("--force", action="store_true", help="make every legal rewrite fire")
    parser.add_argument(
        "--audit", action=argparse.BooleanOptionalAction, help="make only one of the two builds"
    )
    options = parser.parse_args()
    plugin()
    passed = failed = 0
    ways = [options.way] if options.way else list(WAYS)
    given = os.environ.get("TIGHTLOOP_OPTIONS", "") + ",tightloop<force>" * options.force
    for audited in [False, True] if options.audit is None else [options.audit]:
        os.environ["TIGHTLOOP_OPTIONS"] = given + ",tightloop<audit>" * audited
        for name, check in checks(options.parts or [*LIBRARIES, "crates"], ways):
            print(f"{name}{', audited' * audited}: ", end="", flush=True)
            try:
                print(check())
                passed += 1
            except ToolError as error:
                print(f"FAILED: {error}")
                failed += 1
    return tally(passed, failed)


if __name__ == "__main__":
    enter(main)
