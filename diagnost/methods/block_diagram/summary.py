"""The result of a block diagram, in words and pictures."""

from collections.abc import Iterator
from datetime import date

from diagnost.document.blocks import Block, Details, Paragraph, Table
from diagnost.document.phrases import exact, figure
from diagnost.methods.block_diagram import model
from diagnost.methods.block_diagram.analysis import DIALECT, analyse
from diagnost.methods.block_diagram.model import BlockDiagram
from diagnost.methods.block_diagram.picture import Picture
from diagnost.methods.system.analysis import Analysis
from diagnost.methods.system.audit import audit_blocks
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.results import MOST_SETS, Results, chance, span


def summarize(study: BlockDiagram, today: date) -> list[Block]:
    return blocks_of(study, analyse(study))


def blocks_of(study: BlockDiagram, analysis: Analysis, most: int = MOST_SETS) -> list[Block]:
    outline = Outline(study.items)
    results = Results(study, DIALECT, analysis, most)
    used = outline.needed_by(outline.inputs(None))
    audit = [*_connections(outline), *audit_blocks(results, Outline(study.items), used)]
    return [
        results.verdict(_headline(study, analysis)),
        *Picture(outline, analysis).drawings(),
        results.facts(),
        *results.findings(),
        Details(audit),
    ]


def _headline(study: BlockDiagram, analysis: Analysis) -> str:
    if analysis.lacking:
        return ""
    works, time = chance(analysis.reliability), span(study.time, study.unit)
    if not analysis.repaired:
        when = f" over {time}" if analysis.ages else ""
        return f"The system's reliability{when} is {works}."
    if analysis.ages:
        return f"The system's availability at {time} is {works}."
    hours = figure(analysis.probability * 8760)
    return f"The system's availability is {works}: it is down {hours} hours in a year of running."


def _connections(outline: Outline[model.Block]) -> Iterator[Block]:
    """What the table of groups does not show."""
    if len(outline.inputs(None)) > 1:
        yield Paragraph("The parts and groups that are in no other group are in series.")
    for group, _ in outline.rows:
        if group.is_group and group.type == "standby":
            switch = exact(1.0 if group.switch is None else group.switch)
            yield Paragraph(
                f'In "{group.caption()}" each change-over works with probability {switch}. '
                "The group counts as one part in the minimal sets."
            )
        elif group.is_group and group.type == "network":
            rows = [
                (outline.original(line).caption(), line.link.written())
                for line in outline.inputs(group.id)
                if line.link
            ]
            note = "A link with > leads one way only."
            yield Table(f"Links of {group.caption()}", ("Part", "Joins"), rows, note=note)
