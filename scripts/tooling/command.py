"""What the commands in scripts/ share: building the plugin, timing a process, a clean exit."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NoReturn, TypeVar

from tooling.toolchain import PLUGIN, ROOT, ToolError

JOBS = len(os.sched_getaffinity(0))
Item = TypeVar("Item")
Result = TypeVar("Result")


@cache
def plugin() -> Path:
    """Returns the plugin, after bringing it up to date unless TIGHTLOOP_PLUGIN names one."""
    if "TIGHTLOOP_PLUGIN" not in os.environ:
        build = ["cargo", "build", "--release", "--lib", "--target-dir", "target"]
        if subprocess.run(build, cwd=ROOT, check=False).returncode:
            raise ToolError("the plugin did not build")
    if not PLUGIN.is_file():
        raise ToolError(f"there is no plugin at {PLUGIN}")
    return PLUGIN.resolve()


@cache
def plugin_version() -> str:
    """A name that changes when the plugin, or the options that it will read, change."""
    options = os.environ.get("TIGHTLOOP_OPTIONS", "")
    return hashlib.sha256(plugin().read_bytes() + options.encode()).hexdigest()[:16]


def kept_folder(folder: Path, inputs: str) -> Path:
    """Returns `folder` for build products, emptied if they were made from other `inputs`."""
    stamp = folder / "inputs"
    digest = hashlib.sha256(inputs.encode()).hexdigest()
    if not stamp.exists() or stamp.read_text() != digest:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        stamp.write_text(digest)
    return folder


@dataclass(frozen=True)
class Finished:
    """What a process did. `seconds` is processor time, its children's included."""

    status: int
    stdout: bytes
    stderr: bytes
    seconds: float
    peak_kib: int

    def succeeded(self, name: str) -> "Finished":
        """Returns self, or raises if the process failed."""
        if self.status:
            said = (self.stdout[-2000:] + self.stderr[-4000:]).decode(errors="replace")
            raise ToolError(f"{name} exited with {self.status}:\n{said}")
        return self


def observe(
    *words: str | Path,
    env: Mapping[str, str] | None = None,
    cwd: Path | None = None,
    seconds: float = 120,
) -> Finished:
    """Runs a command that may fail, with no input, and measures it."""
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        try:
            process = subprocess.Popen(
                words,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                env={**os.environ, **(env or {})},
                cwd=cwd,
            )
        except OSError as error:
            raise ToolError(str(error)) from error
        late = threading.Event()

        def stop() -> None:
            late.set()
            process.kill()

        timer = threading.Timer(seconds, stop)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        finally:
            timer.cancel()
            process.kill()
        if late.is_set():
            raise ToolError(f"{Path(words[0]).name} was still running after {seconds:g} s")
        stdout.seek(0)
        stderr.seek(0)
        spent = usage.ru_utime + usage.ru_stime
        return Finished(process.returncode, stdout.read(), stderr.read(), spent, usage.ru_maxrss)


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """Like `map`, on each processor that this process may use (see `taskset`)."""
    pool = ThreadPoolExecutor(JOBS)
    try:
        yield from pool.map(work, items)
    finally:
        pool.shutdown(cancel_futures=True)


def progress(text: str) -> None:
    """Says what is going on, apart from the results on standard output."""
    print(text, file=sys.stderr, flush=True)


def tally(passed: int, failed: int) -> int:
    """Prints the closing line of a test run, and returns its exit status."""
    print(f"{passed} passed, {failed} failed", flush=True)
    return int(failed > 0 or passed == 0)


def enter(main: Callable[[], int]) -> NoReturn:
    """Runs a command's `main`, turning expected errors into a message."""
    try:
        sys.exit(main())
    except ToolError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
