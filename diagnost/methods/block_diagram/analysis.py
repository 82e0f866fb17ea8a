"""From the groups of a block diagram to the formula of its failure."""

from collections.abc import Sequence

from diagnost.errors import Incomplete
from diagnost.methods.block_diagram.model import Block, BlockDiagram
from diagnost.methods.block_diagram.network import cut_off, links_of
from diagnost.methods.block_diagram.standby import standby_of
from diagnost.methods.system.analysis import Analysis
from diagnost.methods.system.dialect import Dialect
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.structure import Structure, Unit, checked_k
from diagnost.stats.boolean.formula import FALSE, Formula
from diagnost.stats.boolean.limits import NODE_LIMIT

DIALECT = Dialect("block_diagram", Block, "part", "group", "series", "k-of-n", counts_success=True)


def analyse(study: BlockDiagram, node_limit: int = NODE_LIMIT) -> Analysis:
    return Analysis(structure_of(Outline(study.items)), study.time, node_limit)


def structure_of(outline: Outline[Block]) -> Structure:
    roots = outline.inputs(None)
    if not roots:
        raise Incomplete(
            "the diagram has no parts yet.",
            advice="List the parts that must all work, each with its reliability.",
        )
    needed = outline.needed_by(roots)
    if empty := next((i for i in needed if i.is_group and not outline.inputs(i.id)), None):
        raise Incomplete(
            f'the group "{empty.caption()}" has no parts yet.', advice="Add them under it."
        )
    units = _units(outline, needed)
    formula = Formula(len(units))
    failed = {unit.item.id: number for number, unit in enumerate(units)}
    for item in needed:
        if item.id not in failed and not item.can_fail:
            lines = outline.inputs(item.id)
            inputs = [failed[line.repeats or line.id] for line in lines]
            failed[item.id] = _group(formula, item, lines, inputs)
    return Structure(units, formula, formula.any_of(failed[r.repeats or r.id] for r in roots))


def _units(outline: Outline[Block], needed: Sequence[Block]) -> list[Unit]:
    standbys = {item.id for item in needed if item.is_group and item.type == "standby"}
    return [
        Unit(item, standby_of(item, outline) if item.id in standbys else item.failure)
        for item in needed
        if item.id in standbys or (item.can_fail and item.parent not in standbys)
    ]


def _group(formula: Formula, group: Block, lines: Sequence[Block], failed: Sequence[int]) -> int:
    match group.type:
        case "series":
            return formula.any_of(failed)
        case "parallel":
            return formula.all_of(failed)
        case "k-of-n":
            return formula.at_least(len(failed) - checked_k(group, len(failed)) + 1, failed)
        case "network":
            return cut_off(formula, group, zip(links_of(group, lines), failed, strict=True))
    return FALSE
