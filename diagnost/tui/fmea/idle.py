"""The review of the whole worksheet, and what other studies say of it: done while hands rest."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from textual.timer import Timer
from textual.widget import Widget
from textual.worker import Worker

from diagnost.methods.findings import Finding
from diagnost.methods.fmea.model import Fmea
from diagnost.methods.fmea.review import Review
from diagnost.store.model import KnowledgeBase
from diagnost.tui.background import in_thread

# The longer the review takes, the longer a pause it waits for.
_PAUSE_SECONDS = 0.25
_PAUSE_PER_ROW = 5e-5
_ROWS_AT_A_TIME = 50


@dataclass(frozen=True)
class Linked:
    by_row: Mapping[str, Sequence[Finding]] = field(default_factory=dict)
    cases: Mapping[str, int] = field(default_factory=dict)


def look_around(base: KnowledgeBase, study: Fmea, today: date) -> Linked:
    from diagnost.links.field_cases import cases_by_row
    from diagnost.links.linked import link_findings

    by_row: dict[str, list[Finding]] = {}
    for finding in link_findings(base, study, today):
        by_row.setdefault(finding.item, []).append(finding)
    return Linked(by_row, cases_by_row(base, study))


class IdleReview:
    """`deliver` is given the number of all findings, and what the links say."""

    def __init__(
        self, owner: Widget, review: Review, deliver: Callable[[int, Linked], None]
    ) -> None:
        self._owner, self._review, self._deliver = owner, review, deliver
        self._base: KnowledgeBase | None = None
        self._timer: Timer | None = None
        self._worker: Worker[None] | None = None

    def request(self, base: KnowledgeBase) -> None:
        self._base = base
        self.put_off()

    def put_off(self) -> None:
        """A key was pressed: give way, and begin again at the next pause."""
        if self._timer:
            self._timer.stop()
        if self._worker:
            self._worker.cancel()
        self._timer = self._worker = None
        if self._base is not None:
            pause = _PAUSE_SECONDS + _PAUSE_PER_ROW * len(self._review.study.rows)
            self._timer = self._owner.set_timer(pause, partial(self._begin, self._base))

    def _begin(self, base: KnowledgeBase) -> None:
        if base is self._base and self._worker is None:
            self._worker = self._owner.run_worker(partial(self._run, base))

    async def _run(self, base: KnowledgeBase) -> None:
        # On the event loop and in small steps, since a thread could not be stopped for a key.
        count = 0
        for number, findings in enumerate(self._review.findings_in_steps()):
            count += len(findings)
            if number % _ROWS_AT_A_TIME == 0:
                await asyncio.sleep(0)
        linked = Linked()
        if len(base.studies) > 1:
            self._base = self._worker = None
            work = partial(look_around, base, self._review.study, self._review.today)
            linked = await in_thread(work)
        if self._base is None or self._base is base:
            self._base = self._worker = None
            self._deliver(count + sum(map(len, linked.by_row.values())), linked)
