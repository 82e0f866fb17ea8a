"""What deserves a look in a fault tree."""

from datetime import date

from diagnost.methods.fault_tree.analysis import analyse, other_tops, top_of
from diagnost.methods.fault_tree.model import FaultTree
from diagnost.methods.findings import Finding, Level
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.review import system_findings


def review(study: FaultTree, today: date) -> list[Finding]:
    outline = Outline(study.items)
    top = top_of(study, outline)
    findings = list(system_findings(study, analyse(study)))
    for other in other_tops(outline, top):
        message = f'It is not under the top event "{top.caption()}", and so plays no part.'
        level: Level = "note" if other.is_group else "warning"
        findings.append(Finding(level, "outside-the-tree", other.caption(), message))
    return findings
