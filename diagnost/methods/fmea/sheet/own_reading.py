"""One of our own exports → the study again, with whatever was edited in between."""

import json
import re
from collections.abc import Container, Sequence
from typing import Any

from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.methods.fmea.analysis import limits_for
from diagnost.methods.fmea.model import ASPECTS, Action, Fmea, Row, starter_scales
from diagnost.methods.fmea.sheet.actions import ActionReader
from diagnost.methods.fmea.sheet.labels import filled
from diagnost.methods.fmea.sheet.lines import Line
from diagnost.methods.fmea.sheet.own_layout import (
    LEADING,
    SCALES_HEAD,
    TITLE_LABELS,
    TRAILING,
)
from diagnost.methods.fmea.sheet.roles import RATINGS, REVISED
from diagnost.methods.fmea.sheet.rows import TEXTS, origin_of, row_fields
from diagnost.methods.fmea.sheet.worksheet import kept_as_written
from diagnost.methods.stored import free_id
from diagnost.tables.cells import Sheet, Unsaved, Workbook, column_letters
from diagnost.tables.values import cell_text, date_order, number_readings, yes_or_no

_SEARCHED_ROWS = 40
_OF_AN_ACTION = ("action", "owner", "due", "status", "taken", "closed", "design_change", *REVISED)
_ID = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,79}")


def own_header_row(sheet: Sheet) -> int | None:
    marks = {TRAILING["id"].lower(), TRAILING["data"].lower()}
    for row, cells in enumerate(sheet.rows[:_SEARCHED_ROWS]):
        if marks <= {cell.lower() for cell in cells if isinstance(cell, str)}:
            return row
    return None


def read_own(
    workbook: Workbook, sheet: Sheet, header: int, told_top: int | None
) -> tuple[Fmea, list[str]]:
    columns, extras = _columns(sheet, header)
    lines = [_line(sheet, row, columns, extras) for row in range(header + 1, len(sheet.rows))]
    data = {line.row: _data(sheet, line) for line in lines if "data" in line.cells}
    about: dict[str, Any] = next((each["study"] for each in data.values() if "study" in each), {})
    about = _study_fields(dict(about), workbook, sheet, header, told_top)
    study = Fmea.checked(sheet.place(), **about)
    order = date_order(line.cells.get(r) for line in lines for r in ("due", "closed"))
    rows: dict[str, Row] = {}
    for group in _grouped(lines):
        reader = ActionReader(study.scales.top, order or sheet.spelling.dates)
        row = _row(sheet, group, data.get(group[0].row, {}), reader, rows)
        rows[row.id] = row
    names = dict.fromkeys(
        [*extras.values(), *(name for row in rows.values() for name in row.extra)]
    )
    study = study.edited(rows=tuple(rows.values()), extra_columns=tuple(names))
    notice = f"Read {sheet.place()} as an export of diagnost: {counted(len(rows), 'row')}."
    return study, [notice, *kept_as_written(study.rows)]


def _columns(sheet: Sheet, header: int) -> tuple[dict[str, int], dict[int, str]]:
    """Ours stand first and last, so that a user's column may bear the same name as one of them."""
    names = {column: cell_text(value) for column, value in filled(sheet, header).items()}
    firsts = {name.lower(): column for column, name in reversed(names.items())}
    lasts = {name.lower(): column for column, name in names.items()}
    columns = {
        role: places[label.lower()]
        for labels, places in ((LEADING, firsts), (TRAILING, lasts))
        for role, label in labels.items()
        if label.lower() in places
    }
    extras: dict[int, str] = {}
    for column, name in names.items():
        if column not in columns.values():
            extras[column] = (
                f"{name} ({column_letters(column)})" if name in extras.values() else name
            )
    return columns, extras


def _line(sheet: Sheet, row: int, columns: dict[str, int], extras: dict[int, str]) -> Line:
    values = filled(sheet, row)
    cells = {role: values.pop(column) for role, column in columns.items() if column in values}
    cells = {role: value for role, value in cells.items() if not isinstance(value, Unsaved)}
    extra = {
        extras.get(column) or f"Column {column_letters(column)}": cell_text(value)
        for column, value in values.items()
    }
    return Line(row, cells, extra, columns)


def _data(sheet: Sheet, line: Line) -> dict[str, Any]:
    try:
        data = json.loads(line.text("data"))
    except (ValueError, RecursionError):
        data = None
    if isinstance(data, dict) and all(
        isinstance(data.get(k, {}), dict) for k in ("study", "written")
    ):
        return data
    raise InputError(
        "this cell is diagnost's own, and has been damaged.",
        where=sheet.place(line.row, line.columns["data"]),
        advice="Empty the cell, or export the study again.",
    )


def _study_fields(
    about: dict[str, Any], workbook: Workbook, sheet: Sheet, header: int, told_top: int | None
) -> dict[str, Any]:
    top, origin = about.pop("top", 10), about.pop("scales_origin", None)
    shown = _title_block(sheet, header)
    if "title" in shown:
        about["title"] = shown.pop("title")
    if shown:
        about["header"] = shown
    steps = _scale_steps([*workbook.sheets, *workbook.unchosen])
    if steps and told_top in (None, len(steps["severity"])):
        about["scales"] = {"origin": origin or "", **steps}
        top = len(steps["severity"])
    elif told_top and told_top != top:
        about = {name: value for name, value in about.items() if name not in ("scales", "limits")}
        top = told_top
    top = top if isinstance(top, int) and 2 <= top <= 10 else 10
    starter = starter_scales("process" if about.get("subject") == "process" else "design", top)
    return {"id": "fmea", "scales": starter, "limits": limits_for(top)} | about


def _title_block(sheet: Sheet, header: int) -> dict[str, str]:
    names = {f"{label}:": name for name, label in TITLE_LABELS.items()}
    return {
        names[label]: cell_text(sheet.cell(row, column + 1))
        for row in range(header)
        for column, label in filled(sheet, row).items()
        if isinstance(label, str) and label in names and column in (0, 3)
    }


def _scale_steps(sheets: Sequence[Sheet]) -> dict[str, list[dict[str, object]]]:
    own = [s for s in sheets if s.rows and tuple(s.rows[0][: len(SCALES_HEAD)]) == SCALES_HEAD]
    steps: dict[str, list[dict[str, object]]] = {aspect: [] for aspect in ASPECTS if own}
    for row in range(1, len(own[0].rows) if own else 0):
        rating, *texts, rate = (cell_text(own[0].cell(row, c)) for c in range(len(SCALES_HEAD)))
        if rating != str(row):
            break
        for aspect, label, criterion in zip(ASPECTS, texts[::2], texts[1::2], strict=True):
            steps[aspect].append({"label": label, "criterion": criterion})
        steps["occurrence"][-1]["rate"] = min(number_readings(rate).values(), default=None)
    return steps


def _grouped(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines of each row. A further action finds its row by id, even after sorting."""
    groups: list[list[Line]] = []
    further: list[tuple[Line, list[Line] | None]] = []
    for line in lines:
        of_a_row = line.extra or any(role in line.cells for role in (*TEXTS, *RATINGS))
        acts = any(role in line.cells for role in (*_OF_AN_ACTION, "action_id"))
        if of_a_row or ("id" in line.cells and not acts):
            groups.append([line])
        elif acts:
            further.append((line, groups[-1] if groups else None))
    by_id = {group[0].text("id"): group for group in reversed(groups) if "id" in group[0].cells}
    for line, above in further:
        group = by_id.get(line.text("id")) if "id" in line.cells else above
        if group is None:
            groups.append(by_id.setdefault(line.text("id"), []))
            group = groups[-1]
        group.append(line)
    return sorted(groups, key=lambda group: group[0].row)


def _own_id(typed: str, fallback: str, taken: Container[str]) -> str:
    """A row that was added or copied in the spreadsheet needs an id of its own."""
    for wanted in (typed, fallback):
        if _ID.fullmatch(wanted) and wanted not in taken:
            return wanted
    return _own_id("", free_id(fallback, [fallback]), taken)


def _row(
    sheet: Sheet,
    lines: Sequence[Line],
    data: dict[str, Any],
    reader: ActionReader,
    taken: Container[str],
) -> Row:
    first = lines[0]
    row_id = _own_id(first.text("id"), f"added-{first.row + 1}", taken)
    fields = row_fields(first, reader)
    actions: dict[str, Action] = {}
    for line in lines:
        if any(role in line.cells for role in (*_OF_AN_ACTION, "action_id")):
            action_id = _own_id(line.text("action_id"), f"added-{line.row + 1}-a", actions)
            if row_id != first.text("id"):
                action_id = f"added-{line.row + 1}-a"
            actions[action_id] = _action(line, action_id, reader)
    # What was kept of the first import still holds, unless the rating has been filled in since.
    earlier = {name: each for name, each in data.get("written", {}).items() if not fields.get(name)}
    newly = {
        name: each
        for name, each in reader.written.items()
        if not isinstance(earlier.get(name), dict) or earlier[name].get("text") != each.text
    }
    return Row.checked(
        sheet.place(first.row),
        **fields,
        id=row_id,
        actions=tuple(actions.values()),
        extra=first.extra,
        written=earlier | newly,
        origin=first.text("origin") if row_id == first.text("id") else origin_of(first),
        life=data.get("life"),
        declined=data.get("declined", ()),
    )


def _action(line: Line, action_id: str, reader: ActionReader) -> Action:
    fields = reader.details(line) | reader.revised(line)
    fields |= {"id": action_id, "text": line.text("action"), "taken": line.text("taken")}
    changes = bool(yes_or_no(line.text("design_change")))
    return Action.model_validate(fields | {"design_change": changes})
