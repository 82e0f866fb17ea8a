"""Leads a newcomer through the five questions, in the worksheet itself."""

from functools import partial
from typing import TYPE_CHECKING

from diagnost.document.phrases import quoted
from diagnost.methods.fmea.analysis import risk_of
from diagnost.methods.fmea.cells import cell_of
from diagnost.methods.fmea.checks import is_unanswered
from diagnost.methods.fmea.model import ASPECTS, Row
from diagnost.methods.fmea.wording import product_text
from diagnost.tui.base_screen import MenuItem

if TYPE_CHECKING:
    from diagnost.tui.fmea.screen import WorksheetScreen

# In the order of asking, each with the question that it belongs to.
_QUESTIONS = {
    "item": 0,
    "function": 1,
    "mode": 2,
    "effect": 3,
    "severity": 3,
    "cause": 4,
    "occurrence": 4,
    "prevention": 5,
    "control": 5,
    "detection": 5,
}
_ORDER = list(_QUESTIONS)


class Guide:
    def __init__(self, screen: "WorksheetScreen") -> None:
        self._screen = screen
        self._grid = screen.grid

    @property
    def is_on(self) -> bool:
        return self._grid.lead is not None

    @property
    def step(self) -> str:
        if not self.is_on:
            return ""
        number = _QUESTIONS.get(self._grid.field)
        return f"Question {number} of 5" if number else "Guide"

    def start(self) -> None:
        row = self._grid.current
        self._grid.lead = self._lead
        if row is None:
            self._grid.go_to(len(self._grid.sheet.study.rows), "item")
        elif missing := [f for f in ("mode", "effect", "cause", *ASPECTS) if not cell_of(row, f)]:
            self._grid.go_to(self._grid.place, min(missing, key=_ORDER.index))
        else:
            self._offer_more(row)

    def stop(self) -> None:
        self._grid.lead = None

    def _lead(self, key: str) -> bool:
        grid = self._grid
        if key not in ("enter", "tab", "shift+tab") or grid.field not in _ORDER:
            return False
        if grid.finish_typing():
            at = _ORDER.index(grid.field) + (-1 if key == "shift+tab" else 1)
            if at < len(_ORDER):
                grid.go_to(grid.place, _ORDER[max(0, at)])
            elif grid.current:
                self._offer_more(grid.current)
            else:
                grid.go_to(grid.place, "item")
        return True

    def _offer_more(self, row: Row) -> None:
        screen, risk = self._screen, risk_of(row, self._grid.sheet.study)
        add = screen.action_new_row
        items = [
            MenuItem("Another cause", partial(add, "cause"), f"of {quoted(row.mode, 40)}"),
            MenuItem("Another failure mode", partial(add, "mode"), f"of {quoted(row.item, 40)}"),
            MenuItem("Another function", partial(add, "function"), f"of {quoted(row.item, 40)}"),
            MenuItem("Another item", partial(add, "item")),
            MenuItem("Finish", screen.action_guide, "Back to the plain worksheet"),
        ]
        needed = risk.high and is_unanswered(row)
        plan = MenuItem("Plan an action", screen.action_actions, "or say why none is needed")
        items.insert(0 if needed else -1, plan)
        told = f"{quoted(row.caption())}: S·O·D is {product_text(risk)}."
        screen.choose("What next?", items, told + (" That is a high risk." if risk.high else ""))
