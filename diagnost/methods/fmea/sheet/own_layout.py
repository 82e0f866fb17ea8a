"""The layout of our own exports. In it a blank cell is blank, and every row names its id."""

import json
from collections.abc import Iterator, Mapping, Sequence

from diagnost.methods.fmea.analysis import limits_for, revised_risk_of, risk_of
from diagnost.methods.fmea.model import ASPECTS, Fmea, Row, starter_scales
from diagnost.methods.fmea.sheet.roles import ROLES
from diagnost.methods.fmea.sheet.rows import TEXTS
from diagnost.tables.cells import OutSheet, Value


def _with_after(labels: Mapping[str, str], added: Mapping[str, tuple[str, str]]) -> dict[str, str]:
    pairs = (each for pair in labels.items() for each in (pair, added.get(pair[0])) if each)
    return {role: label for role, label in pairs if role != "ratings"}


LEADING = _with_after(
    ROLES, {"rpn": ("priority", "AP"), "closed": ("design_change", "Design change")}
)
"""The columns before the user's own."""
TRAILING = {
    "origin": "Imported from",
    "id": "Row id",
    "action_id": "Action id",
    "data": "diagnost data",
}
"""After them. The last holds, as JSON, what has no column."""
SCALES_SHEET = "Scales"
SCALES_HEAD = (
    "Rating",
    *(f"{aspect.title()}{part}" for aspect in ASPECTS for part in ("", " criterion")),
    "Occurrence rate",
)
TITLE_LABELS = {
    "title": "Title",
    "system": "System",
    "subsystem": "Subsystem",
    "number": "FMEA number",
    "owner": "Owner",
    "team": "Team",
    "date": "Date",
    "revision": "Revision",
}

Record = dict[str, Value]
"""The cells of one line, by role; those of extra columns by "extra:" and the column's name."""


def write(study: Fmea) -> Sequence[OutSheet]:
    """One plain table, its header in the first row."""
    columns = columns_of(study)
    lines = [line for lines in records_of(study, study_data(study)) for line in lines]
    rows = [[line.get(key) for key in columns] for line in lines]
    return [OutSheet("FMEA", list(columns.values()), rows)]


def columns_of(study: Fmea) -> dict[str, str]:
    names = dict.fromkeys([*study.extra_columns, *(n for row in study.rows for n in row.extra)])
    return LEADING | {f"extra:{name}": name for name in names} | TRAILING


def study_data(study: Fmea) -> dict[str, object]:
    """All but the rows, without what a reader would take for granted."""
    top = study.scales.top
    data = study.model_dump(
        mode="json", exclude={"rows", "extra_columns", "limits", "scales"}, exclude_defaults=True
    )
    if study.limits != limits_for(top):
        data["limits"] = study.limits.model_dump()
    if study.scales != starter_scales(study.subject, top):
        data["scales"] = study.scales.model_dump(mode="json", exclude_defaults=True)
    return data | {"top": top}


def records_of(study: Fmea, about: Mapping[str, object]) -> Iterator[list[Record]]:
    """The lines of each row: the first, and one more for each further action."""
    if not study.rows:
        yield [{"data": _json({"study": about})}]
    for place, row in enumerate(study.rows):
        data = {}
        if row.written or row.life or row.declined:
            data = row.model_dump(include={"written", "life", "declined"}, exclude_defaults=True)
        first = _row_cells(row, study) | {"data": _json(data if place else data | {"study": about})}
        actions = list(_action_cells(row, study))
        yield [first | (actions[0] if actions else {}), *actions[1:]]


def _json(data: Mapping[str, object]) -> str:
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")) if data else ""


def _row_cells(row: Row, study: Fmea) -> Record:
    risk = risk_of(row, study)
    cells: Record = {name: getattr(row, name) for name in (*TEXTS, "id", "origin")}
    for aspect in ASPECTS:
        written = row.written.get(aspect)
        cells[aspect] = row.rating(aspect) or (written.text if written else None)
    cells |= {"rpn": risk.rpn, "priority": risk.priority}
    return cells | {f"extra:{name}": text for name, text in row.extra.items()}


def _action_cells(row: Row, study: Fmea) -> Iterator[Record]:
    for count, action in enumerate(row.actions, 1):
        cells: Record = {
            name: getattr(action, name) for name in ("owner", "due", "status", "taken", "closed")
        }
        cells |= {"id": row.id, "action_id": action.id, "action": action.text}
        cells |= {f"revised_{aspect}": action.rating(aspect) for aspect in ASPECTS}
        cells["design_change"] = "yes" if action.design_change else None
        if action.status != "dropped" and any(map(action.rating, ASPECTS)):
            so_far = row.model_copy(update={"actions": row.actions[:count]})
            risk = revised_risk_of(so_far, study)
            cells["revised_rpn"] = risk.rpn if risk else None
        yield cells
