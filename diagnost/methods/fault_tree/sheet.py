"""A fault tree ⇄ a sheet of gates and events."""

from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.fault_tree.analysis import DIALECT, several_tops, with_top
from diagnost.methods.fault_tree.model import FaultTree
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.system.columns import FIGURES
from diagnost.methods.system.definitions import lines_of
from diagnost.methods.system.model import Item
from diagnost.methods.system.reading import NESTING, Reader, mission, names_groups, sheets_of
from diagnost.methods.system.writing import Cells, outline_sheet
from diagnost.tables.cells import OutSheet, Workbook
from diagnost.tables.values import yes_or_no


@recognizer("fault_tree")
def recognizes(workbook: Workbook) -> bool:
    return any(
        columns.has(*NESTING) and names_groups(columns, DIALECT)
        for columns in sheets_of(workbook, DIALECT, {})
    )


def read(workbook: Workbook, hints: Hints) -> Imported[FaultTree]:
    """The first sheet with gates, and any that only gives the events' figures."""
    sheets = list(sheets_of(workbook, DIALECT, hints.columns))
    trees = [each for each in sheets if each.has(*NESTING) and each.has("type")]
    if not trees:
        raise InputError(
            "no sheet says which events feed which gate.",
            advice="A fault tree needs the columns Name, Type and Probability, and one of Parent, "
            "Inputs or Level. Name others with --map ROLE=COLUMN.",
        )
    figures = [s for s in sheets if s.has(*FIGURES) and s.has("name", "id") and not s.has(*NESTING)]
    reader, notices = Reader(DIALECT), []
    for columns in (trees[0], *figures):
        reader.read(columns)
        notices += columns.notices()
    reader.connect()
    reader.check_counts()
    items = lines_of(reader.definitions, DIALECT)
    study = FaultTree.checked(id="fault-tree", items=items, **mission([trees[0], *figures]))
    for row in range(trees[0].table.row_count):
        if yes_or_no(trees[0].text("top", row)):
            study = with_top(study, trees[0].text("name", row))
    notices += [f"Left out {s.table.sheet.place()}: choose it with --sheet." for s in trees[1:]]
    return Imported([study], [*notices, *reader.notices(), *several_tops(study)])


def write(study: FaultTree) -> list[OutSheet]:
    def chosen(item: Item) -> Cells:
        return {"Analysed": "yes"} if item.id == study.top else {}

    return [outline_sheet(study, DIALECT, "Fault tree", chosen)]
