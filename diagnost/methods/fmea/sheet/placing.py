"""Ratings whose headers do not say which they are, told by the columns around them."""

from collections.abc import Sequence, Set

from diagnost.document.phrases import listed
from diagnost.methods.fmea.sheet.guessing import concepts_of
from diagnost.methods.fmea.sheet.ladders import counts_up
from diagnost.methods.fmea.sheet.layout import Layout
from diagnost.methods.fmea.sheet.roles import RATINGS

_VAGUE = frozenset({"rating", "risk", "failure", "characteristic"})
_RATED_BY = {
    "effect": "severity",
    "cause": "occurrence",
    "prevention": "occurrence",
    "control": "detection",
}


def assign_by_place(layout: Layout, end: int | None) -> None:
    """`end` is the column at which the first of two sets of ratings ends."""
    missing = [role for role in RATINGS if not layout.has(role) and role not in layout.barred]
    if not missing or layout.has("ratings"):
        return
    start = min((c for c, kind in layout.kinds.items() if kind == "text"), default=0)
    within = range(start, max(layout.labels, default=0) + 1 if end is None else end)
    unnamed = [column for column in unnamed_ratings(layout) if column in within]
    places = _after_their_subjects(layout, unnamed)
    # No FMEA rates detection and leaves out severity or occurrence.
    if len(missing) == 1 and layout.has("detection") and missing[0] not in places:
        vague = [c for c in unnamed_ratings(layout, _VAGUE) if c in within]
        touching = [
            c for c in vague if {layout.roles.get(c - 1), layout.roles.get(c + 1)} & {*RATINGS}
        ]
        of_risk = [c for c in vague if "risk" in concepts_of(layout.labels[c])]
        if len(fitting := of_risk or touching or vague) == 1:
            places[missing[0]] = fitting[0]
    if len({places.get(role) for role in missing} - {None}) == len(missing):
        for role in missing:
            layout.give(places[role], role)
        columns = listed(layout.named(places[role]) for role in missing)
        layout.guesses.append(f"Took {columns} for {listed(missing)}, by the columns around.")


def unnamed_ratings(layout: Layout, allowed: Set[str] = frozenset({"rating"})) -> list[int]:
    """Columns of ratings that have no role, and whose headers name nothing else."""
    return [
        column
        for column in layout.free()
        if layout.kinds[column] == "ratings"
        and concepts_of(layout.labels[column]) <= allowed
        and not counts_up(layout.cells[column])
    ]


def _after_their_subjects(layout: Layout, unnamed: Sequence[int]) -> dict[str, int]:
    """In the classic form each rating follows the text that it rates."""
    places: dict[str, int] = {}
    for column in reversed(unnamed):
        # Side by side, ratings follow the last text without being about it.
        alone = layout.kinds.get(column + 1) != "ratings" or column + 1 not in (
            *unnamed,
            *layout.roles,
        )
        if alone and layout.kinds.get(column - 1) in ("text", "nothing"):
            concepts = concepts_of(layout.labels[column - 1])
            places |= {role: column for word, role in _RATED_BY.items() if word in concepts}
    return places
