"""The technician's keys, when each works, and the help that explains them."""

from textual.binding import Binding

from diagnost.document.blocks import Block, Facts, Paragraph
from diagnost.tui.diagnosis.visit import Phase

KEYS = [
    Binding("space", "tick", "tick"),
    Binding("enter", "go_on", "start the checks"),
    Binding("s", "skip", "can't check", show=False, tooltip="Can't check this"),
    Binding("u", "undo", "undo", tooltip="Undo the last answer"),
    Binding("ctrl+z", "undo", "undo", tooltip="Undo the last answer"),
    Binding("l", "answers", "change an answer", tooltip="List your answers, and change one"),
    Binding("w", "why", "why", tooltip="Why: all the reasons, faults and remedies"),
    Binding("r", "record", "record", tooltip="Record what you really found"),
    Binding("o", "other", "other check", tooltip="Pick another check"),
    Binding("slash", "seen", "I also see", key_display="/", tooltip="Tick what else you see"),
    Binding("m", "more", "check more", show=False, tooltip="Make one more check"),
    Binding("p", "print", "service report", show=False, tooltip="Write the service report"),
    Binding("ctrl+n", "afresh", "start again", tooltip="Start again, on another machine"),
    Binding("f2", "desk", "desk", key_display="F2", tooltip="Desk: edit faults, signs and cases"),
    # An engineer's keys work here too, but stay out of the bar.
    Binding("ctrl+l", "link", "link", show=False, tooltip="Link to another study"),
    Binding("ctrl+r", "report", "report", show=False, tooltip="Write the whole report"),
]
ACTIONS = {binding.key: binding.action for binding in KEYS}

_CHECKING: tuple[Phase, ...] = ("check", "end")
PHASES: dict[str, tuple[Phase, ...]] = {
    "tick": ("ticking",),
    "go_on": ("ticking",),
    "skip": ("check",),
    "answers": _CHECKING,
    "why": _CHECKING,
    "record": _CHECKING,
    "other": _CHECKING,
    "seen": _CHECKING,
    "more": ("end",),
    "print": ("recorded",),
    "afresh": (*_CHECKING, "recorded"),
}

HELP: list[Block] = [
    Paragraph(
        "Tick what you already see. Then answer one check at a time: each is the one that tells "
        "most for the minutes that it takes. Read a safety warning before you do the check."
    ),
    Paragraph(
        "Answer no only if you looked and it is not so. If you did not or cannot look, press s. "
        "If the program is closed, your answers are offered again the next time."
    ),
    Facts(
        [
            ("Decided", "Sure enough to stop checking and make the repair."),
            ("Likely", "One fault leads, but check more if you can."),
            ("Undecided", "No fault stands out yet."),
            ("Conflict", "The answers cannot all be right, or the fault is a new one."),
            ("Best course", "What loses least, counting the harm of missing a serious fault."),
        ],
        "What the words mean",
    ),
    Paragraph("At the end, record what you really found, above all if the advice was wrong."),
]
