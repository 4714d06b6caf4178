"""Turns readings into tables of ratios, with means for each half and group."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import geometric_mean, median, quantiles

from tooling.bench.table import Row, Table
from tooling.bench.workloads.catalog import ON_UNCHECKED
from tooling.bench.workloads.measures import Readings

GAIN, COST, GONE = "plugin/stock", "stock/unchecked", "cost gone"
RATIOS = {GAIN: ("plugin", "stock"), COST: ("stock", "unchecked")}
BUILD_RATIOS = {GAIN: ("plugin", "stock"), "on unchecked": (ON_UNCHECKED, "unchecked")}
HIGHEST, WORST = "highest", "worst file"
# A share of a cost below this part of the unchecked build's would be mostly chance.
LEAST_COST = 0.01
# On a file that compiles faster, the clock's step and loading the plugin decide the ratio.
LEAST_FILE_SECONDS = 0.1

Sample = Mapping[str, float]


@dataclass(frozen=True)
class Entry:
    """A line of a table: one figure for each way, in each round."""

    readings: Readings
    name: str
    rounds: Sequence[Sample]

    @property
    def label(self) -> str:
        return f"{self.readings.half} {self.readings.group} {self.name}"


def spread_of(column: str) -> str:
    return f"± {column}"


def spread(values: Sequence[float]) -> float:
    """Half the distance between the quartiles, over the median."""
    low, middle, high = quantiles(values, method="inclusive")
    return (high - low) / 2 / middle


def ratios(rounds: Sequence[Sample], columns: Mapping[str, tuple[str, str]]) -> dict[str, float]:
    """The median ratio over the rounds for each column whose ways were built, and its spread."""
    row = {}
    for column, (above, below) in columns.items():
        if above in rounds[0] and below in rounds[0]:
            values = [sample[above] / sample[below] for sample in rounds]
            row[column] = median(values)
            if len(values) > 1:
                row[spread_of(column)] = spread(values)
    return row


def mean_rounds(entries: Sequence[Entry]) -> list[Sample]:
    """Each round's geometric mean over the entries, for the ways that all of them have."""
    return [
        {
            way: geometric_mean(sample[way] for sample in samples)
            for way in samples[0]
            if all(way in sample for sample in samples)
        }
        for samples in zip(*(entry.rounds for entry in entries), strict=True)
    ]


def cost_gone(rows: Sequence[Row]) -> dict[str, float]:
    """(stock - plugin) / (stock - unchecked) of the rows together, each with stock as 1."""
    if not all(GAIN in row and COST in row for row in rows):
        return {}
    cost = sum(1 - 1 / row[COST] for row in rows)
    if cost < LEAST_COST * (len(rows) - cost):
        return {}
    return {GONE: sum(1 - row[GAIN] for row in rows) / cost}


def pools(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    """The entries of each half, and of each group in it."""
    found: dict[str, list[Entry]] = {}
    for entry in entries:
        half, group = entry.readings.half, entry.readings.group
        for name in (f"{half}: all", f"{half}: {group}"):
            found.setdefault(name, []).append(entry)
    return found


def tabulate(
    title: str,
    entries: Sequence[Entry],
    columns: Mapping[str, tuple[str, str]],
    extra: Callable[[Entry], Row] = lambda _: {},
) -> Table:
    table = Table(title, [])
    for entry in entries:
        row = ratios(entry.rounds, columns)
        table.rows[entry.label] = {**row, **cost_gone([row]), **extra(entry)}
    for name, members in pools(entries).items():
        rows = [table.rows[entry.label] for entry in members]
        mean = ratios(mean_rounds(members), columns) | cost_gone(rows)
        for column in mean.keys() & columns.keys():
            mean[column] = geometric_mean(row[column] for row in rows)
        if worst := [row[WORST] for row in rows if WORST in row]:
            mean[WORST] = max(worst)
        if gains := [row[GAIN] for row in rows if GAIN in row]:
            mean[HIGHEST] = max(gains)
        table.means[name] = mean
    formats = {"stock, millions": "{:.0f}", "stock, kB": "{:.0f}", "stock, s": "{:.1f}"}
    for column in columns:
        formats |= {column: "{:.3f}", spread_of(column): "{:.1%}"}
    table.formats = formats | {GONE: "{:.0%}", HIGHEST: "{:.3f}", WORST: "{:.2f}"}
    lines = (table.rows | table.means).values()
    table.columns = [key for key in table.formats if any(key in line for line in lines)]
    return table


def file_ratios(readings: Readings) -> dict[str, float]:
    """The compile time with the plugin over that without, for each file that takes long enough."""
    rounds = readings.compile_seconds
    return {
        file: median(sample["plugin"][file] / sample["stock"][file] for sample in rounds)
        for file in rounds[0]["stock"]
        if min(sample["stock"][file] for sample in rounds) >= LEAST_FILE_SECONDS
    }


def of_stock(column: str, unit: float) -> Callable[[Entry], Row]:
    return lambda entry: {column: median(sample["stock"] for sample in entry.rounds) / unit}


def compile_extra(entry: Entry) -> Row:
    files = file_ratios(entry.readings).values()
    return {**of_stock("stock, s", 1)(entry), **({WORST: max(files)} if files else {})}


def tables(results: Sequence[Readings]) -> list[Table]:
    """A table for each measure that was taken."""
    counts, times, sizes, compiles = [], [], [], []
    for readings in results:
        name = readings.library
        for workload, sample in readings.instructions.items():
            counts.append(Entry(readings, f"{name}/{workload}", [sample]))
        for workload, rounds in readings.seconds.items():
            times.append(Entry(readings, f"{name}/{workload}", rounds))
        if readings.size:
            sizes.append(Entry(readings, name, [readings.size]))
        if readings.compile_seconds:
            totals = [
                {way: sum(files.values()) for way, files in sample.items()}
                for sample in readings.compile_seconds
            ]
            compiles.append(Entry(readings, name, totals))
    found = [
        tabulate("instructions", counts, RATIOS, of_stock("stock, millions", 1e6)),
        tabulate("time", times, RATIOS),
        tabulate("code size", sizes, BUILD_RATIOS, of_stock("stock, kB", 1e3)),
        tabulate("compile time", compiles, BUILD_RATIOS, compile_extra),
    ]
    return [table for table in found if table.rows]
