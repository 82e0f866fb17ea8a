"""Edits that save typing: rows inherit, groups are renamed whole, effects keep their severity."""

from collections.abc import Callable

from diagnost.methods.fmea.cells import cell_of, with_cell, with_row, with_rows
from diagnost.methods.fmea.model import Aspect, Fmea, Row
from diagnost.methods.stored import inserted, new_id
from diagnost.text import folded

CHAIN = ("item", "function", "mode", "effect")
"""What causes have in common, widest first."""


def new_row(above: Row | None, start: str = "cause") -> Row:
    """A row that begins anew at the field `start`, and takes all that is wider from `above`."""
    fields = CHAIN[: CHAIN.index(start)] if start in CHAIN else (*CHAIN, "severity")
    inherited = {field: getattr(above, field) for field in fields} if above else {}
    return Row.checked(id=new_id("row"), **inherited)


def with_new_row(study: Fmea, place: int, start: str = "cause") -> Fmea:
    row = new_row(study.rows[place - 1] if place else None, start)
    return study.model_copy(update={"rows": inserted(study.rows, place, row)})


def shared_depth(row: Row, other: Row) -> int:
    """How many fields of the chain two rows agree in, from the widest on."""
    for depth, field in enumerate(CHAIN):
        if getattr(row, field) != getattr(other, field):
            return depth
    return len(CHAIN)


def group_of(study: Fmea, place: int, field: str) -> range:
    """The rows around this one that agree with it down to `field`."""
    rows, depth = study.rows, CHAIN.index(field)
    start, end = place, place + 1
    while start and shared_depth(rows[start - 1], rows[place]) > depth:
        start -= 1
    while end < len(rows) and shared_depth(rows[end], rows[place]) > depth:
        end += 1
    return range(start, end)


def is_fresh(row: Row) -> bool:
    """Whether the row holds nothing but what it could have inherited."""
    own = (row.cause, row.prevention, row.control, row.occurrence, row.detection, row.actions)
    return not any(own) and not row.origin


def renamed(study: Fmea, place: int, field: str, text: str) -> tuple[Fmea, int]:
    """As with a merged cell, a group's first row speaks for it. Also tells how many changed.

    A severity goes with its effect, to those rows that had the same one.
    """
    row, named_by = study.rows[place], "effect" if field == "severity" else field
    group, old = group_of(study, place, named_by), cell_of(row, field)
    heads = group.start == place and cell_of(row, named_by) and old and text.strip()
    places = [p for p in group if cell_of(study.rows[p], field) == old] if heads else [place]
    rows = {p: with_cell(study.rows[p], field, text, study.scales.top) for p in places}
    return with_rows(study, rows), len(rows)


def entered(
    study: Fmea, place: int, field: str, text: str, usual_severity: Callable[[str], int | None]
) -> Fmea:
    """The study with one cell typed, and with what follows from that for its row."""
    old = study.rows[place]
    row = with_cell(old, field, text, study.scales.top)
    if field in CHAIN and row != old and is_fresh(old) and place:
        above = study.rows[place - 1]
        if field != "function" and shared_depth(old, above) == len(CHAIN):
            # The row has left its group, so what it inherited from there no longer holds.
            narrower = CHAIN[CHAIN.index(field) + 1 :]
            row = row.edited(severity=None, **dict.fromkeys(narrower, ""))
    if field == "effect" and row.severity is None and "severity" not in row.written:
        row = row.edited(severity=usual_severity(row.effect))
    study = with_row(study, place, row)
    return _severity_shared(study, place) if field == "severity" else study


def _severity_shared(study: Fmea, place: int) -> Fmea:
    """Severity belongs to the effect, so the group's unrated rows take it too."""
    source = study.rows[place]
    if not (source.effect and source.severity):
        return study
    group = ((p, study.rows[p]) for p in group_of(study, place, "effect"))
    unrated = {p: row for p, row in group if row.severity is None and not row.written}
    return with_rows(study, {p: r.edited(severity=source.severity) for p, r in unrated.items()})


def with_one_severity(study: Fmea, place: int) -> tuple[Fmea, int]:
    """Every row with this row's effect takes its severity. Also tells how many changed."""
    source = study.rows[place]
    effect, rating = folded(source.effect), cell_of(source, "severity")
    rows = {
        p: with_cell(row, "severity", rating, study.scales.top)
        for p, row in enumerate(study.rows)
        if effect and rating and row.severity != source.severity and folded(row.effect) == effect
    }
    return with_rows(study, rows), len(rows)


def with_word_rated(study: Fmea, aspect: Aspect, word: str, rating: int) -> tuple[Fmea, int]:
    """Every imported cell of this column that says `word` takes the rating; and how many did."""
    rows = {
        p: with_cell(row, aspect, str(rating), study.scales.top)
        for p, row in enumerate(study.rows)
        if aspect in row.written and folded(row.written[aspect].text) == folded(word)
    }
    return with_rows(study, rows), len(rows)
