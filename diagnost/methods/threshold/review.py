"""What deserves a second look in a threshold study."""

from collections.abc import Iterator
from datetime import date

from diagnost.document.phrases import counted, figure, percent
from diagnost.methods.findings import Finding
from diagnost.methods.threshold.analysis import Result, analyse
from diagnost.methods.threshold.model import Threshold
from diagnost.methods.threshold.wording import when_to_act

_FEW_READINGS = 10
_COSTLY = 1.25


def review(study: Threshold, today: date) -> list[Finding]:
    result, where = analyse(study), study.caption()
    return [
        *doubts(study, result),
        *_of_the_limit(study, result),
        *(Finding("note", "assumed-figure", where, said) for said in result.assumptions),
    ]


def doubts(study: Threshold, result: Result) -> Iterator[Finding]:
    """Reasons to distrust the limit."""
    where, best = study.caption(), result.best
    for state, fit in result.fits.items():
        if not fit.fits:
            message = (
                f"The {fit.family} distribution does not fit the {state} readings: it is off by "
                f"up to {percent(fit.gap, 2)} of them. Look for wrong labels or mixed kinds of "
                "machine, and go by the counted errors."
            )
            yield Finding("warning", "poor-fit", where, message)
        if fit.count < _FEW_READINGS:
            message = f"The fit rests on only {counted(fit.count, f'{state} reading')}."
            yield Finding("warning", "few-readings", where, message)
    if blank := sum(r.value is None or r.state is None for r in study.readings):
        message = f"Left out for lack of a value or a state: {counted(blank, 'reading')}."
        yield Finding("warning", "unlabelled-reading", where, message)
    if best.limit is not None and best.false_alarm_rate + best.miss_rate > 0.99:
        habit = "never" if best.miss_rate > 0.5 else "always"
        message = f"This limit tells almost nothing: it is about the same as {habit} acting."
        yield Finding("warning", "weak-limit", where, message)


def _of_the_limit(study: Threshold, result: Result) -> Iterator[Finding]:
    where, best = study.caption(), result.best
    if best.limit is None:
        message = f"There is no limit: it is best {best.policy} to act, whatever the reading."
        yield Finding("warning", "no-limit", where, message)
    if result.in_use and result.in_use.risk > _COSTLY * best.risk:
        message = (
            f"The limit in use has a risk of {figure(result.in_use.risk)} per machine, against "
            f"{figure(best.risk)} for acting {when_to_act(best, result.problem, study.unit)}."
        )
        yield Finding("warning", "costly-limit", where, message)
