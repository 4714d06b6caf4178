"""Builds a crate and its driver with cargo's default release profile."""

import json
import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from tooling.bench.crates import text_size
from tooling.bench.workloads.catalog import FOLDER, PRODUCTS, Build
from tooling.bench.workloads.files import drafted
from tooling.cargo import Cargo
from tooling.command import kept_folder
from tooling.toolchain import llvm_tool, run

PACKAGE = FOLDER / "rust"
BUILD = ("build", "--locked", "--no-default-features")
UNCHECKER = Path(__file__).with_name("unchecked.cpp")
TIMER = Path(__file__).with_name("timed_rustc.py")


@cache
def unchecker_inputs() -> str:
    return run(llvm_tool("llvm-config"), "--version").stdout + UNCHECKER.read_text()


def unchecker() -> Path:
    """The plugin that deletes Rust's checks."""
    product = kept_folder(PRODUCTS / "unchecker", unchecker_inputs()) / "unchecked.so"
    if not product.exists():
        flags = run(llvm_tool("llvm-config"), "--cxxflags").stdout.split()
        with drafted(product) as draft:
            run(llvm_tool("clang++"), "-shared", "-fPIC", "-O1", *flags, UNCHECKER, "-o", draft)
    return product


def build_in(target: Path, build: Build, *words: str) -> Path:
    """Returns the folder of the products."""
    flags = build.flags + ["-Cdebuginfo=line-tables-only", "-Cstrip=none"] * build.lines
    if not build.checked:
        flags.append(f"-Zllvm-plugins={unchecker()}")
    cargo = Cargo(target, build.with_plugin, "" if build.checked else unchecker_inputs())
    name = build.library.name
    cargo.run(PACKAGE, *BUILD, f"--features={name}", f"--example={name}", *words, rustflags=flags)
    return cargo.products


def make(build: Build) -> Path:
    return build_in(build.folder / "cargo", build) / "examples" / build.library.name


@cache
def empty_size() -> int:
    """The text that every program has: the harness and the standard library."""
    cargo = Cargo(PRODUCTS / "empty", False)
    cargo.run(PACKAGE, *BUILD, "--example=empty")
    return text_size(cargo.products / "examples/empty")


def compile_seconds(builds: Mapping[str, Build]) -> dict[str, dict[str, float]]:
    """One round: the processor time of each way on each crate, without build scripts and macros.

    The driver counts, since the library's generic code is compiled there.
    """
    seconds = {}
    for way, build in builds.items():
        with tempfile.TemporaryDirectory() as folder:
            wrapper = f"--config=build.rustc-wrapper={json.dumps(str(TIMER))}"
            products = build_in(Path(folder, "cargo"), build, "--jobs=1", wrapper)
            seconds[way] = {
                f"{file.parent.name}/{file.stem}": sum(map(float, file.read_text().split()))
                for file in products.glob("*/*.seconds")
                if file.stem != "workloads"
            }
    return seconds
