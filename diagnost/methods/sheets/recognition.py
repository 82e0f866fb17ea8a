"""What is the same in finding a workbook's tables, and telling whether they are of a kind."""

from collections.abc import Callable, Iterable, Iterator

from diagnost.errors import InputError
from diagnost.methods.registry import KINDS
from diagnost.methods.sheets.settings import split_settings
from diagnost.tables.cells import Sheet, Workbook
from diagnost.tables.table import Table, find_table

Test = Callable[[Workbook], bool]


def tables_in(sheets: Iterable[Sheet]) -> Iterator[Table]:
    """The table of each sheet that has one."""
    for sheet in sheets:
        try:
            yield find_table(sheet)
        except InputError:
            continue


def recognizer(kind: str) -> Callable[[Test], Test]:
    """An exported file names its kind. For any other the test decides, and an error is a no."""

    def around(test: Test) -> Test:
        def recognizes(workbook: Workbook) -> bool:
            rest, saved = split_settings(workbook)
            try:
                return saved.kind == kind if saved.kind in KINDS else test(rest)
            except InputError:
                return False

        return recognizes

    return around
