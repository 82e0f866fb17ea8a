"""What each column of a run sheet is: a factor, a response, or bookkeeping."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import Literal

from diagnost.methods.contract import Hints
from diagnost.methods.experiment.levels import centre_of, levels_in
from diagnost.methods.experiment.responses import Response, grouped, told_response
from diagnost.methods.experiment.words import is_header, is_word, mentions, named_sign
from diagnost.tables.table import Column, Table
from diagnost.tables.values import is_number
from diagnost.text import folded

Shape = Literal["levels", "few", "constant", "figures", "text"]
_PATTERN = re.compile(r"\[?[-−+0]{2,}\]?")


@dataclass(frozen=True)
class Roles:
    factors: Sequence[Column]
    responses: Sequence[Response]
    """The default one first."""
    pattern: Column | None
    unused: Sequence[Column]


def named_columns(table: Table, text: str) -> list[Column]:
    """A header, which may hold a comma; or else several headers or letters."""
    whole = [column for column in table.columns if text and column.header == text]
    return whole or [table.column(name.strip()) for name in text.split(",") if name.strip()]


def find_roles(table: Table, hints: Hints) -> Roles:
    ignored = named_columns(table, hints.settings.get("ignore", ""))
    pattern = next(filter(_is_pattern, table.columns), None)
    shapes = {c: _shape(c) for c in table.columns if c not in ignored and c is not pattern}
    ours = _after_pattern(pattern, shapes)
    shapes = {c: s for c, s in shapes.items() if c in ours or not _keeps_books(c, s, shapes)}
    measured = _measured({c: s for c, s in shapes.items() if c not in ours})
    responses = grouped(measured)
    if wanted := hints.settings.get("response") or hints.columns.get("response"):
        responses = [told_response(table, responses, wanted)]
        # The fallback to the last column is void once the user has named another.
        measured = [c for c in measured if shapes[c] != "levels" or _is_response(c)]
    taken = [*measured, *(column for each in responses for column in each.columns)]
    factors = [c for c, s in shapes.items() if c not in taken and s not in ("text", "figures")]
    factors = _without_products(factors)
    if factors:
        edge = factors[-1].index
        responses.sort(key=lambda each: _precedence(each, edge))
    used = [*factors, pattern, *(column for each in responses for column in each.columns)]
    return Roles(factors, responses, pattern, [c for c in table.columns if c not in used])


def _precedence(response: Response, edge: int) -> tuple[bool, ...]:
    first = response.columns[0]
    return not any(first.texts()), not _is_response(first), first.index < edge


def _is_pattern(column: Column) -> bool:
    texts = [text for text in column.texts() if text]
    return len(set(texts)) > 2 and all(map(_PATTERN.fullmatch, texts))


def _after_pattern(pattern: Column | None, shapes: dict[Column, Shape]) -> list[Column]:
    """On our own run sheets the factors follow the pattern, whatever they are called."""
    if pattern is None:
        return []
    width = len(max(pattern.texts(), key=len).strip("[]"))
    return [c for c in shapes if 0 < c.index - pattern.index <= width and shapes[c] == "levels"]


def _shape(column: Column) -> Shape:
    texts = [text for text in column.texts() if text]
    if len(texts) < 0.7 * len(column.rows) or len(set(texts)) > 12:
        figures = not texts or column.numeric_share >= 0.5
        if figures or len(set(texts)) != 2 or 2 * len(texts) < len(column.rows):
            return "figures" if figures else "text"
    counts = Counter(level for level in levels_in(column) if level is not None)
    if len(counts) <= 2:
        return "levels" if len(counts) == 2 else "constant"
    centre = centre_of(list(counts))
    if centre is not None and all(n > 1 for level, n in counts.items() if level != centre):
        return "levels"
    commonest = [count for _, count in counts.most_common(3)]
    repeated = commonest[1] > 1 and len(texts) > 5 and sum(commonest) >= 0.85 * len(texts)
    coded = {-1.0, 1.0} <= counts.keys() or {-1, 1} <= set(map(named_sign, counts))
    if (len(counts) <= 5 and repeated) or (len(counts) == 3 and coded):
        return "few"
    return "figures" if column.numeric_share >= 0.5 else "text"


def _keeps_books(column: Column, shape: Shape, shapes: dict[Column, Shape]) -> bool:
    if is_header(column.header, "bookkeeping"):
        # "Test (bar)" at two levels is a factor, but "Block" and "Replicate" are not.
        return shape != "levels" or is_word(column.header, "bookkeeping")
    before = [s for c, s in shapes.items() if c.index < column.index]
    if shape != "levels" and is_header(column.header, "incidental"):
        # A constant "I" is the intercept before the factors, but a fault among them.
        among = column.numeric_share >= 0.5 and "levels" in before
        if not among or len(column.header) > 2:
            return shape != "figures" or column is not list(shapes)[-1]
    if "figures" in before[-1:] and before.count("levels") > 1 and not column.numeric_share:
        # After the results: a unit, or a verdict such as pass and fail.
        return max(Counter(column.texts()).values()) > 0.6 * len(column.rows)
    texts = column.texts()
    counts_rows = shape == "figures" and set(texts) == {str(n + 1) for n in range(len(texts))}
    others = any(s == "figures" and c.index > column.index for c, s in shapes.items())
    return counts_rows and others and not _is_response(column)


def _is_response(column: Column) -> bool:
    return mentions(column.header, "responses") and not set(column.texts()) <= {"-1", "1", "0"}


def _measured(shapes: dict[Column, Shape]) -> list[Column]:
    """The columns of results. Few distinct values make one look like a factor, so names help."""
    numeric = [c for c, s in shapes.items() if s == "figures" or c.numeric_share >= 0.5]
    plain = [c for c in numeric if shapes[c] == "figures" and (c.header or any(c.texts()))]
    groups = [each.columns for each in grouped(numeric)]
    replicates = [c for g in groups if 2 * sum(c in plain for c in g) >= len(g) for c in g]
    factors = [c for c, s in shapes.items() if s == "levels" and c not in replicates]
    while factors and _is_response(factors[-1]) and not _followed(factors[-1], plain):
        factors.pop()
    last_factor = factors[-1].index if factors else -1
    beyond = [column for column in numeric if column.index > last_factor]
    found = [
        column
        for column in numeric
        if column in plain
        or (column in replicates and _is_response(column))
        or (column in beyond and (_is_response(column) or column in replicates))
        or (column in beyond and any(c in beyond and c.index < column.index for c in plain))
    ]
    if not any(column.index > last_factor for column in found):
        last = [c for c in numeric[-1:] if not found or shapes[c] == "few"]
        found += [c for c in last if not set(levels_in(c)) >= {-1.0, 1.0} and c not in found]
    raw = [column for column in found if not mentions(column.header, "statistics")]
    replicated = any(len(each.columns) > 1 for each in grouped(raw))
    return raw if replicated else found


def _followed(column: Column, plain: Sequence[Column]) -> bool:
    return any(other.index > column.index for other in plain)


def _without_products(columns: Sequence[Column]) -> list[Column]:
    """Less those such as "AB" or "x1*x2", which textbooks add to work out interactions."""
    factors: list[Column] = []
    for column in columns:
        if not _is_product(column, factors):
            factors.append(column)
    return factors


def _is_product(column: Column, factors: Sequence[Column]) -> bool:
    rest, parents = folded(column.header), []
    for factor in sorted(factors, key=lambda each: -len(each.header)):
        if factor.header and folded(factor.header) in rest:
            rest = rest.replace(folded(factor.header), "", 1)
            parents.append(factor)
    if rest.strip("x.*×·:_ ") or len(parents) < 2:
        return False
    columns = [[_sign(text) for text in each.texts()] for each in (column, *parents)]
    return all(own == prod(others) for own, *others in zip(*columns, strict=True))


def _sign(text: str) -> int:
    if is_number(text):
        return 0 if text == "0" else -1 if text[0] in "-−–" else 1
    return named_sign(text)
