"""Prints a file of counts, with the lines that agree in all but their counts added up."""

import json
import sys
from collections import Counter, defaultdict
from pathlib import Path

COUNTS = ("true", "false", "entries", "iterations", "runs")
SHOWN = ("kind", "function", "line", "outlook", "copy", "reason")

totals: defaultdict[str, Counter[str]] = defaultdict(Counter)
for line in Path(sys.argv[1]).read_text().splitlines():
    record = json.loads(line)
    assert record["version"] == 1
    key = " ".join(str(record[name]) for name in SHOWN if name in record)
    totals[key].update({name: record[name] for name in COUNTS if name in record})
for key, counts in totals.items():
    print(key, *(f"{name}={amount}" for name, amount in counts.items()), end=".\n")
