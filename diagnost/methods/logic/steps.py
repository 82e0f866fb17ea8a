"""How a logic model is edited."""

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.editor import GridColumn, GridSpec, Step
from diagnost.methods.logic.model import Block, LogicModel
from diagnost.methods.logic.sheet import NO_TEST, is_no_test
from diagnost.methods.stored import inserted, moved, new_id, replaced
from diagnost.methods.system.name_lists import joined_names, split_names
from diagnost.tables.values import parse_number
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
    blocks = study.blocks
    names = {block.id: block.caption() for block in blocks}

    def text(row: int, column: int) -> str:
        block, field = blocks[row], fields[column]
        if field == "inputs":
            return joined_names([names[each] for each in block.inputs])
        value = getattr(block, field)
        return value if isinstance(value, str) else exact(value) or NO_TEST

    def move(row: int, step: int) -> tuple[LogicModel, int]:
        to = min(max(row + step, 0), len(blocks) - 1)
        return study.edited(blocks=moved(blocks, row, to)), to

    return GridSpec(
        [_COLUMNS[field] for field in fields],
        len(blocks),
        text,
        edit=lambda row, column, typed: _edited(study, row, fields[column], typed.strip()),
        insert=lambda row: study.edited(blocks=inserted(blocks, row, Block(id=new_id("b")))),
        remove=lambda row: _without(study, blocks[row].id),
        move=move,
    )


def _edited(study: LogicModel, row: int, field: str, typed: str) -> LogicModel:
    block, value = study.blocks[row], _value(field, typed)
    if field == "inputs":
        return _fed_by(study, row, typed)
    others = (folded(other.name) for other in study.blocks if other is not block)
    if field == "name" and typed and folded(typed) in others:
        raise InputError(f'there is a block "{typed}" already.', advice="Choose another name.")
    return study.edited(blocks=replaced(study.blocks, row, block.edited(**{field: value})))


def _value(field: str, typed: str) -> str | float | None:
    if field == "cost" and is_no_test(typed):
        return None
    if field in ("cost", "share"):
        return parse_number(typed) if typed else 1.0
    return typed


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


def _without(study: LogicModel, gone: str) -> LogicModel:
    blocks = (
        block.edited(inputs=tuple(each for each in block.inputs if each != gone))
        for block in study.blocks
        if block.id != gone
    )
    return study.edited(blocks=tuple(blocks))
