"""How a life study is entered: its data, what is asked of them, and how they are fitted."""

from collections.abc import Mapping
from functools import partial

from diagnost.document.blocks import Block
from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Command, Done, GridColumn, GridSpec, Question, Step
from diagnost.methods.forms.grids import (
    Cell,
    entity_grid,
    left_out_cell,
    number_cell,
    text_cell,
)
from diagnost.methods.forms.importing import import_command, require_same_unit, with_added
from diagnost.methods.forms.settings import form_of
from diagnost.methods.life.marks import mark_key, word_means
from diagnost.methods.life.model import Life, Record, Run
from diagnost.methods.life.notation import Written, notation_of, suffixed
from diagnost.methods.life.settings import SETTINGS
from diagnost.methods.life.sheet import read
from diagnost.methods.stored import new_id
from diagnost.tables.cells import Workbook
from diagnost.tables.values import parse_number

_STATES = ("failed", "running")


def steps(study: Life) -> list[Step[Life]]:
    if study.repairable:
        guide = "One row for each run, oldest first: how long it ran, then how long it stood."
        asked, grid = ["age"], _log_grid(study)
    else:
        guide = "Type each unit's age at failure; 1200+ still runs. For an up/down log: ^t."
        asked, grid = ["age", "planned-cost", "failure-cost"], _record_grid(study)
    chosen = ["distribution", "estimator", "confidence"]
    return [
        Step("Log" if study.repairable else "Ages", guide, grid=grid, commands=[_load(study)]),
        Step(
            "About",
            "Name the unit of age. For a machine that is repaired, choose the log.",
            form_of(study, SETTINGS, "unit", "data", "title", "note"),
            commands=[_load(study)],
        ),
        Step(
            "Questions",
            "Ask how many last to an age. With two costs, you get the best age to replace.",
            form_of(study, SETTINGS, *asked, "design-life"),
            result=partial(_answers, study),
        ),
        Step(
            "Curve",
            "The usual choices are made for you. Change them if you have a reason.",
            form_of(study, SETTINGS, *chosen, *([] if study.repairable else ["group", "mode"])),
        ),
    ]


def _answers(study: Life) -> list[Block]:
    from diagnost.methods.life.summary import answers

    return answers(study)


def _record_grid(study: Life) -> GridSpec[Life]:
    hint = "At failure: 950. Still running: 1200+. Failed in between: 100-200, or <100."
    title = f"Age, {study.unit}" if study.unit else "Age"
    groups = sorted({record.group for record in study.records} - {""})
    modes = sorted({record.mode for record in study.records} - {""})
    cells: list[Cell[Record]] = [
        Cell(GridColumn(title, 11, True, hint), Record.written_time, _age),
        Cell(
            GridColumn(
                "State", 8, hint="Running also if removed for another reason.", choices=_STATES
            ),
            lambda record: _STATES[not record.failed],
            lambda _, text: {"failed": True} if _failed(text) else {"failed": False, "after": None},
        ),
        number_cell(
            GridColumn("Count", 5, True, "How many units share this age and state."), "count", 1
        ),
        text_cell(
            GridColumn("Group", 9, hint="To compare designs or suppliers.", choices=groups), "group"
        ),
        text_cell(
            GridColumn("Mode", 9, hint="Each failure mode gets its own curve.", choices=modes),
            "mode",
        ),
        text_cell(GridColumn("Name", 8, hint="A serial number, if you like."), "name"),
        left_out_cell(),
    ]

    def blank(above: Record | None) -> Record:
        return Record(id=new_id("r"), group=above.group if above else "")

    return entity_grid(study, "records", cells, blank)


def _age(record: Record, text: str) -> Mapping[str, object]:
    text = text.strip()
    marked = suffixed(text)
    # A typed unit might not be the study's, so it is refused as no number.
    written = notation_of(text) or (marked if marked and not marked.unit else Written(text or None))
    time, after = (None if t is None else parse_number(t) for t in (written.time, written.after))
    if time is not None and time < 0:
        raise InputError("an age cannot be negative.")
    failed = not written.running and (record.failed or written.marks_failure or after is not None)
    return {"time": time, "after": after, "failed": failed}


def _failed(text: str) -> bool:
    key = mark_key(text.strip()) or "f"
    if (meant := {"1": True, "0": False}.get(key, word_means(key))) is None:
        raise InputError(f'"{text}" is not a state.', advice="Write failed or running.")
    return meant


def _log_grid(study: Life) -> GridSpec[Life]:
    unit = f", {study.unit}" if study.unit else ""
    machines = sorted({run.machine for run in study.log} - {""})
    cells: list[Cell[Run]] = [
        number_cell(GridColumn(f"Up{unit}", 9, True, "How long it ran."), "up"),
        number_cell(GridColumn(f"Down{unit}", 9, True, "How long it then stood still."), "down"),
        Cell(
            GridColumn("State", 8, hint="Running also for a planned stop.", choices=_STATES),
            lambda run: _STATES[not run.failed],
            lambda _, text: {"failed": _failed(text)},
        ),
        text_cell(
            GridColumn("Machine", 10, hint="If there are several.", choices=machines), "machine"
        ),
        text_cell(GridColumn("Note", 16, hint="When or why it stopped."), "note"),
    ]

    def blank(above: Run | None) -> Run:
        return Run(id=new_id("r"), machine=above.machine if above else "")

    return entity_grid(study, "log", cells, blank)


def _load(study: Life) -> Command[Life]:
    def add(workbook: Workbook, answers: Mapping[str, str]) -> Done[Life]:
        imported = read(workbook, Hints(settings=answers))
        found = imported.studies[0]
        if study.records or study.log:
            require_same_unit(study.unit, found.unit)
        changed = study.edited(
            unit=found.unit or study.unit,
            repairable=found.repairable,
            records=with_added(study.records, found.records, "r"),
            log=with_added(study.log, found.log, "r"),
        )
        added = counted(len(found.records) + len(found.log), "row")
        return Done(changed, f"Added {added}. {' '.join(imported.notices[-2:])}")

    ask = Question("failed", "Mark of a failure", hint="Leave empty, unless the sheet is refused.")
    return import_command(add, "Add the rows of a spreadsheet.", [ask])
