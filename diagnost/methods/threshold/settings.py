"""A study's figures as people type them: in a form, on the command line, or in a sheet."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.threshold.model import (
    FAMILIES,
    RULES,
    Distribution,
    Lognormal,
    Normal,
    Rule,
    Threshold,
    Weibull,
)
from diagnost.tables.values import parse_number
from diagnost.text import choose, folded

AUTOMATIC = "automatic"
_MODELS: tuple[type[Distribution], ...] = (Normal, Lognormal, Weibull)
_FORMS = "Write normal:MEAN,SD, lognormal:MU,SIGMA (of the logarithm) or weibull:SHAPE,SCALE."


@dataclass(frozen=True)
class Setting:
    """`field` is the model's; a blank text puts back its default."""

    field: str
    label: str
    parse: Callable[[str], object]

    def apply(self, study: Threshold, text: str) -> Threshold:
        default = Threshold.model_fields[self.field].default
        return study.edited(**{self.field: self.parse(text.strip()) if text.strip() else default})

    def text(self, study: Threshold) -> str:
        value = getattr(study, self.field)
        if self.field in ("rule", "fit"):
            return RULES.get(value, value) or AUTOMATIC
        if isinstance(value, Normal | Lognormal | Weibull):
            return f"{value.family}:{','.join(map(exact, parameters(value).values()))}"
        return value if isinstance(value, str) else exact(value)


def parameters(distribution: Distribution) -> dict[str, float]:
    return {name: value for name, value in distribution.__dict__.items() if name != "family"}


def parse_distribution(text: str) -> Distribution:
    """Takes "normal:10,2", "Normal(10; 2,5)", "weibull 2 30" and, for a normal, "10 ± 2"."""
    name, rest = _named(text.strip())
    model = _MODELS[choose(name or "normal", FAMILIES, "distribution")]
    # A comma parts the two figures only when nothing else does.
    parts = [part for part in re.split(r",?\s+|;|±|\+/?-", rest) if part.strip(",")]
    if len(parts) == 1:
        parts = parts[0].split(",")
    if len(parts) != 2:
        raise InputError(f'"{text}" does not hold two numbers.', advice=_FORMS)
    names = [field for field in model.model_fields if field != "family"]
    figures = dict(zip(names, map(parse_number, parts), strict=True))
    for field, value in figures.items():
        if field not in ("mean", "mu") and value <= 0:
            raise InputError(f"{field} is {exact(value)}, but it must be above 0.", advice=_FORMS)
    return model.checked("", **figures)


def _named(text: str) -> tuple[str, str]:
    rest = re.sub(r"^[^\W\d](?:[^\W\d]|-(?=[^\W\d]))*", "", text)
    name = text[: len(text) - len(rest)].replace("-", "")
    return "normal" if name in ("N", "n") else name, rest.strip(" :=()")


def parse_rule(text: str) -> Rule | None:
    """Takes the names with spaces, _ or -."""
    key = re.sub(r"[\s_–-]+", "_", folded(text))
    rules = list(RULES)
    return None if key == AUTOMATIC else rules[choose(key, rules, "rule")]


def split_cap(rule: str) -> tuple[str, str | None]:
    """ "neyman_pearson_0.05" names the rule and its cap at once."""
    match = re.fullmatch(r"(?i)(neyman.pearson)[\s_:=-]+([\d.,]+%?)", rule.strip())
    return (match[1], match[2]) if match else (rule, None)


def _family(text: str) -> str | None:
    return (None, *FAMILIES)[choose(text, (AUTOMATIC, *FAMILIES), "distribution")]


def _share(text: str) -> float:
    share = parse_number(text.rstrip("% ")) / (100 if text.endswith("%") else 1)
    if not 0 < share < 1:
        raise InputError(
            f"it is {text}, but a share lies between 0 and 1.", advice="Write 0.1 or 10%."
        )
    return share


def _cost(text: str) -> float:
    cost = parse_number(text)
    if cost < 0:
        raise InputError(f"it is {text}, but a cost cannot be negative.")
    return cost


SETTINGS = {
    setting.field: setting
    for setting in (
        Setting("title", "Title", str),
        Setting("quantity", "Quantity", str),
        Setting("unit", "Unit", str),
        Setting("sound", "Sound machines", parse_distribution),
        Setting("faulty", "Faulty machines", parse_distribution),
        Setting("fit", "Fit", _family),
        Setting("fault_share", "Fault share", _share),
        Setting("miss_cost", "Miss cost", _cost),
        Setting("alarm_cost", "Alarm cost", _cost),
        Setting("catch_cost", "Catch cost", _cost),
        Setting("pass_cost", "Pass cost", _cost),
        Setting("rule", "Rule", parse_rule),
        Setting("alpha", "Alarm cap", _share),
        Setting("limit_in_use", "Limit in use", parse_number),
        Setting("note", "Note", str),
    )
}
