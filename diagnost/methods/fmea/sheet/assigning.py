"""Which column plays which role: from the user's word, the headers and the cells, in that order."""

from diagnost.document.phrases import listed
from diagnost.methods.fmea.sheet.figure_roles import assign_figures
from diagnost.methods.fmea.sheet.guessing import (
    concepts_of,
    word_roles,
)
from diagnost.methods.fmea.sheet.layout import Layout
from diagnost.methods.fmea.sheet.placing import unnamed_ratings
from diagnost.methods.fmea.sheet.roles import RATINGS, STORY
from diagnost.methods.fmea.sheet.vocabulary import meaning, status_in

_FALLBACKS = {
    "control": ("action", "prevention"),
    "prevention": ("action",),
    "item": ("function",),
    "effect": ("mode",),
    "cause": ("mode",),
    "due": ("closed",),
}


def assign_roles(layout: Layout) -> None:
    _assign_words(layout, assign_figures(layout))
    _assign_mode_by_cells(layout)
    _note_doubts(layout)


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
    unnamed = unnamed_ratings(layout)
    if len(missing) > 1 and len(unnamed) > 1 and not layout.has("ratings"):
        layout.doubts.append(
            f"columns {listed(map(layout.named, unnamed), most=6)} hold ratings, but nothing says "
            f"which is {listed(missing)}"
        )
