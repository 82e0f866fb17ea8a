"""Which way round a grid of answers lies, and which of its columns are no factors."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import correlation, fmean

from diagnost.methods.contract import Hints
from diagnost.methods.ranking.layouts import Answer, Grid
from diagnost.methods.ranking.words import is_one_of, mentions
from diagnost.text import choose, folded


@dataclass(frozen=True)
class Panel:
    grid: Grid
    """With a row for each expert, and a column for each factor."""
    in_rows: bool
    """Whether that is how the sheet has it."""
    weights: Grid | None
    sums: Sequence[str]
    guessed: bool = False


def find_panel(grid: Grid, hints: Hints) -> Panel:
    """A transposed table gives a wrong W without any error, so all the evidence is weighed."""
    rows, columns = _panel(grid, True, hints), _panel(grid.turned(), False, hints)
    if told := hints.settings.get("experts"):
        return (rows, columns)[choose(told, ["rows", "columns"], "layout", where="--set experts")]
    if grid.experts_in_rows:
        return rows
    lean = ranked_share(rows.grid) - ranked_share(columns.grid)
    worded = _says_rows(grid.corner, grid.rows) - _says_rows("", grid.columns)
    narrow = min(len(grid.rows), len(grid.columns)) < 2
    # A stray row of scores, such as 2 1 2, looks like a ranking by chance.
    lean *= max(ranked_share(rows.grid), ranked_share(columns.grid)) >= 0.5
    evidence = lean if abs(lean) > 0.5 and not narrow else worded or lean
    if evidence:
        return rows if evidence > 0 else columns
    return replace(rows, guessed=True)


def ranked_share(grid: Grid) -> float:
    """The share of the answered rows that are rankings, with ties written in any usual way."""
    rows = [row for row in grid.answers if any(answer is not None for answer in row)]
    return sum(map(_is_ranking, rows)) / len(rows) if rows else 0.0


def lacks_first_place(answers: Iterable[Answer]) -> bool:
    """Whether the best answer is neither 1 nor the mid-rank of those that tie for first."""
    given = [answer for answer in answers if answer is not None]
    return len(set(given)) > 1 and min(given) not in (1, (given.count(min(given)) + 1) / 2)


def likeness(grid: Grid) -> float:
    """The mean correlation of a full row with the sum of the other rows."""
    rows = [[a for a in row if a is not None] for row in grid.answers if None not in row]
    sums = [sum(column) for column in zip(*rows, strict=True)]
    pairs = [(row, [total - own for total, own in zip(sums, row, strict=True)]) for row in rows]
    found = [correlation(*pair) for pair in pairs if all(len(set(side)) > 1 for side in pair)]
    return fmean(found) if found else 0.0


def _is_ranking(row: Sequence[Answer]) -> bool:
    given = sorted(answer for answer in row if answer is not None)
    first = {answer: place for place, answer in reversed(list(enumerate(given, 1)))}
    last = {answer: place for place, answer in enumerate(given, 1)}
    return len(given) > 1 and (
        list(last) == list(range(1, len(last) + 1))
        or all(first[answer] <= answer <= last[answer] for answer in last)
    )


def _says_rows(corner: str, labels: Sequence[str]) -> int:
    """+1 if these are plainly the labels of experts, and −1 if of factors."""

    def speaks_of(name: str) -> bool:
        named = sum(mentions(label, name) for label in labels)
        return mentions(corner, name) or 2 * named > len(labels)

    return speaks_of("experts") - speaks_of("factors")


def _panel(grid: Grid, in_rows: bool, hints: Hints) -> Panel:
    sums = [label for label in grid.rows if is_one_of(label, "sums")]
    people = [row for row, label in enumerate(grid.rows) if label not in sums]
    grid = grid.turned().with_columns(people).turned()
    told = hints.columns.get("weight", "")
    told = next((label for label in grid.columns if told and folded(label) == folded(told)), told)
    plain = [
        column
        for column, label in enumerate(grid.columns)
        if (not told or label != told)
        and not is_one_of(label, "sums", *(() if told else ("weights",)))
    ]
    # "Weight" is a factor if it stands among the factors, or completes the experts' rankings.
    kept = list(range(plain[0], plain[-1] + 1)) if plain and not told else plain
    others = sorted(set(range(len(grid.columns))).difference(kept))
    for column in (c for c in others if grid.columns[c] != told):
        wider = sorted({*kept, column})
        if ranked_share(grid.with_columns(wider)) > ranked_share(grid.with_columns(kept)):
            kept = wider
    aside = sorted(set(others).difference(kept))
    weights = [column for column in aside if not is_one_of(grid.columns[column], "sums")]
    sums += [grid.columns[column] for column in aside if column not in weights]
    weighted = grid.with_columns(weights[:1]) if weights else None
    return Panel(grid.with_columns(kept), in_rows, weighted, sums)
