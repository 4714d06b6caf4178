"""The libraries, as bench/workloads lists them, and the groups and ways that they are built in."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tooling.bench.ways import BENCH, BUILT

FOLDER = BENCH / "workloads"
PRODUCTS = BUILT / "workloads"
HALVES = ("tune", "measure")
WAYS = ("unchecked", "stock", "plugin")
ON_UNCHECKED = "unchecked-plugin"
SANITIZERS = "array-bounds,signed-integer-overflow,integer-divide-by-zero"


@dataclass(frozen=True)
class Group:
    """A kind of check. `checks` are the flags that switch it on; `flags` are for every way."""

    name: str
    language: str
    checks: Sequence[str] = ()
    flags: Sequence[str] = ()


GROUPS = (
    Group("c", "c", (f"-fsanitize={SANITIZERS}", f"-fsanitize-trap={SANITIZERS}")),
    Group("libstdc++", "cpp", ("-D_GLIBCXX_ASSERTIONS",)),
    Group(
        "libc++",
        "cpp",
        ("-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST",),
        ("-stdlib=libc++",),
    ),
    Group("rust", "rust"),
    Group("rust-overflow", "rust", ("-Coverflow-checks=on",)),
)


@dataclass(frozen=True)
class Library:
    """An entry of libraries.toml, which explains the fields, and its place in split.toml."""

    name: str
    language: str
    half: str
    workloads: Sequence[str]
    crate: str = ""
    folder: str = ""
    sources: Sequence[str] = ()
    includes: Sequence[str] = ()
    defines: Sequence[str] = ()
    stubs: Sequence[str] = ()
    standard: str = "c++17"


@dataclass(frozen=True)
class Build:
    """A library built one way. A `custom` build has a folder of its own, and may have `lines`."""

    library: Library
    group: Group
    way: str
    custom: bool = False
    lines: bool = False

    @property
    def checked(self) -> bool:
        return self.way in ("stock", "plugin")

    @property
    def with_plugin(self) -> bool:
        return self.way in ("plugin", ON_UNCHECKED)

    @property
    def flags(self) -> list[str]:
        return [*self.group.flags, *(self.group.checks if self.checked else ())]

    @property
    def folder(self) -> Path:
        """Holds `program`, and a link to it with the name of each workload."""
        # The two groups of Rust have one unchecked build.
        shared = self.group.language == "rust" and not self.checked
        group = "rust" if shared else self.group.name
        return PRODUCTS / group / self.library.name / (self.way + "-custom" * self.custom)


@cache
def libraries() -> list[Library]:
    split = tomllib.loads((FOLDER / "split.toml").read_text())
    places = {
        name: (language, half)
        for language, kinds in split.items()
        for halves in kinds.values()
        for half, names in halves.items()
        for name in names
    }
    recipes = tomllib.loads((FOLDER / "libraries.toml").read_text())
    return [Library(name, *places[name], **recipe) for name, recipe in recipes.items()]
