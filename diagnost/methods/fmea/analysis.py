"""Risk priority numbers and Action Priority (Davchev 1992 §3.4; AIAG & VDA 2019)."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cache
from typing import Literal, cast

from diagnost.methods.fmea.model import Fmea, Limits, Row

Priority = Literal["H", "M", "L"]
Band = Literal["risk", "unclear", "none"]

# The lowest rating of each band, and one letter for each band of detection, best first.
SEVERITY_BANDS = (1, 2, 4, 7, 9)
OCCURRENCE_BANDS = (1, 2, 4, 6, 8)
DETECTION_BANDS = (1, 2, 5, 7)
_PRIORITIES = (
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLLL"),
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLMM"),
    ("LLLL", "LLLL", "LLLM", "LMMM", "MMHH"),
    ("LLLL", "LLMM", "MMMH", "MHHH", "HHHH"),
    ("LLLL", "LLMH", "MHHH", "HHHH", "HHHH"),
)


@dataclass(frozen=True)
class Risk:
    """What three ratings amount to. With one of them missing there is no RPN, never zero."""

    severity: int | None
    occurrence: int | None
    detection: int | None
    rpn: int | None
    priority: Priority | None
    band: Band | None
    flagged: bool

    @property
    def high(self) -> bool:
        return self.priority == "H" or self.band == "risk"

    @property
    def urgency(self) -> tuple[int, int, int]:
        """Sorts higher for what comes first: Action Priority, then RPN, then severity."""
        return (" LMH".index(self.priority or " "), self.rpn or 0, self.severity or 0)


def action_priority(severity: int, occurrence: int, detection: int) -> Priority:
    by_occurrence = _PRIORITIES[bisect_right(SEVERITY_BANDS, severity) - 1]
    by_detection = by_occurrence[bisect_right(OCCURRENCE_BANDS, occurrence) - 1]
    return cast(Priority, by_detection[bisect_right(DETECTION_BANDS, detection) - 1])


def limits_for(top: int) -> Limits:
    """The default limits, moved to the same share of a scale that does not end at 10."""
    usual, share = Limits(), top / 10
    return Limits(
        risk=max(1, int(usual.risk * share**3)),
        unclear=int(usual.unclear * share**3),
        single=max(1, int(usual.single * share)),
    )


def risk_of(row: Row, study: Fmea) -> Risk:
    return _risk((row.severity, row.occurrence, row.detection), *_bounds(study))


def revised_risk_of(row: Row, study: Fmea, *, done_only: bool = False) -> Risk | None:
    """The risk once the actions' ratings apply, in their order; None if they revise nothing."""
    ratings = None
    for action in row.actions:
        if action.status == "dropped" or (done_only and action.status != "done"):
            continue
        if action.severity or action.occurrence or action.detection:
            severity, occurrence, detection = ratings or (
                row.severity,
                row.occurrence,
                row.detection,
            )
            ratings = (
                action.severity or severity,
                action.occurrence or occurrence,
                action.detection or detection,
            )
    return _risk(ratings, *_bounds(study)) if ratings else None


def _bounds(study: Fmea) -> tuple[int, int, int, int]:
    return study.scales.top, study.limits.risk, study.limits.unclear, study.limits.single


@cache
def _risk(
    ratings: tuple[int | None, int | None, int | None],
    top: int,
    risk: int,
    unclear: int,
    single: int,
) -> Risk:
    severity, occurrence, detection = ratings
    flagged = any(rating is not None and rating > single for rating in ratings)
    if severity is None or occurrence is None or detection is None:
        return Risk(*ratings, None, None, None, flagged)
    rpn = severity * occurrence * detection
    band: Band = "risk" if rpn > risk else "unclear" if rpn > unclear else "none"
    priority = action_priority(severity, occurrence, detection) if top == 10 else None
    return Risk(*ratings, rpn, priority, band, flagged)
