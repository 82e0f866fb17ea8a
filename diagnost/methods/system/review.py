"""What deserves a look in any system."""

from collections.abc import Iterator

from diagnost.document.phrases import listed, sentence
from diagnost.methods.findings import Finding
from diagnost.methods.system.analysis import Analysis
from diagnost.methods.system.model import System

_MOST_SINGLE_POINTS = 10


def system_findings(study: System, analysis: Analysis) -> Iterator[Finding]:
    where = study.caption()
    if analysis.lacking:
        message = sentence(str(analysis.lacking).replace("\n", " "))
        yield Finding("warning", "incomplete", where, message)
    singles = analysis.single_points or []
    if len(singles) > _MOST_SINGLE_POINTS:
        names = listed((unit.name for unit in singles), most=5)
        yield Finding("note", "single-point", where, f"Each alone brings the system down: {names}.")
    else:
        for unit in singles:
            message = "This alone brings the system down."
            yield Finding("note", "single-point", unit.name, message, unit.item.id)
    if analysis.circuit.root < 2:
        outcome = "has failed" if analysis.circuit.root else "works"
        yield Finding("warning", "constant", where, f"Whatever happens, the system {outcome}.")
    if analysis.repaired and analysis.ages:
        message = "Some parts are repaired and some are not: the result holds at the mission time."
        yield Finding("note", "mixed-repair", where, message)
    for item in study.items:
        if item.is_group and (item.failure or item.life):
            message = "Its own figure is not used, because it has inputs."
            yield Finding("note", "unused-figure", item.caption(), message, item.id)
