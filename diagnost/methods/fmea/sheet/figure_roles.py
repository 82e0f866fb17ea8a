"""Which columns hold the ratings and the RPN, before the actions and after them."""

from collections.abc import Mapping, Sequence

from diagnost.document.phrases import listed
from diagnost.methods.fmea.sheet.evidence import Product, first_listed, products
from diagnost.methods.fmea.sheet.guessing import (
    concepts_of,
    figure_role,
    is_revised,
    lettered_roles,
)
from diagnost.methods.fmea.sheet.ladders import counts_up
from diagnost.methods.fmea.sheet.layout import Layout
from diagnost.methods.fmea.sheet.placing import assign_by_place
from diagnost.methods.fmea.sheet.ratings import figure_in
from diagnost.methods.fmea.sheet.roles import RATINGS, REVISED
from diagnost.tables.cells import column_letters
from diagnost.tables.values import is_missing

_FEWEST_PROOFS = 2


def assign_figures(layout: Layout) -> set[int]:
    """Give those roles. Returns every column whose header speaks of a rating."""
    found = products(layout.cells, layout.kinds)
    figures = _figure_candidates(layout)
    end = _assign_ratings(layout, figures, found)
    _assign_by_product(layout, found)
    assign_by_place(layout, end)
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
    # "S" or "SR" over 1, 2, 3, … at the far left is a serial number.
    if unnamed and (left := min(layout.labels)) in unnamed and counts_up(layout.cells[left]):
        del unnamed[left]
    for column, role in lettered_roles(unnamed, layout.kinds, named).items():
        # "P1" and "P2" are only the makings of the "Probability" that follows them.
        spelt_out = (role, 0) in (figures.get(column + 1), figures.get(column + 2))
        if not (spelt_out and layout.labels[column].text[-1:].isdigit()):
            figures[column] = (role, {"ratings": 0, "grades": 3}.get(layout.kinds[column], 1))
    return dict(sorted(figures.items()))


def _assign_ratings(
    layout: Layout, figures: Mapping[int, tuple[str, int]], found: Sequence[Product]
) -> int | None:
    """Returns the column at which the first set ends, if there is a second."""
    unrevised = {c: each for c, each in figures.items() if not is_revised(layout.labels[c])}
    if not any(role in (*RATINGS, "ratings") for role, _ in unrevised.values()):
        unrevised = dict(figures)
    end = _end_of_first_set(layout, figures, unrevised)
    before, after = _ratings_around(figures, end)
    repeated = end is not None and len(after) > 1 and bool(before & after)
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
        if repeated and ranked[0][0]:
            continue
        layout.give(best, role)
        rival = ranked[1][-1] if len(ranked) > 1 and ranked[1][:-1] == ranked[0][:-1] else None
        adjacent = rival == best + 1 and layout.kinds[best] == "ratings" and role != "rpn"
        if rival and adjacent and layout.cells[best] != layout.cells[rival]:
            layout.doubts.append(
                f"columns {layout.named(best)} and {layout.named(rival)} could each be the {role}"
            )
    return end if repeated else None


def _ratings_around(
    figures: Mapping[int, tuple[str, int]], column: int | None
) -> tuple[set[str], set[str]]:
    """The ratings that are plainly headed before a column, and after it."""
    plain = {c: role for c, (role, doubt) in figures.items() if role in RATINGS and doubt < 3}
    before = {role for c, role in plain.items() if column is None or c < column}
    return before, {role for c, role in plain.items() if column is not None and c > column}


def _end_of_first_set(
    layout: Layout, figures: Mapping[int, tuple[str, int]], unrevised: Mapping[int, tuple[str, int]]
) -> int | None:
    """The first RPN that follows some ratings, or the action that stands between two sets."""
    first = min((c for c, (role, _) in unrevised.items() if role in RATINGS), default=0)
    ends = [c for c, (role, _) in figures.items() if role == "rpn" and c > first]
    for column, label in layout.labels.items():
        if column not in figures and layout.kinds[column] in ("text", "nothing"):
            before, after = _ratings_around(figures, column)
            is_action = concepts_of(label) & {"action", "recommended", "taken"}
            again = len(before) > 1 and before & after if is_action else before >= after
            ends += [column] if len(after) > 1 and again and (is_action or len(before) > 2) else []
    return min(ends, default=None)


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
        in_words = cells and all(figure_in(first_listed(value)) is None for value in cells)
        if in_words or not checkable[role]:
            del layout.roles[column]
