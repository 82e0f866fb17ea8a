"""Causes that came back after the action against them was closed."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import TYPE_CHECKING

from diagnost.document.phrases import counted, quoted
from diagnost.links.frequency import Seen
from diagnost.methods.findings import Finding
from diagnost.methods.fmea.model import Action
from diagnost.methods.fmea.wording import row_name
from diagnost.store.model import KnowledgeBase

if TYPE_CHECKING:
    from diagnost.methods.diagnosis.model import Case


def recurrences(base: KnowledgeBase, groups: Sequence[Seen]) -> Iterator[Finding]:
    order = _Order(base)
    for seen in groups:
        for row in seen.rows if seen.cases else ():
            done = [action for action in row.actions if action.status == "done"]
            if not done:
                continue
            last = max(done, key=lambda action: order.closed(action) or date.min)
            later = [case for _, case in seen.cases if order.is_after(case, last)]
            if later:
                when = f" on {day}" if (day := order.closed(last)) else ""
                message = (
                    f"{counted(len(later), 'field case')} since the action "
                    f"{quoted(last.caption())} was closed{when}. Find out why it did not work."
                )
                yield Finding("warning", "recurred-after-action", row_name(row), message, row.id)


class _Order:
    """Dates say what came first. Where they are missing or equal, the history does."""

    def __init__(self, base: KnowledgeBase) -> None:
        self._events: dict[str, tuple[int, date]] = {}
        for place, entry in enumerate(base.history):
            for change in entry.changes:
                if change.what == "added":
                    self._events[change.path[-1]] = (place, entry.when.date())
                elif change.path[-1] == "status" and change.new == "done":
                    self._events[change.path[-2]] = (place, entry.when.date())

    def closed(self, action: Action) -> date | None:
        logged = self._events.get(action.id)
        return action.closed or (logged[1] if logged else None)

    def is_after(self, case: "Case", action: Action) -> bool:
        closed = self.closed(action) or action.due
        if case.when and closed and case.when != closed:
            return case.when > closed
        unlogged = (-1, date.min)
        return self._events.get(case.id, unlogged) >= self._events.get(action.id, unlogged)
