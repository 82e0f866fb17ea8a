"""Which columns are in view, and how wide each is."""

from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.methods.editor import GridColumn

GAP = 1
_MOST_GROWTH = 4


@dataclass(frozen=True)
class Slot:
    column: int
    left: int
    width: int


def slots(columns: Sequence[GridColumn], frozen: int, first: int, room: int) -> list[Slot]:
    """The frozen columns, then those from `first` that fit. Text columns share what is left."""
    widths: dict[int, int] = {}
    for column in (*range(min(frozen, len(columns))), *range(max(first, frozen), len(columns))):
        left = room - sum(widths.values()) - GAP * len(widths)
        wanted = min(columns[column].width, room // 2) if column < frozen else columns[column].width
        if wanted > left and len(widths) > frozen:
            break
        widths[column] = max(1, min(wanted, left))
    spare = max(0, room - sum(widths.values()) - GAP * (len(widths) - 1))
    growing = {column: width for column, width in widths.items() if not columns[column].numeric}
    for column, width in growing.items():
        widths[column] += min(width * _MOST_GROWTH, spare * width // sum(growing.values()))
    placed, left = [], 0
    for column, width in widths.items():
        placed.append(Slot(column, left, width))
        left += width + GAP
    return placed


def first_showing(
    columns: Sequence[GridColumn], frozen: int, first: int, room: int, wanted: int
) -> int:
    """The least sideways move from `first` that brings column `wanted` into view."""
    if wanted < frozen:
        return frozen
    first = max(frozen, min(first, wanted))
    while first < wanted and slots(columns, frozen, first, room)[-1].column < wanted:
        first += 1
    return first
