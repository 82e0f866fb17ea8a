"""The columns of the worksheet itself, as against a legend or another table beside it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from diagnost.methods.fmea.sheet.guessing import concepts_of, is_revised
from diagnost.methods.fmea.sheet.header import Band
from diagnost.methods.fmea.sheet.labels import Label
from diagnost.methods.fmea.sheet.ratings import rating_in
from diagnost.methods.fmea.sheet.vocabulary import meaning
from diagnost.tables.cells import Sheet, Value

_OF_A_WORKSHEET = frozenset({"mode", "cause", "action", "owner", "due", "status", "taken", "rpn"})


def side_columns(sheet: Sheet, band: Band, cells: Mapping[int, Sequence[Value]]) -> set[int]:
    blocks = _blocks(sheet, band, cells)
    main = max(blocks, key=lambda block: _part(band, block).strength, default=[])
    if _part(band, main).strength < 3:
        return set()
    touching = _touching_legend(band, main, cells)
    in_use = _in_use([column for column in main if column not in touching], cells)
    return set(touching) | {
        column
        for block in blocks
        if block is not main and _stands_aside(band, block, main, cells, in_use)
        for column in block
    }


def fullest_run(rows: Sequence[Sequence[Value]]) -> range | None:
    """Of the runs of columns between empty ones; None if there is only one."""
    counts = Counter(c for cells in rows for c, value in enumerate(cells) if value is not None)
    starts = sorted(column for column in counts if column - 1 not in counts)
    stops = sorted(column + 1 for column in counts if column + 1 not in counts)
    runs = list(map(range, starts, stops))
    return max(runs, key=lambda run: sum(counts[c] for c in run)) if len(runs) > 1 else None


def _in_use(columns: Sequence[int], cells: Mapping[int, Sequence[Value]]) -> list[bool]:
    lines = zip(*(cells[column] for column in columns), strict=True)
    return [any(value is not None for value in line) for line in lines]


def _touching_legend(
    band: Band, main: Sequence[int], cells: Mapping[int, Sequence[Value]]
) -> Sequence[int]:
    """A scale in the last columns, with no gap before it: it runs on below the worksheet."""
    for place in range(max(3, len(main) - 4), len(main)):
        ladder = cells[main[place]]
        overhangs = None not in ladder[-2:] and not any(_in_use(main[:place], cells)[-2:])
        if _is_scale(ladder) and overhangs:
            return main[place:] if _part(band, main[:place]).strength >= 3 else []
    return []


def _part(band: Band, columns: Sequence[int]) -> Band:
    return Band(band.rows, {c: band.labels[c] for c in columns if c in band.labels})


def _blocks(sheet: Sheet, band: Band, cells: Mapping[int, Sequence[Value]]) -> list[list[int]]:
    """Runs of columns between those that are empty from the header down."""
    bridged = {
        column
        for top, left, _, right in sheet.merged
        if top in band.rows
        for column in range(left, right + 1)
    }
    blocks: list[list[int]] = []
    for column in sorted(cells):
        if blocks and bridged.issuperset(range(blocks[-1][-1] + 1, column)):
            blocks[-1].append(column)
        else:
            blocks.append([column])
    return blocks


def _stands_aside(
    band: Band,
    block: Sequence[int],
    main: Sequence[int],
    cells: Mapping[int, Sequence[Value]],
    in_use: Sequence[bool],
) -> bool:
    labels = [band.labels.get(column, Label()) for column in block]
    if not any(label.name for label in labels):
        return True
    concepts = frozenset().union(*map(concepts_of, labels))
    overhangs = any(
        value is not None and not used
        for column in block
        for value, used in zip(cells[column], in_use, strict=True)
    )
    if len(block) > 1 and any(_is_scale(cells[column]) for column in block):
        return block[0] > main[0] or not concepts & {"id", "item", "focus", "function"}
    if any(map(is_revised, labels)) or (concepts & _OF_A_WORKSHEET and not overhangs):
        return False
    ours = frozenset().union(*(concepts_of(band.labels[c]) for c in main if c in band.labels))
    lettered = sum(bool(meaning(label.text).letter) for label in labels) > 1
    repeats = bool(concepts & ours & {"severity", "occurrence", "detection"}) and not lettered
    worded = any(isinstance(v, str) and rating_in(v) is None for c in block for v in cells[c])
    return overhangs or (
        len(block) > 1 and ((repeats and worded) or not all(x.name for x in labels))
    )


def _is_scale(cells: Sequence[Value]) -> bool:
    steps = [rating for value in cells if (rating := rating_in(value))]
    return len(steps) > 2 and {a - b for a, b in pairwise(steps)} in ({1}, {-1})
