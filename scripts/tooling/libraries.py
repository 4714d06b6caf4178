"""The real C libraries: where their sources are, how to compile them, and what to run on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tooling.cargo import dependencies
from tooling.toolchain import ROOT

PACKAGE = ROOT / "bench/real"


@dataclass(frozen=True)
class Library:
    """`driver` is our main program, which is given `workload`, or else SQLite's source as data."""

    crate: str
    folder: str
    patterns: Sequence[str]
    defines: Sequence[str]
    driver: str
    workload: str | None = None

    def root(self) -> Path:
        return dependencies(PACKAGE)[self.crate] / self.folder

    def sources(self) -> list[Path]:
        return [file for pattern in self.patterns for file in sorted(self.root().glob(pattern))]

    def flags(self) -> list[str]:
        return ["-w", f"-I{self.root()}", *(f"-D{name}" for name in self.defines)]

    def argument(self) -> Path:
        return PACKAGE / self.workload if self.workload else LIBRARIES["sqlite"].sources()[0]


LIBRARIES = {
    "zlib": Library("libz-sys", "src/zlib", ["*.c"], ["HAVE_UNISTD_H"], "zlib.c"),
    "lua": Library("lua-src", "lua-5.4.9", ["*.c"], ["LUA_USE_POSIX"], "lua.c", "workload.lua"),
    "zstd": Library(
        "zstd-sys",
        "zstd/lib",
        ["common/*.c", "compress/*.c", "decompress/*.c", "dictBuilder/*.c"],
        ["ZSTD_DISABLE_ASM"],
        "zstd.c",
    ),
    "sqlite": Library(
        "libsqlite3-sys",
        "sqlite3",
        ["sqlite3.c"],
        ["SQLITE_ENABLE_FTS5", "SQLITE_ENABLE_RTREE"],
        "sqlite.c",
        "workload.sql",
    ),
}
