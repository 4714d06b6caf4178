#!/usr/bin/env python3
"""A rustc wrapper for cargo. It writes the processor time of each crate beside the product."""

import os
import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    words = sys.argv[1:]
    # The job server's pipes have to stay open.
    status = subprocess.run(words, close_fds=False, check=False).returncode
    if "--out-dir" in words:
        folder, crate = (words[words.index(flag) + 1] for flag in ("--out-dir", "--crate-name"))
        spent = os.times()
        with Path(folder, f"{crate}.seconds").open("a") as record:
            print(spent.children_user + spent.children_system, file=record)
    sys.exit(status)
