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
    columns: Sequence[GridColumn], frozen: int, first: int, room: int, pinned: Collection[int] = ()
) -> list[Slot]:
    """The frozen and pinned columns, and those from `first` that fit. Texts share what is left."""
    held = (*range(min(frozen, len(columns))), *pinned)
    widths: dict[int, int] = {}
    for column in (*held, *(c for c in range(first, len(columns)) if c not in held)):
        left = room - sum(widths.values()) - GAP * len(widths)
        wanted = columns[column].width
        if column in held:
            wanted = min(wanted, room // 2)
        elif wanted > left and len(widths) > len(held):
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
    columns: Sequence[GridColumn],
    frozen: int,
    first: int,
    room: int,
    wanted: int,
    pinned: Collection[int] = (),
) -> int:
    """The least sideways move from `first` that brings column `wanted` into view."""
    if wanted < frozen:
        return frozen
    if wanted in pinned:
        return first if first < min(pinned) else frozen
    first = max(frozen, min(first, wanted))
    while first < wanted and all(
        slot.column != wanted for slot in slots(columns, frozen, first, room, pinned)
    ):
        first += 1
    return first
