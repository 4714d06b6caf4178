"""The ways to build a program of bench/. Binaries are kept until something they depend on changes.

unchecked    -O3 without checks           reduced      the same, for plain/: the reduced form
stock        -O3 with checks              plugin       stock with the plugin loaded
gcc          stock, by GCC                forced       plugin, ignoring profit
irce         stock, then LLVM's IRCE and a second -O3
bare, llvm-passes, our-passes             C without checks, through `opt` alone
no-licm, no-pre, ...                      our-passes with that pass switched off
"""

import re
from functools import cache
from pathlib import Path

from tooling.command import kept_folder, plugin, plugin_version
from tooling.toolchain import ROOT, llvm_tool, run

BENCH = ROOT / "bench"
BUILT = ROOT / "target/bench"
# Where a small loop lands in memory moves its time by up to 30%, so every way aligns alike.
ALIGN = ("-x86-branches-within-32B-boundaries", "-x86-experimental-pref-innermost-loop-alignment=6")
CLANG_ALIGN = [word for flag in ALIGN for word in ("-mllvm", flag)]
GCC_ALIGN = ("-Wa,-mbranches-within-32B-boundaries", "-falign-loops=64")
IRCE_ALWAYS = "-irce-skip-profitability-checks"

MEMBERS = ("rotate", "licm", "strength-reduce", "lftr", "bce", "unroll", "lvn", "cse", "pre", "dce")
LEAVE_OUT = tuple(f"no-{member}" for member in MEMBERS)
# Scalar pipelines on unoptimised IR. Code generation adds no loop passes to them.
PIPELINES = {
    "bare": "sroa",
    "llvm-passes": "sroa,early-cse<memssa>,loop-mssa(loop-rotate,licm),loop(indvars),gvn,"
    "loop-mssa(licm),loop-unroll<O2>,loop(loop-reduce),adce",
    **dict.fromkeys(("our-passes", *LEAVE_OUT), "sroa,tightloop"),
}
WAYS = ("unchecked", "reduced", "stock", "plugin", "forced", "irce", "gcc", *PIPELINES)
WITH_PLUGIN = ("plugin", "forced", "our-passes", *LEAVE_OUT)


def name_of(source: Path) -> str:
    return f"{source.parent.name}/{source.stem}"


def directive(source: Path, key: str) -> list[str] | None:
    """The flags on the source's `// key: ...` line, if it has one."""
    line = re.search(rf"^// {key}: (.*)", source.read_text(), re.MULTILINE)
    return line[1].split() if line else None


def applies(source: Path, way: str) -> bool:
    if way in PIPELINES:
        return source.suffix == ".c"
    if way == "gcc":
        clang_only = directive(source, "checks") and not directive(source, "gcc-checks")
        return source.suffix != ".rs" and not clang_only
    return True


def source_flags(source: Path, way: str) -> list[str]:
    """The flags that switch the checks of `source` on or off, and any others that it asks for."""
    flags = directive(source, "flags") or []
    if source.suffix == ".cpp":
        flags.append("-std=c++20")
    if way in ("unchecked", "reduced") or (way in PIPELINES and source.parent.name != "plain"):
        return [*flags, "--cfg=unchecked" if source.suffix == ".rs" else "-DUNCHECKED"]
    usual = ["-D_GLIBCXX_ASSERTIONS"] if source.suffix == ".cpp" else []
    return flags + (directive(source, "gcc-checks" if way == "gcc" else "checks") or usual)


def plugin_options(way: str) -> dict[str, str]:
    if way == "forced":
        return {"TIGHTLOOP_OPTIONS": "tightloop<force>"}
    if way in LEAVE_OUT:
        return {"TIGHTLOOP_OPTIONS": f"tl-{way.removeprefix('no-')}<off>"}
    return {}


def by_rustc(source: Path, way: str, binary: Path) -> None:
    flags = ["--edition=2024", "-Copt-level=3", "-Ccodegen-units=1", *source_flags(source, way)]
    flags += [f"-Cllvm-args={flag}" for flag in ALIGN]
    if way in WITH_PLUGIN:
        flags.append(f"-Zllvm-plugins={plugin()}")
    if way == "irce":
        flags += ["-Cpasses=function(loop-simplify,lcssa,irce) default<O3>"]
        flags += [f"-Cllvm-args={IRCE_ALWAYS}"]
    run("rustc", *flags, source, "-o", binary, env={"RUSTC_BOOTSTRAP": "1", **plugin_options(way)})


def by_irce(clang: list[str | Path], source: Path, binary: Path) -> None:
    ir = binary.with_suffix(".ll")
    # IRCE has to see the loops before they are unrolled or vectorised; the second -O3 does that.
    scalar = ["-fno-unroll-loops", "-fno-vectorize", "-fno-slp-vectorize"]
    text = run(*clang, "-O3", *scalar, "-S", "-emit-llvm", source, "-o", "-").stdout
    ir.write_text(text.replace("llvm.loop.unroll.disable", "ignored"))
    passes = "-passes=function(loop-simplify,lcssa,irce),default<O3>"
    run(llvm_tool("opt"), passes, IRCE_ALWAYS, "-S", ir, "-o", ir)
    run(*clang, "-O3", "-Xclang", "-disable-llvm-passes", *CLANG_ALIGN, ir, "-lm", "-o", binary)


def by_opt(clang: list[str | Path], source: Path, way: str, binary: Path) -> None:
    ir, unit = binary.with_suffix(".ll"), binary.with_suffix(".o")
    run(*clang, "-O2", "-Xclang", "-disable-llvm-passes", "-S", "-emit-llvm", source, "-o", ir)
    load = [f"-load-pass-plugin={plugin()}"] if way in WITH_PLUGIN else []
    passes = f"-passes=always-inline,function({PIPELINES[way]})"
    run(llvm_tool("opt"), *load, passes, "-S", ir, "-o", ir, env=plugin_options(way))
    plain = ["-disable-lsr", "-disable-machine-licm", "-disable-machine-cse"]
    output = ["-relocation-model=pic", "-filetype=obj", "-o", str(unit)]
    run(llvm_tool("llc"), "-O2", *plain, *ALIGN, ir, *output)
    run(*clang, unit, "-lm", "-o", binary)


def compile_to(source: Path, way: str, binary: Path) -> None:
    cpp = source.suffix == ".cpp"
    flags = source_flags(source, way)
    clang: list[str | Path] = [llvm_tool("clang++" if cpp else "clang"), *flags]
    if source.suffix == ".rs":
        by_rustc(source, way, binary)
    elif way == "gcc":
        run("g++" if cpp else "gcc", "-O3", *GCC_ALIGN, *flags, source, "-lm", "-o", binary)
    elif way == "irce":
        by_irce(clang, source, binary)
    elif way in PIPELINES:
        by_opt(clang, source, way, binary)
    else:
        load = [f"-fpass-plugin={plugin()}"] if way in WITH_PLUGIN else []
        run(
            *clang, "-O3", *CLANG_ALIGN, *load, source, "-lm", "-o", binary, env=plugin_options(way)
        )


@cache
def common_inputs() -> str:
    """What every binary depends on: the compilers, the harnesses and these recipes."""
    versions = [run(tool, "--version").stdout for tool in (llvm_tool("clang"), "gcc", "rustc")]
    files = [Path(__file__), BENCH / "harness.h", BENCH / "harness.rs"]
    return "".join(versions + [file.read_text() for file in files])


def build(source: Path, way: str) -> Path:
    """Returns the program `source` built that way."""
    inputs = common_inputs() + source.read_text() + (plugin_version() if way in WITH_PLUGIN else "")
    binary = kept_folder(BUILT / name_of(source) / f"by-{way}", inputs) / "program"
    if not binary.exists():
        compile_to(source, way, binary)
    return binary
