"""A wear forecast under the keys that `diagnost wear --json` promises. Never is null."""

from diagnost.methods.wear.analysis import Forecast, forecast, new_value
from diagnost.methods.wear.fleet import Fleet, Machine
from diagnost.methods.wear.model import Wear
from diagnost.methods.wear.trends import Fitted, Span

Figures = dict[str, object]


def figures(study: Wear) -> Figures:
    found = forecast(study)
    alone, fleet = found.alone, found.fleet
    trends = {each.trend: each for each in (found.fitted, found.other) if each}
    return {
        "trend": found.fitted.trend,
        "coefficient": found.fitted.coefficient,
        "exponent": found.fitted.exponent,
        **_spanned("life", found.life),
        **_spanned("remaining", alone.remaining if alone else None),
        "reaches_limit": not found.never,
        "passed": any(machine.passed for machine in found.machines),
        "next_inspection": alone.next_inspection if alone else fleet and fleet.first_inspection,
        "reach": found.reach,
        "limit": study.limit,
        "new_value": new_value(found),
        "new_value_from": found.changes.origin,
        "direction": "rising" if found.changes.direction > 0 else "falling",
        "confidence": study.confidence,
        "risk": study.risk,
        "readings": len(found.changes.ages),
        "power": _of_trend(study, found, trends.get("power")),
        "line": _of_trend(study, found, trends.get("line")),
        "outliers": [(reading.age, reading.value) for reading in found.outliers],
        "fleet": fleet and _of_fleet(fleet),
        "machines": [_of_machine(machine) for machine in found.machines],
    }


def _spanned(name: str, ages: Span | None) -> Figures:
    return {name: ages and ages.value, f"{name}_interval": ages and (ages.low, ages.high)}


def _of_trend(study: Wear, found: Forecast, trend: Fitted | None) -> Figures | None:
    if trend is None:
        return None
    life = found.life if found.never else trend.life(found.changes.allowed(), study.confidence)
    return {"coefficient": trend.coefficient, "exponent": trend.exponent, **_spanned("life", life)}


def _of_fleet(fleet: Fleet) -> Figures:
    return vars(fleet) | _spanned("mean", fleet.mean) | _spanned("b10", fleet.b10)


def _of_machine(machine: Machine) -> Figures:
    return vars(machine) | _spanned("life", machine.life) | _spanned("remaining", machine.remaining)
