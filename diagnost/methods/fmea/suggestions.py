"""What the worksheet already says that helps to fill in a cell."""

from itertools import chain
from operator import attrgetter

from diagnost.methods.fmea.cells import EXTRA, cell_of
from diagnost.methods.fmea.editing import group_of
from diagnost.methods.fmea.model import Aspect, Fmea, Row

RATED_TEXT: dict[Aspect, str] = {
    "severity": "effect",
    "occurrence": "cause",
    "detection": "control",
}
"""The field that each rating is a judgement of."""

# Comparing texts is slow, and it is done at every move of the cursor.
_NEIGHBOURS = 200
_LEAST_LIKENESS = 62


def completions(study: Fmea, place: int, field: str) -> list[str]:
    """Every text of this column: first those above the row, from the nearest on."""
    rows = chain(reversed(study.rows[:place]), study.rows[place + 1 :])
    if field == "action":
        texts = [action.text for row in rows for action in row.actions]
    elif field.startswith(EXTRA):
        texts = [cell_of(row, field) for row in rows]
    else:
        texts = list(map(attrgetter(field), rows))
    distinct = dict.fromkeys(texts)
    if field == "cause" and study.rows:
        # The other causes of the same failure could only make a duplicate.
        for sibling in group_of(study, min(place, len(study.rows) - 1), "effect"):
            distinct.pop(study.rows[sibling].cause, None)
    return list(filter(None, distinct))


def similar_row(study: Fmea, place: int, aspect: Aspect) -> Row | None:
    """The nearby row with this rating whose text is most like this row's."""
    from rapidfuzz import fuzz, process, utils

    field, own = RATED_TEXT[aspect], study.rows[place]
    near = study.rows[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS]
    rated = {getattr(row, field): row for row in near if row is not own and row.rating(aspect)}
    text = getattr(own, field)
    if not text or text in rated:
        return rated[text] if text else None
    match = process.extractOne(
        text,
        list(rated),
        scorer=fuzz.token_set_ratio,
        processor=utils.default_process,
        score_cutoff=_LEAST_LIKENESS,
    )
    return rated[match[0]] if match else None
