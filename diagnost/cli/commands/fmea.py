from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from diagnost.cli.app import Day, Full, Json, file_command
from diagnost.cli.inputs import Input, day
from diagnost.cli.output import print_blocks, print_json

if TYPE_CHECKING:
    from diagnost.document.blocks import Block
    from diagnost.methods.findings import Finding
    from diagnost.methods.fmea.standing import Standing

_CELL_RULES = ("rating-off-scale", "unreadable-cell", "shifted-row", "rpn-mismatch")
_CELLS_NAMED = 5


@file_command("fmea", flags=["scale"])
def fmea(source: Input, as_json: Json = False, full: Full = False, date: Day = None) -> None:
    """Rank the risks of an FMEA worksheet."""
    from diagnost.links.linked import result_blocks, study_findings
    from diagnost.methods.fmea.model import Fmea
    from diagnost.methods.fmea.standing import standings

    today = day(date)
    base, study = source.study(Fmea)
    if as_json:
        print_json({"study": study.id, "rows": [_row(standing) for standing in standings(study)]})
        return
    with source.blamed():
        blocks = result_blocks(base, study, today)
    findings = study_findings(base, study, today)
    print_blocks([*blocks, *_review(findings, source.file.name, full)], full=full)


def _row(standing: "Standing") -> dict[str, object]:
    row, revised = standing.row, standing.revised
    texts = ("id", "item", "function", "mode", "effect", "cause")
    return {
        **{name: getattr(row, name) for name in texts},
        **vars(standing.before),
        "high": standing.before.high,
        "revised": revised and {**vars(revised), "target": standing.is_target},
    }


def _review(findings: Sequence["Finding"], file: str, full: bool) -> list["Block"]:
    from diagnost.document.blocks import Bullets, Paragraph
    from diagnost.document.phrases import counted, listed
    from diagnost.methods.findings import LEVELS, findings_table

    if not findings:
        return [Paragraph("The review finds nothing.", "good")]
    if full:
        return [findings_table(findings)]
    levels = Counter(finding.level for finding in findings)
    tally = listed(counted(levels[level], level) for level in LEVELS if levels[level])
    text = f"The review finds {tally}. To list them: diagnost check {file}"
    cells = [finding for finding in findings if finding.rule in _CELL_RULES]
    named = [f"{finding.where}: {finding.message}" for finding in cells[:_CELLS_NAMED]]
    title = f"Cells to correct{f' (the first {len(named)})' if len(cells) > len(named) else ''}"
    return [*([Bullets(named, title)] if named else []), Paragraph(text, LEVELS[findings[0].level])]
