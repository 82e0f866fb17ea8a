"""A study's figures as people type them: in a form, on the command line, or in a sheet."""

import re

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.forms.settings import NUMBER, TEXT, TITLES, Setting, Sort, one_of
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


def _share(text: str) -> float:
    share = parse_number(text.rstrip("% ")) / (100 if text.endswith("%") else 1)
    if not 0 < share < 1:
        raise InputError(
            f"it is {text}, but a share lies between 0 and 1.", advice="Write 0.1 or 10%."
        )
    return share


def _cost(text: str) -> float:
    if "%" in text:
        raise InputError(f"it is {text}, but a cost is no share.", advice="Write an amount: 200.")
    cost = parse_number(text)
    if cost < 0:
        raise InputError(f"it is {text}, but a cost cannot be negative.")
    return cost


def _distribution_text(distribution: Distribution | None) -> str:
    if distribution is None:
        return ""
    return f"{distribution.family}:{','.join(map(exact, parameters(distribution).values()))}"


def _setting(field: str, label: str, sort: Sort, hint: str = "") -> Setting:
    hint = hint or Threshold.model_fields[field].description or ""
    return Setting(field.replace("_", "-"), field, label, hint, sort)


_DISTRIBUTION = Sort(parse_distribution, _distribution_text)
_FAMILY = one_of("distribution", {AUTOMATIC: None} | {family: family for family in FAMILIES})
_RULE = Sort(parse_rule, lambda rule: RULES.get(rule, AUTOMATIC), (AUTOMATIC, *RULES.values()))
_SHARE, _COST = Sort(_share, exact), Sort(_cost, exact)
_TYPED = "normal:MEAN,SD  lognormal:MU,SIGMA  weibull:SHAPE,SCALE, or blank to fit."

SETTINGS = (
    *TITLES,
    _setting("quantity", "Quantity", TEXT),
    _setting("unit", "Unit", TEXT),
    _setting("sound", "Sound machines", _DISTRIBUTION, _TYPED),
    _setting("faulty", "Faulty machines", _DISTRIBUTION, _TYPED),
    _setting("fit", "Fit", _FAMILY, "For readings. Automatic is normal, unless they reject it."),
    _setting(
        "fault_share",
        "Fault share",
        _SHARE,
        "The share of the machines checked that are faulty: 0.1 or 10%.",
    ),
    _setting("miss_cost", "Miss cost", _COST),
    _setting("alarm_cost", "Alarm cost", _COST),
    _setting(
        "catch_cost",
        "True alarm cost",
        _COST,
        "Optional: what it costs to stop a faulty machine, which is the right call.",
    ),
    _setting(
        "pass_cost",
        "All-clear cost",
        _COST,
        "Optional: what it costs to leave a sound machine running.",
    ),
    _setting(
        "rule",
        "Rule",
        _RULE,
        "Automatic is minimum risk, or another rule while costs or the share are blank.",
    ),
    _setting("alpha", "Alarm cap", _SHARE),
    _setting("limit_in_use", "Limit in use", NUMBER),
)
