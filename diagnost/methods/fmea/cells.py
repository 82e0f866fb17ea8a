"""A worksheet as cells of text: what each one shows, and what typing into it does."""

from collections.abc import Mapping
from typing import get_args

from diagnost.errors import InputError
from diagnost.methods.fmea.model import ASPECTS, Action, Fmea, Row, Status
from diagnost.methods.stored import new_id, replaced
from diagnost.text import choose

EXTRA = "extra:"
"""With a column's name after it, the field of a column that we do not know."""
STATUSES: tuple[Status, ...] = get_args(Status)

# Imported cells that lose their meaning once this field of the row is typed.
_OBSOLETE = {aspect: (aspect, "rpn", "row") for aspect in ASPECTS}


def parse_rating(text: str, aspect: str, top: int) -> int | None:
    text = text.strip()
    if not text:
        return None
    if text.isdecimal() and len(text) < 4 and 1 <= int(text) <= top:
        return int(text)
    raise InputError(f'{aspect} is "{text}", but the scale runs from 1 to {top}.')


def with_row(study: Fmea, place: int, row: Row) -> Fmea:
    # Unchecked: validating every row again would make a keystroke cost more in a long sheet.
    return study.model_copy(update={"rows": replaced(study.rows, place, row)})


def with_rows(study: Fmea, rows: Mapping[int, Row]) -> Fmea:
    changed = list(study.rows)
    for place, row in rows.items():
        changed[place] = row
    return study.model_copy(update={"rows": tuple(changed)})


def cell_of(row: Row, field: str) -> str:
    """In a form that `with_cell` takes back. "action" is the last action, while it is open."""
    if field == "action":
        return row.actions[-1].text if _ends_open(row) else ""
    if field.startswith(EXTRA):
        return row.extra.get(field.removeprefix(EXTRA), "")
    return str(getattr(row, field) or "")


def with_cell(row: Row, field: str, text: str, top: int) -> Row:
    text = text.strip()
    if field in ASPECTS:
        rating = parse_rating(text, field, top)
        return without_written(row.edited(**{field: rating}), *_OBSOLETE[field])
    if field == "action":
        return _with_action_text(row, text)
    if field.startswith(EXTRA):
        extra = row.extra | {field.removeprefix(EXTRA): text}
        return row.edited(extra={name: cell for name, cell in extra.items() if cell})
    return row.edited(**{field: text})


def without_written(row: Row, *fields: str) -> Row:
    kept = {field: written for field, written in row.written.items() if field not in fields}
    return row if len(kept) == len(row.written) else row.edited(written=kept)


def _ends_open(row: Row) -> bool:
    return bool(row.actions) and row.actions[-1].status in ("open", "in progress")


def _with_action_text(row: Row, text: str) -> Row:
    if not _ends_open(row):
        added = Action.checked(id=new_id("action"), text=text)
        return row.edited(actions=(*row.actions, added)) if text else row
    last = row.actions[-1].edited(text=text)
    is_blank = last == Action(id=last.id)
    return row.edited(actions=(*row.actions[:-1], *(() if is_blank else (last,))))


def action_cell_of(action: Action, field: str) -> str:
    if field == "design_change":
        return "yes" if action.design_change else "no"
    return str(getattr(action, field) or "")


def with_action_cell(row: Row, place: int, field: str, text: str, top: int) -> Row:
    action = row.actions[place].edited(**{field: _action_value(field, text.strip(), top)})
    obsolete = (f"revised_{field}", "revised_rpn") if field in ASPECTS else (field,)
    return without_written(row.edited(actions=replaced(row.actions, place, action)), *obsolete)


def _action_value(field: str, text: str, top: int) -> object:
    from diagnost.tables.values import parse_date, yes_or_no

    if field in ASPECTS:
        return parse_rating(text, f"revised {field}", top)
    if field in ("due", "closed"):
        return parse_date(text) if text else None
    if field == "status":
        begun = [status for status in STATUSES if status.startswith(text.lower())]
        return begun[0] if begun else STATUSES[choose(text, STATUSES, "status")]
    if field == "design_change":
        answer = yes_or_no(text) if text else False
        if answer is None:
            raise InputError(f'"{text}" should be yes or no.')
        return answer
    return text
