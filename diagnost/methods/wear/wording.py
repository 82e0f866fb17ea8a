"""What a wear forecast means, in words."""

import math

from diagnost.document.blocks import Verdict
from diagnost.document.phrases import counted, exact, figure, listed, percent
from diagnost.methods.wear.analysis import Forecast, new_value
from diagnost.methods.wear.fleet import Machine
from diagnost.methods.wear.lines import SLOPE_DOUBT
from diagnost.methods.wear.model import Wear
from diagnost.methods.wear.trends import Span

FAR = 3
"""A forecast to more than this multiple of the oldest age read deserves a warning."""
TRENDS = {"power": "power law", "line": "straight line"}
_WHY_NEVER = {
    "away": "the readings move away from it",
    "flat": "the readings hardly change",
    "unclear": "the readings show no clear drift towards it",
}


def age(study: Wear, value: float) -> str:
    return "never" if math.isinf(value) else f"{figure(value)} {study.age_unit}".strip()


def measure(study: Wear, value: float | None) -> str:
    return f"{figure(value, 6)} {study.unit}".strip()


def labelled(name: str, unit: str) -> str:
    return f"{name}, {unit}" if unit else name


def span(ages: Span) -> str:
    if math.isinf(ages.high):
        return "never" if math.isinf(ages.low) else f"{figure(ages.low)} or more"
    return f"{figure(ages.low)} to {figure(ages.high)}"


def with_span(study: Wear, ages: Span) -> str:
    return f"{age(study, ages.value)} ({percent(study.confidence)} interval {span(ages)})"


def verdict(study: Wear, found: Forecast) -> Verdict:
    limit = f"the limit of {measure(study, study.limit)}"
    passed = [machine.name for machine in found.machines if machine.passed]
    if (alone := found.alone) and alone.passed:
        return Verdict(
            f"It has already reached {limit}: it read {measure(study, alone.reading)} at "
            f"{age(study, alone.age)}. Repair or replace it.",
            "bad",
        )
    already = f" Already past it: {_some(passed, found)}." if passed else ""
    if found.setbacks:
        said = f"{_setback(study, found)} No one trend holds across that.{already}"
        return Verdict(said, "bad" if passed else "warn")
    if found.never:
        said = f"The trend never reaches {limit}: {_WHY_NEVER[found.never]}.{already}"
        return Verdict(said, "bad" if passed else "plain")
    if alone:
        return _of_one(study, alone, limit)
    text = f"The trend reaches {limit} at {with_span(study, found.life)}."
    if found.fleet:
        text += (
            f" One in ten reaches it by {age(study, found.fleet.b10.value)}; inspect a new one by "
            f"{age(study, found.fleet.first_inspection)}."
        )
    due = [m.name for m in found.machines if not m.passed and m.next_inspection <= m.age]
    now = f" Inspect now: {_some(due, found)}." if due else ""
    running = [m for m in found.machines if not m.passed and math.isfinite(m.remaining.value)]
    if running and not due and not passed:
        first = min(running, key=lambda machine: machine.remaining.value)
        left = age(study, first.remaining.value)
        now = f" Nearest to it is {_some([first.name], found)}, with {left} left."
    return Verdict(text + already + now, "bad" if passed else "warn" if due else "plain")


def _setback(study: Wear, found: Forecast) -> str:
    places = (
        age(study, each.age or 0) + (f" ({each.machine})" if each.machine else "")
        for each in found.setbacks
    )
    return f"The wear falls back at {listed(places, most=3)}, as if the part was replaced."


def _some(names: list[str], found: Forecast) -> str:
    if len(names) > 3:
        return f"{len(names):,} of the {len(found.machines):,} machines"
    return listed(f"no. {name}" if name.isdigit() else name for name in names)


def _of_one(study: Wear, machine: Machine, limit: str) -> Verdict:
    if machine.remaining.value == 0:
        return Verdict(
            f"By its trend it reached {limit} at {with_span(study, machine.life)}, though the "
            "last reading is still within it. Inspect it again now.",
            "warn",
        )
    due = machine.next_inspection <= machine.age
    inspect = "now" if due else f"by {age(study, machine.next_inspection)}"
    return Verdict(
        f"The remaining life is {with_span(study, machine.remaining)}: it reaches {limit} at "
        f"{age(study, machine.life.value)}. Inspect it again {inspect}.",
        "warn" if due else "plain",
    )


def basis(study: Wear, found: Forecast) -> str:
    """Where the change is counted from, and how far the forecast goes."""
    changes, new = found.changes, measure(study, float(f"{new_value(found):.4g}"))
    each = ", on average" if len(set(changes.new_values.tolist())) > 1 else ""
    start = {
        "given": f"from the new value, {measure(study, study.new_value)}",
        "read": f"from the reading at age 0, {new}{each}",
        "zero": "from zero: the readings are taken as the wear itself",
        "estimated": f"from {new}, where the straight line starts",
    }[changes.origin]
    text = f"The {'rise' if changes.direction > 0 else 'fall'} is counted {start}."
    oldest = age(study, float(changes.ages.max()))
    if found.never:
        earliest = found.life.low
        soonest = f" It could yet get there, but hardly before {age(study, earliest)}."
        return text + (soonest if changes.ages.max() < earliest < math.inf else "")
    if found.reach <= 1:
        return f"{text} The life lies within the data, which go to {oldest}."
    times = figure(found.reach, 2 if found.reach < 100 else 3)
    return f"{text} The forecast reaches {times} times as far as the data, which end at {oldest}."


def cautions(study: Wear, found: Forecast) -> dict[str, str]:
    """What a reader of the forecast should be wary of, by the name of the rule."""
    changes, fitted, said = found.changes, found.fitted, {}
    if changes.origin == "estimated":
        said["new-value"] = (
            "The readings do not start from zero and the value when new is not given, so only a "
            "straight line is fitted. Give the value when new for the power law."
        )
    elif fitted.trend != study.trend and not found.never:
        said["no-power-law"] = "Too many readings show no wear for a power law: the line is used."
    if found.setbacks:
        said["setback"] = (
            f"{_setback(study, found)} If so, give the new part a machine name of its own, and "
            "count its age from then. If the reading is wrong, leave it out."
        )
    if found.outliers:
        named = (
            f"{exact(r.value)} at {exact(r.age)}" + (f" ({r.machine})" if r.machine else "")
            for r in found.outliers
        )
        said["outlier"] = (
            f"Far from the other readings of their age (Grubbs' test): {listed(named, most=5)}. "
            "Outliers stay in the fit unless you leave them out."
        )
    if found.bend:
        pace, error = ("faster", "long") if found.bend > 0 else ("slower", "short")
        said["bend"] = (
            f"Lately wear is {pace} than the {TRENDS[fitted.trend]} has it, so the life may be too "
            f"{error}. Set a running-in age to fit the later readings only."
        )
    if not found.never and found.reach > FAR:
        said["extrapolation"] = (
            "So far beyond the data, a small error in the trend is a large one in the life. Take "
            "another reading before you rely on it."
        )
    if (unworn := len(changes.ages) - fitted.used) > 0:
        said["unworn"] = f"Not in the power law, for showing no wear: {counted(unworn, 'reading')}."
    if fitted.line.doubted and not found.never:
        what = "exponent" if fitted.trend == "power" else "rate"
        said["assumed-interval"] = (
            f"The readings cannot check the {what}, so the interval assumes it is right to "
            f"±{percent(SLOPE_DOUBT)}."
        )
    return said
