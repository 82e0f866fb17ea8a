"""Which columns are in view, and how wide each is."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from diagnost.methods.editor import GridColumn

GAP = 1
_MOST_GROWTH = 4


@dataclass(frozen=True)
class Slot:
    column: int
    left: int
    width: int


def slots(
    columns: Sequence[GridColumn], pinned: Collection[int], first: int, room: int
) -> list[Slot]:
    """The pinned columns, and the others from `first` that fit. Text columns share what is left."""
    widths: dict[int, int] = {}
    for column in (*pinned, *(c for c in range(first, len(columns)) if c not in pinned)):
        left = room - sum(widths.values()) - GAP * len(widths)
        wanted = columns[column].width
        if column in pinned:
            wanted = min(wanted, room // 2)
        elif wanted > left and len(widths) > len(pinned):
            break
        widths[column] = max(1, min(wanted, left))
    spare = max(0, room - sum(widths.values()) - GAP * (len(widths) - 1))
    growing = {column: width for column, width in widths.items() if not columns[column].numeric}
    for column, width in growing.items():
        widths[column] += min(width * _MOST_GROWTH, spare * width // sum(growing.values()))
    placed, left = [], 0
    for column, width in sorted(widths.items()):
        placed.append(Slot(column, left, width))
        left += width + GAP
    return placed


def first_showing(
    columns: Sequence[GridColumn], pinned: Collection[int], first: int, room: int, wanted: int
) -> int:
    """The least sideways move from `first` that brings column `wanted` into view."""
    if wanted in pinned:
        # From a pinned column, what stands to its left is in view, or else the very first.
        return first if first < min(pinned) else 0
    first = min(first, wanted)
    while first < wanted and all(s.column != wanted for s in slots(columns, pinned, first, room)):
        first += 1
    return first
