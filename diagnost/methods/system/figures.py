"""A failure model as one short text: "0.01", "rate 2e-5", "weibull 1.8 12000"."""

import re
from collections.abc import Callable

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.sheets.ages import conversion, time_unit
from diagnost.methods.system.failures import (
    Failure,
    Fixed,
    Lognormal,
    Normal,
    Rate,
    Repairable,
    Weibull,
    complement,
)
from diagnost.tables.values import number_readings, parse_number

FORMS = "rate 2e-5, weibull 1.8 12000 (β η), mtbf 5000 mttr 8"
_WORDED = re.compile(r"([^\W\d]+)[ =:]*(.*)", re.S)
_PER_UNIT = re.compile(r"(?:(?:rate|lambda|λ)[ =:]*)?(\S+?) ?(?:/|per) ?([^\W\d]+)")
_LABELS = re.compile(r"(?<![\d.])(?:mttr|shape|scale|threshold|median|sigma|mean|sd)\b|[=;]|, ")
_LIVES: dict[str, tuple[Callable[..., Failure], tuple[str, ...]]] = {
    "weibull": (Weibull.checked, ("shape", "scale", "threshold")),
    "normal": (Normal.checked, ("mean", "sd")),
    "lognormal": (Lognormal.checked, ("median", "sigma")),
    "mtbf": (Repairable.checked, ("mtbf", "mttr")),
}


def fixed(value: float, *, works: bool, where: str = "") -> Fixed:
    if not 0 <= value <= 1:
        what = "reliability" if works else "probability"
        raise InputError(
            f"the {what} is {exact(value)}, but it must lie between 0 and 1.",
            where=where,
            advice=f"If it is a percentage, write {exact(value)}%." if 1 < value <= 100 else "",
        )
    return Fixed(probability=complement(value) if works else value)


def from_mean_life(mean: float, where: str = "") -> Rate:
    if mean <= 0:
        raise InputError(f"the MTBF is {exact(mean)}, but it must be above 0.", where=where)
    return Rate.checked(where, rate=1 / mean)


def parse_failure(text: str, *, works: bool, unit: str = "h") -> Failure | None:
    """With `works`, a bare number is the chance of working."""
    text = text.strip().lower()
    if not text:
        return None
    if number_readings(text):
        return fixed(parse_number(text), works=works)
    if (per := _PER_UNIT.fullmatch(text)) and number_readings(per[1]):
        return _rate_per(parse_number(per[1]), per[2], unit)
    worded = _WORDED.fullmatch(text)
    word, rest = worded.groups() if worded else ("", "")
    numbers = _LABELS.sub(" ", rest).split()
    if all(map(number_readings, numbers)):
        values = [parse_number(number) for number in numbers]
        if len(values) == 1 and word in ("fails", "works"):
            return fixed(values[0], works=word == "works")
        if len(values) == 1 and word in ("rate", "lambda", "λ"):
            return Rate.checked(rate=values[0])
        if len(values) == 1 and word in ("mtbf", "mttf"):
            return from_mean_life(values[0])
        if word in _LIVES and 2 <= len(values) <= len(_LIVES[word][1]):
            build, names = _LIVES[word]
            return build(**dict(zip(_in_order_written(names, rest), values, strict=False)))
    raise InputError(
        f'"{text}" is not a failure figure.', advice=f"Write a number from 0 to 1, or {FORMS}."
    )


def _rate_per(rate: float, per: str, unit: str) -> Rate:
    typed, own = (time_unit(each) or each.lower() for each in (per, unit))
    if (length := 1 if typed == own else conversion(typed, own)) is None:
        raise InputError(
            f'this rate is per "{per}", but the study\'s unit of time is "{unit}".',
            advice="Give all times and rates in one unit.",
        )
    return Rate.checked(rate=rate / length)


def _in_order_written(names: tuple[str, ...], text: str) -> list[str]:
    """ "scale 9000 shape 2" means what it says."""
    written = [label for label in _LABELS.findall(text) if label in names]
    return written if len(set(written)) > 1 else list(names)


def failure_text(failure: Failure | None, *, works: bool) -> str:
    match failure:
        case None:
            return ""
        case Fixed(probability=p) if works:
            chance = exact(complement(p))
            return chance if p == 0 or (len(chance) < 10 and p >= 1e-7) else f"fails {_short(p)}"
        case Fixed():
            return _short(failure.probability)
        case Rate(rate=rate):
            as_rate = f"rate {_short(rate)}"
            as_life = f"mtbf {_short(1 / rate)}" if rate else as_rate
            return as_life if len(as_life) + 4 < len(as_rate) else as_rate
        case Repairable():
            return f"mtbf {_short(failure.mtbf)} mttr {_short(failure.mttr)}"
    values = (getattr(failure, name) for name in _LIVES[failure.model][1])
    return " ".join([failure.model, *(_short(value) for value in values if value)])


def failure_words(failure: Failure | None, *, works: bool) -> str:
    """For a reader, who does not know in which order a life's figures are typed."""
    if not isinstance(failure, Weibull | Normal | Lognormal):
        text = failure_text(failure, works=works)
        return text.replace("mtbf", "MTBF").replace(" mttr", ", MTTR")
    values = ((name, getattr(failure, name)) for name in _LIVES[failure.model][1])
    named = (f"{name} {_short(value)}" for name, value in values if value)
    return f"{failure.model.capitalize()}: {', '.join(named)}"


def _short(value: float) -> str:
    return exact(value).replace("e-0", "e-")
