"""What can be set on a life study, in the form, on the command line and in a sheet."""

from typing import get_args

from diagnost.methods.forms.settings import NUMBERS, SHARE, TEXT, TITLES, Setting, one_of
from diagnost.methods.life.model import Distribution, Estimator

UNITS, LOG = "units, each until it fails", "up/down log of a machine"

SETTINGS = (
    *TITLES,
    Setting("unit", "unit", "Unit of age", "Such as h, km or cycles.", TEXT),
    Setting(
        "data",
        "repairable",
        "Data",
        "A machine that is repaired and runs on has a log.",
        one_of("data", {UNITS: False, LOG: True}),
    ),
    Setting(
        "distribution",
        "distribution",
        "Distribution",
        "Best is Weibull, unless another is clearly better. weibull3 has a failure-free time.",
        one_of("distribution", {"best": None} | {name: name for name in get_args(Distribution)}),
    ),
    Setting(
        "estimator",
        "estimator",
        "Fit by",
        "Rank regression is the method of Weibull paper.",
        one_of("estimator", get_args(Estimator)),
    ),
    Setting("confidence", "confidence", "Confidence", "Of the two-sided bounds.", SHARE),
    Setting("age", "ages", "Reliability at", "One age or several: 1000; 5000", NUMBERS),
    Setting("design-life", "design_life", "Design life", "For FMEA rows. Empty takes the FMEA's."),
    Setting("planned-cost", "planned_cost", "Planned cost", "Of replacing a unit in good time."),
    Setting("failure-cost", "failure_cost", "Failure cost", "Of a failure, with all its damage."),
    Setting("group", "group", "Only group", "Leave empty for all groups.", TEXT),
    Setting("mode", "mode", "Only mode", "Other failures then count as suspensions.", TEXT),
)

READING = {
    "failed": "The marks that mean a failure, such as 1 or F,broken. Any other is a suspension.",
    "layout": "columns: each column lists the ages of a group. inspections: each age ends an "
    "interval. log: the times of a repairable machine, in their order. units: not a log.",
    "since": "When a dated log begins.",
    "until": "When a dated log ends, or the day on which the units were last seen running.",
}
