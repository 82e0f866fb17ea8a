"""How a fault tree is edited."""

from diagnost.methods.editor import FormField, Step
from diagnost.methods.fault_tree.analysis import DIALECT, with_top
from diagnost.methods.fault_tree.model import FaultTree
from diagnost.methods.system.editing import Editor
from diagnost.methods.system.grid import mission_form, system_grid

_TYPES = "OR: any input is enough. AND: all are needed. Also 2 of 3, NOT, XOR, true or false."


def steps(study: FaultTree) -> list[Step[FaultTree]]:
    editor = Editor(study, DIALECT)
    chosen = editor.outline.by_id.get(study.top or "")
    top = FormField(
        "Top event",
        chosen.name if chosen else "",
        lambda text: with_top(study, text),
        hint="The name of any gate, to analyse that branch. Leave it empty for the first line.",
    )
    return [
        Step(
            "Tree",
            "Top event first, its causes below. ⇧→ puts a line under the one above.",
            grid=system_grid(editor, _TYPES),
        ),
        Step(
            "Mission",
            "If events have rates or lives, say for how long the system must work.",
            form=[*mission_form(study), top],
        ),
    ]
