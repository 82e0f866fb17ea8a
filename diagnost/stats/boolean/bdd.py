"""Building the reduced, ordered binary decision diagram of a module (Bryant 1986)."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from diagnost.stats.boolean.diagram import Diagram, renumbered
from diagnost.stats.boolean.formula import Gate
from diagnost.stats.boolean.limits import AUDIT_EVERY, KEY, TooLarge
from diagnost.stats.boolean.modules import Module

_MOST_REMEMBERED = 1_000_000
Operation = Callable[[int, int], int]


class Unfinished(NamedTuple):
    """The nodes so far, the node of each gate and variable that has one, and the gates to come."""

    variables: Sequence[int]
    level: Sequence[int]
    low: Sequence[int]
    high: Sequence[int]
    built: Mapping[int, int]
    gates: Sequence[tuple[int, Gate]]


class Builder:
    """Works gate by gate. When it runs out of steps it can be given more, and carries on."""

    def __init__(self, module: Module, variables: Sequence[int], node_limit: int) -> None:
        self.steps = 0
        self._gates_done = self._inputs_done = self._steps_to_gate = 0
        self._gates = list(module.gates.items())
        self._variables = variables
        self._node_limit = node_limit
        self._crowded = node_limit // 2
        self._step_limit = 0
        self._level = [len(variables)] * 2
        self._low, self._high = [0, 1], [0, 1]
        self._unique: list[dict[int, int]] = [{} for _ in variables]
        self._memos: list[dict[int, int]] = []
        self._negations = {0: 1, 1: 0}
        self._built = {each: self._node(level, 0, 1) for level, each in enumerate(variables)}
        self._and, self._or = self._operation(decisive=0), self._operation(decisive=1)

    @property
    def progress(self) -> tuple[int, ...]:
        """How far it has come; and, between those that are level, how cheaply."""
        return self._gates_done, self._inputs_done, -self._steps_to_gate

    @property
    def full(self) -> bool:
        return len(self._level) > self._node_limit

    def build(self, step_limit: int) -> Diagram:
        """Raises TooLarge at the node limit, or when `steps` has reached `step_limit`."""
        self._step_limit = step_limit
        for number, gate in self._gates[self._gates_done :]:
            self._built[number] = self._gate(gate)
            self._gates_done, self._inputs_done = self._gates_done + 1, 0
            self._steps_to_gate = self.steps
            if self.full:
                raise TooLarge
            if len(self._level) > self._crowded and self._gates_done < len(self._gates):
                self._collect()
        root = self._built[self._gates[-1][0]]
        return Diagram(self._variables, self._level, self._low, self._high, root).pruned()

    def unfinished(self) -> Unfinished:
        gates = self._gates[self._gates_done :]
        return Unfinished(self._variables, self._level, self._low, self._high, self._built, gates)

    def release(self) -> None:
        """The operations refer to themselves, so their tables would wait for the collector."""
        for table in (*self._unique, *self._memos):
            table.clear()

    def _collect(self) -> None:
        """Drop the nodes that no later gate needs. In place: the operations hold these lists."""
        self.release()
        needed = {each for _, gate in self._gates[self._gates_done :] for each in gate.inputs}
        roots = {number: node for number, node in self._built.items() if number in needed}
        place = renumbered(self._low, self._high, roots.values())
        self._built = {number: place[node] for number, node in roots.items()}
        self._negations = {0: 1, 1: 0}
        self._level[:] = [self._level[node] for node in place]
        self._low[:] = [place[self._low[node]] for node in place]
        self._high[:] = [place[self._high[node]] for node in place]
        for node in range(2, len(place)):
            self._unique[self._level[node]][self._low[node] * KEY + self._high[node]] = node
        # Not again until many more have been made, and never if most are needed.
        self._crowded = len(place) + self._node_limit // 2

    def _gate(self, gate: Gate) -> int:
        # From the bottom level up, each input is put on top of the result without copying it.
        inputs = [self._built[each] for each in gate.inputs]
        inputs.sort(key=self._level.__getitem__, reverse=True)
        if gate.operator == "not":
            return self._not(inputs[0])
        if gate.operator == "atleast":
            return self._at_least(gate.k, inputs)
        join = {"and": self._and, "or": self._or}.get(gate.operator, self._xor)
        result = inputs[0]
        for seen, each in enumerate(inputs[1:]):
            self._inputs_done = seen
            result = join(result, each)
        return result

    def _at_least(self, k: int, inputs: Sequence[int]) -> int:
        """`reached[j]` is "at least j of the inputs so far"."""
        reached = [1] + [0] * k
        for seen, each in enumerate(inputs, 1):
            self._inputs_done = seen
            hopeless = max(0, k - (len(inputs) - seen) - 1)
            for j in range(min(k, seen), hopeless, -1):
                reached[j] = self._or(reached[j], self._and(each, reached[j - 1]))
        return reached[k]

    def _xor(self, f: int, g: int) -> int:
        return self._or(self._and(f, self._not(g)), self._and(self._not(f), g))

    def _not(self, f: int) -> int:
        if f not in self._negations:
            negation = self._node(self._level[f], self._not(self._low[f]), self._not(self._high[f]))
            self._negations[f], self._negations[negation] = negation, f
            if self.full:
                raise TooLarge
        return self._negations[f]

    def _node(self, level: int, low: int, high: int) -> int:
        node = self._unique[level].setdefault(low * KEY + high, len(self._level))
        if node == len(self._level):
            self._level.append(level)
            self._low.append(low)
            self._high.append(high)
        return node

    def _audit(self, memo: dict[int, int]) -> None:
        self.steps += AUDIT_EVERY
        if self.full or self.steps > self._step_limit:
            raise TooLarge
        if len(memo) > _MOST_REMEMBERED:
            memo.clear()

    def _operation(self, decisive: int) -> Operation:
        """AND, which 0 decides, or OR, which 1 does. Nearly all the time is spent in here."""
        level, low, high, unique = self._level, self._low, self._high, self._unique
        memo: dict[int, int] = {}
        self._memos.append(memo)
        recall, audit, until_audit = memo.get, self._audit, AUDIT_EVERY

        def apply(f: int, g: int) -> int:
            nonlocal until_audit
            if f > g:
                f, g = g, f
            if f < 2:
                return f if f == decisive else g
            if f == g:
                return f
            key = f * KEY + g
            node = recall(key)
            if node is not None:
                return node
            top, other = level[f], level[g]
            if top < other:
                no, yes = apply(low[f], g), apply(high[f], g)
            elif top > other:
                top, no, yes = other, apply(f, low[g]), apply(f, high[g])
            else:
                no, yes = apply(low[f], low[g]), apply(high[f], high[g])
            if no == yes:
                node = no
            else:
                fresh = len(level)
                node = unique[top].setdefault(no * KEY + yes, fresh)
                if node == fresh:
                    level.append(top)
                    low.append(no)
                    high.append(yes)
            memo[key] = node
            until_audit -= 1
            if not until_audit:
                until_audit = AUDIT_EVERY
                audit(memo)
            return node

        return apply
