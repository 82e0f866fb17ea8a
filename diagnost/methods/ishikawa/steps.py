"""Editing an Ishikawa diagram on the shared screen, as an outline."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.methods.editor import Call, Command, Done, GridColumn, GridSpec, Question, Step
from diagnost.methods.ishikawa.marks import dominance_of, status_of
from diagnost.methods.ishikawa.model import STATUSES, Cause, Ishikawa
from diagnost.methods.ishikawa.outline import Outline
from diagnost.methods.ishikawa.sheet import SETTINGS
from diagnost.methods.named_settings import form_of


@dataclass(frozen=True)
class _Cell:
    column: GridColumn
    field: str
    text: Callable[[Cause], str]
    parse: Callable[[str], object] = str.strip


_NAME = _Cell(
    GridColumn(
        "Branch or cause", 30, hint="Ask why, and put the answer under it. Shift+→ indents."
    ),
    "name",
    lambda cause: cause.name,
)
_DOMINANT = _Cell(
    GridColumn(
        "Dominant", 8, hint="Yes, if the team thinks it a main cause.", choices=("yes", "no")
    ),
    "dominant",
    lambda cause: "yes" if cause.dominant else "",
    dominance_of,
)
_STATUS = _Cell(
    GridColumn("Status", 9, hint="c for confirmed, r for ruled out.", choices=STATUSES),
    "status",
    lambda cause: "" if cause.status == "open" else cause.status,
    status_of,
)
_EVIDENCE = _Cell(
    GridColumn("Evidence", 20, hint="The test or the record that shows it."),
    "evidence",
    lambda cause: cause.evidence,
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
        Step(
            "Checks",
            "Test the dominant causes first. Record what was found, and how.",
            grid=_grid(outline, (_NAME, _DOMINANT, _STATUS, _EVIDENCE)),
            commands=commands,
        ),
        Step("About", "Say who took part, and when.", form_of(study, SETTINGS, "title", "note")),
    ]


def _grid(outline: Outline, cells: Sequence[_Cell]) -> GridSpec[Ishikawa]:
    def edit(row: int, column: int, text: str) -> Ishikawa:
        cell = cells[column]
        if cell in (_DOMINANT, _STATUS) and text.strip():
            _require_cause(outline, row)
        return outline.edit(row, **{cell.field: cell.parse(text)})

    return GridSpec(
        [cell.column for cell in cells],
        len(outline.lines),
        lambda row, column: cells[column].text(outline.cause(row)),
        edit,
        insert=outline.insert,
        remove=outline.remove,
        move=outline.move,
        indent=outline.indent,
        depth=outline.depth,
    )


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
        Command("Dominant", toggle, hint="Mark this cause as dominant, or take the mark off."),
    ]
