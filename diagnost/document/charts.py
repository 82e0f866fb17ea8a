"""Charts, as data. Every one is drawn both in the terminal and as SVG."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Tone = Literal["plain", "good", "warn", "bad", "muted"]
"""A tone adds colour and a mark to words that already carry the meaning."""


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    text: str = ""
    """The value as it is written beside the bar; three significant figures if empty."""
    tone: Tone = "plain"
    second: float | None = None
    """A second bar on the same scale: after the action, or learned beside the expert's."""


@dataclass(frozen=True)
class BarChart:
    """Horizontal bars in the order given. Values may be negative."""

    title: str
    bars: Sequence[Bar]
    axis: str = ""
    legend: tuple[str, str] | None = None
    """The names of the first and the second bars."""
    marks: Sequence[tuple[float, str]] = ()
    """Labelled reference lines across the bars."""
    maximum: float | None = None
    cumulative: Sequence[float] = ()
    """A share from 0 to 1 for each bar, which makes this a Pareto chart."""
    vital_share: float = 0.8
    """Where a Pareto chart draws its line across the cumulative share."""


@dataclass(frozen=True)
class Axis:
    label: str
    log: bool = False
    ticks: Sequence[tuple[float, str]] = ()
    """Positions and their labels, for probability paper or categories; else chosen to fit."""
    limits: tuple[float, float] | None = None

    @property
    def names_categories(self) -> bool:
        """Whether its ticks are names, none of which can be guessed from its neighbours."""
        return any(letter.isalpha() for _, name in self.ticks for letter in name)


@dataclass(frozen=True)
class Series:
    """`area` shades from the line down to zero, and `band` from the line up to `upper`."""

    name: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "step", "points", "area", "band"] = "line"
    tone: Tone = "plain"
    upper: Sequence[float] = ()
    labels: Sequence[str] = ()
    """Text beside each point; '' for none."""


@dataclass(frozen=True)
class Plot:
    """Series on two axes. A series without a name stays out of the legend."""

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    x_marks: Sequence[tuple[float, str]] = ()
    y_marks: Sequence[tuple[float, str]] = ()


@dataclass(frozen=True)
class Matrix:
    """A grid of short texts on toned cells, top row first: a risk or confusion matrix."""

    title: str
    row_axis: str
    column_axis: str
    rows: Sequence[str]
    columns: Sequence[str]
    cells: Sequence[Sequence[tuple[str, Tone]]]
    legend: Sequence[tuple[Tone, str]] = ()


Chart = BarChart | Plot | Matrix
