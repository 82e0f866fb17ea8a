"""Editing actions: those of one cause, and those of the whole worksheet."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from diagnost.document.blocks import Block, Bullets, Facts, Paragraph, Span
from diagnost.document.phrases import quoted
from diagnost.errors import InputError
from diagnost.methods.editor import FormField, GridColumn, GridSpec, Step
from diagnost.methods.findings import LEVELS
from diagnost.methods.fmea.cells import STATUSES, action_cell_of, with_action_cell, with_row
from diagnost.methods.fmea.checks import check_row, is_overdue, open_actions
from diagnost.methods.fmea.model import Action, Fmea, Row
from diagnost.methods.fmea.standing import standing_of
from diagnost.methods.fmea.wording import product_text, tone_of
from diagnost.methods.stored import inserted, moved, new_id, removed

_FIELDS = (
    *("text", "owner", "due", "status", "severity", "occurrence", "detection"),
    *("design_change", "taken", "closed"),
)


def action_steps(study: Fmea, row_id: str, today: date) -> list[Step[Fmea]]:
    acted = [(place, row) for place, row in enumerate(study.rows) if row.actions]
    columns = _columns([row for _, row in acted])
    place = next((place for place, row in enumerate(study.rows) if row.id == row_id), None)
    own = [] if place is None else [_of_row(study, place, columns, today)]
    return [*own, _of_all(study, acted, columns, today)]


def _columns(rows: Sequence[Row]) -> list[GridColumn]:
    owners = sorted({action.owner for row in rows for action in row.actions} - {""})
    revised = "once this is done; blank if it stays."
    return [
        GridColumn("Action", 24, hint="What is to be done."),
        GridColumn("Owner", 12, hint="Who answers for it.", choices=owners),
        GridColumn("Due", 10, True, "A date, like 2026-03-31."),
        GridColumn("Status", 11, hint="How far it has come.", choices=STATUSES),
        GridColumn("S", 2, True, f"Severity {revised} Only a design change lowers it."),
        GridColumn("O", 2, True, f"Occurrence {revised}"),
        GridColumn("D", 2, True, f"Detection {revised}"),
        GridColumn("Redesign", 8, True, "Does it change the design or the process?", ("yes", "no")),
        GridColumn("What was done", 24, hint="The evidence that an auditor will ask for."),
        GridColumn("Closed", 10, True, "When it was completed."),
    ]


def _edited(study: Fmea, place: int, number: int, field: str, text: str, today: date) -> Fmea:
    old = study.rows[place]
    row = with_action_cell(old, number, field, text, study.scales.top)
    was, now = old.actions[number], row.actions[number]
    if now.status != was.status and "done" in (was.status, now.status):
        closed = str(now.closed or today) if now.status == "done" else ""
        row = with_action_cell(row, number, "closed", closed, study.scales.top)
    return with_row(study, place, row)


def _of_row(study: Fmea, place: int, columns: Sequence[GridColumn], today: date) -> Step[Fmea]:
    row = study.rows[place]

    def having(**changes: object) -> Fmea:
        return with_row(study, place, row.edited(**changes))

    grid = GridSpec(
        columns,
        len(row.actions),
        text=lambda at, column: action_cell_of(row.actions[at], _FIELDS[column]),
        edit=lambda at, column, text: _edited(study, place, at, _FIELDS[column], text, today),
        insert=lambda at: having(actions=inserted(row.actions, at, Action(id=new_id("action")))),
        remove=lambda at: having(actions=removed(row.actions, at)),
        move=lambda at, step: (having(actions=moved(row.actions, at, at + step)), at + step),
    )
    reason = FormField(
        "Reason for no action",
        row.reason,
        lambda text: having(reason=text),
        "Why the risk is accepted as it is.",
    )
    guide = f"What will be done about {quoted(row.caption())}, by whom, and by when?"
    return Step("This cause", guide, [reason], grid, result=partial(_effect, study, row, today))


def _effect(study: Fmea, row: Row, today: date) -> list[Block]:
    standing = standing_of(row, study)
    risks = [("S·O·D now", standing.before)]
    if standing.revised:
        risks.append(("Target" if standing.is_target else "Revised", standing.revised))
    remarks = [r for r in check_row(row, study, today) if r.field == "action"]
    return [
        Facts([(name, Span(product_text(risk), tone_of(risk))) for name, risk in risks]),
        *([Bullets([Span(r.message, LEVELS[r.level]) for r in remarks])] if remarks else []),
    ]


def _of_all(
    study: Fmea, acted: Sequence[tuple[int, Row]], columns: Sequence[GridColumn], today: date
) -> Step[Fmea]:
    lines = [(place, number) for place, row in acted for number in range(len(row.actions))]

    def text(at: int, column: int) -> str:
        place, number = lines[at]
        row = study.rows[place]
        return action_cell_of(row.actions[number], _FIELDS[column - 1]) if column else row.caption()

    def edit(at: int, column: int, typed: str) -> Fmea:
        if not column:
            raise InputError("a cause is edited in the worksheet.")
        return _edited(study, *lines[at], _FIELDS[column - 1], typed, today)

    def tally() -> list[Block]:
        pending = [action for _, row in acted for action in open_actions(row)]
        late = [f"{a.due}: {a.caption()}" for a in pending if is_overdue(a, today)]
        count = Paragraph(f"{len(pending):,} of {len(lines):,} open, {len(late):,} overdue.")
        return [count, *([Bullets(sorted(late)[:50], "Overdue")] if late else [])]

    grid = GridSpec([GridColumn("Cause", 16, editable=False), *columns], len(lines), text, edit)
    guide = "Follow up every action." if lines else "No actions yet. Add one to a cause."
    return Step("All actions", guide, grid=grid, result=tally)
