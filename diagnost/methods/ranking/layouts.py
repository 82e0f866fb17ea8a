"""The shapes that answers come in. Each gives the same grid, whichever way round it turns out."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.ranking.words import (
    answer_share,
    answers_in,
    grade,
    is_answer,
    is_one_of,
    mentions,
    spelt_rank,
    without_question,
)
from diagnost.tables.table import Column, Table
from diagnost.tables.values import is_missing
from diagnost.text import folded

Answer = float | None


@dataclass(frozen=True)
class Grid:
    rows: Sequence[str]
    columns: Sequence[str]
    answers: Sequence[Sequence[Answer]]
    place: Callable[[int, int], str]
    corner: str = ""
    """The header over the rows' labels."""
    question: str = ""
    experts_in_rows: bool = False
    """Whether the layout leaves no doubt of it."""
    graded: bool = False
    """The answers were words such as "very important", and are now scores."""
    unused: Sequence[Column] = ()

    def turned(self) -> "Grid":
        answers = [[row[column] for row in self.answers] for column in range(len(self.columns))]
        return replace(
            self,
            rows=self.columns,
            columns=self.rows,
            answers=answers,
            place=lambda row, column: self.place(column, row),
        )

    def with_columns(self, kept: Sequence[int]) -> "Grid":
        return replace(
            self,
            columns=[self.columns[column] for column in kept],
            answers=[[row[column] for column in kept] for row in self.answers],
            place=lambda row, column: self.place(row, kept[column]),
        )


def find_grid(table: Table, hints: Hints) -> Grid:
    table = _under_second_header(table)
    names = filter(None, map(str.strip, hints.settings.get("ignore", "").split(",")))
    ignored = [table.column(name) for name in names]
    columns = [column for column in table.columns if column not in ignored]
    label = table.column(hints.columns["name"]) if "name" in hints.columns else _label(columns)
    rest = [column for column in columns if column is not label]
    labels = label.texts() if label else [""] * table.row_count
    grid = _one_per_row(columns) or _ordered_lists(rest, labels) or _matrix(table, rest, labels)
    surveyed = any(is_one_of(column.header, "survey") for column in table.columns)
    return replace(
        grid,
        corner=label.header if label else "",
        experts_in_rows=grid.experts_in_rows or surveyed,
    )


def _under_second_header(table: Table) -> Table:
    """Some survey tools put the factors' names in a second header row, and ids in a third."""
    if not any(is_one_of(column.header, "survey") for column in table.columns):
        return table
    figures = [column for column in table.columns if column.numeric_share >= 0.3][-2:]
    heads = zip(*(column.texts()[:2] for column in figures), strict=True)
    worded = (all(text and not is_answer(text) for text in texts) for texts in heads)
    extra = len(list(takewhile(bool, worded))) if len(figures) > 1 else 0
    if not extra:
        return table
    columns = [
        replace(column, header=column.texts()[0] or column.header, rows=column.rows[extra:])
        for column in table.columns
    ]
    return replace(table, columns=columns, rows=table.rows[extra:])


def _is_aside(column: Column) -> bool:
    header = column.header
    wordy = column.numeric_share < 0.5
    named = is_one_of(header, "survey", "bookkeeping", "names")
    return named or (wordy and mentions(header, "remarks"))


def _may_be_factor(column: Column) -> bool:
    return is_one_of(column.header, "bookkeeping") and column.numeric_share >= 0.5


def _label(columns: Sequence[Column]) -> Column | None:
    """The column that names the rows."""
    filled = [column for column in columns if any(column.texts()) or not column.rows]
    named = [c for c in filled if is_one_of(c.header, "experts", "factors", "names")]
    texts = [c for c in filled if answer_share(c) < 0.3 and (c in named or not _is_aside(c))]
    if found := [column for column in named if column in texts] or texts[:1] or named:
        # A column of ordered lists is text too, but it comes last and names nobody.
        return None if ";" in "".join(found[0].texts()[:1]) else found[0]
    first = columns[0]
    counts_up = first.texts() == [str(number + 1) for number in range(len(first.rows))]
    cornered = not first.header and any(column.header for column in columns)
    both = mentions(first.header, "experts") and mentions(first.header, "factors")
    return first if cornered or both or (counts_up and _is_aside(first)) else None


def _matrix(table: Table, columns: Sequence[Column], labels: Sequence[str]) -> Grid:
    used = [column for column in columns if answer_share(column) >= 0.3]
    first = next((column.index for column in used if not _is_aside(column)), 0)
    # Among the answers, "Status" or "Progress" is a factor like any other.
    used = [c for c in used if not _is_aside(c) or (c.index > first and _may_be_factor(c))]
    if not used:
        raise InputError(
            "no column holds ranks or scores.",
            where=table.sheet.place(),
            advice="Give a row for each expert and a column for each factor, or the reverse.",
        )
    question, headers = without_question([column.header for column in used])
    filled = [(c, i, t) for c in used for i, t in enumerate(c.texts()) if not is_missing(t)]
    graded = [cell for cell in filled if grade(cell[2])]
    if 0 < len(graded) < len(filled):
        odd = graded if 2 * len(graded) < len(filled) else [c for c in filled if not grade(c[2])]
        column, row, text = odd[0]
        raise InputError(
            f'"{text[:60]}" is not written like the other answers.',
            where=column.place(row),
            advice="Write all of them as numbers, or all as grades in words.",
        )
    return Grid(
        rows=labels,
        columns=headers,
        answers=list(zip(*map(answers_in, used), strict=True)),
        place=lambda row, column: used[column].place(row),
        question=question,
        graded=bool(graded),
        unused=[column for column in columns if column not in used],
    )


def _one_per_row(columns: Sequence[Column]) -> Grid | None:
    """Expert, factor, rank: one answer in each row."""
    roles = (("experts", "names"), ("factors",), ("ranks", "scores"))
    found = [next((c for c in columns if is_one_of(c.header, *role)), None) for role in roles]
    who, what, value = found
    if who is None or what is None or value is None:
        return None
    at: dict[tuple[str, str], int] = {}
    for row, pair in enumerate(zip(who.texts(), what.texts(), strict=True)):
        if at.setdefault(pair, row) != row:
            raise InputError(
                f'{pair[0]} answers on "{pair[1]}" a second time.',
                where=value.place(row),
                advice="Delete one of the two rows.",
            )
    experts, factors = list(dict.fromkeys(who.texts())), list(dict.fromkeys(what.texts()))
    given = answers_in(value)
    return Grid(
        rows=experts,
        columns=factors,
        answers=[[given[at[e, f]] if (e, f) in at else None for f in factors] for e in experts],
        place=lambda row, column: value.place(at.get((experts[row], factors[column]))),
        question=value.header,
        experts_in_rows=True,
    )


def _ordered_lists(columns: Sequence[Column], labels: Sequence[str]) -> Grid | None:
    """Factors by name, best first: in one cell ("Oil;Seal;"), or under "1st choice" and so on."""
    wordy = [column for column in columns if answer_share(column) < 0.3 and not _is_aside(column)]
    headers = without_question([column.header for column in wordy])[1]
    numbered = [(n, c) for c, h in zip(wordy, headers, strict=True) if (n := spelt_rank(h))]
    if len(numbered) > 1:
        source, question = numbered[0][1], ""
        in_order = [column.texts() for _, column in sorted(numbered, key=lambda pair: pair[0])]
        lists = [list(names) for names in zip(*in_order, strict=True)]
    elif joined := [c for c in wordy if all(re.search("[;>]", t) for t in c.texts() if t)]:
        source, question = joined[0], joined[0].header
        lists = [[name.strip() for name in re.split("[;>]", text)] for text in source.texts()]
    else:
        return None
    factors = {folded(name): name for names in reversed(lists) for name in names if name}
    answers = []
    for row, names in enumerate(lists):
        places = {folded(name): float(place) for place, name in enumerate(names, 1) if name}
        if len(places) < len(list(filter(None, names))):
            raise InputError(
                "this expert names a factor twice.",
                where=source.sheet.place(source.rows[row]),
                advice="Keep it in one place.",
            )
        answers.append([places.get(key) for key in factors])
    names = list(factors.values())
    return Grid(labels, names, answers, lambda row, _: source.place(row), "", question, True)
