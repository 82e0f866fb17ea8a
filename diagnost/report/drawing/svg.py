"""SVG elements. Every text is escaped here; colours come from the stylesheet, by class."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

from diagnost.document.axes import Point
from diagnost.report.lettering import width_of, wrap
from diagnost.text import one_line

SIZE = 11.0
LEADING = 1.25

Align = Literal["start", "middle", "end"]


@dataclass(frozen=True)
class Figure:
    width: float
    height: float
    body: str
    part: str = ""
    """Which part of a split drawing this is."""


def _n(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def rect(x: float, y: float, width: float, height: float, kind: str, radius: float = 0) -> str:
    size = f'width="{_n(max(width, 0))}" height="{_n(max(height, 0))}"'
    corners = f' rx="{_n(radius)}"' if radius else ""
    return f'<rect class="{kind}" x="{_n(x)}" y="{_n(y)}" {size}{corners}/>'


def circle(x: float, y: float, radius: float, kind: str) -> str:
    return f'<circle class="{kind}" cx="{_n(x)}" cy="{_n(y)}" r="{_n(radius)}"/>'


def path(kind: str, *steps: str | float) -> str:
    data = " ".join(step if isinstance(step, str) else _n(step) for step in steps)
    return f'<path class="{kind}" d="{data}"/>'


def polyline(points: Iterable[Point], kind: str, *, closed: bool = False) -> str:
    corners: list[str] = []
    for x, y in points:
        if (corner := f"{_n(x)},{_n(y)}") not in corners[-1:]:
            corners.append(corner)
    return path(kind, "M" + " ".join(corners) + "Z" * closed) if corners else ""


def shifted(x: float, y: float, body: str) -> str:
    return f'<g transform="translate({_n(x)} {_n(y)})">{body}</g>'


def upright(x: float, y: float, body: str) -> str:
    """Turned to read from the bottom up."""
    return f'<g transform="translate({_n(x)} {_n(y)}) rotate(-90)">{body}</g>'


def text(
    x: float, y: float, words: str, kind: str = "", align: Align = "start", size: float = SIZE
) -> str:
    """One line, with its middle at the height `y`."""
    if not (words := one_line(words)):
        return ""
    style = f' class="{kind}"' if kind else ""
    style += f' text-anchor="{align}"' if align != "start" else ""
    place = f'x="{_n(x)}" y="{_n(y + 0.35 * size)}" font-size="{_n(size)}"'
    return f"<text {place}{style}>{escape(words)}</text>"


@dataclass(frozen=True)
class Label:
    """Wrapped text whose size is known before it is placed. Each line has its class."""

    lines: Sequence[tuple[str, str]]
    size: float = SIZE

    @property
    def width(self) -> float:
        widths = (width_of(words, self.size, "strong" in kind) for words, kind in self.lines)
        return max(widths, default=0)

    @property
    def height(self) -> float:
        return len(self.lines) * self.size * LEADING

    def __add__(self, below: "Label") -> "Label":
        return Label([*self.lines, *below.lines], self.size)

    def at(self, x: float, top: float, align: Align = "start") -> str:
        step = self.size * LEADING
        return "".join(
            text(x, top + (n + 0.5) * step, words, kind, align, self.size)
            for n, (words, kind) in enumerate(self.lines)
        )

    def around(self, x: float, y: float, align: Align = "middle") -> str:
        return self.at(x, y - self.height / 2, align)


def label(words: str, width: float, kind: str = "", size: float = SIZE, most: int = 14) -> Label:
    return Label([(line, kind) for line in wrap(words, width, size, "strong" in kind, most)], size)


def legend(entries: Sequence[tuple[str, str]], left: float, top: float, right: float) -> Figure:
    """Names in rows, each after its sample: a drawing 22 wide, around the height 0."""
    x, y, tallest, body = left, top, 0.0, ""
    for sample, name in entries:
        words = label(name, right - left - 28, most=3)
        if x > left and x + 28 + words.width > right:
            x, y, tallest = left, y + tallest, 0
        body += shifted(x, y + 7, sample) + words.at(x + 28, y)
        x, tallest = x + 46 + words.width, max(tallest, words.height + 4)
    return Figure(right, y + tallest - top, body)
