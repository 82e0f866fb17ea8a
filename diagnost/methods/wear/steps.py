"""How a wear study is entered: the parameter and its limit, the readings, and the forecast."""

from collections.abc import Mapping

from diagnost.document.phrases import counted
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Call, Command, Done, GridColumn, GridSpec, Question, Step
from diagnost.methods.forms.grids import (
    Cell,
    entity_grid,
    left_out_cell,
    number_cell,
    text_cell,
)
from diagnost.methods.forms.importing import import_command, require_same_unit, with_added
from diagnost.methods.forms.settings import form_of
from diagnost.methods.stored import new_id
from diagnost.methods.wear.model import USUAL_EXPONENTS, Reading, Wear
from diagnost.methods.wear.settings import SETTINGS, as_part
from diagnost.methods.wear.sheet import read
from diagnost.tables.cells import Workbook


def steps(study: Wear) -> list[Step[Wear]]:
    commands = [_load(study), _usual_exponent(study)]
    return [
        Step(
            "Parameter",
            "Say what you measure, and at what reading the part is worn out.",
            form_of(
                study, SETTINGS, "parameter", "value-unit", "limit", "new", "age-unit", "title"
            ),
            commands=commands,
        ),
        Step(
            "Readings",
            "Type the machine's age and what you read. Name the machine if there are several.",
            grid=_grid(study),
            commands=commands,
        ),
        Step(
            "Forecast",
            "The usual choices are made for you. Change them if you have a reason.",
            form_of(
                study, SETTINGS, "trend", "exponent", "running-in", "risk", "confidence", "note"
            ),
            commands=commands,
        ),
    ]


def _grid(study: Wear) -> GridSpec[Wear]:
    age, unit = (f", {each}" if each else "" for each in (study.age_unit, study.unit))
    machines = sorted({reading.machine for reading in study.readings} - {""})
    cells: list[Cell[Reading]] = [
        number_cell(GridColumn(f"Age{age}", 11, True, "Its hours or distance since new."), "age"),
        number_cell(GridColumn(f"Reading{unit}", 13, True, "As the gauge shows it."), "value"),
        text_cell(
            GridColumn("Machine", 12, hint="If there are several.", choices=machines), "machine"
        ),
        left_out_cell(),
    ]

    def blank(above: Reading | None) -> Reading:
        return Reading(id=new_id("r"), machine=above.machine if above else "")

    return entity_grid(study, "readings", cells, blank)


def _usual_exponent(study: Wear) -> Command[Wear]:
    def run(call: Call) -> Done[Wear]:
        changed = as_part(study, call.answers["part"])
        return Done(changed, f"The exponent m is now {changed.exponent}. Clear it to fit it again.")

    ask = Question(
        "part", "What sort of part is it?", "rolling bearing", choices=list(USUAL_EXPONENTS)
    )
    return Command(
        "Pick exponent", run, [ask], "Take m from experience: one reading is then enough."
    )


def _load(study: Wear) -> Command[Wear]:
    def add(workbook: Workbook, _: Mapping[str, str]) -> Done[Wear]:
        imported = read(workbook, Hints())
        found = imported.studies[0]
        if study.readings:
            require_same_unit(study.unit, found.unit)
            require_same_unit(study.age_unit, found.age_unit)
        fields = ("parameter", "unit", "age_unit", "limit", "new_value")
        filled = {name: vars(found)[name] for name in fields if vars(study)[name] in ("", None)}
        changed = study.edited(readings=with_added(study.readings, found.readings, "r"), **filled)
        how = next((line for line in imported.notices[1:] if line.startswith("Read ")), "")
        return Done(changed, how or f"Added {counted(len(found.readings), 'reading')}.")

    return import_command(add, "Add the readings of a spreadsheet.")
