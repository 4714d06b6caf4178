"""Tables of figures, for the terminal and for Markdown."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import geometric_mean

Row = Mapping[str, float]


@dataclass
class Table:
    """Named rows of figures. A row may lack a column; `formats` overrides two decimals."""

    title: str
    columns: Sequence[str]
    rows: dict[str, Row] = field(default_factory=dict)
    means: dict[str, Row] = field(default_factory=dict)
    formats: Mapping[str, str] = field(default_factory=dict)

    def add_mean(self, label: str, rows: Collection[Row]) -> None:
        """Adds the geometric mean of each column that all of `rows` have."""
        whole = [column for column in self.columns if all(column in row for row in rows)]
        self.means[label] = {key: geometric_mean(row[key] for row in rows) for key in whole}

    def cells(self, row: Row) -> list[str]:
        return [
            self.formats.get(column, "{:.2f}").format(row[column]) if column in row else "-"
            for column in self.columns
        ]

    def text(self) -> str:
        lines = [[self.title, *self.columns]]
        lines += [[name, *self.cells(row)] for name, row in (self.rows | self.means).items()]
        first, *widths = (max(map(len, column)) for column in zip(*lines, strict=True))
        return "\n".join(
            "  ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in lines
        )

    def markdown(self) -> str:
        """The means alone, where there are any."""
        rows = self.means or self.rows
        filled = [key for key in self.columns if any(key in row for row in rows.values())]
        shown = replace(self, columns=filled)
        lines = [[self.title, *filled], ["---", *["--:"] * len(filled)]]
        lines += [[name, *shown.cells(row)] for name, row in rows.items()]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)
