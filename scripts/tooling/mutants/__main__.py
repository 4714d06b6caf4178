"""Breaks each soundness condition in test-ir/mutants/table.toml, and expects a test to fail.

All mutants go into one build of a scratch copy: each expression becomes
`if mutant(N) { broken } else { original }`, and N is then patched into a copy of the library, or
of its unit tests.
"""

import argparse
import json
import re
import shutil
import sys
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tooling.command import enter, observe, progress, tally
from tooling.toolchain import LLVM_VERSION, ROOT, ToolError, llvm_tool, run

TABLE = ROOT / "test-ir/mutants/table.toml"
SCRATCH = ROOT / "target/mutants"
PATCHED = SCRATCH / "mutant"
UNIT_TESTED = "arith"
MARK = "tightloop mutant 000"
SWITCH = f"""
fn mutant(number: &str) -> bool {{
    static CHOSEN: [u8; {len(MARK)}] = *b"{MARK}";
    std::hint::black_box(&CHOSEN).ends_with(number.as_bytes())
}}
"""


@dataclass(frozen=True)
class Mutant:
    number: int
    name: str
    passes: str
    file: str
    original: str
    broken: str

    def apply(self, text: str) -> str:
        """Rewrites the one place where the original expression stands, however it is laid out."""
        tokens = re.findall(r"\w+|\S", self.original)
        found = list(re.finditer(r"\s*".join(map(re.escape, tokens)), text))
        if len(found) != 1:
            raise ToolError(f"{self.name}: `{self.original}` is in {self.file} {len(found)} times")
        either = (
            f'(if crate::mutant("{self.number:03}") {{ {self.broken} }} else {{ {found[0][0]} }})'
        )
        return text[: found[0].start()] + either + text[found[0].end() :]


def read_table() -> list[Mutant]:
    groups = tomllib.loads(TABLE.read_text())
    rows = [(name, passes, row) for passes, group in groups.items() for name, row in group.items()]
    return [
        Mutant(number, name, passes, *row[at : at + 3])
        for number, (name, passes, row) in enumerate(rows, 1)
        for at in range(0, len(row), 3)
    ]


def build(mutants: Sequence[Mutant]) -> tuple[bytes, bytes]:
    """Returns the library, and the program that runs its unit tests."""
    texts = {"lib.rs": (ROOT / "src/lib.rs").read_text() + SWITCH}
    stale = []
    for mutant in mutants:
        try:
            text = texts.get(mutant.file) or (ROOT / "src" / mutant.file).read_text()
            texts[mutant.file] = mutant.apply(text)
        except (OSError, ToolError) as error:
            stale.append(str(error))
    if stale:
        raise ToolError("\n".join([f"{TABLE} no longer matches the source:", *stale]))
    shutil.rmtree(SCRATCH / "src", ignore_errors=True)
    shutil.copytree(ROOT / "src", SCRATCH / "src")
    for name in ("Cargo.toml", "Cargo.lock", "build.rs"):
        shutil.copy2(ROOT / name, SCRATCH)
    for name, text in texts.items():
        (SCRATCH / "src" / name).write_text(text)
    features = ("--no-default-features", f"--features=llvm{LLVM_VERSION}", "--target-dir=target")
    quick = {"CARGO_PROFILE_RELEASE_OPT_LEVEL": "1", "CARGO_PROFILE_RELEASE_INCREMENTAL": "true"}
    flags = ("--release", "--lib", "--locked", *features)
    run("cargo", "build", *flags, cwd=SCRATCH, env=quick)
    said = run("cargo", "test", "--no-run", "--message-format=json", *flags, cwd=SCRATCH, env=quick)
    tests = next(
        filter(None, (json.loads(row).get("executable") for row in said.stdout.splitlines()))
    )
    built = (SCRATCH / "target/release/libtightloop.so").read_bytes(), Path(tests).read_bytes()
    if any(binary.count(MARK.encode()) != 1 for binary in built):
        raise ToolError("the build does not hold the mutant's number exactly once")
    return built


def judges(mutant: Mutant, by_fuzzer: bool) -> list[list[str | Path]]:
    """The commands to try on a mutant, the likeliest to fail first."""
    if mutant.passes == UNIT_TESTED:
        return [[PATCHED, f"{UNIT_TESTED}::"]]
    if by_fuzzer:
        sizes = ("--ir=100", "--ir=200 --c=100 --seed=2", "--ir=600 --seed=4")
        fuzz = [sys.executable, "-m", "tooling.fuzz", f"--passes={mutant.passes}", "--reduce=0"]
        return [[*fuzz, f"--output={SCRATCH / 'failures'}", *size.split()] for size in sizes]
    topic = mutant.passes.removeprefix("tl-")
    places = [TABLE.parent / f"{topic}.ll", ROOT / "test-ir/regressions", ROOT / "test-ir" / topic]
    return [[llvm_tool("lit"), "--max-failures=1", tests] for tests in places if tests.exists()]


def first_failure(library: bytes, number: int, command: Sequence[str | Path]) -> str | None:
    PATCHED.write_bytes(library.replace(MARK.encode(), f"{MARK[:-3]}{number:03}".encode()))
    PATCHED.chmod(0o755)
    env = {"TIGHTLOOP_PLUGIN": str(PATCHED)}
    if command[0] == PATCHED:
        env["LD_LIBRARY_PATH"] = run(llvm_tool("llvm-config"), "--libdir").stdout.strip()
    done = observe(*command, env=env, cwd=ROOT, seconds=1800)
    named = r"^FAIL(?:: tightloop :: (\S+)| \S*/(.*?):)|^test (\S+) \.\.\. FAILED"
    if failure := re.search(named, done.stdout.decode(), re.MULTILINE):
        return failure[1] or failure[2] or failure[3]
    done.succeeded(Path(command[0]).name)
    return None


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/mutants", description=__doc__)
    parser.add_argument("names", nargs="*", help="the mutants to try; all by default")
    parser.add_argument("--fuzz", action="store_true", help="judge by scripts/fuzz, not by lit")
    arguments = parser.parse_args()
    table = read_table()
    if unknown := set(arguments.names) - {mutant.name for mutant in table}:
        parser.error(f"{TABLE} has no mutant called {min(unknown)}")
    by_name = {mutant.name: mutant for mutant in table}
    chosen = [by_name[name] for name in arguments.names or by_name]
    progress(f"building {len(by_name)} mutants")
    plugin, unit_tests = build(table)
    survivors, trusted = 0, set()
    for mutant in chosen:
        library = unit_tests if mutant.passes == UNIT_TESTED else plugin
        for command in judges(mutant, arguments.fuzz):
            if not (failure := first_failure(library, mutant.number, command)):
                continue
            if tuple(command) not in trusted and (broken := first_failure(library, 0, command)):
                raise ToolError(f"{broken} fails without any mutant")
            trusted.add(tuple(command))
            print(f"{mutant.name:32} caught by {failure}", flush=True)
            break
        else:
            survivors += 1
            print(f"{mutant.name:32} SURVIVED", flush=True)
    return tally(len(chosen) - survivors, survivors)


if __name__ == "__main__":
    enter(main)
