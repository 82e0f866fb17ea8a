"""A run sheet ⇄ a factorial."""

from typing import Literal

from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.experiment.model import level_text
from diagnost.methods.experiment.reading import read_experiments
from diagnost.methods.experiment.recognition import kind_of
from diagnost.methods.experiment.run_sheet import run_sheets
from diagnost.methods.experiment.words import typed_level
from diagnost.methods.factorial.model import Factorial
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.settings import split_settings
from diagnost.tables.cells import OutSheet, Workbook


def read(workbook: Workbook, hints: Hints) -> Imported[Factorial]:
    found = read_experiments(workbook, hints, Factorial)
    settings = split_settings(workbook)[1].texts
    first, *others = found.studies
    at = {f.id: typed_level(settings.get(f"predict at {f.label}", "")) for f in first.factors}
    first = first.edited(
        aim=typed_aim(settings.get("aim", "")),
        predict_at={key: level for key, level in at.items() if level is not None},
    )
    return Imported([first, *others], found.notices)


def write(study: Factorial) -> list[OutSheet]:
    at = {f"predict at {f.label}": level_text(study.predict_at.get(f.id)) for f in study.factors}
    return run_sheets(study, {"aim": level_text(study.aim), **at})


@recognizer("factorial")
def recognizes(workbook: Workbook) -> bool:
    return kind_of(workbook) == "factorial"


def typed_aim(text: str) -> Literal["max", "min"] | float | None:
    aim = typed_level(text.lower())
    if not isinstance(aim, str):
        return aim
    if aim.startswith(("max", "high")):
        return "max"
    if aim.startswith(("min", "low")):
        return "min"
    raise InputError(f'"{text}" is no aim.', advice="Write max, min, or a target value.")
