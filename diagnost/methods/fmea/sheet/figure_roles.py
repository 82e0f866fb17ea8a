"""Which columns hold the ratings and the RPN, before the actions and after them."""

from collections.abc import Mapping, Sequence

from diagnost.document.phrases import listed
from diagnost.methods.fmea.sheet.evidence import Product, products
from diagnost.methods.fmea.sheet.guessing import (
    concepts_of,
    figure_role,
    is_revised,
    lettered_roles,
)
from diagnost.methods.fmea.sheet.layout import Layout
from diagnost.methods.fmea.sheet.ratings import figure_in
from diagnost.methods.fmea.sheet.roles import RATINGS, REVISED
from diagnost.tables.cells import Value, column_letters
from diagnost.tables.values import is_missing

_FEWEST_PROOFS = 2
_RATED_BY = {
    "effect": "severity",
    "cause": "occurrence",
    "prevention": "occurrence",
    "control": "detection",
}


def assign_figures(layout: Layout) -> set[int]:
    """Give those roles. Returns every column whose header speaks of a rating."""
    found = products(layout.cells, layout.kinds)
    figures = _figure_candidates(layout)
    _assign_ratings(layout, figures, found)
    _assign_by_product(layout, found)
    _assign_by_place(layout)
    _assign_revised(layout, figures, found)
    _release_lone_products(layout)
    return set(figures)


def _figure_candidates(layout: Layout) -> dict[int, tuple[str, int]]:
    figures = {
        column: guess
        for column in layout.free()
        if (guess := figure_role(layout.labels[column], layout.kinds[column]))
    }
    named = {role for role, doubt in figures.values() if doubt < 2} | layout.barred
    unnamed = {c: layout.labels[c] for c in layout.free() if c not in figures}
    for column, role in lettered_roles(unnamed, layout.kinds, named).items():
        # "P1" and "P2" are only the makings of the "Probability" that follows them.
        spelt_out = (role, 0) in (figures.get(column + 1), figures.get(column + 2))
        if not (spelt_out and layout.labels[column].text[-1:].isdigit()):
            figures[column] = (role, {"ratings": 0, "grades": 3}.get(layout.kinds[column], 1))
    return dict(sorted(figures.items()))


def _assign_ratings(
    layout: Layout, figures: Mapping[int, tuple[str, int]], found: Sequence[Product]
) -> None:
    unrevised = {c: each for c, each in figures.items() if not is_revised(layout.labels[c])}
    if not any(role in (*RATINGS, "ratings") for role, _ in unrevised.values()):
        unrevised = dict(figures)
    end = _end_of_first_set(layout, figures, unrevised)
    proven = {column for product in found[:1] for column in (*product.factors, product.column)}
    for role in (*RATINGS, "rpn", "ratings"):
        ranked = sorted(
            (end is not None and column > end, doubt > 1, column not in proven, doubt, column)
            for column, (each, doubt) in unrevised.items()
            if each == role
        )
        if not ranked or role in layout.barred:
            continue
        best = ranked[0][-1]
        if role == "rpn" and end is not None and best > end:
            continue
        layout.give(best, role)
        rival = ranked[1][-1] if len(ranked) > 1 and ranked[1][:-1] == ranked[0][:-1] else None
        adjacent = rival == best + 1 and layout.kinds[best] == "ratings" and role != "rpn"
        if rival and adjacent and layout.cells[best] != layout.cells[rival]:
            layout.doubts.append(
                f"columns {layout.named(best)} and {layout.named(rival)} could each be the {role}"
            )


def _end_of_first_set(
    layout: Layout, figures: Mapping[int, tuple[str, int]], unrevised: Mapping[int, tuple[str, int]]
) -> int | None:
    """The first RPN that follows some ratings, or the action that stands between two sets."""
    first = min((c for c, (role, _) in unrevised.items() if role in RATINGS), default=0)
    ends = [c for c, (role, _) in figures.items() if role == "rpn" and c > first]
    plain = {c: role for c, (role, doubt) in figures.items() if role in RATINGS and doubt < 2}
    for column, label in layout.labels.items():
        if column not in figures and concepts_of(label) & {"action", "recommended", "taken"}:
            before = {role for c, role in plain.items() if c < column}
            after = {role for c, role in plain.items() if c > column}
            ends += [column] if len(after) > 1 and after <= before else []
    return min(ends, default=None)


def _assign_by_place(layout: Layout) -> None:
    """A column headed just "Rating", or in words unknown to us, rates the column before it."""
    missing = [role for role in RATINGS if not layout.has(role) and role not in layout.barred]
    unnamed = unnamed_ratings(layout)
    if not missing or not unnamed or layout.has("ratings"):
        return
    places: dict[str, int] = {}
    for column in reversed(unnamed):
        if layout.kinds.get(column - 1) in ("text", "nothing"):
            concepts = concepts_of(layout.labels[column - 1])
            places |= {role: column for word, role in _RATED_BY.items() if word in concepts}
    # Side by side, three ratings follow the last text without being about it.
    if len(missing) > 1 and any(column + 1 in unnamed for column in places.values()):
        return
    if len(missing) == len(unnamed) == 1 and missing != ["detection"] and layout.has("detection"):
        places = {missing[0]: unnamed[0]}
    if len({places.get(role) for role in missing} - {None}) == len(missing):
        for role in missing:
            layout.give(places[role], role)
        columns = listed(layout.named(places[role]) for role in missing)
        layout.guesses.append(f"Took {columns} for {listed(missing)}, by the columns around.")


def _assign_by_product(layout: Layout, found: Sequence[Product]) -> None:
    """Where S · O · D equals a column, all four are found, whatever their headers say."""
    known = {
        c
        for c, role in layout.roles.items()
        if role in RATINGS and layout.kinds[c] in ("ratings", "numbers")
    }
    fitting = [
        product
        for product in found
        if known <= set(product.factors)
        and product.rows >= (1 if len(known) > 1 or layout.has("rpn") else _FEWEST_PROOFS)
        and not any(is_revised(layout.labels[c]) for c in set(product.factors) - known)
    ]
    if not fitting:
        return
    proof = layout.proof = fitting[0]
    layout.give(proof.column, "rpn")
    missing = [r for r in RATINGS if layout.column(r) not in known and r not in layout.barred]
    unnamed = [column for column in proof.factors if column not in layout.roles]
    if not missing or len(missing) != len(unnamed):
        return
    layout.roles = {c: role for c, role in layout.roles.items() if role not in missing}
    for column, role in zip(unnamed, missing, strict=True):
        layout.give(column, role)
    order = ", in the usual order," if len(missing) > 1 else ""
    layout.guesses.append(
        f"Took {listed(map(layout.named, unnamed))}{order} for {listed(missing)}, because the "
        f"ratings then multiply to column {column_letters(proof.column)}."
    )


def _assign_revised(
    layout: Layout, figures: Mapping[int, tuple[str, int]], found: Sequence[Product]
) -> None:
    last = max((c for c, role in layout.roles.items() if role in RATINGS), default=None)
    if last is None:
        return
    later = [
        (not is_revised(layout.labels[column]), layout.kinds[column] == "nothing", column, role)
        for column, (role, doubt) in figures.items()
        if role != "ratings" and doubt != 2 and layout.kinds[column] != "text"
    ]
    second_set = len({role for _, _, column, role in later if column > last} - {"rpn"}) > 1
    for unmarked, _, column, role in sorted(later):
        if not unmarked or (column > last and second_set):
            layout.give(column, f"revised_{role}")
    for product in found:
        if min(product.factors) > last and layout.proof and not layout.has(*REVISED):
            roles = [layout.roles.get(column) for column in layout.proof.factors]
            for column, each in zip(
                (*product.factors, product.column), (*roles, "rpn"), strict=True
            ):
                if each in (*RATINGS, "rpn"):
                    layout.give(column, f"revised_{each}")


def _release_lone_products(layout: Layout) -> None:
    """An RPN that cannot be checked against three ratings is kept as a column like any other."""
    checkable = {
        "rpn": all(map(layout.has, RATINGS)) or layout.has("ratings"),
        "revised_rpn": layout.has(*REVISED),
    }
    for column, role in list(layout.roles.items()):
        if role not in checkable or role in layout.barred:
            continue
        cells = [v for v in layout.cells[column] if not is_missing(v) and str(v)[0] not in "=#"]
        in_words = cells and all(figure_in(value) is None for value in cells)
        if in_words or not checkable[role]:
            del layout.roles[column]


def unnamed_ratings(layout: Layout) -> list[int]:
    """Columns of ratings that have no role, and whose headers name nothing else."""
    return [
        column
        for column in layout.free()
        if layout.kinds[column] == "ratings"
        and not concepts_of(layout.labels[column]) - {"rating"}
        and not _counts_up(layout.cells[column])
    ]


def _counts_up(cells: Sequence[Value]) -> bool:
    texts = [str(value).removesuffix(".0") for value in cells if value is not None]
    return len(texts) > 1 and texts == [str(n + 1) for n in range(len(texts))]
