"""A table's columns, sized so that it fits its page without breaking words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from diagnost.document.blocks import Table, Text
from diagnost.document.spans import mark_for, spans_of
from diagnost.report.lettering import ems, pieces
from diagnost.report.paper import LANDSCAPE, PORTRAIT

# Lengths are in ems of the table's type, and sizes in pixels; both follow the stylesheet.
_SIZES = {"": 11.3, "small": 10.0, "tiny": 9.0}
_PADDING = 1.0
_LONGEST_WORD = 10.0
_SHORT_CELL = 5.6
_SAMPLE = 400
_WEIGHED = 60
_STEP = 0.7
_SQUEEZE = 0.62
_GUTTER = 24
_KEPT = 130
"""Less of a table than this, in pixels, looks lost on a page by itself."""
_COLUMN_ROWS = 6
"""The fewest rows that are worth a column of their own on paper."""


@dataclass(frozen=True)
class _Need:
    least: float
    usual: float
    most: float
    cells: float
    """What keeps every cell on one line, though the head may wrap."""


@dataclass(frozen=True)
class Fitted:
    table: Table
    landscape: bool
    size: str
    widths: Sequence[float]
    rigid: Sequence[bool]
    """The columns that have nothing to give up on a narrow screen."""
    least: float
    """The width below which a screen scrolls it sideways."""
    tightest: float
    """The same on a phone, where the browser shares out the width."""
    height: float
    """On paper, roughly, in pixels."""
    abreast: int = 1
    """In how many columns it runs down the paper."""
    kept: int = 2
    """How many rows stay together at either end when it is split over pages."""


def fit_half(table: Table) -> Fitted | None:
    """A short table in half the page's width, if none of its cells then has to wrap."""
    if table.landscape or not 0 < len(table.rows) < 2 * _COLUMN_ROWS:
        return None
    needs = [_need(table, column) for column in range(len(table.head))]
    return _fitted(table, needs, False, _room(2)) if _unwrapped(needs, 2) else None


def _room(abreast: int) -> float:
    return (PORTRAIT.width - (abreast - 1) * _GUTTER) / abreast


def _unwrapped(needs: Sequence[_Need], abreast: int) -> bool:
    return bool(needs) and sum(need.cells for need in needs) * _SIZES[""] <= _room(abreast)


def fit_table(table: Table) -> list[Fitted]:
    """The table; or, if no page is wide enough, several that each repeat its first column."""
    needs = [_need(table, column) for column in range(len(table.head))]
    landscape = table.landscape or _least(needs) > PORTRAIT.width / _SIZES["small"]
    page = (LANDSCAPE if landscape else PORTRAIT).width
    for abreast in () if landscape else (3, 2):
        if len(table.rows) >= abreast * _COLUMN_ROWS and _unwrapped(needs, abreast):
            narrow = _fitted(table, needs, False, _room(abreast))
            return [replace(narrow, abreast=abreast, height=narrow.height / abreast + 45)]
    groups = list(_groups(needs, page / _SIZES["tiny"]))
    if len(groups) == 1:
        return [_fitted(table, needs, landscape, page)]
    return [
        _fitted(_part(table, group, n, len(groups)), [needs[c] for c in group], landscape, page)
        for n, group in enumerate(groups, 1)
    ]


def _least(needs: Sequence[_Need]) -> float:
    return sum(need.least for need in needs)


def _shown(text: Text) -> str:
    if isinstance(text, str):
        return text
    # No line breaks after a mark, so a full stop, which is as wide, stands in for its space.
    marks = ((mark_for(span.text, span.tone), span.text) for span in spans_of(text))
    return "".join(f"{mark}.{words}" if mark else words for mark, words in marks)


def _need(table: Table, column: int) -> _Need:
    cells = [row[column] for row in table.rows if column < len(row)]
    # A tone is set in bold.
    weight = 1.0 if all(isinstance(cell, str) for cell in cells) else 1.1
    texts = {_shown(cell) for cell in cells}
    lengths = sorted(weight * ems(text) for text in texts) or [0.0]
    head = 1.1 * ems(table.head[column])
    title = 1.1 * _longest_word([table.head[column]])
    if lengths[-1] <= (2 * _LONGEST_WORD if column in table.numeric else _SHORT_CELL):
        least = max(lengths[-1], title, head / 4)
    else:
        word = weight * _longest_word(sorted(texts, key=lambda t: (-len(t), t))[: _SAMPLE * 5])
        least = max(title, word, min(lengths[-1] / 4, 7), head / 4)
    usual = max(lengths[len(lengths) * 3 // 4], least)
    after_figures = column - 1 in table.numeric and column not in table.numeric
    padding = _PADDING + 0.6 * after_figures
    cells_need = max(lengths[-1], least)
    return _Need(*(each + padding for each in (least, usual, max(cells_need, head), cells_need)))


def _longest_word(texts: Sequence[str]) -> float:
    words = {word for text in texts for word in pieces(text)}
    return min(max((ems(word.strip()) for word in words), default=0), _LONGEST_WORD)


def _groups(needs: Sequence[_Need], room: float) -> Iterator[list[int]]:
    """Runs of columns of about equal width, each after the first column."""
    if _least(needs) <= room:
        yield list(range(len(needs)))
        return
    rest = _least(needs[1:])
    share = rest / -(-rest // (0.85 * room - needs[0].least))
    group, used = [0], 0.0
    for column, need in enumerate(needs[1:], 1):
        if used >= share or (used and needs[0].least + used + need.least > room):
            yield group
            group, used = [0], 0.0
        group.append(column)
        used += need.least
    yield group


def _part(table: Table, columns: Sequence[int], number: int, count: int) -> Table:
    return replace(
        table,
        title=f"{table.title or 'Table'}, part {number} of {count}",
        head=[table.head[c] for c in columns],
        rows=[[row[c] if c < len(row) else "" for c in columns] for row in table.rows],
        numeric=[n for n, c in enumerate(columns) if c in table.numeric],
        note=table.note if number == count else "",
    )


def _fitted(table: Table, needs: Sequence[_Need], landscape: bool, page: float) -> Fitted:
    comfortable = sum(min(need.usual, 1.35 * need.least) for need in needs)
    size = next((name for name, px in _SIZES.items() if comfortable * px <= page), "tiny")
    widths = _shared_out(table, needs, page / _SIZES[size])
    sample = [table.head, *table.rows[:_SAMPLE]]
    lines = sum(_lines(row, widths) * 1.3 + 0.55 for row in sample)
    height = lines * (len(table.rows) + 1) / len(sample) * _SIZES[size] + 40 + 20 * bool(table.note)
    rigid = [need.least > _SQUEEZE * width for need, width in zip(needs, widths, strict=True)]
    least = sum(w if stiff else _SQUEEZE * w for w, stiff in zip(widths, rigid, strict=True))
    kept = min(max(int(_KEPT / height * len(table.rows)), 2), 5)
    return Fitted(table, landscape, size, widths, rigid, least, _least(needs), height, kept=kept)


def _shared_out(table: Table, needs: Sequence[_Need], room: float) -> list[float]:
    """Spare room goes, a little at a time, to the column where it saves the most lines."""
    widths = [need.most for need in needs]
    if sum(widths) > room:
        widths = [need.least for need in needs]
        rows = [table.head, *table.rows[:: len(table.rows) // _WEIGHED + 1]]
        lengths = [[ems(_shown(cell)) for cell in row[: len(needs)]] for row in rows]
        while (spare := room - sum(widths)) > 1e-6:
            savings = _savings(lengths, widths)
            wanting = (n for n, need in enumerate(needs) if widths[n] < need.most)
            n = max(wanting, key=savings.__getitem__)
            widths[n] = min(widths[n] + min(spare, _STEP), needs[n].most)
    air = (room - sum(widths)) / max(len(widths), 1)
    # A table that nearly fills the page looks tidier filling it.
    air = air if air < 5.5 else 3
    return [width + air for width in widths]


def _lines(row: Sequence[Text], widths: Sequence[float]) -> int:
    cells = zip(row, widths, strict=False)
    return max(
        (int(ems(_shown(cell)) / max(width - _PADDING, 1)) + 1 for cell, width in cells), default=1
    )


def _savings(lengths: Sequence[Sequence[float]], widths: Sequence[float]) -> list[float]:
    """The lines that one more em would save in each column. A row's tallest cells count most."""
    savings = [0.0] * len(widths)
    for row in lengths:
        lines = [length / max(w - _PADDING, 1) for length, w in zip(row, widths, strict=False)]
        tallest = max(lines, default=0)
        for n, own in enumerate(lines):
            if own > 0.95:
                savings[n] += (own / tallest) ** 2 * own / widths[n]
    return savings
