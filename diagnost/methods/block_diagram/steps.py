"""How a block diagram is edited."""

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.block_diagram.analysis import DIALECT
from diagnost.methods.block_diagram.model import Block, BlockDiagram
from diagnost.methods.block_diagram.network import parse_link
from diagnost.methods.editor import GridColumn, Step
from diagnost.methods.forms.grids import Field, optional_number
from diagnost.methods.system.editing import Editor
from diagnost.methods.system.grid import mission_form, system_grid
from diagnost.methods.system.outline import Outline

_TYPES = "series: all must work. parallel: one is enough. Also 2 of 3, standby or network."


def steps(study: BlockDiagram) -> list[Step[BlockDiagram]]:
    editor, outline = Editor(study, DIALECT), Outline(study.items)
    lines = [line for line, _ in outline.rows]
    types = {line.type for line in lines if line.is_group}
    extra = [_joins(editor, outline, lines)] if "network" in types else []
    extra += [_switch(editor, lines)] if "standby" in types else []
    return [
        Step(
            "Blocks",
            "List what must all work. For spares, name a group and set its Type.",
            grid=system_grid(editor, _TYPES, extra),
        ),
        Step(
            "Mission",
            "If parts have rates or lives, say for how long the system must work.",
            form=mission_form(study),
        ),
    ]


def _joins(
    editor: Editor[BlockDiagram], outline: Outline[Block], lines: list[Block]
) -> Field[BlockDiagram]:
    def text(row: int) -> str:
        link = lines[row].link
        return link.written() if link else ""

    def edit(row: int, typed: str) -> BlockDiagram:
        line = lines[row]
        if typed.strip() and not (line.parent and outline.by_id[line.parent].type == "network"):
            raise InputError("only a line right under a network joins two junctions.")
        return editor.with_changed(line.edited(link=parse_link(typed)))

    hint = 'Two junctions: "in - a", or "a > out" for one way. A network runs from in to out.'
    return Field(GridColumn("Joins", 9, hint=hint), text, edit)


def _switch(editor: Editor[BlockDiagram], lines: list[Block]) -> Field[BlockDiagram]:
    def edit(row: int, typed: str) -> BlockDiagram:
        if typed.strip() and lines[row].type != "standby":
            raise InputError("only a standby group has a switch.")
        return editor.with_changed(lines[row].edited(switch=optional_number(typed)))

    hint = "For a standby group: the chance that each change-over works. Empty means 1."
    column = GridColumn("Switch", 6, numeric=True, hint=hint)
    return Field(column, lambda row: exact(lines[row].switch), edit)
