"""The real functions that are mutated, as the plugin meets them inside -O3. They are cached."""

import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path

from tooling import mutator
from tooling.bench.ways import BENCH, source_flags
from tooling.cargo import Cargo, dependencies
from tooling.command import in_parallel, kept_folder, progress
from tooling.libraries import LIBRARIES, PACKAGE
from tooling.toolchain import ROOT, llvm_tool, run

CACHE = ROOT / "target/corpus"
KERNELS = ("c", "cpp", "rust", "plain")
UNOPTIMISED_C = ("-w", "-O3", "-Xclang", "-disable-llvm-passes", "-c", "-emit-llvm")
UNOPTIMISED_RUST = (
    *("--emit=llvm-bc", "-Ccodegen-units=1"),
    *("-Cno-prepopulate-passes", "-Cpasses=name-anon-globals"),
)
MARKER = "no-op-function"


@cache
def passes_before_plugin() -> str:
    """LLVM's -O3, cut off at the extension point where the plugin runs."""
    flags = (f"-passes-ep-vectorizer-start={MARKER}", "-print-pipeline-passes", "-disable-output")
    whole = run(llvm_tool("opt"), "-passes=default<O3>", *flags, "/dev/null").stdout
    start = whole[: whole.index(MARKER) + len(MARKER)]
    return start + ")" * (start.count("(") - start.count(")"))


def _clang(source: Path, flags: Iterable[str], scratch: Path) -> Path:
    output = scratch / f"{source.parent.name}-{source.name}.bc"
    run(llvm_tool("clang"), *UNOPTIMISED_C, *flags, source, "-o", output)
    return output


def _kernel_sources() -> list[Path]:
    files = (file for folder in KERNELS for file in sorted((BENCH / folder).iterdir()))
    return [file for file in files if file.suffix in (".c", ".cpp", ".rs")]


def _kernel(scratch: Path, source: Path) -> Path:
    """Compiles a kernel. Nothing calls its `main`, so the harness drops out."""
    flags = source_flags(source, "stock")
    if source.suffix != ".rs":
        return _clang(source, [*flags, "-Dmain=static unused"], scratch)
    output = scratch / f"{source.name}.bc"
    flags += ["--edition=2024", "--crate-type=lib", "-Copt-level=3", *UNOPTIMISED_RUST]
    run("rustc", *flags, source, "-o", output)
    return output


def _kernel_modules(scratch: Path) -> Iterator[Path]:
    return in_parallel(partial(_kernel, scratch), _kernel_sources())


def _crate_modules(scratch: Path) -> Iterator[Path]:
    cargo = Cargo(scratch / "built", with_plugin=False)
    # The examples instantiate the crates' generic functions.
    cargo.run(BENCH / "crates", "build", "--locked", "--examples", rustflags=UNOPTIMISED_RUST)
    carriers = {library.crate for library in LIBRARIES.values()}
    for name, source in dependencies(PACKAGE).items():
        if name not in carriers:
            # Cargo writes a lock file beside the manifest, so it builds a copy.
            copy = shutil.copytree(source, scratch / source.name)
            cargo.run(copy, "build", "--lib", rustflags=UNOPTIMISED_RUST)
    for folder in ("deps", "examples"):
        built = (cargo.products / folder).glob("*.bc")
        yield from (file for file in built if re.search(r"-[0-9a-f]{16}\.bc$", file.name))
    for name, library in LIBRARIES.items():
        (scratch / name).mkdir()
        compile_unit = partial(_clang, flags=library.flags(), scratch=scratch / name)
        yield from in_parallel(compile_unit, library.sources())


def _extract(folder: Path, module: Path) -> None:
    run(llvm_tool("opt"), f"-passes={passes_before_plugin()}", module, "-o", module)
    mutator.extract(module, folder)


def _cached(name: str, inputs: list[Path], modules: Callable[[Path], Iterator[Path]]) -> list[Path]:
    files = [Path(__file__), mutator.SOURCES / "extract.cpp", *inputs]
    versions = [run(tool, "--version").stdout for tool in (llvm_tool("clang"), "rustc")]
    folder = kept_folder(CACHE / name, "".join([*versions, *(file.read_text() for file in files)]))
    if not (folder / "complete").exists():
        progress(f"Extracting the functions of the {name} to {folder}")
        with tempfile.TemporaryDirectory() as scratch:
            list(in_parallel(partial(_extract, folder), list(modules(Path(scratch)))))
        (folder / "complete").touch()
    return sorted(folder.glob("*.bc"))


@cache
def kernels() -> list[Path]:
    return _cached(
        "kernels", [*_kernel_sources(), *sorted(BENCH.glob("harness.*"))], _kernel_modules
    )


@cache
def crates() -> list[Path]:
    """The functions of the published crates and C libraries in bench/crates and bench/real."""
    return _cached("crates", [BENCH / "crates/Cargo.lock", PACKAGE / "Cargo.lock"], _crate_modules)
