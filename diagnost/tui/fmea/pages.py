"""The worksheet's side pages. They run on the screen that all other kinds of study share."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from diagnost.methods.contract import Method
from diagnost.methods.editor import Step
from diagnost.methods.fmea.model import Fmea
from diagnost.tui.steps.screen import StepsScreen


class Page(StepsScreen):
    def __init__(
        self, study_id: str, name: str, steps: Callable[[Fmea], Sequence[Step[Fmea]]], at: int = 0
    ) -> None:
        super().__init__(study_id)
        self._page_name, self._page_steps, self._place = name, steps, at

    @property
    def method(self) -> Method[Any]:
        return replace(super().method, steps=self._page_steps)

    def heading(self) -> str:
        return f"{super().heading()} › {self._page_name}"

    def show(self) -> None:
        is_first = self.focused is None
        super().show()
        # What people come to type is in the grid; the form above it is the exception.
        if is_first and self._table.display:
            self.set_focus(self._table)
            self._table.go_to_first_cell()
