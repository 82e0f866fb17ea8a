"""Which column plays which role: from the user's word, the headers and the cells, in that order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from textwrap import shorten

from diagnost.document.phrases import listed
from diagnost.methods.fmea.sheet.evidence import Holds, Product, holds, products
from diagnost.methods.fmea.sheet.guessing import (
    concepts_of,
    figure_role,
    is_revised,
    lettered_roles,
    word_roles,
)
from diagnost.methods.fmea.sheet.header import Label
from diagnost.methods.fmea.sheet.ratings import figure_in
from diagnost.methods.fmea.sheet.roles import MOST_REPEATS, RATINGS, REPEATABLE, REVISED, STORY
from diagnost.methods.fmea.sheet.vocabulary import meaning, status_in
from diagnost.tables.cells import Value, column_letters
from diagnost.tables.values import is_missing

_FEWEST_PROOFS = 2
_FALLBACKS = {
    "control": ("action", "prevention"),
    "prevention": ("action",),
    "item": ("function",),
    "effect": ("mode",),
    "cause": ("mode",),
    "due": ("closed",),
}


@dataclass
class Layout:
    labels: Mapping[int, Label]
    """Of every column of the table, headed or not."""
    cells: Mapping[int, Sequence[Value]]
    """A sample of each."""
    roles: dict[int, str] = field(default_factory=dict)
    barred: set[str] = field(default_factory=set)
    """Roles that the user has given to a column, or to none."""
    doubts: list[str] = field(default_factory=list)
    """What only the user can settle."""
    guesses: list[str] = field(default_factory=list)
    """What was settled on less than a header."""
    proof: Product | None = None

    def __post_init__(self) -> None:
        self.kinds: dict[int, Holds] = {c: holds(cells) for c, cells in self.cells.items()}

    def column(self, role: str) -> int | None:
        return min((c for c, each in self.roles.items() if each == role), default=None)

    def has(self, *roles: str) -> bool:
        return any(role in roles for role in self.roles.values())

    def give(self, column: int, role: str) -> None:
        taken = [*self.roles.values()].count(role) >= (MOST_REPEATS if role in REPEATABLE else 1)
        if column not in self.roles and role not in self.barred and not taken:
            self.roles[column] = role

    def free(self) -> list[int]:
        return [column for column in self.labels if column not in self.roles]

    def named(self, column: int) -> str:
        name = self.labels[column].name
        return (
            f'{column_letters(column)} ("{shorten(name, 40, placeholder="…")}")'
            if name
            else column_letters(column)
        )


def assign_roles(layout: Layout) -> None:
    found = products(layout.cells, layout.kinds)
    figures = _figure_candidates(layout)
    _assign_ratings(layout, figures, found)
    _assign_by_product(layout, found)
    _assign_revised(layout, figures, found)
    _release_lone_products(layout)
    _assign_words(layout, set(figures))
    _assign_mode_by_cells(layout)
    _note_doubts(layout)


def _figure_candidates(layout: Layout) -> dict[int, tuple[str, int]]:
    figures = {
        column: guess
        for column in layout.free()
        if (guess := figure_role(layout.labels[column], layout.kinds[column]))
    }
    named = {role for role, doubt in figures.values() if doubt < 2} | layout.barred
    unnamed = {c: layout.labels[c] for c in layout.free() if c not in figures}
    for column, role in lettered_roles(unnamed, layout.kinds, named).items():
        figures[column] = (role, {"ratings": 0, "grades": 3}.get(layout.kinds[column], 1))
    return dict(sorted(figures.items()))


def _assign_ratings(
    layout: Layout, figures: Mapping[int, tuple[str, int]], found: Sequence[Product]
) -> None:
    unrevised = {c: each for c, each in figures.items() if not is_revised(layout.labels[c])}
    if not any(role in (*RATINGS, "ratings") for role, _ in unrevised.values()):
        unrevised = dict(figures)
    # Ratings to the right of the first RPN that follows some ratings are the second set.
    first = min((c for c, (role, _) in unrevised.items() if role in RATINGS), default=0)
    end = min((c for c, (role, _) in figures.items() if role == "rpn" and c > first), default=None)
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
        layout.give(best, role)
        rival = ranked[1][-1] if len(ranked) > 1 and ranked[1][:-1] == ranked[0][:-1] else None
        adjacent = rival == best + 1 and layout.kinds[best] == "ratings" and role != "rpn"
        if rival and adjacent and layout.cells[best] != layout.cells[rival]:
            layout.doubts.append(
                f"columns {layout.named(best)} and {layout.named(rival)} could each be the {role}"
            )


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


def _assign_words(layout: Layout, figures: set[int]) -> None:
    last = max((c for c, role in layout.roles.items() if role in (*RATINGS, "rpn")), default=None)
    candidates = sorted(
        (rank, column, role)
        for column in layout.free()
        if column not in figures or layout.kinds[column] in ("text", "nothing")
        for role, rank in word_roles(layout.labels[column], layout.kinds[column])
    )
    firsts = {column: role for _, column, role in reversed(candidates)}
    for _, column, role in candidates:
        if not _suits(layout, column, role, late=last is not None and column > last):
            continue
        # A second "Effect" column is kept as it is; it does not become the item that it mentions.
        if role == firsts[column] or role in _FALLBACKS.get(firsts[column], ()):
            layout.give(column, role)
    # "Failure modes and causes" is the mode, where nothing else is.
    for column, role in list(layout.roles.items()):
        both = role in ("cause", "effect") and "mode" in concepts_of(layout.labels[column])
        if both and not layout.has("mode") and not layout.barred & {"mode", role}:
            layout.roles[column] = "mode"


def _suits(layout: Layout, column: int, role: str, late: bool) -> bool:
    """`late` is whether the column stands after the ratings."""
    label = layout.labels[column]
    if role == "status":
        texts = [str(value) for value in layout.cells[column] if value is not None]
        return len(texts) < 3 or sum(map(bool, map(status_in, texts))) * 3 > len(texts)
    if role == "prevention" and late:
        # "Preventive action" is a control before the ratings, and an action after them.
        return "action" not in concepts_of(label) or "current" in concepts_of(label)
    return not (late and role in ("item", "function") and meaning(label.text).known < 1)


def _assign_mode_by_cells(layout: Layout) -> None:
    texts = [column for column in layout.free() if layout.kinds[column] == "text"]
    if layout.has("mode", "cause") or "mode" in layout.barred or not texts:
        return
    if layout.proof or all(layout.has(role) for role in RATINGS):
        # Forms begin with the item, perhaps after an id, and go on to the mode.
        worded = [c for c in texts if not all(str(v)[-1].isdigit() for v in layout.cells[c] if v)]
        column = worded[1] if len(worded) > 3 and not layout.has("item") else (worded or texts)[0]
        layout.give(column, "mode")
        layout.guesses.append(
            f"No header names the failure mode, so column {layout.named(column)} was taken for it."
        )


def _note_doubts(layout: Layout) -> None:
    told = layout.barred & set(STORY) and layout.has(*STORY)
    if not layout.has("mode", "cause") and not told and not (layout.proof and layout.has(*STORY)):
        layout.doubts.append("no column is plainly the failure mode or the cause")
    missing = [role for role in RATINGS if not layout.has(role) and role not in layout.barred]
    unnamed = [
        column
        for column in layout.free()
        if layout.kinds[column] == "ratings"
        and not concepts_of(layout.labels[column]) - {"rating"}
        and not _counts_up(layout.cells[column])
    ]
    if len(missing) > 1 and len(unnamed) > 1 and not layout.has("ratings"):
        layout.doubts.append(
            f"columns {listed(map(layout.named, unnamed), most=6)} hold ratings, but nothing says "
            f"which is {listed(missing)}"
        )


def _counts_up(cells: Sequence[Value]) -> bool:
    texts = [str(value).removesuffix(".0") for value in cells if value is not None]
    return len(texts) > 1 and texts == [str(n + 1) for n in range(len(texts))]
