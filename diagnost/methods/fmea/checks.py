"""What a review checks in one row, without looking at any other."""

import re
from collections.abc import Iterator
from datetime import date
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from diagnost.document.phrases import listed, quoted, sentence
from diagnost.methods.findings import Level
from diagnost.methods.fmea.analysis import Risk, revised_risk_of, risk_of
from diagnost.methods.fmea.model import ASPECTS, Action, Aspect, Fmea, Row, Written
from diagnost.resources import shipped_toml
from diagnost.text import folded

_NUMBER = re.compile(r"\s*[-+]?\d+(?:[.,]\d+)?\s*")


class Remark(NamedTuple):
    """A finding about a row. `field` is where it can be mended, and `cell` where it was read."""

    level: Level
    rule: str
    message: str
    field: str
    cell: str = ""


@lru_cache(maxsize=4096)
def says_nothing(text: str) -> bool:
    return folded(text).rstrip(".") in shipped_toml("vocabulary/fmea-review")["nothing"]


@cache
def _inspection() -> re.Pattern[str]:
    stems = shipped_toml("vocabulary/fmea-review")["inspection"]
    return re.compile(f"(?<![a-z])(?:{'|'.join(stems)})", re.IGNORECASE)


def real_actions(row: Row) -> list[Action]:
    """Those that were not dropped, and say more than "none"."""
    return [
        action
        for action in row.actions
        if action.status != "dropped"
        and not (says_nothing(action.text) and says_nothing(action.taken))
    ]


def open_actions(row: Row) -> list[Action]:
    return [action for action in real_actions(row) if action.status != "done"]


def is_overdue(action: Action, today: date) -> bool:
    return action.status in ("open", "in progress") and (action.due or today) < today


def is_unanswered(row: Row) -> bool:
    return says_nothing(row.reason) and not real_actions(row)


def response(row: Row) -> Literal["none", "accepted", "open", "done"]:
    """What is being done about a row, in a word."""
    if not real_actions(row):
        return "none" if says_nothing(row.reason) else "accepted"
    return "open" if open_actions(row) else "done"


def check_row(row: Row, study: Fmea, today: date) -> list[Remark]:
    risk = risk_of(row, study)
    remarks = [*_check_response(row, risk, study), *_check_gaps(row, risk, study)]
    for field, written in row.written.items():
        remarks += _check_written(field, written, row, study)
    if row.actions:
        remarks += _check_actions(row, risk, today)
    return remarks


def _why_high(risk: Risk, study: Fmea) -> str:
    reasons = ["Action Priority H"] if risk.priority == "H" else []
    if risk.band == "risk":
        reasons.append(f"RPN {risk.rpn}, above {study.limits.risk}")
    return "; ".join(reasons)


def _check_response(row: Row, risk: Risk, study: Fmea) -> Iterator[Remark]:
    severe = (row.severity or 0) >= 0.9 * study.scales.top
    if not (risk.high or severe) or not says_nothing(row.reason):
        return
    lacks = "has no action and no recorded reason."
    if not real_actions(row):
        if risk.high:
            message = f"A high risk ({_why_high(risk, study)}) {lacks}"
            yield Remark("error", "high-risk-without-action", message, "action")
        else:
            message = f"Severity {row.severity} {lacks}"
            yield Remark("warning", "severe-without-action", message, "action")
    elif not open_actions(row):
        left = revised_risk_of(row, study, done_only=True)
        if left and left.high:
            message = (
                f"Every action is done, and the risk is still high ({_why_high(left, study)}). "
                "Add an action, or record why it is accepted."
            )
            yield Remark("warning", "still-high-after-actions", message, "action")


def _check_gaps(row: Row, risk: Risk, study: Fmea) -> Iterator[Remark]:
    if row.mode.strip():
        if not row.effect.strip():
            yield Remark("warning", "mode-without-effect", "The mode has no effect.", "effect")
        if not row.cause.strip():
            yield Remark("warning", "mode-without-cause", "The mode has no cause.", "cause")
    elif row.cause.strip():
        yield Remark("warning", "cause-without-mode", "The cause has no failure mode.", "mode")
    if row.detection and row.detection <= study.scales.top / 2 and says_nothing(row.control):
        message = f"Detection is rated {row.detection}, but no detection control is named."
        yield Remark("warning", "detection-without-control", message, "control")
    if risk.rpn is None and (row.mode or row.cause) and "row" not in row.written:
        missing = [a for a in ASPECTS if row.rating(a) is None and a not in row.written]
        for aspect in missing[:1]:
            verb = "is" if len(missing) == 1 else "are"
            message = f"{sentence(listed(missing))} {verb} not rated, so the risk is unknown."
            yield Remark("warning", "unrated", message, aspect)


def _check_written(field: str, written: Written, row: Row, study: Fmea) -> Iterator[Remark]:
    name, text, top = sentence(field.replace("_", " ")), written.text, study.scales.top
    aspect = field.removeprefix("revised_")
    column = field if field in ("rpn", *ASPECTS) else "action"
    if field == "row":
        message = sentence(text.rstrip(".")) + "."
        yield Remark("error", "shifted-row", message, "cause", written.cell)
    elif aspect == "rpn":
        yield from _check_written_rpn(field, written, row, study)
    elif aspect not in ASPECTS:
        message = f"{name} is {quoted(text)}, which could not be read."
        yield Remark("error", "unreadable-cell", message, column, written.cell)
    elif _NUMBER.fullmatch(text):
        message = f"{name} is {text.strip()}, but the scale has the whole numbers 1 to {top}."
        yield Remark("error", "rating-off-scale", message, column, written.cell)
    elif says_nothing(text):
        message = f"{name} is {quoted(text)}, so it is not rated."
        yield Remark("warning", "unrated", message, column, written.cell)
    else:
        message = f"{name} is {quoted(text)}, which is not a rating from 1 to {top}."
        yield Remark("error", "unreadable-cell", message, column, written.cell)


def _check_written_rpn(field: str, written: Written, row: Row, study: Fmea) -> Iterator[Remark]:
    risk = risk_of(row, study) if field == "rpn" else revised_risk_of(row, study)
    text = written.text.strip()
    numeric = _NUMBER.fullmatch(text)
    claim = f"The {'RPN' if field == 'rpn' else 'revised RPN'} is written as "
    claim += text if numeric else quoted(text)
    if risk is None or risk.rpn is None:
        message = f"{claim}, but without all three ratings it cannot be checked."
        yield Remark("warning", "rpn-unchecked", message, "rpn", written.cell)
    elif not numeric or float(text.replace(",", ".")) != risk.rpn:
        product = f"{risk.severity} · {risk.occurrence} · {risk.detection} = {risk.rpn}"
        yield Remark("error", "rpn-mismatch", f"{claim}, but {product}.", "rpn", written.cell)


def _check_actions(row: Row, risk: Risk, today: date) -> Iterator[Remark]:
    real = real_actions(row)
    before = {aspect: row.rating(aspect) or 0 for aspect in ASPECTS}
    for action in row.actions:
        if action.status == "dropped":
            continue
        revised = {aspect: rating for aspect in ASPECTS if (rating := action.rating(aspect))}
        lowered = {aspect for aspect, rating in revised.items() if rating < before[aspect]}
        if any(action is other for other in real):
            name = f"The action {quoted(action.caption(), 36)}"
            faults = [
                *_follow_up_faults(action, row, today),
                *_claim_faults(action, bool(revised), lowered, risk.high and len(real) == 1),
            ]
            yield from (Remark(lvl, rule, f"{name} {what}", "action") for lvl, rule, what in faults)
        elif lowered:
            message = "Ratings were revised with no action behind them: a target, not a result."
            yield Remark("warning", "revised-without-action", message, "action")
        before |= revised


def _follow_up_faults(action: Action, row: Row, today: date) -> Iterator[tuple[Level, str, str]]:
    if says_nothing(action.owner):
        yield "warning", "action-without-owner", "has no owner."
    if not (action.due or action.closed or "due" in row.written):
        yield "warning", "action-without-date", "has no date."
    if is_overdue(action, today):
        yield "warning", "action-overdue", f"is overdue: it was due on {action.due}."


def _claim_faults(
    action: Action, revised: bool, lowered: set[Aspect], only_answer: bool
) -> Iterator[tuple[Level, str, str]]:
    if action.status == "done" and not revised:
        yield "warning", "closed-without-rating", "is done, but the row was not rated again."
    if action.status != "done" and lowered:
        yield "note", "revised-is-target", "is not done: its ratings are a target, not a result."
    if action.design_change:
        return
    if "severity" in lowered:
        yield "warning", "severity-lowered", "lowers severity, but is not a design change."
    if "occurrence" in lowered and _inspection().search(action.caption()):
        what = "lowers occurrence, but reads like inspection, which improves only detection."
        yield "warning", "inspection-lowers-occurrence", what
    if lowered == {"detection"} and only_answer:
        yield "note", "detection-only", "improves only detection: a stop-gap for a high risk."
