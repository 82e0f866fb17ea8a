"""The bytes of an XML file → its definitions by name, safely and in any declared encoding."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, fromstring

from diagnost.errors import InputError
from diagnost.methods.fault_tree.open_psa.strictness import content_of, refuse_extras, refuse_text
from diagnost.text import did_you_mean

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\x00", "utf-16-le"),
    (b"\x00<", "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter")
_DEEPEST_COMPONENT = 100
MOST_ELEMENTS = 1_000_000


@dataclass(frozen=True)
class Defined:
    key: str
    """Its name; for a private one, with the path of its container."""
    scope: str
    element: Element

    @property
    def sort(self) -> str:
        return self.element.tag.removeprefix("define-")

    @property
    def where(self) -> str:
        return f'{self.sort.replace("-", " ")} "{self.key}"'

    @property
    def label(self) -> str:
        return label_of(self.element)

    def body(self) -> Element | None:
        """Its formula or expression."""
        refuse_text(self.element, self.where)
        parts = content_of(self.element)
        if len(parts) > 1:
            raise InputError(f"it holds {len(parts)} formulas instead of one.", where=self.where)
        return parts[0] if parts else None


def label_of(element: Element) -> str:
    return " ".join(element.findtext("label", "").split())


def unsupported(element: Element, where: str = "") -> InputError:
    name = f' name="{element.get("name")}"' if element.get("name") else ""
    return InputError(
        f"<{element.tag}{name}> is not supported.",
        where=where,
        advice="diagnost reads fault trees of independent events, each with a probability, "
        "<exponential> or <Weibull>. Replace this construct, or take it out.",
    )


class Document:
    def __init__(self, content: bytes) -> None:
        self.root = _parsed(content)
        self.events: dict[str, Defined] = {}
        self._parameters: dict[str, Defined] = {}
        self._by_path: dict[tuple[bool, str], Defined] = {}
        for defined in _definitions(self.root, (), private=False):
            parameter = defined.sort == "parameter"
            table = self._parameters if parameter else self.events
            path = parameter, f"{defined.scope}.{defined.element.get('name')}"
            if defined.key in table or path in self._by_path:
                raise InputError(f'"{defined.key}" is defined twice.', advice="Rename one.")
            table[defined.key] = self._by_path[path] = defined

    def find(self, reference: Element, user: Defined) -> Defined:
        """What a reference means: first in the container where it stands, then anywhere.

        One that names a sort, as <gate> does, passes over things of another sort.
        """
        refuse_extras(reference, user.where)
        name, sort = reference.get("name", ""), reference.get("type", reference.tag)
        parameter = reference.tag == "parameter"
        table = self._parameters if parameter else self.events
        near = self._by_path.get((parameter, f"{user.scope}.{name}"))
        other = None
        for found in filter(None, (near, table.get(name), self._by_path.get((parameter, name)))):
            if sort in ("event", found.sort):
                return found
            other = found
        raise InputError(
            f'the {sort.replace("-", " ")} "{name}" is not defined.',
            where=user.where,
            advice=f"There is a {other.where}: if that is meant, write <{other.sort}>."
            if other
            else f"{did_you_mean(name, table)}Define it in this file.",
        )


def _definitions(container: Element, path: tuple[str, ...], *, private: bool) -> Iterator[Defined]:
    if len(path) > _DEEPEST_COMPONENT:
        raise InputError(f"components are nested more than {_DEEPEST_COMPONENT} deep.")
    scope = ".".join(filter(None, path))
    for child in content_of(container):
        name = child.get("name", "")
        role = child.get("role", "private" if private else "public")
        if role not in ("private", "public"):
            raise InputError(f'the role of "{name}" is "{role}", not private or public.')
        hidden = role == "private"
        if child.tag in _CONTAINERS:
            yield from _definitions(child, (*path, name), private=hidden)
        elif child.tag not in _DEFINITIONS:
            raise unsupported(child)
        elif not name:
            raise InputError(f"a <{child.tag}> has no name.", where=scope)
        else:
            yield Defined(f"{scope}.{name}" if hidden and scope else name, scope, child)


def _parsed(content: bytes) -> Element:
    text = _decoded(content).lstrip()
    if text.count("<") > 2 * MOST_ELEMENTS:
        raise InputError(f"it holds more than the limit of {MOST_ELEMENTS:,} elements.")
    try:
        root: Element = fromstring(text)
    except ParseError as error:
        line, column = error.position
        raise InputError(
            f"this is not well-formed XML ({str(error).partition(':')[0]}).",
            where=f"line {line}, column {column + 1}",
        ) from None
    except DefusedXmlException:
        raise InputError(
            "it declares XML entities, which are not read because they are unsafe.",
            advice="Take out the <!DOCTYPE> and write the values in place.",
        ) from None
    if "xmlns" in text:
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
    if root.tag not in ("opsa-mef", "open-psa"):
        raise InputError(f"this is not Open-PSA XML: it starts with <{root.tag}>, not <opsa-mef>.")
    return root


def _decoded(content: bytes) -> str:
    """The parser itself knows no multi-byte encoding but Unicode's."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    declared = _DECLARED.match(content)
    encoding = marked or (declared[1].decode() if declared else "utf-8")
    if not marked and encoding.lower().startswith(("utf-16", "utf-32")):
        encoding = "utf-8"  # The declaration could be read as ASCII, so it is out of date.
    try:
        return content.decode(encoding).encode().decode()
    except LookupError:
        raise InputError(f'the encoding "{encoding}" is not known.', where="line 1") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"the text is not {encoding}.",
            where=f"line {line}",
            advice='Save it as UTF-8, or name its encoding: <?xml version="1.0" encoding="..."?>.',
        ) from None
