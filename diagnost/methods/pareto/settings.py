from diagnost.methods.named_settings import TITLES, Setting

SETTINGS = (
    Setting(
        "by",
        "by",
        "Rank by",
        "Rank by count or by cost.",
        choices={"count": "count", "cost": "cost"},
    ),
    Setting("unit", "unit", "Unit of cost", "A currency, or minutes of downtime.", "text"),
    Setting("share", "vital_share", "Vital share", "What the vital few make: 80%.", "share"),
    *TITLES,
)
SPLIT = "changed-on"
HELP = {setting.name: setting.hint for setting in SETTINGS if setting not in TITLES} | {
    SPLIT: "The day of a change: records of a log from this day on count as after it."
}
