"""Rows that have lost or gained a field, so that their cells stand under the wrong headers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from math import prod

from diagnost.document.phrases import counted
from diagnost.methods.fmea.sheet.layout import Layout
from diagnost.methods.fmea.sheet.ratings import figure_in, is_grade
from diagnost.methods.fmea.sheet.roles import RATINGS
from diagnost.tables.cells import Unsaved, Value
from diagnost.tables.values import cell_text, is_missing

_FURTHEST = 5
_PROSE = ("mode", "effect", "cause", "control", "prevention", "action")


@dataclass(frozen=True)
class Mended:
    cells: dict[int, Value]
    """Under the columns that they belong to."""
    sources: dict[int, int]
    """The column in which each rating really stands."""
    unplaced: str
    warning: str


class Shifts:
    """Finds a shifted row's ratings by their product, or else by the row's length."""

    def __init__(self, layout: Layout, lengths: Sequence[int], headed: int) -> None:
        """`lengths` counts the fields in the rows of a text file, and is empty for a workbook.

        `headed` counts those of the header.
        """
        numeric = {c: r for c, r in layout.roles.items() if layout.kinds[c] != "grades"}
        self._ratings = sorted(c for c, role in numeric.items() if role in RATINGS)
        self._rpn = layout.column("rpn") if len(self._ratings) == len(RATINGS) else None
        self._anchors = sorted([*self._ratings, *([] if self._rpn is None else [self._rpn])])
        self._prose = [c for c, role in layout.roles.items() if role in _PROSE]
        usual = max(set(lengths), key=lengths.count, default=0)
        self._counted = bool(lengths)
        self._regular = bool(lengths) and lengths.count(usual) >= len(lengths) * 0.7
        longer = self._regular and usual > headed and len(lengths) > 2
        self._width = usual if longer or not headed else headed

    def mended(self, cells: Sequence[Value]) -> Mended | None:
        """None for a row that stands as it should."""
        if not self._ratings:
            return None
        surplus = len(cells) - self._width if self._counted else 0
        spills = surplus > 0 and any(value is not None for value in cells[self._width :])
        if self._multiplies(cells, self._anchors) or (not surplus and self._looks_rated(cells)):
            return self._with_long_tail(cells) if spills else None
        strayed = any(self._is_bare_number(_at(cells, column)) for column in self._prose)
        worded = any(self._is_prose(_at(cells, column)) for column in self._anchors)
        if not (spills or strayed or worded or surplus < 0):
            slid = _at(cells, self._anchors[0]) is None and not self._lacks_a_factor(cells)
            return self._by_product(cells, surplus) if slid else None
        if mended := self._by_product(cells, surplus):
            return mended
        if surplus and (spills or strayed) and (mended := self._by_length(cells, surplus)):
            return mended
        cut_short = self._regular and self._ratings[0] < len(cells) <= self._ratings[-1]
        if (strayed and (worded or surplus)) or (spills and worded) or cut_short:
            return self._unreadable(cells, surplus)
        return self._with_long_tail(cells) if spills else None

    def _lacks_a_factor(self, cells: Sequence[Value]) -> bool:
        """Whether the RPN works out with some rating in the blank, as in "same as above"."""
        written = None if self._rpn is None else figure_in(_at(cells, self._rpn))
        given = [figure for c in self._ratings if (figure := figure_in(_at(cells, c)))]
        return bool(written and given and written / prod(given) in range(1, 11))

    def _looks_rated(self, cells: Sequence[Value]) -> bool:
        return all(figure_in(_at(cells, column)) is not None for column in self._anchors)

    @staticmethod
    def _is_bare_number(value: Value) -> bool:
        return isinstance(value, float) or (isinstance(value, str) and value.isdigit())

    @staticmethod
    def _is_prose(value: Value) -> bool:
        if not isinstance(value, str) or isinstance(value, Unsaved) or is_missing(value):
            return False
        return figure_in(value) is None and not is_grade(value) and len(value) > 3

    def _multiplies(self, cells: Sequence[Value], places: Sequence[int]) -> bool:
        if self._rpn is None:
            return False
        if places[-1] >= len(cells):
            return False
        figures = [figure_in(cells[place]) or 0 for place in places]
        written = figures.pop(self._anchors.index(self._rpn))
        return written > 0 and prod(figures) == written

    def _placements(self, offset: int) -> Iterator[list[int]]:
        """Where the ratings may stand if the row ends up `offset` columns out."""
        step = 1 if offset > 0 else -1
        drifts = combinations_with_replacement(range(abs(offset), -1, -1), len(self._anchors) - 1)
        for drift in drifts:
            offsets = [*reversed(drift), abs(offset)]
            places = [a + step * each for a, each in zip(self._anchors, offsets, strict=True)]
            if places[0] >= 0 and sorted(set(places)) == places:
                yield places

    def _by_product(self, cells: Sequence[Value], surplus: int) -> Mended | None:
        if self._rpn is None or sum(map(self._is_bare_number, cells)) < len(self._anchors):
            return None
        offsets = [surplus] if 0 < abs(surplus) <= _FURTHEST else []
        for offset in (*offsets, 1, -1, 2, -2, 3, -3):
            for places in self._placements(offset):
                if self._multiplies(cells, places):
                    return self._moved(cells, places, "where they multiply to its RPN")
        return None

    def _by_length(self, cells: Sequence[Value], surplus: int) -> Mended | None:
        if abs(surplus) > _FURTHEST:
            return None
        fitting = [
            places
            for places in self._placements(surplus)
            if figure_in(_at(cells, places[self._anchors.index(self._ratings[0])])) in range(1, 11)
            and all(
                self._is_rating(_at(cells, p), a)
                for p, a in zip(places, self._anchors, strict=True)
            )
        ]
        if len(fitting) != 1:
            return None
        return self._moved(cells, fitting[0], "counting from the end of the row")

    def _is_rating(self, value: Value, anchor: int) -> bool:
        if isinstance(value, str) and is_missing(value):
            return True
        return figure_in(value) in range(1, 1001 if anchor == self._rpn else 11)

    def _moved(self, cells: Sequence[Value], places: Sequence[int], how: str) -> Mended:
        placed: dict[int, Value] = {}
        unplaced: list[Value] = []
        start = source = 0
        for anchor, place in (*zip(self._anchors, places, strict=True), (self._width, len(cells))):
            room = anchor - start if self._counted or anchor != self._width else len(cells)
            between = _rejoined(list(cells[source:place]), max(room, 0))
            placed.update(zip(range(start, start + room), between, strict=False))
            unplaced += between[max(room, 0) :]
            if place < len(cells):
                placed[anchor] = cells[place]
            start, source = anchor + 1, place + 1
        offset = places[-1] - self._anchors[-1]
        side = "right" if offset > 0 else "left"
        warning = (
            f"The row is shifted: its ratings were found {counted(abs(offset), 'column')} to the "
            f"{side}, {how}. Its text may stand under the wrong headers."
        )
        sources = dict(zip(self._anchors, places, strict=True))
        return Mended(placed, sources, _joined(unplaced), warning)

    def _with_long_tail(self, cells: Sequence[Value]) -> Mended:
        """The ratings are in place, and the surplus lies after them."""
        start = self._anchors[-1] + 1
        room = self._width - start
        tail = _rejoined(list(cells[start:]), room)
        placed = dict(enumerate([*cells[:start], *tail[:room]]))
        warning = (
            f"The row has {counted(len(cells) - self._width, 'field')} more than the header, after "
            "its ratings. Its text may stand under the wrong headers."
        )
        return Mended(placed, {}, _joined(tail[room:]), "" if room == 1 else warning)

    def _unreadable(self, cells: Sequence[Value], surplus: int) -> Mended:
        strays = [c for c in self._prose if self._is_bare_number(_at(cells, c))]
        start = min([self._ratings[0], *strays])
        rest = _joined(cells[start:])
        fields = f"has {counted(len(cells), 'field')} under a header of {self._width}"
        warning = (
            f"The row {fields if surplus else 'does not line up with the header'}, and nothing "
            f'shows which are its ratings, so it is left unrated. It ends "{rest}".'
        )
        return Mended(dict(enumerate(cells[:start])), {}, rest, warning)


def _at(cells: Sequence[Value], column: int) -> Value:
    return cells[column] if column < len(cells) else None


def _joined(values: Sequence[Value]) -> str:
    return ", ".join(cell_text(value) for value in values if value is not None)


def _rejoined(cells: list[Value], room: int) -> list[Value]:
    """Undo the cuts that unquoted commas made: before a small letter, as far as that shows."""
    surplus = len(cells) - room
    if surplus <= 0 or room == 0:
        return cells
    if room == 1:
        return [_joined(cells) or None]
    cuts = [n for n, cell in enumerate(cells) if n and isinstance(cell, str) and cell[0].islower()]
    if len(cuts) != surplus:
        return cells
    for cut in reversed(cuts):
        cells[cut - 1 : cut + 1] = [_joined(cells[cut - 1 : cut + 1])]
    return cells
