"""Draws a table as an SVG dot plot: one line for each program, one mark for each way."""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from math import ceil, floor, log2

from tooling.bench.table import Row, Table

WIDTH, RIGHT, TOP, LINE = 760, 690, 96, 15
# Drawn in this order. The marks differ in shape too, for readers who cannot tell the colours.
MARKS = {
    "gcc": ("GCC", '<path d="M0-4 4 3H-4Z" fill="none" stroke="#6e7781" stroke-width="1.3"/>'),
    "irce": (
        "IRCE",
        '<path d="M0-4 4 0 0 4-4 0Z" fill="none" stroke="#8250df" stroke-width="1.3"/>',
    ),
    "stock": ("stock", '<rect x="-3.5" y="-3.5" width="7" height="7" fill="#e16f24"/>'),
    "plugin": ("with tightloop", '<circle r="4" fill="#0969da"/>'),
}


@dataclass(frozen=True)
class Layout:
    """Where the axis starts, how many grid lines it has to a doubling, and what stock is called."""

    left: int
    steps: int
    stock: str


KERNELS = Layout(200, 1, "stock -O3")
PROGRAMS = Layout(270, 4, "stock")


def label(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" {style}>{escape(text)}</text>'


def segment(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"/>'


def mark(way: str, x: float, y: float) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{MARKS[way][1]}</g>'


class Plot:
    """A logarithmic axis that spans whole steps of its grid."""

    def __init__(self, table: Table, layout: Layout) -> None:
        self.left, self.steps = layout.left, layout.steps
        places = [self.steps * log2(ratio) for row in table.rows.values() for ratio in row.values()]
        self.low, self.high = min(floor(min(places)), 0), max(ceil(max(places)), 1)

    def x(self, ratio: float) -> float:
        part = (self.steps * log2(ratio) - self.low) / (self.high - self.low)
        return self.left + (RIGHT - self.left) * part

    def grid(self, bottom: float) -> Iterator[str]:
        for step in range(self.low, self.high + 1):
            ratio = 2 ** (step / self.steps)
            x = self.x(ratio)
            yield segment(x, TOP - 10, x, bottom, "#d0d7de" if step else "#24292f")
            text = f"{ratio:.3g}x" if step >= 0 or self.steps > 1 else f"1/{1 / ratio:g}"
            yield from (label(x, y, text, 'text-anchor="middle"') for y in (TOP - 20, bottom + 10))

    def line(self, name: str, row: Row, y: float, style: str) -> Iterator[str]:
        yield label(self.left - 12, y, name, f'text-anchor="end" {style}')
        yield segment(self.left, y, RIGHT, y, "#f0f2f4")
        yield segment(self.x(row["stock"]), y, self.x(row["plugin"]), y, "#8c959f")
        yield from (mark(way, self.x(row[way]), y) for way in MARKS if way in row)
        yield label(
            WIDTH - 16, y, f"{row['plugin']:.2f}", f'text-anchor="end" fill="#0969da" {style}'
        )


def draw(table: Table, title: str, layout: Layout) -> str:
    plot = Plot(table, layout)
    body: list[str] = []
    y = TOP
    ranked = sorted(table.rows.items(), key=lambda item: -item[1]["stock"])
    for rows, style in ((list(table.means.items()), 'font-weight="bold"'), (ranked, "")):
        for name, row in rows:
            body += plot.line(name, row, y, style)
            y += LINE
        y += LINE // 2
    head = [label(16, 20, title, 'font-size="15" font-weight="bold"')]
    for index, way in enumerate(way for way in reversed(MARKS) if way in table.columns):
        x = layout.left + 125 * index
        name = layout.stock if way == "stock" else MARKS[way][0]
        head += [mark(way, x, 48), label(x + 10, 48, name)]
    height = y + 16
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
            f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="11">',
            f'<title>{title}</title><rect width="100%" height="100%" fill="#fff"/>',
            *head,
            *plot.grid(y - 12),
            *body,
            "</svg>\n",
        ]
    )
