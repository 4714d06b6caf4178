"""Where the project, the plugin and LLVM's tools are, and how to run a tool.

TIGHTLOOP_LLVM picks the LLVM version (22 unless set) and TIGHTLOOP_PLUGIN the library.
"""

import os
import shutil
import subprocess
from collections.abc import Mapping
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LLVM_VERSION = int(os.environ.get("TIGHTLOOP_LLVM", "22"))
PLUGIN = Path(os.environ.get("TIGHTLOOP_PLUGIN", ROOT / "target/release/libtightloop.so"))


class ToolError(Exception):
    """A tool is missing, failed or ran out of time."""


@cache
def llvm_tool(name: str) -> Path:
    """Returns the path of one of LLVM's tools, such as `opt` or `clang++`."""
    config = shutil.which(f"llvm-config-{LLVM_VERSION}")
    if config is None:
        raise ToolError(f"LLVM {LLVM_VERSION} is not installed: run scripts/setup")
    return Path(config).resolve().parent / name


def run(
    *words: str | Path,
    env: Mapping[str, str] | None = None,
    cwd: Path | None = None,
    seconds: float | None = None,
) -> subprocess.CompletedProcess[str]:
    """Runs a command that has to succeed, and captures what it prints."""
    command = [str(word) for word in words]
    try:
        done = subprocess.run(
            command,
            capture_output=True,
            text=True,
            errors="replace",
            env={**os.environ, **(env or {})},
            cwd=cwd,
            timeout=seconds,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise ToolError(str(error)) from error
    if done.returncode:
        raise ToolError(
            f"{' '.join(command)} exited with {done.returncode}:\n{done.stderr[-4000:]}"
        )
    return done
