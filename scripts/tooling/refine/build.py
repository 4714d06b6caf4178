"""Builds a C++ tool on first use, against the newest LLVM."""

import fcntl
import hashlib
from collections.abc import Collection, Sequence
from pathlib import Path

from tooling.toolchain import ROOT, run

LLVM_CONFIG = "llvm-config-22"


def _build(binary: Path, sources: Sequence[Path], hot_files: Collection[str]) -> None:
    def config(option: str) -> list[str]:
        return run(LLVM_CONFIG, option).stdout.split()

    compiler = [f"{config('--bindir')[0]}/clang++", "-std=c++20", "-Wall", "-Werror"]
    objects = []
    # The cold files include LLVM's headers. As one unit, they read them once.
    for name, level, hot in (("hot", "-O2", True), ("cold", "-O1" if hot_files else "-O0", False)):
        unit = binary.with_name(f"{name}.cpp")
        chosen = [s for s in sources if s.suffix == ".cpp" and (s.name in hot_files) == hot]
        unit.write_text("".join(f'#include "{source}"\n' for source in chosen))
        objects.append(unit.with_suffix(".o"))
        run(*compiler, level, "-isystem", *config("--includedir"), "-c", unit, "-o", objects[-1])
    partial = binary.with_suffix(".partial")
    run(*compiler, *objects, *config("--ldflags"), *config("--libs"), "-o", partial)
    partial.replace(binary)


def executable(folder: Path, hot_files: Collection[str] = ()) -> Path:
    """Returns the tool whose sources are in `folder`, building it if they changed."""
    sources = sorted([*folder.glob("*.cpp"), *folder.glob("*.h")])
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    binary = ROOT / "target" / folder.name / f"{folder.name}-{digest[:12]}"
    binary.parent.mkdir(parents=True, exist_ok=True)
    with (binary.parent / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not binary.exists():
            _build(binary, sources, hot_files)
    return binary
