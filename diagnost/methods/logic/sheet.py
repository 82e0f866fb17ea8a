"""A logic model ⇄ a sheet: a row for each block, or one for each connection."""

from collections.abc import Iterator, Mapping

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.logic.analysis import fault_table
from diagnost.methods.logic.cover import members
from diagnost.methods.logic.model import Block, LogicModel
from diagnost.methods.sheets.columns import numbers_where
from diagnost.methods.sheets.name_lists import joined_names, split_names
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.roles import headed_columns, role_notices
from diagnost.resources import shipped_toml
from diagnost.tables.cells import OutSheet, Value, Workbook
from diagnost.tables.table import Column, Table, first_table
from diagnost.tables.values import is_missing, yes_or_no
from diagnost.text import did_you_mean, folded

Roles = Mapping[str, Column]
NO_TEST = "no"


def is_no_test(text: str) -> bool:
    return bool(text) and not text.isdigit() and (is_missing(text) or yes_or_no(text) is False)


def _roles(table: Table, told: Mapping[str, str]) -> Roles:
    return headed_columns(table, told, shipped_toml("vocabulary/systems")["logic"])


def _has_rows_of_blocks(roles: Roles) -> bool:
    return "name" in roles and ("inputs" in roles or "feeds" in roles)


def _has_gates(table: Table) -> bool:
    """A fault tree or a block diagram lists inputs too, but with a type and a chance beside."""
    words = shipped_toml("vocabulary/systems")["columns"]
    typed = table.find([*words["type"], *words["gate"]])
    return bool(typed and table.find([*words["probability"], *words["reliability"]]))


@recognizer("logic")
def recognizes(workbook: Workbook) -> bool:
    """Only if the cells that say what feeds a block do name blocks."""
    table = first_table(workbook)
    roles = _roles(table, {})
    if _has_rows_of_blocks(roles):
        if _has_gates(table):
            return False
        known = {folded(name) for name in roles["name"].texts()} - {""}
        cells = (roles.get("inputs") or roles["feeds"]).texts()[:200]
        named = [folded(name) for cell in cells for name in split_names(cell, known)]
        return 2 * sum(name in known for name in named) > len(named)
    if len(table.columns) != 2 or not roles.keys() >= {"from", "to"}:
        return False
    return not roles["from"].numeric_share and bool(
        {*roles["from"].texts()} & {*roles["to"].texts()}
    )


def read(workbook: Workbook, hints: Hints) -> Imported[LogicModel]:
    table = first_table(workbook)
    roles = _roles(table, hints.columns)
    if _has_rows_of_blocks(roles):
        blocks = _blocks(table, roles)
        connections = list(_connections(roles, blocks))
    elif roles.keys() >= {"from", "to"}:
        roles = {role: roles[role] for role in ("from", "to")}
        blocks = {}
        ends = [list(_ends(roles[role], blocks)) for role in roles]
        connections = list(zip(*ends, strict=True))
    else:
        raise InputError(
            "no columns say which block feeds which.",
            where=table.sheet.place(),
            advice="Give the columns Block and Fed by (or Feeds), or else From and To. "
            "Name others with --map name=COLUMN,inputs=COLUMN.",
        )
    inputs: dict[str, dict[str, None]] = {key: {} for key in blocks}
    for source, target in connections:
        if source != target:
            inputs[target][blocks[source].id] = None
    study = LogicModel(
        id="logic", blocks=tuple(b.edited(inputs=tuple(inputs[key])) for key, b in blocks.items())
    )
    return Imported([study], [*role_notices(table, roles), *_assumed(roles, study)])


def _assumed(roles: Roles, study: LogicModel) -> Iterator[str]:
    if untested := [block.name for block in study.blocks if block.cost is None]:
        yield f"Took it that these cannot be tested: {listed(untested, most=8)}."
    if "cost" in roles and (empty := roles["cost"].texts().count("")):
        yield f"Took {counted(empty, 'empty test cost')} to be 1."


def _blocks(table: Table, roles: Roles) -> dict[str, Block]:
    """By folded name, in the order of the rows."""
    blank = [""] * table.row_count
    texts = {r: roles[r].texts() if r in roles else blank for r in ("testable", "check", "remedy")}
    costs = _costs(roles.get("cost"), table.row_count)
    shares = roles["share"].numbers() if "share" in roles else [None] * table.row_count
    blocks: dict[str, Block] = {}
    for row, name in enumerate(roles["name"].texts()):
        where = roles["name"].place(row)
        if not name.strip() or folded(name) in blocks:
            problem = f'"{name}" has a row already.' if name.strip() else "this row has no name."
            raise InputError(problem, where=where, advice="Give each block one row and one name.")
        blocks[folded(name)] = Block.checked(
            table.sheet.place(table.rows[row]),
            id=f"b{row + 1}",
            name=name.strip(),
            cost=None if yes_or_no(texts["testable"][row]) is False else costs[row],
            share=1.0 if shares[row] is None else shares[row],
            check=texts["check"][row],
            remedy=texts["remedy"][row],
        )
    return blocks


def _costs(column: Column | None, rows: int) -> list[float | None]:
    """An empty cell is 1, and "no" or a dash means that there is no test."""
    if column is None:
        return [1.0] * rows
    numbers = numbers_where(column, lambda text: not is_no_test(text))
    costs = {row: 1.0 if cost is None else cost for row, cost in numbers.items()}
    return [costs.get(row) for row in range(rows)]


def _connections(roles: Roles, blocks: Mapping[str, Block]) -> Iterator[tuple[str, str]]:
    for role in ("inputs", "feeds"):
        cells = roles[role].texts() if role in roles else [""] * len(blocks)
        for row, (key, cell) in enumerate(zip(blocks, cells, strict=True)):
            for name in split_names(cell, blocks):
                if folded(name) not in blocks:
                    hint = did_you_mean(name, (block.name for block in blocks.values()))
                    raise InputError(
                        f'the block "{name}" is not defined.',
                        where=roles[role].place(row),
                        advice=f"{hint}Give it a row of its own, or take it out.",
                    )
                yield (folded(name), key) if role == "inputs" else (key, folded(name))


def _ends(column: Column, blocks: dict[str, Block]) -> Iterator[str]:
    for row, name in enumerate(column.texts()):
        if not name.strip() or (len(name) == 1 and is_missing(name)):
            raise InputError("a connection needs a block at each end.", where=column.place(row))
        blocks.setdefault(folded(name), Block(id=f"b{len(blocks) + 1}", name=name.strip()))
        yield folded(name)


def write(study: LogicModel) -> list[OutSheet]:
    names = {block.id: block.caption() for block in study.blocks}
    rows: list[tuple[Value, ...]] = [
        (
            block.caption(),
            joined_names([names[each] for each in block.inputs]),
            NO_TEST if block.cost is None else block.cost,
            block.share,
            block.check,
            block.remedy,
        )
        for block in study.blocks
    ]
    head = ("Block", "Fed by", "Test minutes", "Fault share", "How to test", "Remedy")
    return [OutSheet("Logic model", head, rows), *_fault_sheet(study)]


def _fault_sheet(study: LogicModel) -> Iterator[OutSheet]:
    try:
        table = fault_table(study)
    except InputError:
        return
    tests = list(members(table.testable))
    rows: list[tuple[Value, ...]] = [
        (block.caption(), *(reach >> test & 1 for test in tests))
        for block, reach in zip(table.blocks, table.reach, strict=True)
    ]
    head = ("Faulty block", *(f"Test at {table.blocks[test].caption()}" for test in tests))
    yield OutSheet("Fault table", head, rows)
