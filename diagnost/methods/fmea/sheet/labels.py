"""The label that the rows of a header give each column."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from diagnost.methods.fmea.sheet.ladders import numbers_the_columns
from diagnost.methods.fmea.sheet.roles import RATINGS
from diagnost.methods.fmea.sheet.vocabulary import meaning, upright
from diagnost.tables.cells import Sheet, Value
from diagnost.tables.values import cell_text

_OF_A_RATING = frozenset(
    {"rating", "risk", "description", "remark", "method", "current", "revised", "measurement"}
)


@dataclass(frozen=True)
class Label:
    text: str = ""
    group: str = ""
    """What stands over this column and its neighbours, such as "Action results"."""
    name: str = ""
    """What to call the column if it is kept as it is."""


def filled(sheet: Sheet, row: int) -> dict[int, Value]:
    cells = sheet.rows[row] if 0 <= row < len(sheet.rows) else ()
    return {column: value for column, value in enumerate(cells) if value is not None}


def asks(cells: dict[int, Value]) -> bool:
    """The row of guiding questions that training templates put under the header."""
    return sum("?" in cell_text(v)[5:] for v in cells.values()) >= max(3, len(cells) / 2)


def _label_lines(sheet: Sheet, rows: range) -> list[dict[int, str]]:
    lines = [filled(sheet, row) for row in rows]
    naming = [x for x in lines if not (numbers_the_columns(list(x.values())) or asks(x))]
    return [{column: cell_text(v) for column, v in line.items()} for line in naming or lines]


def labels_of(sheet: Sheet, rows: range) -> dict[int, Label]:
    lines = _label_lines(sheet, rows)
    widths = {
        (left, cell_text(sheet.cell(top, left))): right
        for top, left, _, right in sheet.merged
        if top in rows
    }
    own: dict[int, list[str]] = {}
    groups: dict[int, list[str]] = {}
    for depth, line in enumerate(lines):
        below = {column for lower in lines[depth + 1 :] for column in lower}
        for column, text in line.items():
            covered = _covered(column, lines[: depth + 1], below, widths.get((column, text)))
            if (column, text) not in widths and meaning(text).concepts & {*RATINGS}:
                covered = covered[:1] + _parts_of_a_rating(covered[1:], lines[depth + 1 :])
            if len(covered) > 1 and len(text) > 2:
                for each in covered:
                    groups.setdefault(each, []).append(text)
            else:
                own.setdefault(column, []).append(text)
    return {c: _label(own.get(c, []), groups.get(c, [])) for c in sorted({*own, *groups})}


def _covered(
    column: int, lines: Sequence[dict[int, str]], below: set[int], merged_to: int | None
) -> list[int]:
    """The labelled columns under a text: as far as it is merged, or else up to the next text."""
    if column not in below and merged_to is None:
        return []
    later = [other for line in lines for other in line if other > column]
    end = min(later, default=max(below, default=column) + 1)
    if merged_to is not None:
        end = min(end, merged_to + 1)
    return sorted(each for each in below if column <= each < end)


def _parts_of_a_rating(columns: Sequence[int], lines: Sequence[dict[int, str]]) -> list[int]:
    """As far as the labels are like "Score" or "After". Any other has only been set lower."""

    def is_part(column: int) -> bool:
        said = meaning(" ".join(line[column] for line in lines if column in line))
        return not said.letter and said.concepts <= _OF_A_RATING

    return list(takewhile(is_part, columns))


def _label(own: Sequence[str], groups: Sequence[str]) -> Label:
    downwards = all(len(part) == 1 for part in own)
    text = upright(("" if downwards else "\n").join(own))
    group = upright("\n".join(groups))
    return Label(text, group, text or group)
