"""What each column of a tally or a log holds."""

from collections.abc import Sequence

from diagnost.document.phrases import listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.pareto.analysis import spelling_key
from diagnost.methods.pareto.settings import ADD_UP, SPLIT
from diagnost.methods.sheets.columns import holds_dates, label_of, numbers_rows, numeric
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.tables.table import Column, Table
from diagnost.tables.words import word_key

FIGURES = ("cost-after", "unit-cost", "after", "cost", "count")
_ROLES = ("category", *reversed(FIGURES), "period", "date")


def named_roles(table: Table, hints: Hints) -> Roles:
    """The roles that the user or the headers give."""
    roles = Roles(table, "pareto", hints.columns, _ROLES)
    roles.take("category", _wordy, words="defect")
    for role, plain in (("cost-after", "cost"), ("after", "count")):
        # In "Count (after)", the period stands where a unit would.
        roles.take(role, lambda column: period_of(column.unit) == "after", words=plain)
    for role in FIGURES:
        roles.take(role, lambda column: _not_derived(column) and _may_count(column))
    roles.take("category", _wordy, words="defect", loosely=True)
    roles.take("category", _wordy)
    return roles


def all_roles(table: Table, hints: Hints) -> Roles:
    roles = named_roles(table, hints)
    roles.take("period", lambda column: all(map(period_of, filter(None, column.texts()))))
    if SPLIT in hints.settings:
        roles.take("date")
        if not roles.give("date", [column for column in roles.left if holds_dates(column)]):
            raise _unclear(table, "there is no column of dates to split the log by.", "date=COLUMN")
    for role in FIGURES:
        roles.take(role, adds_up, loosely=True)
    roles.take("count", adds_up, words="rejects", loosely=True)
    roles.take("category", _wordy, loosely=True)
    roles.take("category", words="defect")
    roles.take("category", _wordy, words="name")
    roles.take("category", words="code")
    category = roles.taken.get("category") or _guess_category(roles)
    if not repeats(category):
        roles.take("count", numeric, words="figure")
        if not {"count", "cost"} & roles.taken.keys():
            _guess_count(roles)
    # A column of counts that holds only words is refused by its first cell, not passed over.
    roles.take("count", _not_derived)
    return roles


def period_of(text: str) -> str:
    key = word_key(text)
    return next(
        (name for name in ("before", "after") if key in keys_of("pareto", "words", name)), ""
    )


def repeats(column: Column) -> bool:
    """Whether it reads as a log. A tally may name a category twice, but not most of them."""
    names = [text for text in column.texts() if text]
    return len(set(map(spelling_key, set(names)))) < 0.8 * len(names)


def _wordy(column: Column) -> bool:
    return not numeric(column) and not holds_dates(column)


def _may_count(column: Column) -> bool:
    return column.numeric_share > 0 or not any(column.texts())


def _not_derived(column: Column) -> bool:
    derived = mentions(column.header, keys_of("pareto", "headers", "derived"))
    return not derived and "%" not in column.header


def adds_up(column: Column) -> bool:
    naming = mentions(column.header, keys_of("pareto", "headers", "naming"))
    naming |= "id" in word_key(column.header).split()
    return numeric(column) and _not_derived(column) and not naming


def _guess_category(roles: Roles) -> Column:
    wordy = [column for column in roles.left if _wordy(column)]
    candidates = [column for column in wordy if repeats(column)] or wordy[:1]
    if not candidates and "count" in roles.taken:
        candidates = [c for c in roles.left if not holds_dates(c) and _not_derived(c)]
    if len(candidates) != 1:
        problem = f"the categories could be in {_any_of(candidates)}."
        none = "no column names the defects."
        across = "" if candidates else f". If each column is one, say --set {ADD_UP}=columns"
        raise _unclear(roles.table, problem if candidates else none, f"category=COLUMN{across}")
    roles.give("category", candidates)
    return candidates[0]


def _guess_count(roles: Roles) -> None:
    """Each name stands once, so this is a tally, and its figures must be somewhere."""
    figures = [c for c in roles.left if adds_up(c)]
    figures = [column for column in figures if not numbers_rows(column)] or figures[-1:]
    if len(figures) > 1:
        flags = f"count={figures[0].letter} (and after={figures[1].letter}, to compare them)"
        flags += f", or add them all with --set {ADD_UP}=rows"
        raise _unclear(roles.table, f"the counts could be in {_any_of(figures)}.", flags)
    running = keys_of("pareto", "headers", "running")
    shares = [
        c for c in roles.left if numeric(c) and is_share(c) and not mentions(c.header, running)
    ]
    roles.give("count", figures or shares)


def is_share(column: Column) -> bool:
    return not _not_derived(column)


def _any_of(columns: Sequence[Column]) -> str:
    return listed(map(label_of, columns), "or", most=6)


def _unclear(table: Table, problem: str, flag: str) -> InputError:
    return InputError(problem, where=table.sheet.place(), advice=f"Say which with --map {flag}.")
