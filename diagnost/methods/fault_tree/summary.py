"""The result of a fault tree, in words and pictures."""

from collections.abc import Iterator
from datetime import date

from diagnost.document.blocks import Block, Details, Paragraph
from diagnost.document.diagrams import Tree
from diagnost.document.phrases import figure, listed
from diagnost.methods.fault_tree.analysis import DIALECT, analyse, other_tops, top_of
from diagnost.methods.fault_tree.model import Event, FaultTree
from diagnost.methods.fault_tree.picture import Picture
from diagnost.methods.system.analysis import Analysis
from diagnost.methods.system.audit import audit_blocks
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.results import MOST_SETS, Results, chance, span

_MOST_BOXES_AT_A_GLANCE = 60
_MOST_BOXES_OF_A_TOP = 20
_MOST_BOXES_IN_A_REPORT = 400


def summarize(study: FaultTree, today: date) -> list[Block]:
    return blocks_of(study, analyse(study))


def blocks_of(study: FaultTree, analysis: Analysis, most: int = MOST_SETS) -> list[Block]:
    outline = Outline(study.items)
    top = top_of(study, outline)
    results = Results(study, DIALECT, analysis, most)
    picture = Picture(outline, top, analysis)
    root, whole = picture.drawing(_MOST_BOXES_AT_A_GLANCE)
    audit: list[Block] = [] if whole else list(_continued(picture))
    blocks: list[Block] = [
        results.verdict(_headline(study, top, analysis)),
        Tree("Fault tree", "gates", root)
        if whole
        else Tree("The top of the fault tree", "gates", picture.drawing(_MOST_BOXES_OF_A_TOP)[0]),
    ]
    if others := other_tops(outline, top):
        names = listed((f'"{other.caption()}"' for other in others), most=6)
        blocks.append(Paragraph(f"Not under this top event, and so left out: {names}.", "warn"))
    audit += audit_blocks(results, Outline(study.items), outline.needed_by([top]))
    return [*blocks, results.facts(), *results.findings(), Details(audit)]


def _continued(picture: Picture) -> Iterator[Block]:
    root, whole = picture.drawing(_MOST_BOXES_IN_A_REPORT)
    if whole:
        yield Tree("The whole fault tree", "gates", root)
    else:
        yield Paragraph("The tree is too large to draw whole. The table of gates holds all of it.")


def _headline(study: FaultTree, top: Event, analysis: Analysis) -> str:
    if analysis.lacking:
        return ""
    probability = analysis.probability
    odds = f" (1 in {figure(float(f'{1 / probability:.3g}'))})" if 1e-9 < probability < 0.1 else ""
    value = f"{chance(probability)}{odds}"
    if analysis.repaired:
        when = f"at {span(study.time, study.unit)}" if analysis.ages else "at any moment"
        return f'The unavailability, or the probability of "{top.caption()}" {when}, is {value}.'
    when = f" within {span(study.time, study.unit)}" if analysis.ages else ""
    return f'The probability of "{top.caption()}"{when} is {value}.'
