"""The one-page service report of a case."""

import math
import re
from collections.abc import Sequence
from itertools import zip_longest

from diagnost.document.blocks import Block, Facts, Paragraph, Table, Text, Verdict
from diagnost.document.phrases import counted, figure, listed, percent
from diagnost.errors import Incomplete
from diagnost.methods.diagnosis.analysis import diagnose
from diagnost.methods.diagnosis.answers import answer_text
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.model import Case, DiagnosisStudy, Sign
from diagnost.methods.editor import Download

_ONE_COLUMN = 12
_MOST_CHECKS = 36
_WORTH_NAMING = 0.05


def service_report(study: DiagnosisStudy, case: Case) -> Download:
    named = "-".join(re.findall(r"\w+", f"service {case.machine[:40]} {case.when or case.id}"))
    title = f"Service report: {case.machine}" if case.machine else "Service report"
    return Download(named, title, blocks=service_blocks(study, case))


def found_in(study: DiagnosisStudy, case: Case) -> str:
    diagnosis = study.diagnosis(case.diagnosis)
    if diagnosis:
        return diagnosis.caption()
    what = case.other or case.diagnosis
    return f"Something else: {what}" if what else "Something else"


def _result(sign: Sign, answer: str | float) -> str:
    is_range = isinstance(answer, str) and answer[-1:].isdigit()
    return f"{answer} {sign.unit}".strip() if is_range else answer_text(sign, answer)


def checks_in(study: DiagnosisStudy, case: Case) -> list[tuple[str, str]]:
    signs = {sign.id: sign for sign in study.signs}
    checks = [
        (signs[key].caption(), _result(signs[key], answer)) if key in signs else (key, str(answer))
        for key, answer in case.answers.items()
    ]
    return [*checks, *case.retired.items()]


def service_blocks(study: DiagnosisStudy, case: Case) -> list[Block]:
    diagnosis = study.diagnosis(case.diagnosis)
    pairs = [
        ("Machine", case.machine),
        ("Date", str(case.when or "")),
        ("Technician", case.who),
        ("Remedy", diagnosis.remedy if diagnosis else ""),
        ("Note", case.note),
        ("The checks point to", _pointed_to(study, case)),
        ("Record", f"{study.caption()}, case {case.id}"),
    ]
    signatures = [("Work done", ""), ("Signed", ""), ("Accepted by", "")]
    return [
        Verdict(f"Found: {found_in(study, case).rstrip('.')}."),
        *(
            [Paragraph(f"This case is withdrawn: {case.withdrawn}", "warn")]
            if case.withdrawn
            else []
        ),
        Facts([pair for pair in pairs if pair[1]]),
        _checks(study, case),
        Facts(signatures, "Sign-off"),
    ]


def _pointed_to(study: DiagnosisStudy, case: Case) -> str:
    """Without this case and later ones, or the case would vouch for itself."""
    earlier = study.cases[: [each.id for each in study.cases].index(case.id)]
    try:
        result = diagnose(Engine(study.model_copy(update={"cases": earlier})), case.answers)
    except Incomplete:
        return ""
    if not result.answers:
        return ""
    if result.verdict == "conflict" or result.poor_fit:
        return "No known fault"
    if result.leader is None:
        return "No one fault"
    return listed(
        f"{diagnosis.caption()} ({percent(chance, 2)})"
        for place, (diagnosis, chance) in enumerate(result.ranking[:3])
        if not place or chance >= _WORTH_NAMING
    )


def _checks(study: DiagnosisStudy, case: Case) -> Block:
    checks = checks_in(study, case)
    if not checks:
        return Paragraph("No checks were recorded.")
    minutes = math.fsum(sign.cost for sign in study.signs if sign.id in case.answers)
    title = f"{counted(len(checks), 'check')}, about {figure(minutes)} min"
    if len(checks) <= _ONE_COLUMN:
        return Table(title, ("Check", "Result"), checks)
    shown = checks[:_MOST_CHECKS]
    half = math.ceil(len(shown) / 2)
    rows: Sequence[Sequence[Text]] = [
        (*left, *right)
        for left, right in zip_longest(shown[:half], shown[half:], fillvalue=("", ""))
    ]
    more = len(checks) - len(shown)
    note = f"The other {more:,} are in the knowledge base." if more else ""
    return Table(title, ("Check", "Result") * 2, rows, note=note)
