"""A run sheet ⇄ a screening."""

from diagnost.methods.contract import Hints, Imported
from diagnost.methods.experiment.reading import read_experiments
from diagnost.methods.experiment.recognition import kind_of
from diagnost.methods.experiment.run_sheet import run_sheets
from diagnost.methods.screening.model import Screening
from diagnost.methods.screening.picking import rounds_text, typed_terms, with_round
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.settings import split_settings
from diagnost.tables.cells import OutSheet, Workbook


def read(workbook: Workbook, hints: Hints) -> Imported[Screening]:
    found = read_experiments(workbook, hints, Screening)
    settings = split_settings(workbook)[1].texts
    first, *others = found.studies
    for name, text in settings.items():
        if name.startswith("round "):
            first = with_round(first, typed_terms(first, text))
    return Imported([first, *others], found.notices)


def write(study: Screening) -> list[OutSheet]:
    return run_sheets(study, rounds_text(study))


@recognizer("screening")
def recognizes(workbook: Workbook) -> bool:
    return kind_of(workbook) == "screening"
