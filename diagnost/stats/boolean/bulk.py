"""Finishing a diagram that has grown large, and finding its minimal sets, in layers."""

from collections.abc import Sequence

import numpy as np

from diagnost.stats.boolean.bdd import Unfinished
from diagnost.stats.boolean.diagram import Diagram
from diagnost.stats.boolean.formula import Gate
from diagnost.stats.boolean.layers import AND, OR, XOR, Layers, by_level
from diagnost.stats.boolean.limits import BULK_STEPS_PER_NODE

_OPERATORS = {"and": AND, "or": OR, "xor": XOR}


class _Plan:
    """The gates as operations on two slots, in rounds that need only the rounds before them.

    Slots 0 and 1 hold the constants.
    """

    def __init__(self, work: Unfinished) -> None:
        self.rounds: list[list[tuple[int, int, int, int]]] = []
        self.nodes = [0, 1, *work.built.values()]
        self._ready = [0] * len(self.nodes)
        self._level = [work.level[node] for node in self.nodes]
        slots = {number: slot for slot, number in enumerate(work.built, 2)}
        for number, gate in work.gates:
            self.top = slots[number] = self._gate(gate, [slots[each] for each in gate.inputs])

    def _gate(self, gate: Gate, inputs: list[int]) -> int:
        if gate.operator == "not":
            return self._join(XOR, 1, inputs[0])
        inputs.sort(key=self._level.__getitem__, reverse=True)
        if gate.operator == "atleast":
            return self._at_least(gate.k, inputs)
        while len(inputs) > 1:
            pairs = zip(inputs[::2], inputs[1::2], strict=False)
            joined = [self._join(_OPERATORS[gate.operator], *pair) for pair in pairs]
            inputs = joined + inputs[2 * len(joined) :]
        return inputs[0]

    def _at_least(self, k: int, inputs: Sequence[int]) -> int:
        reached = [1] + [0] * k
        for seen, each in enumerate(inputs, 1):
            hopeless = max(0, k - (len(inputs) - seen) - 1)
            for j in range(min(k, seen), hopeless, -1):
                reached[j] = self._join(OR, reached[j], self._join(AND, each, reached[j - 1]))
        return reached[k]

    def _join(self, operator: int, f: int, g: int) -> int:
        slot, turn = len(self.nodes), max(self._ready[f], self._ready[g])
        if turn == len(self.rounds):
            self.rounds.append([])
        self.rounds[turn].append((slot, operator, f, g))
        self.nodes.append(0)
        self._ready.append(turn + 1)
        self._level.append(min(self._level[f], self._level[g]))
        return slot


class BulkBuilder:
    """Takes over from a `Builder`, and can be interrupted like one."""

    def __init__(self, work: Unfinished, node_limit: int) -> None:
        plan = _Plan(work)
        self._variables, self._top, self._node_limit = work.variables, plan.top, node_limit
        self._rounds = [np.array(each, np.int32).T for each in reversed(plan.rounds)]
        self._slots = np.array(plan.nodes, np.int32)
        self._layers = Layers(len(work.variables), node_limit)
        self._layers.load(work.level, work.low, work.high)
        self._crowded = node_limit // 4

    @property
    def progress(self) -> tuple[int, ...]:
        return -len(self._rounds), -self._layers.steps

    @property
    def full(self) -> bool:
        return self._layers.full

    def build(self, step_limit: int) -> Diagram:
        slots = self._slots
        while self._rounds:
            if self._layers.size > self._crowded:
                needed = np.concatenate([each[2:].ravel() for each in self._rounds])
                kept = self._layers.keep(slots[needed])
                slots[needed] = kept
                self._crowded = self._layers.size + self._node_limit // 8
            results, operators, f, g = self._rounds[-1]
            slots[results] = self._layers.apply(operators, slots[f], slots[g], step_limit)
            self._rounds.pop()
        return self._layers.diagram(self._variables, int(slots[self._top]))

    def release(self) -> None:
        self._layers = Layers(0, 0)


def monotone_sets(diagram: Diagram, *, dual: bool, node_limit: int) -> Diagram:
    """What `minimal_sets` gives for a monotone function."""
    layers = Layers(len(diagram.variables), node_limit, zero_suppressed=True)
    level, low, high = (np.array(a, np.int32) for a in (diagram.level, diagram.low, diagram.high))
    absent, present = (high, low) if dual else (low, high)
    sets = np.zeros(len(level), np.int32)
    sets[0 if dual else 1] = 1
    # Twice the usual: here every level is a round of its own.
    most_steps = 2 * BULK_STEPS_PER_NODE * node_limit
    for top, nodes in reversed(list(by_level(level[2:], first=2))):
        no, yes = sets[absent[nodes]], sets[present[nodes]]
        only = layers.apply(np.zeros_like(no), yes, no, most_steps)
        sets[nodes] = layers.nodes(top, no, only)
    return layers.diagram(diagram.variables, int(sets[diagram.root]))
