"""How a threshold study is edited: what is measured, the costs, the rule, and the readings."""

from functools import partial

from diagnost.document.phrases import counted, exact
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Call, Command, Done, FormField, GridColumn, GridSpec, Step
from diagnost.methods.stored import inserted, new_id, removed, replaced
from diagnost.methods.threshold import sheet, summary
from diagnost.methods.threshold.labels import parse_state
from diagnost.methods.threshold.model import FAMILIES, RULES, STATES, Reading, Threshold
from diagnost.methods.threshold.settings import AUTOMATIC, SETTINGS
from diagnost.tables.values import parse_number

_FORMS = "normal:MEAN,SD  lognormal:MU,SIGMA  weibull:SHAPE,SCALE, or blank to fit."
_HINTS = {
    "sound": _FORMS,
    "faulty": _FORMS,
    "fit": "For readings. Automatic is normal, unless they reject it.",
    "rule": "Automatic is minimum risk, or another rule while costs or the share are blank.",
    "fault_share": "The share of the machines checked that are faulty: 0.1 or 10%.",
    "catch_cost": "Optional: what it costs to stop a faulty machine, which is the right call.",
    "pass_cost": "Optional: what it costs to leave a sound machine running.",
}
_LOAD_HINT = "Add the readings of a sheet: a value and a label, or a column for each state."
_FIT_HINT = "Clear the typed distributions, so that the readings decide."
_CHOICES = {"fit": (AUTOMATIC, *FAMILIES), "rule": (AUTOMATIC, *RULES.values())}


def steps(study: Threshold) -> list[Step[Threshold]]:
    load = Command("Load readings", partial(_load, study), opens_sheet=True, hint=_LOAD_HINT)
    return [
        Step(
            "Machines",
            "Type how the reading is spread, such as normal:10,2, or load readings.",
            _form(study, "quantity", "unit", "sound", "faulty", "fit"),
            commands=[load],
            result=partial(summary.limit_blocks, study),
        ),
        Step(
            "Costs",
            "Only the ratio of the two costs matters. Change one, and the limit moves.",
            _form(study, "miss_cost", "alarm_cost", "fault_share", "catch_cost", "pass_cost"),
            result=partial(summary.limit_blocks, study),
        ),
        Step(
            "Rule",
            "Compare the five rules, and see what today's limit costs beside the best.",
            _form(study, "rule", "alpha", "limit_in_use"),
            result=partial(summary.rule_blocks, study),
        ),
        Step(
            "Readings",
            "Optional: type or paste readings, each labelled sound (s) or faulty (f).",
            (),
            _readings_grid(study),
            [load, Command("Use the fit", partial(_use_fit, study), hint=_FIT_HINT)],
            partial(summary.reading_blocks, study),
        ),
        Step(
            "Result", "The whole study, as the report will show it.", _form(study, "title", "note")
        ),
    ]


def _form(study: Threshold, *fields: str) -> list[FormField[Threshold]]:
    return [
        FormField(
            SETTINGS[field].label,
            SETTINGS[field].text(study),
            partial(SETTINGS[field].apply, study),
            _HINTS.get(field) or Threshold.model_fields[field].description or "",
            _CHOICES.get(field, ()),
        )
        for field in fields
    ]


def _readings_grid(study: Threshold) -> GridSpec[Threshold]:
    readings = study.readings

    def text(row: int, column: int) -> str:
        reading = readings[row]
        return (exact(reading.value), reading.state or "", reading.machine)[column]

    def edit(row: int, column: int, typed: str) -> Threshold:
        reading, typed = readings[row], typed.strip()
        if column == 0:
            reading = reading.edited(value=parse_number(typed) if typed else None)
        elif column == 1:
            reading = reading.edited(state=parse_state(typed) if typed else None)
        else:
            reading = reading.edited(machine=typed)
        return study.edited(readings=replaced(readings, row, reading))

    def insert(row: int) -> Threshold:
        # Readings come in runs of one state.
        state = readings[row - 1].state if row else None
        return study.edited(readings=inserted(readings, row, Reading(id=new_id("r"), state=state)))

    columns = (
        GridColumn("Reading", 10, numeric=True, hint=f"What was measured. {study.unit}".strip()),
        GridColumn("State", 8, hint="What the machine proved to be.", choices=STATES),
        GridColumn("Machine", 12, hint="Optional: which machine or sample it was."),
    )
    return GridSpec(
        columns,
        len(readings),
        text,
        edit,
        insert,
        lambda row: study.edited(readings=removed(readings, row)),
    )


def _load(study: Threshold, call: Call) -> Done[Threshold]:
    if call.workbook is None:
        raise InputError("no sheet was chosen.")
    imported = sheet.read(call.workbook, Hints())
    found = imported.studies[0]
    if found.unit and study.unit and found.unit != study.unit:
        raise InputError(f"the sheet is in {found.unit}, but this study is in {study.unit}.")
    added = tuple(reading.edited(id=new_id("r")) for reading in found.readings)
    changed = study.edited(
        readings=study.readings + added,
        quantity=study.quantity or found.quantity,
        unit=study.unit or found.unit,
    )
    typed = ["The typed distributions still decide."] if study.sound or study.faulty else []
    return Done(
        changed, " ".join([f"Added {counted(len(added), 'reading')}.", *typed, *imported.notices])
    )


def _use_fit(study: Threshold, call: Call) -> Done[Threshold]:
    return Done(study.edited(sound=None, faulty=None), "Both are now fitted to the readings.")
