"""Editing a Pareto study on the shared screen."""

from collections.abc import Mapping

from diagnost.document.phrases import counted, figure
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Call, Command, Done, GridColumn, Question, Step
from diagnost.methods.forms.grids import (
    Cell,
    entity_grid,
    number_cell,
    text_cell,
)
from diagnost.methods.forms.importing import import_command, with_added
from diagnost.methods.forms.settings import form_of
from diagnost.methods.pareto import sheet
from diagnost.methods.pareto.model import Category, Pareto
from diagnost.methods.pareto.settings import CHANGED_ON, SETTINGS
from diagnost.methods.stored import new_id, replaced
from diagnost.tables.cells import Workbook

_NAME: Cell[Category] = text_cell(
    GridColumn("Category", 18, hint='The defect. "Other" always comes last.'), "name"
)
_FIGURES = {
    "count": GridColumn("Count", 7, True, "How often it happened."),
    "count_after": GridColumn(
        "After", 7, True, "How often, over an equal period after the change."
    ),
    "unit_cost": GridColumn("Cost of one", 11, True, "It is multiplied by the count."),
    "cost": GridColumn(
        "Total cost", 10, True, "If given, it is used instead of count × cost of one."
    ),
    "cost_after": GridColumn("Cost after", 10, True, "The total cost after the change."),
}


def steps(study: Pareto) -> list[Step[Pareto]]:
    def step(title: str, guide: str, fields: tuple[str, ...], *settings: str) -> Step[Pareto]:
        cells = [_NAME, *(number_cell(_FIGURES[field], field) for field in fields)]
        grid = entity_grid(study, "categories", cells, lambda _: Category(id=new_id("category")))
        return Step(title, guide, form_of(study, SETTINGS, *settings), grid, _commands(study))

    tally = "List each kind of defect with its count. F4 imports a tally or a raw log."
    if study.cases:
        tally = "The confirmed cases are counted by themselves. What you list here is added."
    settings = form_of(study, SETTINGS, "share", "title", "note")
    return [
        step("Tally", tally, ("count", "count_after")),
        step(
            "Costs",
            "Optional: rare defects may cost the most. Give costs, then rank by cost.",
            ("unit_cost", "cost", "cost_after"),
            "by",
            "unit",
        ),
        Step(
            "About",
            "Say what the chart is about, and where its figures are from.",
            [CHANGED_ON.field(study), *settings] if study.cases else settings,
        ),
    ]


def _commands(study: Pareto) -> list[Command[Pareto]]:
    def load(workbook: Workbook, answers: Mapping[str, str]) -> Done[Pareto]:
        read = sheet.read(workbook, Hints(columns=answers))
        found = read.studies[0]
        categories = with_added(study.categories, found.categories, "category")
        changed = study.edited(categories=categories, unit=study.unit or found.unit)
        added = counted(len(found.categories), "category", "categories")
        message = f"Added {added}. {' '.join(read.notices)}"
        return Done(changed if study.categories else changed.edited(by=found.by), message)

    def add_one(call: Call) -> Done[Pareto]:
        if not 0 <= call.row < len(study.categories):
            raise InputError("there is no category here.", advice="Type its name first.")
        category = study.categories[call.row]
        field = "count_after" if call.answers.get("period") == "after" else "count"
        count = (getattr(category, field) or 0) + 1
        changed = replaced(study.categories, call.row, category.edited(**{field: count}))
        return Done(study.edited(categories=changed), f"{category.caption()}: {figure(count)}.")

    column = Question("category", "Column of defects", hint="A header or a letter. Empty: find it.")
    compared = any(category.count_after is not None for category in study.categories)
    period = [Question("period", "Count it as", "after", choices=("before", "after"))]
    return [
        import_command(load, "Add a tally, or a log with a row for each defect.", [column]),
        Command("Count one", add_one, period if compared else (), "Add 1 to this category."),
    ]
