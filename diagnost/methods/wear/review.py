"""What deserves a second look in a wear study."""

from datetime import date

from diagnost.document.phrases import listed
from diagnost.methods.findings import Finding
from diagnost.methods.wear import wording
from diagnost.methods.wear.analysis import forecast
from diagnost.methods.wear.model import Wear

_ONLY_NOTED = ("unworn", "assumed-interval", "left-out", "never-reached", "half-reading")


def review(study: Wear, today: date) -> list[Finding]:
    found = forecast(study)
    said = wording.cautions(study, found)
    passed = [m.name or "the machine" for m in found.machines if m.passed]
    due = [
        m.name or "the machine"
        for m in found.machines
        if not m.passed and m.next_inspection <= m.age
    ]
    if passed:
        said["limit-passed"] = f"At or past the limit: {listed(passed, most=8)}."
    if due:
        said["inspection-due"] = f"Due for inspection: {listed(due, most=8)}."
    if found.never:
        said["never-reached"] = "The trend never reaches the limit. Check the limit's side."
    if left_out := sum(reading.excluded for reading in study.readings):
        said["left-out"] = f"Readings left out by the user: {left_out:,}."
    if halves := sum(r.age is None or r.value is None for r in study.readings):
        said["half-reading"] = f"Rows without an age or a value, which do not count: {halves:,}."
    return [
        Finding("note" if rule in _ONLY_NOTED else "warning", rule, study.caption(), text)
        for rule, text in said.items()
    ]
