"""Editing an Ishikawa diagram on the shared screen, as an outline."""

from collections.abc import Sequence
from dataclasses import replace

from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.methods.editor import Call, Command, Done, GridColumn, GridSpec, Question, Step
from diagnost.methods.forms.grids import Cell, Field, outline_grid, text_cell
from diagnost.methods.forms.settings import form_of
from diagnost.methods.ishikawa.marks import dominance_of, status_of
from diagnost.methods.ishikawa.model import STATUSES, Cause, Ishikawa
from diagnost.methods.ishikawa.outline import Outline
from diagnost.methods.ishikawa.sheet import SETTINGS

_NAME: Cell[Cause] = text_cell(
    GridColumn("Branch or cause", 30, hint="Ask why, and put the answer under it. ⇧→ indents."),
    "name",
)
_DOMINANT = Cell[Cause](
    GridColumn(
        "Dominant", 8, hint="Yes, if the team thinks it a main cause.", choices=("yes", "no")
    ),
    lambda cause: "yes" if cause.dominant else "",
    lambda _, text: {"dominant": dominance_of(text)},
)
_STATUS = Cell[Cause](
    GridColumn("Status", 9, hint="c for confirmed, r for ruled out.", choices=STATUSES),
    lambda cause: "" if cause.status == "open" else cause.status,
    lambda _, text: {"status": status_of(text)},
)
_EVIDENCE: Cell[Cause] = text_cell(
    GridColumn("Evidence", 20, hint="The test or the record that shows it."),
    "evidence",
)


def steps(study: Ishikawa) -> list[Step[Ishikawa]]:
    outline = Outline(study)
    commands = _commands(outline)
    return [
        Step(
            "Causes",
            "Name the effect. Then go to a branch and add its causes with F4 or ^n.",
            form_of(study, SETTINGS, "effect"),
            _grid(outline, (_NAME, _DOMINANT)),
            commands,
        ),
        _checks(outline, commands),
        Step("About", "Say who took part, and when.", form_of(study, SETTINGS, "title", "note")),
    ]


def _checks(outline: Outline, commands: Sequence[Command[Ishikawa]]) -> Step[Ishikawa]:
    """The outline without its empty branches, which have nothing to check."""
    rows = [
        row for row in range(len(outline.lines)) if outline.depth(row) or outline.depth(row + 1)
    ]
    name = replace(
        _NAME, column=replace(_NAME.column, hint="Go right, to its status and evidence.")
    )
    whole = _grid(outline, (name, _DOMINANT, _STATUS, _EVIDENCE))
    grid = GridSpec(
        whole.columns,
        len(rows),
        lambda row, column: whole.text(rows[row], column),
        lambda row, column, text: whole.edit(rows[row], column, text),
        depth=lambda row: outline.depth(rows[row]) if row < len(rows) else 0,
    )

    def here(command: Command[Ishikawa]) -> Command[Ishikawa]:
        lines = dict(enumerate(rows))
        return replace(command, run=lambda c: command.run(replace(c, row=lines.get(c.row, -1))))

    guide = "Test the dominant causes first. Record what was found, and how."
    guide = guide if rows else "There is nothing to check yet. Add causes on the step before."
    return Step("Checks", guide, grid=grid, commands=[here(command) for command in commands])


def _grid(outline: Outline, cells: Sequence[Cell[Cause]]) -> GridSpec[Ishikawa]:
    def field(cell: Cell[Cause]) -> Field[Ishikawa]:
        def edit(row: int, text: str) -> Ishikawa:
            if cell in (_DOMINANT, _STATUS) and text.strip():
                _require_cause(outline, row)
            return outline.edit(row, **cell.changes(outline.cause(row), text))

        return Field(cell.column, lambda row: cell.text(outline.cause(row)), edit)

    return outline_grid(outline, [field(cell) for cell in cells])


def _require_cause(outline: Outline, row: int) -> Cause:
    cause = outline.cause(row)
    if outline.depth(row) == 0:
        raise InputError(f'"{cause.caption()}" is a branch.', advice="Mark a cause under it.")
    return cause


def _commands(outline: Outline) -> list[Command[Ishikawa]]:
    def add(call: Call) -> Done[Ishikawa]:
        above = outline.cause(call.row)
        names = [name.strip() for name in call.answers["causes"].split(";") if name.strip()]
        message = f'Added {counted(len(names), "cause")} under "{above.caption()}".'
        return Done(outline.add_under(call.row, names), message)

    def toggle(call: Call) -> Done[Ishikawa]:
        cause = _require_cause(outline, call.row)
        message = f'"{cause.caption()}" is {"no longer" if cause.dominant else "now"} dominant.'
        return Done(outline.edit(call.row, dominant=not cause.dominant), message)

    why = Question("causes", "What could cause it?", hint="Separate several with semicolons.")
    return [
        Command("Add causes", add, [why], "Add causes under this branch or cause."),
        Command("Mark dominant", toggle, hint="Mark this cause as dominant, or take the mark off."),
    ]
