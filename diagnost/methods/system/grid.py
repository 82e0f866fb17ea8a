"""The steps' grid and form for an outline."""

from collections.abc import Sequence

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.editor import FormField, GridColumn, GridSpec
from diagnost.methods.forms.grids import Field, optional_number, outline_grid
from diagnost.methods.system.editing import Editor, S
from diagnost.methods.system.figures import FORMS


def system_grid(editor: Editor[S], type_hint: str, extra: Sequence[Field[S]] = ()) -> GridSpec[S]:
    dialect = editor.dialect
    figure = "Reliability" if dialect.counts_success else "Probability"
    example = "0.99" if dialect.counts_success else "0.01"
    name = GridColumn(
        "Name",
        30,
        hint=f"A name that is in use repeats that {dialect.leaf}: it is counted as one.",
    )
    fields: list[Field[S]] = [
        Field(name, lambda row: editor.thing(row).name, editor.rename),
        Field(
            GridColumn("Type", 8, hint=type_hint, choices=dialect.type_choices),
            editor.type_text,
            editor.retype,
        ),
        Field(
            GridColumn(figure, 18, hint=f"Like {example}, or {FORMS}."),
            editor.figure_text,
            editor.refigure,
        ),
        *extra,
        Field(
            GridColumn("Note", 10, hint="A description, or where the figure is from."),
            lambda row: editor.thing(row).note,
            lambda row, text: editor.with_changed(editor.thing(row).edited(note=text.strip())),
        ),
    ]
    return outline_grid(editor, fields)


def parse_time(text: str, unit: str) -> float | None:
    time = optional_number(text.strip().removesuffix(unit).strip())
    if time is not None and time < 0:
        raise InputError(f"the time is {exact(time)}, but it cannot be negative.")
    return time


def mission_form(study: S) -> list[FormField[S]]:
    return [
        FormField(
            "Mission time",
            exact(study.time),
            lambda text: study.edited(time=parse_time(text, study.unit)),
            hint="How long it must work. Only rates and lives need it.",
        ),
        FormField(
            "Unit of time",
            study.unit,
            lambda text: study.edited(unit=text.strip()),
            hint="Of the mission time, and of every rate and life: h, km, cycles.",
        ),
    ]
