"""What can be set on a Pareto study, in the form, on the command line and in a sheet."""

from diagnost.methods.forms.settings import DAY, SHARE, TEXT, TITLES, Setting, one_of

SETTINGS = (
    Setting("by", "by", "Rank by", "Rank by count or by cost.", one_of("by", ("count", "cost"))),
    Setting("unit", "unit", "Unit of cost", "A currency, or minutes of downtime.", TEXT),
    Setting("share", "vital_share", "Vital share", "What the vital few make: 80%.", SHARE),
    *TITLES,
)
SPLIT = "changed-on"
ADD_UP = "add-up"
CHANGED_ON = Setting(
    SPLIT,
    "changed_on",
    "Changed on",
    "Cases from this day on count as after the change: 2026-03-31.",
    DAY,
)
HELP = {setting.name: setting.hint for setting in SETTINGS if setting not in TITLES} | {
    SPLIT: "The day of a change: records of a log from this day on count as after it.",
    ADD_UP: "For a check sheet. rows: each row is a defect. columns: each column is one.",
}
