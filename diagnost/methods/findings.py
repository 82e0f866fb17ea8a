"""What a review of a study finds."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from diagnost.document.blocks import Span, Table, anchor_of
from diagnost.document.charts import Tone

Level = Literal["error", "warning", "note"]
LEVELS: dict[Level, Tone] = {"error": "bad", "warning": "warn", "note": "muted"}


@dataclass(frozen=True)
class Finding:
    """An error fails `diagnost check`; a warning deserves a look; a note only informs."""

    level: Level
    rule: str
    """A stable name in kebab case, which pipelines may filter on."""
    where: str
    message: str
    item: str = ""
    """The id of the item that it is about."""
    study: str = ""
    """Filled in by whoever gathers the findings of a whole knowledge base."""


def worst_first(findings: Iterable[Finding]) -> list[Finding]:
    rank = {level: place for place, level in enumerate(LEVELS)}
    return sorted(findings, key=lambda finding: rank[finding.level])


def findings_table(findings: Iterable[Finding], title: str = "Findings") -> Table:
    rows = [
        (
            Span(finding.level, LEVELS[finding.level]),
            Span(finding.where, link=anchor_of(finding.study, finding.item)),
            finding.message,
        )
        for finding in worst_first(findings)
    ]
    return Table(title, ("Level", "Where", "What"), rows)
