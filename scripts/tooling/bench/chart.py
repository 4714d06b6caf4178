"""Draws the kernels' table as an SVG dot plot: one line for each kernel, one mark for each way."""

from collections.abc import Iterator
from html import escape
from math import ceil, floor, log2

from tooling.bench.table import Row, Table

WIDTH, LEFT, RIGHT, TOP, LINE = 760, 200, 690, 96, 15
# Drawn in this order. The marks differ in shape too, for readers who cannot tell the colours.
MARKS = {
    "gcc": ("GCC", '<path d="M0-4 4 3H-4Z" fill="none" stroke="#6e7781" stroke-width="1.3"/>'),
    "irce": (
        "IRCE",
        '<path d="M0-4 4 0 0 4-4 0Z" fill="none" stroke="#8250df" stroke-width="1.3"/>',
    ),
    "stock": ("stock -O3", '<rect x="-3.5" y="-3.5" width="7" height="7" fill="#e16f24"/>'),
    "plugin": ("with tightloop", '<circle r="4" fill="#0969da"/>'),
}


def label(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" {style}>{escape(text)}</text>'


def segment(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"/>'


def mark(way: str, x: float, y: float) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{MARKS[way][1]}</g>'


class Plot:
    """A logarithmic axis that spans whole powers of two."""

    def __init__(self, table: Table) -> None:
        powers = [log2(ratio) for row in table.rows.values() for ratio in row.values()]
        self.low, self.high = floor(min(powers)), ceil(max(powers))

    def x(self, ratio: float) -> float:
        return LEFT + (RIGHT - LEFT) * (log2(ratio) - self.low) / (self.high - self.low)

    def grid(self, bottom: float) -> Iterator[str]:
        for power in range(self.low, self.high + 1):
            x = self.x(2.0**power)
            yield segment(x, TOP - 10, x, bottom, "#d0d7de" if power else "#24292f")
            text = f"{2**power}x" if power >= 0 else f"1/{2**-power}"
            yield from (label(x, y, text, 'text-anchor="middle"') for y in (TOP - 20, bottom + 10))

    def line(self, name: str, row: Row, y: float, style: str) -> Iterator[str]:
        yield label(LEFT - 12, y, name, f'text-anchor="end" {style}')
        yield segment(LEFT, y, RIGHT, y, "#f0f2f4")
        yield segment(self.x(row["stock"]), y, self.x(row["plugin"]), y, "#8c959f")
        yield from (mark(way, self.x(row[way]), y) for way in MARKS if way in row)
        yield label(
            WIDTH - 16, y, f"{row['plugin']:.2f}", f'text-anchor="end" fill="#0969da" {style}'
        )


def draw(table: Table) -> str:
    plot = Plot(table)
    body: list[str] = []
    y = TOP
    ranked = sorted(table.rows.items(), key=lambda item: -item[1]["stock"])
    for rows, style in ((list(table.means.items()), 'font-weight="bold"'), (ranked, "")):
        for name, row in rows:
            body += plot.line(name, row, y, style)
            y += LINE
        y += LINE // 2
    title = "Time of checked code over the unchecked build (further left is faster)"
    head = [label(16, 20, title, 'font-size="15" font-weight="bold"')]
    for index, way in enumerate(reversed(MARKS)):
        x = LEFT + 125 * index
        head += [mark(way, x, 48), label(x + 10, 48, MARKS[way][0])]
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
