"""The formula of a gate → definitions. A nested formula becomes a gate of its own."""

from collections.abc import Iterator
from itertools import count
from xml.etree.ElementTree import Element

from diagnost.errors import InputError
from diagnost.methods.fault_tree.open_psa.document import Defined, Document, unsupported
from diagnost.methods.fault_tree.open_psa.strictness import content_of, refuse_extras
from diagnost.methods.system.definitions import Definition, Use

_REFERENCES = ("gate", "basic-event", "house-event", "event")
_NEGATED = {"nand": "and", "nor": "or", "iff": "xor"}
_ARGUMENTS = {"not": 1, "null": 1, "iff": 2, "imply": 2}
_CONNECTIVES = ("and", "or", "xor", "atleast", "cardinality", *_NEGATED, *_ARGUMENTS)


def truth_of(constant: Element, holder: Defined) -> str:
    value = constant.get("value", "").strip().lower()
    if constant.tag not in ("constant", "bool"):
        raise unsupported(constant, holder.where)
    refuse_extras(constant, holder.where)
    if value not in ("true", "false", "1", "0"):
        raise InputError(f'the constant is "{value}", not true or false.', where=holder.where)
    return "true" if value in ("true", "1") else "false"


class Gate:
    """`definitions` holds the gate, and the parts of its formula under names made from its own."""

    def __init__(self, document: Document, gate: Defined) -> None:
        self._document, self._gate = document, gate
        self.definitions: dict[str, Definition] = {}
        self._names = self._fresh_names()
        body = gate.body()
        if body is None:
            raise InputError("it has no formula.", where=gate.where)
        self._waiting = [(gate.key, body)]
        while self._waiting:
            self._formula(*self._waiting.pop())

    def _fresh_names(self) -> Iterator[str]:
        names = (f"{self._gate.key}/{number}" for number in count(1))
        return (name for name in names if name not in self._document.events)

    def _define(self, key: str, sort: str, inputs: list[Use], k: int | None = None) -> Use:
        key = key or next(self._names)
        fields: dict[str, object] = {"name": key, "type": sort, "k": k}
        self.definitions[key] = Definition(self._gate.where, fields, inputs)
        return Use(key)

    def _argument(self, element: Element) -> Use:
        if element.tag in _REFERENCES:
            return Use(self._document.find(element, self._gate).key)
        self._waiting.append((next(self._names), element))
        return Use(self._waiting[-1][0])

    def _formula(self, key: str, element: Element) -> None:
        tag = element.tag
        if tag in _REFERENCES:
            self._define(key, "or", [self._argument(element)])
        elif tag == "constant":
            self._define(key, truth_of(element, self._gate), [])
        elif tag in _CONNECTIVES:
            self._connective(key, element, [self._argument(each) for each in content_of(element)])
        else:
            raise unsupported(element, self._gate.where)

    def _connective(self, key: str, element: Element, inputs: list[Use]) -> None:
        tag = element.tag
        refuse_extras(element, self._gate.where)
        if not inputs or _ARGUMENTS.get(tag, len(inputs)) != len(inputs):
            raise InputError(
                f"<{tag}> has {len(inputs)} arguments, but it takes {_ARGUMENTS.get(tag, 'some')}.",
                where=self._gate.where,
            )
        if tag in _NEGATED:
            self._define(key, "not", [self._define("", _NEGATED[tag], inputs)])
        elif tag == "imply":
            self._define(key, "or", [self._define("", "not", inputs[:1]), inputs[1]])
        elif tag == "atleast":
            self._at_least(key, self._bound(element, "min", len(inputs)), inputs)
        elif tag == "cardinality":
            least = self._at_least("", self._bound(element, "min", len(inputs)), inputs)
            most = self._bound(element, "max", len(inputs))
            too_many = self._at_least("", most + 1, inputs)
            self._define(key, "and", [least, self._define("", "not", [too_many])])
        else:
            self._define(key, "or" if tag == "null" else tag, inputs)

    def _at_least(self, key: str, k: int, inputs: list[Use]) -> Use:
        if 1 <= k <= len(inputs):
            return self._define(key, "atleast", inputs, k)
        return self._define(key, "false" if k else "true", [])

    def _bound(self, element: Element, name: str, inputs: int) -> int:
        text = element.get(name, "").strip()
        if not (text.isdecimal() and len(text) < 9 and int(text) <= inputs):
            raise InputError(
                f'<{element.tag}> has {name}="{text}", but it should be a whole number up to its '
                f"{inputs} arguments.",
                where=self._gate.where,
            )
        return int(text)
