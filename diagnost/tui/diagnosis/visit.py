"""Where a technician stands in one diagnosis, and every state before it, for undo."""

from dataclasses import dataclass, field, replace
from typing import Literal

from diagnost.methods.diagnosis.analysis import Result, diagnose
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.model import Sign
from diagnost.store.unfinished import Given

Phase = Literal["unready", "resume", "ticking", "check", "end", "recorded"]


@dataclass(frozen=True)
class Visit:
    given: Given = field(default_factory=dict)
    ticking: bool = True
    """Whether the technician is saying what they already see."""
    chosen: str = ""
    """The id of a sign that they have asked for, in place of the one advised."""

    def answered(self, sign_id: str, answer: str | float | None) -> "Visit":
        return replace(self, given={**self.given, sign_id: answer}, chosen="")

    def without(self, sign_id: str) -> "Visit":
        given = {key: answer for key, answer in self.given.items() if key != sign_id}
        return replace(self, given=given, chosen="")

    def asking(self, sign_id: str) -> "Visit":
        return replace(self, ticking=False, chosen=sign_id)


class Trail:
    def __init__(self) -> None:
        self._visits = [Visit()]
        self._at = 0

    @property
    def now(self) -> Visit:
        return self._visits[self._at]

    def go(self, visit: Visit) -> None:
        if visit != self.now:
            self._at += 1
            self._visits[self._at :] = [visit]

    def step(self, by: int) -> bool:
        """Back with -1 and forward with +1; whether there was anywhere to go."""
        possible = 0 <= self._at + by < len(self._visits)
        self._at += by * possible
        return possible

    def resume(self, given: Given) -> None:
        """Answer by answer, so that undo reaches back past the interruption."""
        self.go(Visit(ticking=False))
        for sign_id, answer in given.items():
            self.go(self.now.answered(sign_id, answer))


@dataclass(frozen=True)
class Advice:
    result: Result
    sign: Sign | None
    """What to ask now; None when it is time to stop."""
    given: list[tuple[Sign, str | float | None]]


def advise(engine: Engine, visit: Visit) -> Advice:
    """Answers to signs or levels that were deleted at the desk meanwhile are left out."""
    signs = {sign.id: sign for sign in engine.study.signs}
    given = [
        (signs[key], answer)
        for key, answer in visit.given.items()
        if key in signs and not (isinstance(answer, str) and answer not in signs[key].levels)
    ]
    answers = {sign.id: answer for sign, answer in given if answer is not None}
    result = diagnose(engine, answers, [sign.id for sign, answer in given if answer is None])
    # However common one diagnosis is, someone was called to this machine: look at it first.
    unseen = not answers and result.next and result.next[0].bits
    advised = result.next[0].sign if unseen or not result.stop else None
    return Advice(result, signs.get(visit.chosen, advised), given)
