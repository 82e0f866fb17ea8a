"""What the rest of the knowledge base says of a worksheet. It is worked out in the background."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from diagnost.methods.findings import Finding
from diagnost.methods.fmea.model import Fmea
from diagnost.methods.fmea.review import RULES
from diagnost.store.model import KnowledgeBase


@dataclass(frozen=True)
class Linked:
    finding_count: int
    """The worksheet's own findings too."""
    by_row: Mapping[str, Sequence[Finding]]
    cases: Mapping[str, int]


def look_around(base: KnowledgeBase, study: Fmea, today: date) -> Linked:
    from diagnost.links.field_cases import cases_by_row
    from diagnost.links.linked import study_findings

    findings = study_findings(base, study, today)
    by_row: dict[str, list[Finding]] = {}
    for finding in findings:
        if finding.rule not in RULES:
            by_row.setdefault(finding.item, []).append(finding)
    return Linked(len(findings) if study.rows else 0, by_row, cases_by_row(base, study))
