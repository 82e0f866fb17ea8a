"""From the gates of a fault tree to a formula."""

from collections.abc import Sequence

from diagnost.document.phrases import listed
from diagnost.errors import Incomplete, InputError
from diagnost.methods.fault_tree.model import Event, FaultTree
from diagnost.methods.system.analysis import Analysis
from diagnost.methods.system.dialect import Dialect
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.structure import Structure, Unit, checked_k
from diagnost.stats.boolean.formula import FALSE, TRUE, Formula
from diagnost.stats.boolean.limits import NODE_LIMIT
from diagnost.text import choose

DIALECT = Dialect("fault_tree", Event, "event", "gate", "or", "atleast", counts_success=False)


def analyse(study: FaultTree, node_limit: int = NODE_LIMIT) -> Analysis:
    outline = Outline(study.items)
    return Analysis(structure_of(outline, top_of(study, outline)), study.time, node_limit)


def top_of(study: FaultTree, outline: Outline[Event]) -> Event:
    if study.top in outline.by_id:
        return outline.original(outline.by_id[study.top])
    tops = outline.inputs(None)
    if not tops:
        raise Incomplete(
            "the tree has no top event yet.",
            advice="Name the failure that you fear on the first line, and its causes under it.",
        )
    return outline.original(tops[0])


def other_tops(outline: Outline[Event], top: Event) -> list[Event]:
    """The lines at the margin that neither hold this top nor feed anything."""
    holder = top
    while holder.parent:
        holder = outline.by_id[holder.parent]
    roots = outline.inputs(None)
    return [root for root in roots if root is not holder and root.id not in outline.repeated]


def several_tops(study: FaultTree) -> list[str]:
    """What to tell the user of a file with more than one top gate."""
    outline = Outline(study.items)
    roots = outline.inputs(None)
    others = [root for root in other_tops(outline, roots[0]) if root.is_group] if roots else []
    if study.top or not others:
        return []
    names = listed((f'"{other.name}"' for other in others), most=10)
    return [f'Took "{roots[0].name}" as the top event. Choose another with --top: {names}.']


def with_top(study: FaultTree, name: str) -> FaultTree:
    """The study that analyses the gate of this name; for '', the first."""
    if not name.strip():
        return study.edited(top=None)
    named = [item for item in study.items if item.name and not item.repeats]
    return study.edited(top=named[choose(name.strip(), [item.name for item in named], "gate")].id)


def structure_of(outline: Outline[Event], top: Event) -> Structure:
    needed = outline.needed_by([top])
    units = [Unit(item, item.failure) for item in needed if item.can_fail]
    formula = Formula(len(units))
    numbers = {unit.item.id: number for number, unit in enumerate(units)}
    for item in needed:
        if not item.can_fail:
            inputs = [numbers[each.repeats or each.id] for each in outline.inputs(item.id)]
            numbers[item.id] = _gate(formula, item, inputs)
    return Structure(units, formula, numbers[top.id])


def _gate(formula: Formula, gate: Event, inputs: Sequence[int]) -> int:
    if not gate.is_group:
        return TRUE if gate.type == "true" else FALSE
    if not inputs:
        raise Incomplete(
            f'the gate "{gate.caption()}" has no inputs yet.',
            advice="Add its causes under it, or give it a probability of its own.",
        )
    if gate.type == "atleast":
        return formula.at_least(checked_k(gate, len(inputs)), inputs)
    if gate.type == "not":
        if len(inputs) > 1:
            raise InputError(
                f'the NOT gate "{gate.caption()}" has {len(inputs)} inputs, but it takes one.',
                advice="Put them under an OR or an AND gate first.",
            )
        return formula.negation(inputs[0])
    return {"and": formula.all_of, "or": formula.any_of, "xor": formula.odd_of}[gate.type](inputs)
