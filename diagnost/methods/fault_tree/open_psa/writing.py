"""A fault tree → an Open-PSA file. What the format has no word for goes into attributes."""

import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from diagnost.errors import InputError
from diagnost.methods.fault_tree.analysis import structure_of, top_of
from diagnost.methods.fault_tree.model import Event, FaultTree
from diagnost.methods.fault_tree.open_psa.expressions import MISSION
from diagnost.methods.system.definitions import distinct_names
from diagnost.methods.system.failures import Fixed, Rate, Repairable, Weibull
from diagnost.methods.system.outline import Outline
from diagnost.text import one_line

_SORTS = {"event": "basic-event", "true": "house-event", "false": "house-event"}


def write_xml(study: FaultTree) -> bytes:
    outline = Outline(study.items)
    for top in (top_of(study, outline), *outline.inputs(None)):
        structure_of(outline, outline.original(top))  # Refuses gates that are not finished.
    lines = [i for i, _ in outline.rows if not i.repeats and not outline.is_blank(i)]
    names = distinct_names(outline, {item.id: _identifier(item.name or item.id) for item in lines})
    root = Element("opsa-mef")
    tree = SubElement(root, "define-fault-tree", name=_identifier(study.id))
    time = {} if study.time is None else {"mission-time": repr(study.time), "time-unit": study.unit}
    chosen = outline.by_id.get(study.top or "")
    _describe(tree, study.title, time | {"top": chosen.name if chosen else ""})
    data = SubElement(root, "model-data")
    for item in lines:
        sort = _SORTS.get(item.type, "gate")
        element = SubElement(tree if item.is_group else data, f"define-{sort}", name=names[item.id])
        attributes = {"name": item.name} if item.name not in ("", names[item.id]) else {}
        if item.can_fail and isinstance(item.failure, Repairable):
            attributes["repairable"] = "true"
        _describe(element, item.note, attributes)
        if item.is_group:
            _formula(element, item, outline, names)
        elif item.can_fail:
            _expression(element, item, study.time)
        else:
            SubElement(element, "constant", value=item.type)
    indent(root)
    content: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return content + b"\n"


def _identifier(name: str) -> str:
    bare = "-".join(re.findall(r"[A-Za-z0-9_]+", name))
    return bare if bare[:1].isalpha() else f"e{bare}"


def _describe(element: Element, label: str, attributes: Mapping[str, str]) -> None:
    if label := _xml_text(label):
        SubElement(element, "label").text = label
    if texts := {name: text for name, value in attributes.items() if (text := _xml_text(value))}:
        holder = SubElement(element, "attributes")
        for name, value in texts.items():
            SubElement(holder, "attribute", name=f"diagnost-{name}", value=value)


def _xml_text(text: str) -> str:
    return re.sub("[\ufffe\uffff]", "\ufffd", one_line(text))


def _formula(
    element: Element, gate: Event, outline: Outline[Event], names: Mapping[str, str]
) -> None:
    inputs = [outline.original(each) for each in outline.inputs(gate.id)]
    sort: str = gate.type
    # Other programs refuse a vote that is really an OR or an AND, and a gate of one input.
    if sort == "atleast" and gate.k in (1, len(inputs)):
        sort = "or" if gate.k == 1 else "and"
    if sort in ("and", "or"):
        inputs = list({each.id: each for each in inputs}.values())
    if len(inputs) > 1 or sort == "not":
        element = SubElement(element, sort, {"min": str(gate.k)} if sort == "atleast" else {})
    for each in inputs:
        SubElement(element, _SORTS.get(each.type, "gate"), name=names[each.id])


def _expression(element: Element, event: Event, time: float | None) -> None:
    match failure := event.failure:
        case None:
            return
        case Fixed():
            _numbers(element, failure.probability)
        case Rate():
            SubElement(_numbers(SubElement(element, "exponential"), failure.rate), MISSION)
        case Weibull():
            life = SubElement(element, "Weibull")
            SubElement(_numbers(life, failure.scale, failure.shape, failure.threshold), MISSION)
        case Repairable():
            share = _numbers(SubElement(element, "div"), failure.mttr)
            _numbers(SubElement(share, "add"), failure.mttr, failure.mtbf)
        case _ if time is not None:
            _numbers(element, failure.chances(time)[0])
        case _:
            raise InputError(
                f'Open-PSA has no {failure.model} life, which "{event.caption()}" has.',
                advice="Set the mission time, and its probability at that time is written.",
            )


def _numbers(element: Element, *values: float) -> Element:
    for value in values:
        SubElement(element, "float", value=repr(value))
    return element
