"""A block diagram ⇄ a sheet: an outline, a plain list of parts in series, or a list of links."""

from collections.abc import Mapping
from dataclasses import replace

from diagnost.errors import InputError
from diagnost.methods.block_diagram.analysis import DIALECT
from diagnost.methods.block_diagram.conditions import apply_condition, find_condition
from diagnost.methods.block_diagram.link_lists import link_in, read_links
from diagnost.methods.block_diagram.model import Block, BlockDiagram
from diagnost.methods.block_diagram.redundancy import claim_spares_column, group_spares
from diagnost.methods.block_diagram.review import dead_ends
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.system.columns import FIGURES, Columns
from diagnost.methods.system.definitions import Use, lines_of
from diagnost.methods.system.model import Item
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.reading import (
    NESTING,
    Reader,
    mission,
    named_twice,
    names_groups,
    sheets_of,
)
from diagnost.methods.system.writing import Cells, outline_sheet
from diagnost.tables.cells import OutSheet, Value, Workbook
from diagnost.tables.table import Table

_MOST_COPIES = 10_000


@recognizer("block_diagram")
def recognizes(workbook: Workbook) -> bool:
    return any(map(_is_diagram, sheets_of(workbook, DIALECT, {})))


def _is_diagram(columns: Columns) -> bool:
    if columns.has(*NESTING):
        return names_groups(columns, DIALECT)
    if columns.has("from") and columns.has("to"):
        return columns.has(*FIGURES)
    return columns.has("name") and (
        columns.has("reliability", "rate", "mtbf", "shape")
        or (columns.has("probability") and find_condition(columns.table.sheet) is not None)
    )


def read(workbook: Workbook, hints: Hints) -> Imported[BlockDiagram]:
    sheets = list(sheets_of(workbook, DIALECT, hints.columns))
    shaped = [
        each for each in sheets if each.has(*NESTING) or (each.has("from") and each.has("to"))
    ]
    lists = [s for s in sheets if s.has(*FIGURES) and s.has("name", "id") and s not in shaped]
    if not shaped and not lists:
        raise InputError(
            "no sheet lists parts with their reliability.",
            advice="A block diagram needs the columns Name and Reliability (or Failure rate, or "
            "MTBF), and for groups Type and Parent. Name others with --map ROLE=COLUMN.",
        )
    main, *others = [*shaped, *lists]
    condition = None if shaped else find_condition(main.table.sheet)
    if condition:
        main = Columns(_without_row(main.table, condition.row), DIALECT, hints.columns)
    elif not shaped:
        claim_spares_column(main)
    taken = [main, *(lists if shaped else ())]
    reader = _BlockReader(DIALECT)
    notices = [notice for columns in taken for notice in columns.notices()]
    for columns in taken[1:]:
        reader.read(columns)
    if shaped and not main.has(*NESTING):
        notices.append(read_links(main, reader))
    else:
        in_series = reader.read_groups(main)
        notices += [apply_condition(condition, reader)] if condition else in_series
    items = lines_of(reader.definitions, DIALECT, reader.margin)
    study = BlockDiagram.checked(id="block-diagram", items=items, **mission(taken))
    notices += [f"Left out {s.table.sheet.place()}." for s in others if s not in taken]
    notices += [finding.message for finding in dead_ends(Outline(study.items))]
    return Imported([study], [*notices, *reader.notices()])


def _without_row(table: Table, row: int) -> Table:
    rows = [each for each in table.rows if each != row]
    return replace(table, rows=rows, columns=[replace(c, rows=rows) for c in table.columns])


class _BlockReader(Reader):
    def place_fields(self, columns: Columns, row: int) -> Mapping[str, object]:
        linked = columns.text("from", row) or columns.text("to", row)
        return {"link": link_in(columns, row)} if linked else {}

    def read_groups(self, columns: Columns) -> list[str]:
        keys = self.read(columns)
        self.connect()
        placed = {use.key for each in self.definitions.values() for use in each.inputs}
        seen: set[str] = set()
        for row, key in enumerate(keys):
            if key in seen and key not in placed and not self.definitions[key].inputs:
                raise named_twice(key, columns.place("name", row))
            if key and key not in seen:
                seen.add(key)
                self._add_switch_and_copies(columns, row, key)
        self.check_counts()
        if spares := group_spares(columns, keys, self):
            return [*spares, "The groups, and any other parts, are in series."]
        loose = len(seen - placed | self.margin)
        return [f"Took the {loose:,} lines that are in no group to be in series."] * (loose > 1)

    def _add_switch_and_copies(self, columns: Columns, row: int, key: str) -> None:
        """A part with a quantity is a group of so many: all needed, unless the row says not."""
        definition = self.definitions[key]
        fields = definition.fields
        if (switch := columns.number("switch", row)) is not None:
            fields["switch"] = switch
        copies = columns.whole("quantity", row, 1, _MOST_COPIES) or 1
        if definition.inputs and copies not in (1, len(definition.inputs)):
            raise InputError(
                "a group cannot have a quantity.",
                where=columns.place("quantity", row),
                advice="Give each copy its own rows.",
            )
        if definition.inputs or (copies == 1 and fields["type"] in ("part", "wire")):
            return
        if copies == 1 and "failure" not in fields:
            return
        if "k" in fields and fields["type"] in ("part", "parallel"):
            fields["type"] = "k-of-n"
        if fields["type"] == "standby" and fields.pop("k", 1) != 1:
            raise InputError("in cold standby only one part runs.", where=columns.place("k", row))
        fields["type"] = "series" if fields["type"] == "part" else fields["type"]
        failure = fields.pop("failure", None)
        for number in range(1, copies + 1):
            name = f"{fields['name']} #{number}"
            copy = replace(definition, fields={"name": name, "failure": failure}, inputs=[])
            self.definitions[f"{key}\n{number}"] = copy
            definition.inputs.append(Use(f"{key}\n{number}"))


def write(study: BlockDiagram) -> list[OutSheet]:
    return [outline_sheet(study, DIALECT, "Block diagram", _own_cells)]


def _own_cells(item: Item) -> Cells:
    cells: dict[str, Value] = {}
    if isinstance(item, Block) and item.switch is not None:
        cells["Switch"] = item.switch
    if isinstance(item, Block) and (link := item.link):
        cells |= {"From": link.start, "To": link.end} | ({"One way": "yes"} if link.one_way else {})
    return cells
