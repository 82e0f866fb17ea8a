"""How a threshold study is edited: what is measured, the costs, the rule, and the readings."""

from functools import partial

from diagnost.document.phrases import counted
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Call, Command, Done, GridColumn, GridSpec, Step
from diagnost.methods.forms.grids import (
    Cell,
    entity_grid,
    number_cell,
    text_cell,
)
from diagnost.methods.forms.importing import import_command, require_same_unit, with_added
from diagnost.methods.forms.settings import form_of
from diagnost.methods.stored import new_id
from diagnost.methods.threshold import sheet, summary
from diagnost.methods.threshold.labels import parse_state
from diagnost.methods.threshold.model import STATES, Reading, Threshold
from diagnost.methods.threshold.settings import SETTINGS
from diagnost.tables.cells import Workbook

_LOAD_HINT = "Add the readings of a sheet: a value and a label, or a column for each state."
_FIT_HINT = "Clear the typed distributions, so that the readings decide."


def steps(study: Threshold) -> list[Step[Threshold]]:
    load = import_command(lambda workbook, _: _load(study, workbook), _LOAD_HINT)
    return [
        Step(
            "Machines",
            "Type how the reading is spread, such as normal:10,2, or import readings.",
            form_of(study, SETTINGS, "quantity", "unit", "sound", "faulty", "fit"),
            commands=[load],
            result=partial(summary.limit_blocks, study),
        ),
        Step(
            "Costs",
            "Only the ratio of the two costs matters. Change one, and the limit moves.",
            form_of(
                study, SETTINGS, "miss-cost", "alarm-cost", "fault-share", "catch-cost", "pass-cost"
            ),
            result=partial(summary.limit_blocks, study),
        ),
        Step(
            "Rule",
            "Compare the five rules, and see what today's limit costs beside the best.",
            form_of(study, SETTINGS, "rule", "alpha", "limit-in-use"),
            result=partial(summary.rule_blocks, study),
        ),
        Step(
            "Readings",
            "Optional: type or paste readings, each labelled sound (s) or faulty (f).",
            (),
            _readings_grid(study),
            [load, Command("Use fit", partial(_use_fit, study), hint=_FIT_HINT)],
            partial(summary.reading_blocks, study),
        ),
        Step(
            "Result",
            "The whole study, as the report will show it.",
            form_of(study, SETTINGS, "title", "note"),
        ),
    ]


def _readings_grid(study: Threshold) -> GridSpec[Threshold]:
    measured = f"What was measured. {study.unit}".strip()
    cells: list[Cell[Reading]] = [
        number_cell(GridColumn("Reading", 10, numeric=True, hint=measured), "value"),
        Cell(
            GridColumn("State", 8, hint="What the machine proved to be.", choices=STATES),
            lambda reading: reading.state or "",
            lambda _, text: {"state": parse_state(text.strip()) if text.strip() else None},
        ),
        text_cell(
            GridColumn("Machine", 12, hint="Optional: which machine or sample it was."), "machine"
        ),
    ]

    def blank(above: Reading | None) -> Reading:
        # Readings come in runs of one state.
        return Reading(id=new_id("r"), state=above.state if above else None)

    return entity_grid(study, "readings", cells, blank)


def _load(study: Threshold, workbook: Workbook) -> Done[Threshold]:
    imported = sheet.read(workbook, Hints())
    found = imported.studies[0]
    require_same_unit(study.unit, found.unit)
    changed = study.edited(
        readings=with_added(study.readings, found.readings, "r"),
        quantity=study.quantity or found.quantity,
        unit=study.unit or found.unit,
    )
    added = f"Added {counted(len(found.readings), 'reading')}."
    typed = ["The typed distributions still decide."] if study.sound or study.faulty else []
    return Done(changed, " ".join([added, *typed, *imported.notices]))


def _use_fit(study: Threshold, call: Call) -> Done[Threshold]:
    return Done(study.edited(sound=None, faulty=None), "Both are now fitted to the readings.")
