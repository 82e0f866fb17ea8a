"""The expression of a basic event → its failure model."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from xml.etree.ElementTree import Element

from diagnost.errors import InputError
from diagnost.methods.fault_tree.open_psa.document import Defined, Document, unsupported
from diagnost.methods.fault_tree.open_psa.strictness import content_of, refuse_extras
from diagnost.methods.system.failures import Failure, Fixed, Rate, Repairable, Weibull
from diagnost.methods.system.figures import fixed

MISSION = "system-mission-time"
_DEEPEST = 100
_FOLDS: dict[str, Callable[[float, float], float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "pow": math.pow,
    "min": min,
    "max": max,
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "neg": operator.neg,
    "abs": abs,
    "exp": math.exp,
    "log": math.log,
    "log10": math.log10,
    "sqrt": math.sqrt,
}
_ARGUMENTS = {"pow": 2}
_LIVES = {"exponential": 2, "Weibull": 4}


class Expressions:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._values: dict[str, float] = {}

    def failure(self, event: Defined) -> tuple[Failure | None, float | None]:
        """With the time at which a life is to be read, unless that is the mission time."""
        body = event.body()
        if body is None:
            return None, None
        body, holder = self._behind_parameters(body, event)
        if body.tag in _LIVES:
            life = self._life(body, holder, 0)
            time, timekeeper = self._behind_parameters(content_of(body)[-1], holder)
            if time.tag != MISSION:
                return life, self._time(time, timekeeper, 0)
            refuse_extras(time, timekeeper.where)
            return life, None
        probability = self._value(body, holder, 0)
        return self._repairable(body, holder) or fixed(
            probability, works=False, where=event.where
        ), None

    def _behind_parameters(self, element: Element, holder: Defined) -> tuple[Element, Defined]:
        path: list[str] = []
        while element.tag == "parameter":
            holder = self._document.find(element, holder)
            if holder.key in path:
                cycle = " → ".join([*path[path.index(holder.key) :], holder.key])
                raise InputError(f"there is a cycle of parameters: {cycle}.", where=holder.where)
            path.append(holder.key)
            element = _body(holder)
        return element, holder

    def _repairable(self, body: Element, holder: Defined) -> Repairable | None:
        """MTTR / (MTTR + MTBF), as we write it ourselves: the format has no word for it."""
        if [each.tag for each in body.iter()] != ["div", "float", "add", "float", "float"]:
            return None
        down, again, up = (self._value(each, holder, 0) for each in body.iter("float"))
        marked = (
            holder.element.find("attributes/attribute[@name='diagnost-repairable']") is not None
        )
        if not marked or down != again:
            return None
        return Repairable.checked(holder.where, mtbf=up, mttr=down)

    def _life(self, element: Element, holder: Defined, depth: int) -> Rate | Weibull:
        arguments = _arguments(element, holder, _LIVES[element.tag])[:-1]
        values = [self._value(each, holder, depth + 1) for each in arguments]
        if element.tag == "exponential":
            return Rate.checked(holder.where, rate=values[0])
        return Weibull.checked(holder.where, scale=values[0], shape=values[1], threshold=values[2])

    def _time(self, element: Element, holder: Defined, depth: int) -> float:
        if (time := self._value(element, holder, depth)) < 0:
            raise InputError(
                f"the time is {time:g}, but it cannot be negative.", where=holder.where
            )
        return time

    def _value(self, element: Element, holder: Defined, depth: int) -> float:
        if depth > _DEEPEST:
            raise InputError(
                f"its expression refers to itself, or is nested more than {_DEEPEST} deep.",
                where=holder.where,
            )
        if element.tag in ("float", "int", "bool"):
            return _literal(element, holder)
        if element.tag == "parameter":
            body, parameter = self._behind_parameters(element, holder)
            if parameter.key not in self._values:
                self._values[parameter.key] = self._value(body, parameter, depth + 1)
            return self._values[parameter.key]
        if element.tag in _LIVES:
            life = self._life(element, holder, depth)
            return life.chances(self._time(content_of(element)[-1], holder, depth + 1))[0]
        if element.tag == MISSION:
            raise InputError(
                f"<{MISSION}> is supported only as the time of <exponential> or <Weibull>.",
                where=holder.where,
            )
        return self._arithmetic(element, holder, depth)

    def _arithmetic(self, element: Element, holder: Defined, depth: int) -> float:
        tag = element.tag
        if tag == "pi":
            refuse_extras(element, holder.where)
            return math.pi
        if tag not in _FOLDS and tag not in _FUNCTIONS:
            raise unsupported(element, holder.where)
        arguments = _arguments(element, holder, 1 if tag in _FUNCTIONS else _ARGUMENTS.get(tag))
        if len(arguments) == 1 and tag in ("sub", "div"):
            raise InputError(f"<{tag}> has one argument, but it takes more.", where=holder.where)
        values = [self._value(each, holder, depth + 1) for each in arguments]
        try:
            return _FUNCTIONS[tag](values[0]) if tag in _FUNCTIONS else reduce(_FOLDS[tag], values)
        except (ArithmeticError, ValueError):
            raise InputError(f"<{tag}> has no value for {values}.", where=holder.where) from None


def read_at(life: Failure, time: float) -> Fixed:
    return Fixed(probability=life.chances(time)[0])


def _body(defined: Defined) -> Element:
    if (body := defined.body()) is None:
        raise InputError("it has no value.", where=defined.where)
    return body


def _arguments(element: Element, holder: Defined, wanted: int | None) -> list[Element]:
    refuse_extras(element, holder.where)
    arguments = content_of(element)
    if not arguments or wanted not in (None, len(arguments)):
        raise InputError(
            f"<{element.tag}> has {len(arguments)} arguments, but it takes {wanted or 'some'}.",
            where=holder.where,
        )
    return arguments


def _literal(element: Element, holder: Defined) -> float:
    refuse_extras(element, holder.where)
    text = element.get("value", "").strip()
    try:
        value = float({"true": "1", "false": "0"}.get(text, text))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            f'"{text}" is not a number.', where=holder.where, advice="Write it like 0.001 or 1e-3."
        )
    return value
