"""What is wrong or doubtful in a matrix and its cases."""

from collections.abc import Iterator, Sequence
from datetime import date

from diagnost.document.phrases import listed, sentence
from diagnost.errors import Incomplete
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.figures import joined_parts
from diagnost.methods.diagnosis.model import Case, Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.diagnosis.quality import gaps_of
from diagnost.methods.findings import Finding, Level
from diagnost.methods.stored import Entity
from diagnost.text import folded

_MOST_NAMED = 5


def review(study: DiagnosisStudy, today: date) -> list[Finding]:
    findings = [*_names(study.diagnoses), *_names(study.signs), *_costs(study), *_drafts(study)]
    for sign in study.signs:
        findings += _sign(study, sign)
    known = {diagnosis.id for diagnosis in study.diagnoses}
    signs = {sign.id: sign for sign in study.signs}
    for case in study.confirmed():
        findings += _case(case, known, signs)
    try:
        findings += _gaps(ready(study))
    except Incomplete as error:
        findings.append(Finding("warning", "incomplete", study.caption(), sentence(error.problem)))
    return findings


def ready(study: DiagnosisStudy) -> Engine:
    """The engine of a study that has enough in it to advise on."""
    engine = Engine(study)
    if not study.signs:
        raise Incomplete("list the signs: what can be seen, heard or measured at the machine.")
    return engine


def _about(item: Entity, level: Level, rule: str, message: str) -> Finding:
    return Finding(level, rule, item.caption(), message, item.id)


def _names(items: Sequence[Diagnosis | Sign]) -> Iterator[Finding]:
    seen: set[str] = set()
    for item in items:
        if not item.name.strip():
            yield _about(item, "warning", "unnamed", "It has no name.")
        elif folded(item.name) in seen:
            yield _about(item, "error", "same-name", "Another has the same name. Rename one.")
        seen.add(folded(item.name))


def _costs(study: DiagnosisStudy) -> Iterator[Finding]:
    faults = [diagnosis for diagnosis in study.diagnoses if not diagnosis.no_fault]
    for field, words in (("miss_cost", "cost of a miss"), ("repair_cost", "repair cost")):
        lacking = [fault for fault in faults if getattr(fault, field) is None]
        for fault in lacking if len(lacking) < len(faults) else ():
            message = f"It has no {words}, though others have. The best course takes it as 0."
            yield _about(fault, "warning", "missing-cost", message)


def _drafts(study: DiagnosisStudy) -> Iterator[Finding]:
    items: list[Diagnosis | Sign] = [*study.diagnoses, *study.signs]
    if drafted := [item.caption() for item in items if item.drafted]:
        message = f"Drafted figures are not yet confirmed: {listed(drafted, most=_MOST_NAMED)}."
        yield Finding("warning", "drafted", study.caption(), message)


def _sign(study: DiagnosisStudy, sign: Sign) -> Iterator[Finding]:
    if gone := sorted(sign.cells.keys() - {diagnosis.id for diagnosis in study.diagnoses}):
        message = f"It has a cell for {listed(gone)}, which is not among the diagnoses."
        yield _about(sign, "error", "unknown-diagnosis", message)
    if gone := [part for part in sign.parts if not study.sign(part)]:
        message = f"It is made of {listed(gone)}, which is not among the signs. It does not count."
        yield _about(sign, "error", "unknown-sign", message)
    elif sign.joins and not joined_parts(study, sign):
        message = "Its levels are not the combinations of its parts' levels. It does not count."
        yield _about(sign, "error", "broken-join", message)
    if sign.measured and not sign.cuts and (sign.cells or sign.ratio):
        message = "It has no cut point, so a reading tells nothing."
        yield _about(sign, "warning", "no-cut-point", message)
    if sign.joins:
        others = [other for other in study.signs if other is not sign]
        if any(set(sign.joins) & set(other.joins) for other in others):
            message = "One of its parts is in another joined sign too, and so counts twice."
            yield _about(sign, "warning", "joined-twice", message)


def _case(case: Case, diagnoses: set[str], signs: dict[str, Sign]) -> Iterator[Finding]:
    if case.diagnosis is not None and case.diagnosis not in diagnoses:
        message = f'It found "{case.diagnosis}", which is no longer a diagnosis. It does not count.'
        yield _about(case, "warning", "unknown-diagnosis", message)
    if gone := [key for key in case.answers if key not in signs]:
        message = f"It answers {listed(gone)}, which is no longer a sign. The rest of it counts."
        yield _about(case, "warning", "unknown-sign", message)
    for key, answer in case.answers.items():
        if key in signs and isinstance(answer, str) and answer not in signs[key].levels:
            message = f'"{answer}" is not a level of {signs[key].caption()}, and does not count.'
            yield _about(case, "warning", "unknown-level", message)


def _gaps(engine: Engine) -> Iterator[Finding]:
    gaps = gaps_of(engine)
    alike: dict[str, list[str]] = {}
    for first, second in gaps.lookalikes:
        alike.setdefault(first.id, []).append(second.caption())
    named: set[str] = set()
    for diagnosis, prior in zip(engine.study.diagnoses, engine.priors, strict=True):
        # A group of lookalikes is reported once, at its first member.
        if diagnosis.id in alike and not named.issuperset(alike[diagnosis.id]):
            named.update(alike[diagnosis.id])
            message = f"No sign tells it from {listed(alike[diagnosis.id], 'or', _MOST_NAMED)}."
            yield _about(diagnosis, "warning", "lookalike", message)
        if prior == 0:
            yield _about(diagnosis, "warning", "zero-prior", "Its prior is 0: it is never found.")
    for diagnosis in gaps.signless:
        yield _about(diagnosis, "warning", "no-sign", "No sign shows it.")
    for sign in gaps.useless:
        yield _about(sign, "warning", "useless-sign", "It tells nothing: it is alike for all.")
