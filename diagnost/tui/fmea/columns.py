"""The worksheet's columns, and the question that each one asks."""

from dataclasses import dataclass

from diagnost.document.phrases import quoted
from diagnost.methods.editor import GridColumn
from diagnost.methods.fmea.cells import EXTRA
from diagnost.methods.fmea.model import Fmea, Row

_SPELT_OUT = {
    "severity": "Severity",
    "occurrence": "Occurrence",
    "detection": "Detection",
    "priority": "Action Priority",
    "revised": "RPN after the actions",
    "review": "Findings",
}


@dataclass(frozen=True)
class Column(GridColumn):
    field: str = ""
    question: str = ""
    """May name the row's {item}, {function}, {mode}, {effect} or {cause}."""
    pinned: bool = False

    @property
    def name(self) -> str:
        """The title, spelt out."""
        return _SPELT_OUT.get(self.field, self.title)

    def asks(self, row: Row) -> str:
        unnamed = {"item": "it", "function": "that", "mode": "it", "effect": "it", "cause": "it"}
        names = {f: quoted(t) if (t := getattr(row, f)) else word for f, word in unnamed.items()}
        return self.question.format_map(names) if self.question else self.title


def _text(field: str, title: str, width: int, question: str, hint: str = "") -> Column:
    return Column(title, width, hint=hint, field=field, question=question)


def _figure(field: str, title: str, width: int, question: str, *, typed: bool = False) -> Column:
    return Column(title, width, True, editable=typed, field=field, question=question, pinned=True)


_STORY = (
    _text("function", "Function", 14, "What must {item} do?", "A verb and a noun: hold the oil."),
    _text(
        "mode",
        "Failure mode",
        12,
        "How can {function} fail?",
        "Not at all, in part, too much, too late? Name one way: leaks, seizes.",
    ),
    _text(
        "effect",
        "Effect",
        11,
        "What would the user notice of {mode}?",
        "The worst likely consequence: the pump stops.",
    ),
    _text(
        "cause",
        "Cause",
        17,
        "What could cause {mode}?",
        "One cause that you could act on: worn die. Each other cause gets its own row.",
    ),
    _text(
        "prevention",
        "Prevention",
        14,
        "What prevents {cause} today?",
        "A design rule, a margin, a fixture. Leave it blank if nothing does.",
    ),
    _text(
        "control",
        "Detected by",
        14,
        "What detects {cause} today?",
        "A test or an inspection that is really done. Leave it blank if none is.",
    ),
    _figure("severity", "S", 2, "How bad is {effect}?", typed=True),
    _figure("occurrence", "O", 2, "How often will {cause} happen?", typed=True),
    _figure("detection", "D", 2, "How surely is {cause} found in time?", typed=True),
    _figure("rpn", "RPN", 5, "The risk priority number is S · O · D."),
)
_PRIORITY = _figure("priority", "AP", 2, "Action Priority: H needs an action, M should have one.")
_CASES = _figure("cases", "Cases", 5, "How often was {cause} confirmed in the field?")
_ACTION = Column(
    "Action",
    7,
    hint="Type it here. ^a adds its owner, date and revised ratings.",
    field="action",
    question="What will be done about {cause}?",
    pinned=True,
)
_REVISED = _figure("revised", "After", 5, "The RPN after the actions; in brackets while a target.")
_REVIEW = _figure("review", "!", 1, "What the review finds in this row. F4 lists all findings.")
_ASIDE = (
    _text("reason", "Reason for no action", 20, "Why does {cause} need no action?"),
    _text("characteristic", "Class", 6, "Is this a special characteristic, and of which class?"),
)


def columns_of(study: Fmea, *, cases: bool = False, revised: bool = False) -> list[Column]:
    item = (
        _text("item", "Item", 12, "Which part is this about?", "A name: oil pump valve.")
        if study.subject == "design"
        else _text("item", "Process step", 12, "Which step is this about?", "A name: blanking.")
    )
    return [
        item,
        *_STORY,
        *([_PRIORITY] if study.scales.top == 10 else []),
        *([_CASES] if cases else []),
        _ACTION,
        *([_REVISED] if revised else []),
        _REVIEW,
        *_ASIDE,
        *(_text(EXTRA + name, name, 14, "") for name in study.extra_columns),
    ]
