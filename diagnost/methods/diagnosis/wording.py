"""A result in a technician's words. Nothing here speaks of statistics."""

import math
from collections.abc import Sequence

from diagnost.document.phrases import figure, listed, percent
from diagnost.methods.diagnosis.analysis import Reason, Result
from diagnost.methods.diagnosis.answers import answer_text
from diagnost.methods.diagnosis.model import Sign

_MOST_NAMED = 6
_WORTH_SAYING = 1.25
POOR_FIT = "These answers fit no known fault well. Check them again, or look for something new."


def verdict_text(result: Result) -> str:
    top = result.ranking[0]
    named = f"{top.diagnosis.caption()} ({percent(top.probability, 2)})"
    if result.verdict == "conflict":
        return conflict_text(result)
    if result.verdict == "decided":
        return f"Decided: {named}."
    if result.verdict == "likely":
        return f"Likely: {named}." + ("" if result.stop else " Check more.")
    return "Undecided: no diagnosis stands out" + ("." if result.stop else " yet. Check more.")


def conflict_text(result: Result) -> str:
    said = [
        f'"{sign.caption()}: {answer_text(sign, result.answers[sign.id])}"'
        for sign in result.conflict
    ]
    if len(said) == 1:
        return f"Conflict: no known fault gives {said[0]}. Check it again."
    return f"Conflict: no known fault gives {listed(said)} together. Check them again."


def stop_text(result: Result) -> str:
    """Whether to go on checking, and why."""
    if result.stop == "conflict":
        return "Change or take back one of these answers."
    if result.stop == "decided":
        return "You can stop checking."
    if result.stop == "exhausted":
        left = "No check that is left would tell more" if result.next else "No check is left"
        return f"{left}."
    return f"Check next: {result.next[0].sign.caption()}."


def why(result: Result, most: int = 3) -> list[str]:
    """The answers that weigh most between the two leading diagnoses, a sentence for each."""
    telling = [r for r in result.reasons if not 1 / _WORTH_SAYING < r.times < _WORTH_SAYING]
    return [reason_text(result, reason) for reason in telling[:most]]


def ruled_out(result: Result, signs: Sequence[Sign]) -> list[str]:
    """A sentence for each answer that, by itself, makes some diagnoses impossible."""
    gone = [diagnosis for diagnosis, chance in result.ranking if not chance]
    lines = []
    for sign in signs:
        answer = result.answers.get(sign.id)
        if answer is None or (level := sign.level_of(answer)) is None:
            continue
        if names := [d.caption() for d in gone if not sign.chances(d.id)[level]]:
            seen = f'"{sign.caption()}: {answer_text(sign, answer)}"'
            lines.append(f"{seen} rules out {listed(names, 'and', _MOST_NAMED)}.")
    return lines


def reason_text(result: Result, reason: Reason) -> str:
    leader, rival = (candidate.diagnosis.caption() for candidate in result.ranking[:2])
    seen = f'"{reason.sign.caption()}: {reason.seen}"'
    if math.isinf(reason.times):
        return f"{seen} rules out {rival}."
    if reason.times >= 1:
        return f"{seen} is {figure(reason.times, 2)} times as likely with {leader} as with {rival}."
    times = figure(1 / max(reason.times, 1e-300), 2)
    return f"{seen} points the other way: {times} times as likely with {rival}."


def action_text(result: Result) -> str:
    """The action of least expected loss, and why if it is not the obvious one; '' without costs."""
    if result.action is None:
        return ""
    chosen, top = result.action.diagnosis, result.ranking[0].diagnosis
    what = "leave it running" if chosen.no_fault else f"treat it as {chosen.caption()}"
    if chosen.id == top.id:
        return f"Best course: {what}."
    because = (
        "a repair would cost more than it is likely to save"
        if chosen.no_fault
        else "counting the repairs and the cost of being wrong, this loses least"
    )
    return f"Best course: {what}. {top.caption()} is more likely, but {because}."
