"""Tests scripts/try as a user meets it: on the example, and on files that it must refuse."""

import sys
import tempfile
from pathlib import Path

from tooling.command import enter, in_parallel, observe, plugin, tally

MAIN = b"int main(void) { return 0; }\n"
VARIES = b'#include <stdio.h>\n#include <unistd.h>\nint main(void) { printf("%d", getpid()); }\n'
# Prints the name that it was linked as, so the two builds differ as a miscompiled one would.
UNLIKE = b"""#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) { puts(realpath(argv[0], 0)); }
"""
# The file to write (if any), the arguments, the exit status, and words that must be printed.
Case = tuple[bytes | None, list[str], int, str]
CASES: list[Case] = [
    (None, [], 0, "[tl-bce]"),
    (None, ["--", "short"], 0, "with status 1.\nOutput and exit status are the same"),
    (b"\xef\xbb\xbf// \xe9\r\n" + MAIN, ["with space.c"], 0, "status are the same"),
    (b"int main() { return N; }", ["flags.cpp", "-DN=3"], 0, "with status 3"),
    (b"int f(void) { return 1; }", ["library.c"], 0, "has no main function"),
    (VARIES, ["varies.c"], 0, "varies from run to run"),
    (UNLIKE, ["unlike.c"], 1, "BEHAVE DIFFERENTLY"),
    (None, ["absent.c"], 1, "cannot read absent.c"),
    (None, ["."], 1, "is a folder"),
    (MAIN, ["notes.txt"], 1, "is not C or C++"),
    (MAIN.decode().encode("utf-16"), ["wide.c"], 1, "saved as UTF-8"),
    (b"\n", ["empty.c"], 1, "is empty"),
    (b"int main(void) { return }", ["broken.c"], 1, "broken.c:1:25: error"),
    (b"int f(void); int main(void) { return f(); }", ["part.c"], 1, "does not link"),
]


def holds(case: Case) -> bool:
    content, arguments, status, words = case
    with tempfile.TemporaryDirectory() as folder:
        if content is not None:
            Path(folder, arguments[0]).write_bytes(content)
        command = [sys.executable, "-m", "tooling.try_file", *arguments]
        done = observe(*command, cwd=Path(folder), env={"TIGHTLOOP_PLUGIN": str(plugin())})
    said = (done.stdout + done.stderr).decode(errors="replace")
    if done.status == status and words in said:
        return True
    print(f"try {arguments}: expected status {status} and {words!r}, got {done.status}:\n{said}")
    return False


def main() -> int:
    plugin()
    passed = sum(in_parallel(holds, CASES))
    return tally(passed, len(CASES) - passed)


if __name__ == "__main__":
    enter(main)
