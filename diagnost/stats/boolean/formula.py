"""A Boolean formula as a graph of numbered gates, in which inputs come before their gate."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Operator = Literal["event", "and", "or", "atleast", "not", "xor"]
TRUE, FALSE = -1, -2


class Gate(NamedTuple):
    operator: Operator
    inputs: tuple[int, ...] = ()
    k: int = 0


class Formula:
    """The first numbers are the events. Constants are folded away, and equal gates are shared."""

    def __init__(self, events: int) -> None:
        self.events = events
        self.gates = [Gate("event")] * events
        self._known: dict[tuple[Operator, int, tuple[int, ...]], int] = {}

    def all_of(self, inputs: Iterable[int]) -> int:
        return self._joined("and", inputs, neutral=TRUE, decisive=FALSE)

    def any_of(self, inputs: Iterable[int]) -> int:
        return self._joined("or", inputs, neutral=FALSE, decisive=TRUE)

    def at_least(self, k: int, inputs: Iterable[int]) -> int:
        given = list(inputs)
        k -= given.count(TRUE)
        unsettled = tuple(each for each in given if each >= 0)
        if k <= 0 or k > len(unsettled):
            return TRUE if k <= 0 else FALSE
        if k == 1:
            return self.any_of(unsettled)
        if k == len(unsettled):
            return self.all_of(unsettled)
        return self._gate("atleast", unsettled, k)

    def negation(self, of: int) -> int:
        if of < 0:
            return FALSE if of == TRUE else TRUE
        if self.gates[of].operator == "not":
            return self.gates[of].inputs[0]
        return self._gate("not", (of,))

    def odd_of(self, inputs: Iterable[int]) -> int:
        given = list(inputs)
        unsettled = tuple(each for each in given if each >= 0)
        odd = self._gate("xor", unsettled) if unsettled else FALSE
        return self.negation(odd) if given.count(TRUE) % 2 else odd

    def _joined(
        self, operator: Operator, inputs: Iterable[int], neutral: int, decisive: int
    ) -> int:
        distinct = dict.fromkeys(inputs)
        distinct.pop(neutral, None)
        if decisive in distinct:
            return decisive
        return self._gate(operator, tuple(distinct)) if distinct else neutral

    def _gate(self, operator: Operator, inputs: tuple[int, ...], k: int = 0) -> int:
        if len(inputs) == 1 and operator != "not":
            return inputs[0]
        number = self._known.setdefault((operator, k, tuple(sorted(inputs))), len(self.gates))
        if number == len(self.gates):
            self.gates.append(Gate(operator, inputs, k))
        return number
