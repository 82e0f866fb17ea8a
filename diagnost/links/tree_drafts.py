"""A fault tree, drafted from one effect of an FMEA."""

from collections import Counter
from functools import partial

from diagnost.document.phrases import counted
from diagnost.methods.editor import Call, Command, Done, Question
from diagnost.methods.fault_tree.analysis import DIALECT
from diagnost.methods.fault_tree.model import FaultTree
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.stored import Ref, Study
from diagnost.methods.system.definitions import Definition, Use, lines_of
from diagnost.methods.system.failures import Fixed
from diagnost.store.model import KnowledgeBase
from diagnost.text import choose, folded, one_line

_NOTE = (
    "Drafted from the FMEA, which knows only single failures: add the AND gates. "
    "Probabilities are the rates of its occurrence scale, over the design life."
)


def draft_offers(base: KnowledgeBase, study: Study) -> list[Command[KnowledgeBase]]:
    """From an FMEA a new tree is made. An empty tree is filled from any FMEA."""
    if isinstance(study, Fmea):
        sources = {"Draft a fault tree": study}
    elif isinstance(study, FaultTree) and not study.items:
        sources = {f"Draft from {fmea.caption()}": fmea for fmea in base.all_of(Fmea)}
    else:
        return []
    return [
        Command(
            label,
            partial(_draft, base, fmea, study),
            [Question("effect", "Which effect is the top event", choices=effects)],
            "Its failure modes and their causes go under it.",
        )
        for label, fmea in sources.items()
        if (effects := effects_of(fmea))
    ]


def effects_of(fmea: Fmea) -> list[str]:
    """The worst first."""
    effects: dict[str, str] = {}
    for row in sorted(fmea.rows, key=lambda row: -(row.severity or 0)):
        if row.effect.strip() and (row.mode.strip() or row.cause.strip()):
            effects.setdefault(folded(row.effect), one_line(row.effect))
    return list(effects.values())


def _draft(base: KnowledgeBase, fmea: Fmea, start: Study, call: Call) -> Done[KnowledgeBase]:
    effects = effects_of(fmea)
    effect = effects[choose(call.answers["effect"], effects, "effect")]
    tree = drafted_tree(fmea, effect, base.unused_id("fault-tree") if start is fmea else start.id)
    events = counted(sum(item.can_fail for item in tree.items), "basic event")
    return Done(base.with_study(tree), f"Drafted a tree of {events}.", show=tree.id)


def drafted_tree(fmea: Fmea, effect: str, study_id: str) -> FaultTree:
    """The effect is an OR of its modes, and each mode an OR of its causes.

    One cause of one item is one event, under however many modes it stands.
    """
    rows = [row for row in fmea.rows if folded(one_line(row.effect)) == folded(effect)]
    definitions = {"top": Definition("", {"name": effect, "type": "or"})}

    def add(parent: str, key: str, fields: dict[str, object]) -> str:
        definitions.setdefault(key, Definition("", fields))
        if Use(key) not in definitions[parent].inputs:
            definitions[parent].inputs.append(Use(key))
        return key

    # Where one cause is rated twice, the worse rating is kept.
    events: dict[str, Row] = {}
    for row in rows:
        item, parent = folded(row.item), "top"
        if row.mode.strip() and row.cause.strip():
            mode = ": ".join(filter(None, (one_line(row.item), one_line(row.mode))))
            parent = add("top", f"mode\n{folded(mode)}", {"name": mode, "type": "or"})
        if name := one_line(row.cause) or one_line(row.mode):
            key = add(parent, f"cause\n{item}\n{folded(name)}", {"name": name})
            events[key] = max(events.get(key, row), row, key=lambda each: each.occurrence or 0)
    uses = Counter(folded(str(each.fields["name"])) for each in definitions.values())
    for key, row in events.items():
        fields = definitions[key].fields
        if uses[folded(str(fields["name"]))] > 1:
            fields["name"] = f"{fields['name']} ({one_line(row.item) or 'cause'})"
        fields |= _figure(fmea, row)
    return FaultTree(
        id=study_id,
        title=effect,
        note=_NOTE,
        time=fmea.service.design_life,
    ).edited(items=lines_of(definitions, DIALECT))


def _figure(fmea: Fmea, row: Row) -> dict[str, object]:
    fields: dict[str, object] = {"source": Ref(study=fmea.id, item=row.id)}
    if row.life and fmea.service.design_life:
        return fields | {"life": Ref(study=row.life.study)}
    if row.occurrence and (rate := fmea.scales.occurrence[row.occurrence - 1].rate) is not None:
        note = f"FMEA occurrence {row.occurrence}"
        return fields | {"failure": Fixed(probability=rate), "note": note}
    return fields
