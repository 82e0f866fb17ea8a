"""Which rows are on which lines: grouped by item and folded, or sorted and filtered."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

from diagnost.methods.fmea.model import Row
from diagnost.methods.fmea.review import changed_span


@dataclass(frozen=True, eq=False)
class Band:
    """The line that heads an item's rows, or stands for them when they are folded."""

    item: str
    places: range
    folded: bool


Line = int | Band
"""A row's place in the study. The place after the last row is the blank line to type into."""


class Outline:
    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.banded = True
        """Whether open items get a line too, for want of room for their column."""
        self.folded: set[str] = set()
        self.lines: list[Line] = []
        self._chosen: list[str] | None = None
        self.lay_out()

    @property
    def is_grouped(self) -> bool:
        return self._chosen is None

    def choose(self, places: Sequence[int] | None) -> None:
        """Show these rows in this order. They stay put while they are edited, as in Excel."""
        self._chosen = None if places is None else [self.rows[place].id for place in places]
        self.lay_out()

    def follow(self, rows: Sequence[Row]) -> None:
        start, old_end, new_end = changed_span(self.rows, rows)
        gone, come = self.rows[start:old_end], rows[start:new_end]
        self.rows = rows
        if [(r.id, r.item) for r in gone] != [(r.id, r.item) for r in come]:
            if self._chosen is not None:
                self._admit(self._chosen, range(start, new_end), {row.id for row in gone})
            self.lay_out()

    def _admit(self, chosen: list[str], places: range, old: set[str]) -> None:
        """New rows show after the row that they follow in the study."""
        known = old | set(chosen)
        new = [place for place in places if self.rows[place].id not in known]
        if new:
            before = self.rows[new[0] - 1].id if new[0] else ""
            at_end = before not in chosen or new[-1] == len(self.rows) - 1
            at = len(chosen) if at_end else chosen.index(before) + 1
            chosen[at:at] = [self.rows[place].id for place in new]

    def lay_out(self) -> None:
        if self._chosen is None:
            self.lines = self._grouped()
        else:
            places = {row.id: place for place, row in enumerate(self.rows)}
            self.lines = [places[row_id] for row_id in self._chosen if row_id in places]
        self.lines.append(len(self.rows))

    def _grouped(self) -> list[Line]:
        lines: list[Line] = []
        start = 0
        for item, rows in groupby(map(attrgetter("item"), self.rows)):
            places = range(start, start := start + len(list(rows)))
            folded = item in self.folded
            if folded or (self.banded and (item or lines)):
                lines.append(Band(item, places, folded))
            if not folded:
                lines += places
        return lines

    def place_at(self, line: int) -> int:
        """The row on a line; for a band, its first row."""
        found = self.lines[max(0, min(line, len(self.lines) - 1))]
        return found.places.start if isinstance(found, Band) else found

    def line_of(self, place: int) -> int | None:
        """The row's own line, or that of the band that hides it; None if it is filtered out."""
        try:
            return self.lines.index(place)
        except ValueError:
            bands = ((at, line) for at, line in enumerate(self.lines) if isinstance(line, Band))
            return next((at for at, band in bands if place in band.places), None)

    def unfold(self, place: int) -> None:
        if place < len(self.rows) and self.rows[place].item in self.folded:
            self.folded.discard(self.rows[place].item)
            self.lay_out()

    def places_from(self, line: int) -> list[int]:
        return [p for p in self.lines[line:-1] if isinstance(p, int)]
