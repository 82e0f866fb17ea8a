"""A study → the content of a spreadsheet, or of a file in the kind's own format."""

from diagnost.errors import InputError
from diagnost.methods.registry import KINDS
from diagnost.methods.stored import Study

TABLE_ENDINGS = (".xlsx", ".csv", ".tsv", ".md")
_ONE_SHEET = (".csv", ".tsv")


def export_endings(study: Study) -> list[str]:
    return list(dict.fromkeys([*TABLE_ENDINGS, *KINDS[study.kind].method.formats]))


def export_study(study: Study, ending: str) -> bytes:
    from diagnost.methods.sheets.settings import as_one_sheet
    from diagnost.tables.writing import write_workbook

    method, ending = KINDS[study.kind].method, ending.lower()
    if ending in method.formats:
        return method.formats[ending](study)
    if ending not in TABLE_ENDINGS:
        raise InputError(
            f'this study cannot be written as "{ending}".',
            advice=f"End the file's name with one of: {', '.join(export_endings(study))}.",
        )
    sheets = method.write(study)
    return write_workbook([as_one_sheet(sheets)] if ending in _ONE_SHEET else sheets, ending)
