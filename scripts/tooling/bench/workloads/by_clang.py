"""Builds a C or C++ library and its driver, a file at a time, at -O2."""

import re
import tempfile
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from tooling.bench.crates import text_size
from tooling.bench.workloads.catalog import FOLDER, PRODUCTS, Build, Library
from tooling.bench.workloads.files import drafted
from tooling.cargo import dependencies
from tooling.command import in_parallel, kept_folder, observe, plugin, plugin_version
from tooling.toolchain import ToolError, llvm_tool, run


@cache
def compiler_version() -> str:
    """Names clang, and the installation of GCC whose C++ headers it takes."""
    return run(llvm_tool("clang"), "-v").stderr


def root(library: Library) -> Path:
    return dependencies(FOLDER / "sources")[library.crate] / library.folder


def expand(pattern: str) -> list[str]:
    if parts := re.fullmatch(r"(.*)\{(.*)\}(.*)", pattern):
        return [parts[1] + choice + parts[3] for choice in parts[2].split(",")]
    return [pattern]


def sources(library: Library) -> Iterator[Path]:
    for pattern in (single for entry in library.sources for single in expand(entry)):
        if not (found := sorted(root(library).glob(pattern))):
            raise ToolError(f"{root(library)} has no {pattern}")
        yield from found


def stubs(library: Library) -> Path:
    folder = kept_folder(PRODUCTS / "stubs" / library.name, str(library.stubs))
    for name in library.stubs:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    return folder


def command(build: Build, source: Path) -> list[str]:
    """Compiles `source`, but for the name of the output."""
    library = build.library
    folders = [root(library) / name for name in ("", *library.includes)]
    words = ["-O2", "-w", "-DNDEBUG", *build.flags, f"-I{PRODUCTS / 'stubs' / library.name}"]
    words += [f"-I{folder}" for folder in folders] + [f"-D{name}" for name in library.defines]
    if source.suffix != ".c":
        words.append(f"-std={library.standard}")
    if source.is_relative_to(FOLDER):
        words.append(f"-iquote{FOLDER}")
    if build.lines:
        # Valgrind 3.19 cannot read clang's DWARF 5.
        words += ["-gdwarf-4", "-gline-tables-only"]
    if build.with_plugin:
        words.append(f"-fpass-plugin={plugin()}")
    return [str(llvm_tool("clang")), *words, "-c", str(source)]


def unit(build: Build, source: Path) -> Path:
    """Returns the object file of `source`, which is kept while all that it depends on stays."""
    words = command(build, source)
    # The path of a library's file has its version, and the plugin counts by its contents.
    inputs = [word for word in words if not word.startswith("-fpass-plugin=")]
    inputs += [compiler_version(), source.read_text(errors="replace"), *build.library.stubs]
    if source.is_relative_to(FOLDER):
        inputs.append((FOLDER / "harness.h").read_text())
    if build.with_plugin:
        inputs.append(plugin_version())
    place = build.folder / "units" / f"{source.parent.name}-{source.name}"
    product = kept_folder(place, "\0".join(inputs)) / "unit.o"
    if not product.exists():
        with drafted(product) as draft:
            run(*words, "-o", draft)
    return product


@cache
def harness() -> Path:
    source = FOLDER / "harness.c"
    inputs = compiler_version() + source.read_text() + source.with_suffix(".h").read_text()
    product = kept_folder(PRODUCTS / "harness", inputs) / "harness.o"
    if not product.exists():
        with drafted(product) as draft:
            run(llvm_tool("clang"), "-O2", "-c", source, "-o", draft)
    return product


def make(build: Build) -> Path:
    library = build.library
    stubs(library)
    driver = FOLDER / library.language / f"{library.name}.{library.language}"
    units = list(in_parallel(lambda source: unit(build, source), [driver, *sources(library)]))
    linked = [harness(), *units]
    inputs = str([(str(file), file.stat().st_mtime_ns) for file in linked])
    product = kept_folder(build.folder / "linked", inputs) / "program"
    if not product.exists():
        with drafted(product) as draft:
            clang = llvm_tool("clang" if library.language == "c" else "clang++")
            run(clang, *build.group.flags, *linked, "-lm", "-o", draft)
    return product


@cache
def empty_size() -> int:
    """The text that every program has: the harness and the C runtime's start-up."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "empty")
        lax = "-Wl,--unresolved-symbols=ignore-all"
        run(llvm_tool("clang"), lax, harness(), "-lm", "-o", program)
        return text_size(program)


def compile_seconds(builds: Mapping[str, Build]) -> dict[str, dict[str, float]]:
    """One round: the processor time of each way on each file. The ways take turns on each file."""
    library = next(iter(builds.values())).library
    seconds: dict[str, dict[str, float]] = {way: {} for way in builds}
    with tempfile.TemporaryDirectory() as folder:
        for source in sources(library):
            for way, build in builds.items():
                done = observe(*command(build, source), "-o", Path(folder, "unit.o"), seconds=1800)
                name = str(source.relative_to(root(library)))
                seconds[way][name] = done.succeeded("clang").seconds
    return seconds
