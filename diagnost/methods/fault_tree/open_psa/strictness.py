"""Whatever a formula holds beyond what is read of it could change its meaning, so it is refused."""

from xml.etree.ElementTree import Element

from diagnost.errors import InputError

_LEAVES = {
    "gate": {"name"},
    "basic-event": {"name"},
    "house-event": {"name"},
    "event": {"name", "type"},
    "parameter": {"name", "unit"},
    "system-mission-time": {"unit"},
    "constant": {"value"},
    "bool": {"value"},
    "int": {"value"},
    "float": {"value"},
    "pi": set(),
}
_ATTRIBUTES = _LEAVES | {"atleast": {"min"}, "cardinality": {"min", "max"}}
_REMARKS = ("label", "attributes")


def content_of(element: Element) -> list[Element]:
    return [child for child in element if child.tag not in _REMARKS]


def refuse_extras(element: Element, where: str) -> None:
    """For an element of a formula or an expression that is about to be read."""
    tag = element.tag
    for name, value in element.items():
        known = name in _ATTRIBUTES.get(tag, ()) or name.startswith("{")
        if not known or (tag == "system-mission-time" and name == "unit" and value != "hours"):
            raise InputError(
                f'{name}="{value}" is not supported on <{tag}>.',
                where=where,
                advice="Take it out, if the meaning stays the same without it.",
            )
    if tag in _LEAVES and (inner := content_of(element)):
        raise InputError(f"<{tag}> holds <{inner[0].tag}>, but it should be empty.", where=where)
    refuse_text(element, where)


def refuse_text(element: Element, where: str) -> None:
    for text in (element.text, *(child.tail for child in element)):
        if text and not text.isspace():
            raise InputError(
                f'<{element.tag}> holds the text "{text.strip()[:40]}", which means nothing here.',
                where=where,
                advice='Write an event as <event name="a"/>, a number as <float value="0.1"/>, '
                "and a remark as a <label>.",
            )
