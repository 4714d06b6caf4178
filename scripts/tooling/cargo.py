"""Running cargo with and without the plugin, and fetching third-party sources through it."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from tooling.command import Finished, kept_folder, observe, plugin, plugin_version
from tooling.toolchain import run


@cache
def host() -> str:
    return run("rustc", "--print", "host-tuple").stdout.strip()


class Cargo:
    """Cargo's default release profile, in a target folder that is kept while `inputs` stay."""

    def __init__(self, target: Path, with_plugin: bool, inputs: str = "") -> None:
        # Cargo does not know that the plugin is an input, so a new one empties the folder.
        self.target = kept_folder(target, inputs + (plugin_version() if with_plugin else ""))
        self.products = self.target / host() / "release"
        self.flags = [f"-Zllvm-plugins={plugin()}"] if with_plugin else []

    def run(self, package: Path, *words: str, rustflags: Sequence[str] = ()) -> Finished:
        env = {
            "CARGO_TARGET_DIR": str(self.target),
            # With an explicit target, build scripts and macros are built without our flags.
            "CARGO_BUILD_TARGET": host(),
            "CARGO_ENCODED_RUSTFLAGS": "\x1f".join([*self.flags, *rustflags]),
            # -Zllvm-plugins needs this; the stock build gets it too, as crates may notice it.
            "RUSTC_BOOTSTRAP": "1",
        }
        done = observe("cargo", *words, "--release", env=env, cwd=package, seconds=3600)
        return done.succeeded(f"cargo {words[0]} in {package.name}")


@cache
def dependencies(package: Path) -> dict[str, Path]:
    """Fetches the direct dependencies of `package`. Returns each one's folder, `NAME-VERSION`."""
    listing = run("cargo", "metadata", "--locked", "--format-version=1", cwd=package).stdout
    metadata = json.loads(listing)
    graph = metadata["resolve"]
    direct = next(node["dependencies"] for node in graph["nodes"] if node["id"] == graph["root"])
    found = (entry for entry in metadata["packages"] if entry["id"] in direct)
    return {entry["name"]: Path(entry["manifest_path"]).parent for entry in found}
