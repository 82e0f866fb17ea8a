"""What is the same in telling whether a workbook is of a kind."""

from collections.abc import Callable

from diagnost.errors import InputError
from diagnost.methods.registry import KINDS
from diagnost.methods.sheets.settings import split_settings
from diagnost.tables.cells import Workbook

Test = Callable[[Workbook], bool]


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
