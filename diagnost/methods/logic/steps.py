"""How a logic model is edited."""

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.editor import GridColumn, GridSpec, Step
from diagnost.methods.forms.grids import (
    Cell,
    Field,
    entity_grid,
    name_cell,
    number_cell,
    optional_number,
    text_cell,
)
from diagnost.methods.logic.model import Block, LogicModel
from diagnost.methods.logic.sheet import NO_TEST, is_no_test
from diagnost.methods.sheets.name_lists import joined_names, split_names
from diagnost.methods.stored import new_id, replaced
from diagnost.text import folded

_COLUMNS = {
    "name": GridColumn("Block", 20, hint="A unit with one output, which is good or bad."),
    "inputs": GridColumn(
        "Fed by", 26, hint="The blocks that feed it, with commas between. A new name adds a block."
    ),
    "cost": GridColumn(
        "Minutes",
        7,
        numeric=True,
        hint=f'The cost of testing its output; "{NO_TEST}" if you cannot.',
    ),
    "share": GridColumn(
        "Share", 5, numeric=True, hint="How often it is the faulty one, against the other blocks."
    ),
    "check": GridColumn("How to test", 24, hint="What the technician is to do, and what is good."),
    "remedy": GridColumn("Remedy", 20, hint="What to do when this block is faulty."),
}


def steps(study: LogicModel) -> list[Step[LogicModel]]:
    return [
        Step(
            "Blocks",
            "List the blocks, and what feeds each. The test points follow as you type.",
            grid=_grid(study, ("name", "inputs", "cost")),
        ),
        Step(
            "Technician",
            "Say how to test and mend each block. Then ^l makes the guided diagnosis.",
            grid=_grid(study, ("name", "share", "check", "remedy")),
        ),
    ]


def _grid(study: LogicModel, fields: tuple[str, ...]) -> GridSpec[LogicModel]:
    names = {block.id: block.caption() for block in study.blocks}
    cells: dict[str, Cell[Block] | Field[LogicModel]] = {
        "name": name_cell(_COLUMNS["name"], study.blocks),
        "inputs": Field(
            _COLUMNS["inputs"],
            lambda row: joined_names([names[each] for each in study.blocks[row].inputs]),
            lambda row, text: _fed_by(study, row, text.strip()),
        ),
        "cost": Cell(
            _COLUMNS["cost"],
            lambda block: exact(block.cost) or NO_TEST,
            lambda _, text: {
                "cost": None if is_no_test(text.strip()) else optional_number(text, 1)
            },
        ),
        "share": number_cell(_COLUMNS["share"], "share", 1),
        "check": text_cell(_COLUMNS["check"], "check"),
        "remedy": text_cell(_COLUMNS["remedy"], "remedy"),
    }
    shown = [cells[field] for field in fields]
    return entity_grid(study, "blocks", shown, lambda _: Block(id=new_id("b")), _without_loose_ends)


def _fed_by(study: LogicModel, row: int, typed: str) -> LogicModel:
    ids = {folded(block.caption()): block.id for block in study.blocks}
    wanted, added = split_names(typed, ids), []
    for name in wanted:
        if folded(name) not in ids:
            added.append(Block(id=new_id("b"), name=name))
            ids[folded(name)] = added[-1].id
    block = study.blocks[row]
    inputs = tuple(dict.fromkeys(ids[folded(name)] for name in wanted))
    if block.id in inputs:
        raise InputError("a block cannot feed itself.")
    return study.edited(blocks=(*replaced(study.blocks, row, block.edited(inputs=inputs)), *added))


def _without_loose_ends(study: LogicModel) -> LogicModel:
    ids = {block.id for block in study.blocks}
    blocks = (
        b.edited(inputs=tuple(each for each in b.inputs if each in ids)) for b in study.blocks
    )
    return study.edited(blocks=tuple(blocks))
