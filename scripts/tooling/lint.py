"""The linters, each over every file of its kind that git tracks or would track."""

import re
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from tooling.command import enter, in_parallel, observe, tally
from tooling.toolchain import ROOT, ToolError, llvm_tool, run

VENV = ROOT / "target/venv/bin"
DENY = ("-D", "warnings")


def project_files() -> list[Path]:
    listing = run("git", "ls-files", "-z", "-co", "--exclude-standard", cwd=ROOT).stdout
    return sorted({Path(name) for name in listing.split("\0") if (ROOT / name).is_file()})


def is_script(file: Path, interpreter: str) -> bool:
    with (ROOT / file).open("rb") as stream:
        return re.match(rf"#!.*\b{interpreter}\b".encode(), stream.readline()) is not None


def tool(*words: str | Path) -> None:
    """Runs a linter from the project's root; it has to find nothing."""
    observe(*words, cwd=ROOT, seconds=1800).succeeded(Path(words[0]).name)


def cargo_clippy(manifest: Path) -> None:
    build = ["--locked", "--all-targets", "--target-dir", "target/clippy"]
    tool("cargo", "clippy", "--manifest-path", manifest, *build, "--", *DENY)


def clippy_alone(source: Path) -> None:
    """Lints a Rust file that rustc builds without cargo, and the modules that it includes."""
    text = (ROOT / source).read_text()
    kind = "bin" if re.search(r"^(pub )?fn main\(", text, re.MULTILINE) else "lib"
    flags = ["--edition=2024", f"--crate-type={kind}", "--crate-name=linted", "--emit=metadata"]
    with tempfile.TemporaryDirectory() as folder:
        tool("clippy-driver", *flags, *DENY, source, "--out-dir", folder)


def cpp_warnings(source: Path) -> None:
    # LLVM's own headers are not ours to keep free of warnings.
    headers = ["-isystem", run(llvm_tool("llvm-config"), "--includedir").stdout.strip()]
    standard = "-std=c++17" if source.parts[0] == "src" else "-std=c++20"
    tool(llvm_tool("clang++"), standard, *headers, "-fsyntax-only", "-Wall", "-Werror", source)


def checks() -> Iterator[tuple[str, Callable[[], None]]]:
    files = project_files()
    rust = [file for file in files if file.suffix == ".rs"]
    yield "rustfmt", partial(tool, "rustfmt", "--edition=2024", "--check", *rust)
    manifests = [file for file in files if file.name == "Cargo.toml"]
    for manifest in manifests:
        yield f"clippy {manifest}", partial(cargo_clippy, manifest)
    packages = {manifest.parent for manifest in manifests} - {Path()}
    for source in rust:
        outside = source.parts[0] in ("bench", "test-ir", "scripts")
        # The kernels' harness is a module of each kernel.
        if outside and packages.isdisjoint(source.parents) and source.name != "harness.rs":
            yield f"clippy {source}", partial(clippy_alone, source)

    # The programs in bench/ and test-ir/ are compiler input, odd on purpose.
    ours = [file for file in files if file.parts[0] in ("src", "scripts")]
    cpp = [file for file in ours if file.suffix in (".cpp", ".h")]
    yield "clang-format", partial(tool, llvm_tool("clang-format"), "--dry-run", "-Werror", *cpp)
    for source in cpp:
        if source.suffix == ".cpp":
            yield f"-Wall {source}", partial(cpp_warnings, source)

    shell = [file for file in files if file.suffix == ".sh" or is_script(file, "(ba)?sh")]
    yield "shellcheck", partial(tool, "shellcheck", "--external-sources", *shell)

    python = [file for file in files if file.suffix == ".py" or is_script(file, "python3?")]
    lit = [file for file in files if file.match("lit*.cfg")]
    yield "ruff check", partial(tool, VENV / "ruff", "check", *python, *lit)
    yield "ruff format", partial(tool, VENV / "ruff", "format", "--check", *python, *lit)
    yield "mypy", partial(tool, VENV / "mypy", *python)


def complaint(check: tuple[str, Callable[[], None]]) -> str | None:
    name, work = check
    try:
        work()
    except ToolError as error:
        return f"{name}: {error}"
    return None


def main() -> int:
    passed = failed = 0
    for found in in_parallel(complaint, checks()):
        if found:
            print(found, flush=True)
        passed, failed = passed + (not found), failed + bool(found)
    return tally(passed, failed)


if __name__ == "__main__":
    enter(main)
