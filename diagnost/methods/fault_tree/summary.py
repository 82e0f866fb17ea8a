"""The result of a fault tree, in words and pictures."""

from collections.abc import Iterator
from datetime import date
from itertools import islice

from diagnost.document.blocks import Block, Details, Paragraph
from diagnost.document.phrases import counted, figure, listed
from diagnost.methods.fault_tree.analysis import DIALECT, analyse, other_tops, top_of
from diagnost.methods.fault_tree.model import Event, FaultTree
from diagnost.methods.fault_tree.picture import Picture
from diagnost.methods.system.analysis import Analysis
from diagnost.methods.system.audit import audit_blocks
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.results import MOST_SETS, Results, chance, span

_MOST_CONTINUATIONS = 8


def summarize(study: FaultTree, today: date) -> list[Block]:
    return blocks_of(study, analyse(study))


def blocks_of(study: FaultTree, analysis: Analysis, most: int = MOST_SETS) -> list[Block]:
    outline = Outline(study.items)
    top = top_of(study, outline)
    results = Results(study, DIALECT, analysis, most)
    picture = Picture(outline, top, analysis)
    pages = picture.pages()
    blocks: list[Block] = [results.verdict(_headline(study, top, analysis)), next(pages)]
    if others := other_tops(outline, top):
        names = listed((f'"{other.caption()}"' for other in others), most=6)
        blocks.append(Paragraph(f"Not under this top event, and so left out: {names}.", "warn"))
    audit = [*islice(pages, _MOST_CONTINUATIONS), *_undrawn(picture)]
    audit += audit_blocks(results, Outline(study.items), outline.needed_by([top]))
    return [*blocks, results.facts(), *results.findings(), Details(audit)]


def _undrawn(picture: Picture) -> Iterator[Block]:
    if picture.waiting:
        transfers = counted(len(picture.waiting), "further transfer")
        yield Paragraph(f"The drawing stops here. The table of gates continues {transfers}.")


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
