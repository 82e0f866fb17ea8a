"""What deserves a second look in a life study."""

from datetime import date

from diagnost.methods.findings import Finding, Level
from diagnost.methods.life import wording
from diagnost.methods.life.analysis import Lives, analyse
from diagnost.methods.life.log_summary import trend_sentence
from diagnost.methods.life.model import Life
from diagnost.methods.life.repairable import LEVEL

_ONLY_NOTED = ("few-failures", "extrapolation", "left-out", "no-age", "unused-data")


def review(study: Life, today: date) -> list[Finding]:
    result, said = analyse(study), _about_the_inputs(study)
    log = result.upkeep
    if log and log.trend and log.trend.p < LEVEL and log.trend.u > 0:
        said["worsening"] = trend_sentence(study, log)
    if result.lives and (result.lives.fitted or not log):
        said |= _about_the_curve(study, result.lives)
    return [Finding(_level(rule), rule, study.caption(), text) for rule, text in said.items()]


def _level(rule: str) -> Level:
    return "note" if rule in _ONLY_NOTED else "warning"


def _about_the_inputs(study: Life) -> dict[str, str]:
    said = {}
    if study.records if study.repairable else study.log:
        unused = "records of units are" if study.repairable else "up/down log is"
        said["unused-data"] = f"Its {unused} kept, but not analysed."
    if study.repairable:
        return said
    if left_out := sum(record.count for record in study.records if record.excluded):
        said["left-out"] = f"Units left out by the user: {left_out:,}."
    if blank := sum(record.time is None for record in study.records):
        said["no-age"] = f"Records without an age, which do not count: {blank:,}."
    if bool(study.planned_cost) != bool(study.failure_cost):
        said["one-cost"] = "The replacement age needs both the planned and the failure cost."
    return said


def _about_the_curve(study: Life, lives: Lives) -> dict[str, str]:
    if lives.fitted is None:
        return {"no-curve": f"No curve is fitted: {lives.no_curve}."}
    said = wording.cautions(study, lives)
    if lives.fitted.misfits:
        name = wording.NAMES[lives.fitted.curve.family]
        said["poor-fit"] = f"The curve is {name}. {wording.fit_verdict(lives.fitted, lives.sample)}"
    if lives.groups_differ:
        said["groups-differ"] = f"{wording.comparison(study, lives)} One curve hides that."
    return said
