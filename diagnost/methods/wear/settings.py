"""What can be set on a wear study, in the form, on the command line and in a sheet."""

from collections.abc import Mapping

from diagnost.methods.forms.settings import (
    SHARE,
    TEXT,
    TITLES,
    Setting,
    one_of,
    with_settings,
)
from diagnost.methods.wear.model import USUAL_EXPONENTS, Wear
from diagnost.text import choose

SETTINGS = (
    *TITLES,
    Setting("parameter", "parameter", "Parameter", "What you read: clearance, thickness.", TEXT),
    Setting("value-unit", "unit", "Unit", "Such as mm.", TEXT),
    Setting("age-unit", "age_unit", "Unit of age", "Such as h, km or cycles.", TEXT),
    Setting("limit", "limit", "Limit", "The reading at which the part is worn out."),
    Setting("new", "new_value", "When new", "Empty: the reading at age 0, or else zero wear."),
    Setting("running-in", "running_in", "Running-in", "Readings before this age are not fitted."),
    Setting("exponent", "exponent", "Exponent m", "Empty fits it. One reading alone needs it."),
    Setting(
        "trend",
        "trend",
        "Trend",
        "Power: change = a · ageᵐ. The other is always shown beside it.",
        one_of("trend", ("power", "line")),
    ),
    Setting("confidence", "confidence", "Confidence", "Of the two-sided intervals.", SHARE),
    Setting("risk", "risk", "Risk", "Of passing the limit before the next inspection.", SHARE),
)

READING = {
    "part": f"Takes the usual exponent of a {', '.join(USUAL_EXPONENTS)}.",
    "ages": "across or down: where the ages of a wide sheet run.",
}


def as_part(study: Wear, part: str) -> Wear:
    names = list(USUAL_EXPONENTS)
    typed = part.replace("-", " ").removesuffix("s")
    return study.edited(exponent=USUAL_EXPONENTS[names[choose(typed, names, "part")]])


def configured(study: Wear, given: Mapping[str, str | None]) -> Wear:
    part = given.get("part")
    return with_settings(as_part(study, part) if part else study, SETTINGS, given)
