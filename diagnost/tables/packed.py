"""The rows of a big text file, held in little more memory than the file takes."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import overload

from diagnost.tables.cells import Value

BLOCK = 1024
_JOINT = "\x00"


class PackedRows(Sequence[Sequence[Value]]):
    """Blocks of rows, each column of a block joined into one string.

    A string object for each cell would take ten times the room.
    """

    def __init__(self) -> None:
        self._blocks: list[list[str]] = []
        self._lengths: list[int] = []
        self.filled: list[int] = []
        self._open: tuple[int, list[Sequence[Value]]] = (-1, [])

    def add_block(self, rows: Sequence[Sequence[str]]) -> None:
        """Every block but the last must hold `BLOCK` rows, and no cell a null character."""
        columns = zip_longest(*rows, fillvalue="")
        self._blocks.append([_JOINT.join(map(str.strip, column)) for column in columns])
        self.filled += [n for n, row in enumerate(rows, len(self)) if any(map(str.strip, row))]
        self._lengths.extend(map(len, rows))

    @property
    def width(self) -> int:
        return max(map(len, self._blocks), default=0)

    def column(self, index: int) -> list[Value]:
        cells: list[Value] = []
        for number, block in enumerate(self._blocks):
            if index < len(block):
                cells += [cell or None for cell in block[index].split(_JOINT)]
            else:
                cells += [None] * min(BLOCK, len(self) - number * BLOCK)
        return cells

    def __len__(self) -> int:
        return len(self._lengths)

    def __iter__(self) -> Iterator[Sequence[Value]]:
        for number in range(len(self._blocks)):
            yield from self._unpacked(number)

    @overload
    def __getitem__(self, index: int) -> Sequence[Value]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sequence[Value]]: ...
    def __getitem__(self, index: int | slice) -> Sequence[Value] | Sequence[Sequence[Value]]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        number, offset = divmod(range(len(self))[index], BLOCK)
        opened = self._open
        if opened[0] != number:
            opened = self._open = (number, self._unpacked(number))
        return opened[1][offset]

    def _unpacked(self, number: int) -> list[Sequence[Value]]:
        lengths = self._lengths[number * BLOCK : (number + 1) * BLOCK]
        columns = [[cell or None for cell in text.split(_JOINT)] for text in self._blocks[number]]
        if not columns:
            return [()] * len(lengths)
        rows = zip(*columns, strict=True)
        return [row[:length] for row, length in zip(rows, lengths, strict=True)]


def column_of(rows: Sequence[Sequence[Value]], index: int, picked: Sequence[int]) -> list[Value]:
    if isinstance(rows, PackedRows):
        whole = rows.column(index)
        return [whole[row] for row in picked]
    return [cells[index] if index < len(cells := rows[row]) else None for row in picked]


def filled_rows(rows: Sequence[Sequence[Value]]) -> list[int]:
    if isinstance(rows, PackedRows):
        return list(rows.filled)
    return [row for row, cells in enumerate(rows) if cells.count(None) < len(cells)]


def width_of(rows: Sequence[Sequence[Value]]) -> int:
    return rows.width if isinstance(rows, PackedRows) else max(map(len, rows), default=0)
